import type { PlotRange } from "../../analysis/display/cut/plot-chart.ts";
import { significant } from "../../analysis/quantities/wording.ts";
import { type Channel, type Gauge, shownLine } from "../../analysis/signal/channel.ts";
import { counted, msg, type Words } from "../../analysis/wording/message.ts";
import type { RunChange } from "../../server/runs/edit-run.ts";
import type { RunDetail } from "../../server/runs/run-detail.ts";
import type { SpanStatistics } from "../../server/runs/run-samples.ts";
import { api, type Loaded, useApi, usePolling } from "../client/api.ts";
import { commandBench } from "../client/live.ts";
import { route } from "../client/router.ts";
import { showToast } from "../components/toasts.tsx";
import { spanQuery } from "./zoom.tsx";

const LIVE_REFRESH_MS = 2000;

/** A run on its page, and the ways to change it. */
export interface RunProps {
  detail: RunDetail;
  edit: (change: RunChange) => Promise<void>;
  /** For all runs of its gauge. */
  declare: (gauge: Gauge) => Promise<void>;
}

/** With the cut that the address asks for. `isStale` holds from a change until its figures have come. */
export function useRun(id: string): { props?: RunProps; error?: Words; isStale: boolean } {
  const cut = Math.max(0, Number.parseInt(route.value.searchParams.get("cut") ?? "", 10) - 1) || 0;
  const loaded = useApi<RunDetail>(`/runs/${id}?cut=${cut}`);
  const { value: detail, error, isStale, reload } = loaded;
  const isLive = detail?.run.status === "recording";
  usePolling(loaded, isLive ? LIVE_REFRESH_MS : null);
  async function declare(gauge: Gauge): Promise<void> {
    const { runs } = await api<{ runs: number }>("PATCH", `/runs/${id}/gauge`, gauge);
    if (detail?.run.source.kind === "serial") await commandBench("PATCH", "/rig", { gauge });
    if (runs > 1)
      showToast({ text: msg`This now holds for all ${counted(runs, "run")} of this gauge, and for its later ones.` });
    reload();
  }
  const edit = (change: RunChange): Promise<void> => api("PATCH", `/runs/${id}`, change).then(reload);
  return { props: detail && { detail, edit, declare }, error, isStale: isStale && !isLive };
}

export function useStatistics(detail: RunDetail, spanS: PlotRange | null): Loaded<SpanStatistics> {
  return useApi(spanS && `/runs/${detail.run.id}/statistics?${spanQuery(spanS)}`, detail);
}

/** What a `Stat` takes to show a value of this channel. */
export function loadStat(channel: Channel): (value: number | undefined) => { value: Words; unit?: string } {
  const { unit, factor } = shownLine(channel);
  return (value) => ({ value: significant(value && factor * value), unit: unit ?? undefined });
}
