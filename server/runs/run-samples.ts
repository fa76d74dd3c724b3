import { withoutLoneSpikes } from "../../analysis/cut/steady/lone-spikes.ts";
import { meanOfSpan, type SpanMean } from "../../analysis/cut/steady/mean-of-span.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { tallyOf } from "../../analysis/signal/scan.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadRun } from "./load-run.ts";
import { runs } from "./runs.ts";

/** A stretch of a run. An end that is left out is the run's own. */
export interface Span {
  fromS?: number;
  toS?: number;
}

export interface RunSamples {
  timeS: number[];
  torqueNm: number[];
  filteredNm: number[];
  /** The channels after the torque's, as recorded. An absent reading is null in JSON. */
  further: number[][];
}

export interface Spread {
  min: number;
  max: number;
  mean: number;
}

export interface SpanStatistics extends Spread {
  samples: number;
  /** As a reading by hand takes it, without lone spikes. */
  read: SpanMean;
  /** The mean before calibration and tare, which is the tare if the span had no load. */
  meanRaw: number;
  /** The filtered torque at the span's first and last samples. */
  firstNm: number;
  lastNm: number;
}

export function spreadOf(values: Float64Array): Spread | null {
  if (values.length === 0) return null;
  const { min, max, sum } = tallyOf(values);
  return { min, max, mean: sum / values.length };
}

/** The start and end indexes of the samples in a span, both of whose ends count. */
export function indexesOf(timeS: Float64Array, { fromS = -Infinity, toS = Infinity }: Span): [number, number] {
  if (fromS > toS) throw new InputError(`fromS (${fromS}) is after toS (${toS}). Swap them.`, { field: "fromS" });
  let end = indexAt(timeS, toS);
  while (timeS[end] === toS) end++;
  return [indexAt(timeS, fromS), end];
}

/** Thinned to about `points`, with one sample beyond each end so that a curve reaches the plot's edges. */
export async function runSamples(workspace: Workspace, id: string, span: Span, points: number): Promise<RunSamples> {
  const { timeS, torqueNm, filteredNm, columns } = await loadRun(workspace, await runs.read(workspace, id));
  const [start, end] = indexesOf(timeS, span);
  const all = { timeS, columns: [torqueNm, filteredNm, ...columns.slice(1)] };
  const parts = [
    sliceBatch(all, Math.max(start - 1, 0), start),
    thinTo(sliceBatch(all, start, end), points),
    sliceBatch(all, end, end + 1),
  ];
  const [torque, filtered, ...further] = all.columns.map((_, index) =>
    parts.flatMap((part) => [...part.columns[index]]),
  );
  return { timeS: parts.flatMap((part) => [...part.timeS]), torqueNm: torque, filteredNm: filtered, further };
}

/** Over every sample of the span, never the thinned ones. */
export async function spanStatistics(workspace: Workspace, id: string, span: Span): Promise<SpanStatistics> {
  const { timeS, torqueNm, filteredNm, columns } = await loadRun(workspace, await runs.read(workspace, id));
  const [start, end] = indexesOf(timeS, span);
  const spread = spreadOf(torqueNm.subarray(start, end));
  const raw = spreadOf(columns[0].subarray(start, end));
  const read = meanOfSpan(withoutLoneSpikes({ timeS, torqueNm, gaps: [] }).trace, timeS[start], timeS[end - 1]);
  if (!spread || !raw || !read) throw new InputError("There are no samples in this stretch of time. Widen it.");
  return {
    samples: end - start,
    ...spread,
    read,
    meanRaw: raw.mean,
    firstNm: filteredNm[start],
    lastNm: filteredNm[end - 1],
  };
}
