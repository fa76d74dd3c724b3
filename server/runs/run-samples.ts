import { withoutLoneSpikes } from "../../analysis/cut/curve/clean.ts";
import type { SpanMean } from "../../analysis/cut/curve/mean-of-span.ts";
import { meanOfSpan } from "../../analysis/cut/curve/mean-of-span.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { valuesOf } from "../../analysis/signal/channel.ts";
import { type Spread, spreadOf } from "../../analysis/signal/scan.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadRun } from "./load-run.ts";
import { runs } from "./runs.ts";

/** A stretch of a run. An end that is left out is the run's own. */
export interface TimeRange {
  fromS?: number;
  toS?: number;
}

export interface RunSamples {
  timeS: number[];
  values: number[];
  filtered: number[];
  /** The channels after the first. An absent reading is null in JSON. */
  further: number[][];
}

export interface SpanStatistics extends Spread {
  samples: number;
  /** As a reading by hand takes it, without lone spikes. */
  read: SpanMean;
  /** The mean before calibration and tare, which is the tare if the span had no load. */
  meanRaw: number;
  /** Of each channel after the first. Null where it has no readings. */
  further: ((Spread & { meanRaw: number }) | null)[];
  /** The filtered torque at the span's first and last samples. */
  first: number;
  last: number;
}

/** The start and end indexes of the samples in a span, both of whose ends count. */
export function indexesOf(timeS: Float64Array, { fromS = -Infinity, toS = Infinity }: TimeRange): [number, number] {
  if (fromS > toS) throw new InputError(`fromS (${fromS}) is after toS (${toS}). Swap them.`, { field: "fromS" });
  let end = indexAt(timeS, toS);
  while (timeS[end] === toS) end++;
  return [indexAt(timeS, fromS), end];
}

/** Thinned to about `points`, with one sample beyond each end so that a curve reaches the plot's edges. */
export async function runSamples(
  workspace: Workspace,
  id: string,
  span: TimeRange,
  points: number,
): Promise<RunSamples> {
  const { timeS, values, filtered, columns, channels } = await loadRun(workspace, await runs.read(workspace, id));
  const [start, end] = indexesOf(timeS, span);
  const all = { timeS, columns: [values, filtered, ...columns.slice(1)] };
  const parts = [
    sliceBatch(all, Math.max(start - 1, 0), start),
    thinTo(sliceBatch(all, start, end), points),
    sliceBatch(all, end, end + 1),
  ];
  const [first, smooth, ...raw] = all.columns.map((_, index) => parts.flatMap((part) => [...part.columns[index]]));
  const further = raw.map((readings, index) => [...valuesOf(Float64Array.from(readings), channels[index + 1])]);
  return { timeS: parts.flatMap((part) => [...part.timeS]), values: first, filtered: smooth, further };
}

/** Over every sample of the span, never the thinned ones. */
export async function spanStatistics(workspace: Workspace, id: string, span: TimeRange): Promise<SpanStatistics> {
  const run = await runs.read(workspace, id);
  const { timeS, values, filtered, columns } = await loadRun(workspace, run);
  const [start, end] = indexesOf(timeS, span);
  const spread = spreadOf(values.subarray(start, end));
  const raw = spreadOf(columns[0].subarray(start, end));
  const { trace } = withoutLoneSpikes({ timeS, values, gaps: [] }, operationFor(run.conditions).staging.mayPulse);
  const read = meanOfSpan(trace, timeS[start], timeS[end - 1]);
  if (!spread || !raw || !read) throw new InputError("There are no samples in this stretch of time. Widen it.");
  return {
    samples: end - start,
    ...spread,
    read,
    meanRaw: raw.mean,
    further: run.channels.slice(1).map((channel, index) => {
      const readings = columns[index + 1].subarray(start, end).filter(Number.isFinite);
      const own = spreadOf(valuesOf(readings, channel));
      return own && { ...own, meanRaw: Number(spreadOf(readings)?.mean) };
    }),
    first: filtered[start],
    last: filtered[end - 1],
  };
}
