import { parseTyped } from "../../analysis/quantities/wording.ts";
import { navigate, route } from "../client/router.ts";
import type { PlotRange } from "../components/time-plot.tsx";

/** Keeps a part of the view in its address, so that a reload or a link shows the same. Null takes it out. */
export function setInAddress(name: string, value: string | PlotRange | null): void {
  const url = new URL(location.href);
  const text = Array.isArray(value) ? value.map((end) => Number(end.toFixed(6))).join("_") : value;
  if (text) url.searchParams.set(name, text);
  else url.searchParams.delete(name);
  navigate(url.href, { replace: true });
}

export function rangeInAddress(name: string): PlotRange | null {
  const [from, to] = (route.value.searchParams.get(name) ?? "").split("_").map(parseTyped);
  return from !== undefined && to !== undefined && from < to ? [from, to] : null;
}

export function spanQuery([fromS, toS]: PlotRange): string {
  return new URLSearchParams({ fromS: String(fromS), toS: String(toS) }).toString();
}
