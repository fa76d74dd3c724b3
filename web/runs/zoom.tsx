import type { VNode } from "preact";
import type { PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { msg } from "../../analysis/wording/message.ts";
import { route, setInAddress } from "../client/router.ts";
import { Button, Segments } from "../components/button.tsx";

/** Well above the address's rounding. */
const NARROWEST = 1e-4;

export interface Zoom {
  whole: PlotRange;
  view: PlotRange;
  zoomed: boolean;
  /** Null shows the whole. */
  show: (range: PlotRange | null) => void;
}

/** The part of `whole` that the address asks for. */
export function zoomWithin(whole: PlotRange): Zoom {
  function inside([from, to]: PlotRange): PlotRange | null {
    const width = Math.max(to - from, NARROWEST);
    if (width >= (whole[1] - whole[0]) * 0.999) return null;
    const start = Math.min(Math.max(from, whole[0]), whole[1] - width);
    return [start, start + width];
  }
  const view = inside(rangeInAddress("zoom") ?? whole);
  const show = (range: PlotRange | null): void => setRangeInAddress("zoom", range && inside(range));
  return { whole, view: view ?? whole, zoomed: view !== null, show };
}

/** `by` is how far each end of the view moves, as a share of it. */
const MOVES = [
  { label: msg`Zoom in`, sign: "+", by: [0.25, -0.25] },
  { label: msg`Zoom out`, sign: "−", by: [-0.5, 0.5] },
  { label: msg`Earlier`, sign: "←", by: [-0.5, -0.5] },
  { label: msg`Later`, sign: "→", by: [0.5, 0.5] },
];

/** All that dragging across a plot does, for a keyboard or a finger. */
export function ZoomButtons({ view: [from, to], show }: Zoom): VNode {
  return (
    <Segments label={msg`Zoom`}>
      {MOVES.map(({ label, sign, by }) => (
        <Button key={sign} label={label} onClick={() => show([from + by[0] * (to - from), to + by[1] * (to - from)])}>
          {sign}
        </Button>
      ))}
      <Button onClick={() => show(null)}>{msg`Show all`}</Button>
    </Segments>
  );
}

export function setRangeInAddress(name: string, range: PlotRange | null): void {
  setInAddress(name, range?.map((end) => Number(end.toFixed(6))).join("_"));
}

export function rangeInAddress(name: string): PlotRange | null {
  const [from, to] = (route.value.searchParams.get(name) ?? "").split("_").map(parseTyped);
  return from !== undefined && to !== undefined && from < to ? [from, to] : null;
}

export function spanQuery([fromS, toS]: PlotRange): string {
  return new URLSearchParams({ fromS: String(fromS), toS: String(toS) }).toString();
}
