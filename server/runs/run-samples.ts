import { samplesBetween } from "../../analysis/cut/curve/bins.ts";
import { meanOfSpan } from "../../analysis/cut/curve/load-sums.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { valuesOf } from "../../analysis/signal/channel.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { peaksOf, type Spectrum, spectrumOf } from "../../analysis/signal/spectrum.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { indexAt, sliceBatch } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { sampleFileStamp } from "./run-cache.ts";
import type { Run } from "./run-schema.ts";
import { readRunTrace, runs, sampleFileOf } from "./runs.ts";
import type { StoredTrace } from "./stored-samples.ts";

interface LoadedRun extends StoredTrace {
  /** Of the first channel, by its calibration. */
  values: Float64Array;
  filtered: Float64Array;
}

interface Kept {
  stamp: string;
  trace: Promise<StoredTrace>;
  settings?: string;
  loaded?: LoadedRun;
}

/** About 400 MB. The run asked for last stays whatever its size. */
const MOST_VALUES = 50e6;
const MOST_RUNS = 16;

/** By sample file, the most recently used last. */
const kept = new Map<string, Kept>();

/** A run's samples with its calibration, tare and filter applied. They stay in memory, so that zooming reads no file. */
export async function loadRun(workspace: Workspace, run: Stored<Run>): Promise<LoadedRun> {
  const path = sampleFileOf(workspace, run.id);
  const stamp = `${await sampleFileStamp(workspace, run.id)} ${JSON.stringify([run.channels.map(({ name }) => name), run.samples, run.checksum])}`;
  const known = kept.get(path);
  const entry = known?.stamp === stamp ? known : { stamp, trace: readRunTrace(workspace, run) };
  kept.delete(path);
  kept.set(path, entry);
  const trace = await entry.trace.catch((error: unknown) => {
    kept.delete(path);
    throw error;
  });
  const settings = JSON.stringify([run.channels, run.filter]);
  if (!entry.loaded || entry.settings !== settings) {
    const values = valuesOf(trace.columns[0], run.channels[0]);
    entry.loaded = { ...trace, values, filtered: lowPass(trace.timeS, withoutSpikes(values).values, run.filter) };
    entry.settings = settings;
    forgetOldest();
  }
  return { ...entry.loaded, channels: run.channels, gaps: run.gaps };
}

function forgetOldest(): void {
  let values = 0;
  [...kept].reverse().forEach(([path, { loaded }], age) => {
    values += loaded ? loaded.timeS.length * (loaded.columns.length + 3) : 0;
    if (age > 0 && (values > MOST_VALUES || age >= MOST_RUNS)) kept.delete(path);
  });
}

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
  if (fromS > toS) refuseAt("fromS", msg`fromS (${fromS}) is after toS (${toS}). Swap them.`);
  let end = indexAt(timeS, toS);
  while (timeS[end] === toS) end++;
  return [indexAt(timeS, fromS), end];
}

/** Thinned to about `points`, with one sample beyond each end so that a curve reaches the plot's edges. */
export async function runSamples(
  workspace: Workspace,
  id: string,
  { points, ...span }: TimeRange & { points: number },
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
  const cleaned = withoutSpikes(values, operationFor(run.conditions).staging.mayPulse).values;
  const read = meanOfSpan({ timeS, values: cleaned, gaps: [] }, timeS[start], timeS[end - 1]);
  if (end === start || !read) throw new InputError(msg`There are no samples in this stretch of time. Widen it.`);
  return {
    samples: end - start,
    ...spreadOf(values.subarray(start, end)),
    /** As a reading by hand takes it, without lone spikes. */
    read,
    /** The mean before calibration and tare, which is the tare if the span had no load. */
    meanRaw: spreadOf(columns[0].subarray(start, end)).mean,
    /** Of each channel after the first. Null where it has no readings. */
    further: run.channels.slice(1).map((channel, index) => {
      const readings = columns[index + 1].subarray(start, end).filter(Number.isFinite);
      const own = spreadOf(valuesOf(readings, channel));
      return readings.length > 0 ? { ...own, meanRaw: spreadOf(readings).mean } : null;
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
