import { samplesBetween } from "../../analysis/cut/curve/bins.ts";
import { meanOfSpan } from "../../analysis/cut/curve/mean-of-span.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { valuesOf } from "../../analysis/signal/channel.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { peaksOf, type Spectrum, spectrumOf } from "../../analysis/signal/spectrum.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { loadRun } from "./load-run.ts";
import { runs } from "./runs.ts";

/** A stretch of a run. An end that is left out is the run's own. */
interface TimeRange {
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

export type SpanStatistics = Awaited<ReturnType<typeof spanStatistics>>;

/** The start and end indexes of the samples in a span, both of whose ends count. */
function indexesOf(timeS: Float64Array, { fromS = -Infinity, toS = Infinity }: TimeRange): [number, number] {
  if (fromS > toS) throw new InputError(msg`fromS (${fromS}) is after toS (${toS}). Swap them.`, { field: "fromS" });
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
export async function spanStatistics(workspace: Workspace, id: string, span: TimeRange) {
  const run = await runs.read(workspace, id);
  const { timeS, values, filtered, columns } = await loadRun(workspace, run);
  const [start, end] = indexesOf(timeS, span);
  const spread = spreadOf(values.subarray(start, end));
  const raw = spreadOf(columns[0].subarray(start, end));
  const cleaned = withoutSpikes(values, operationFor(run.conditions).staging.mayPulse).values;
  const read = meanOfSpan({ timeS, values: cleaned, gaps: [] }, timeS[start], timeS[end - 1]);
  if (!spread || !raw || !read) throw new InputError(msg`There are no samples in this stretch of time. Widen it.`);
  return {
    samples: end - start,
    ...spread,
    /** As a reading by hand takes it, without lone spikes. */
    read,
    /** The mean before calibration and tare, which is the tare if the span had no load. */
    meanRaw: raw.mean,
    /** Of each channel after the first. Null where it has no readings. */
    further: run.channels.slice(1).map((channel, index) => {
      const readings = columns[index + 1].subarray(start, end).filter(Number.isFinite);
      const own = spreadOf(valuesOf(readings, channel));
      return own && { ...own, meanRaw: Number(spreadOf(readings)?.mean) };
    }),
    /** The filtered load at the first and the last sample. */
    first: filtered[start],
    last: filtered[end - 1],
  };
}

const PARTS = { longestPart: 2 ** 17, mostParts: 32 };
const MOST_LINES = 1600;

/** The amplitude spectrum of the first channel's unfiltered values over a span. */
export async function runSpectrum(
  workspace: Workspace,
  id: string,
  { fromS = -Infinity, toS = Infinity, highestHz }: TimeRange & { highestHz?: number },
): Promise<Spectrum> {
  const run = await loadRun(workspace, await runs.read(workspace, id));
  const spectrum = spectrumOf(samplesBetween(run, fromS, toS), { ...PARTS, highestHz });
  if (!spectrum) throw new InputError(msg`This stretch of time has too few samples for a spectrum. Widen it.`);
  return peaksOf(spectrum, MOST_LINES);
}
