import { valuesOf } from "../../analysis/signal/channel.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { sampleFileStamp } from "./run-cache.ts";
import type { Run } from "./run-schema.ts";
import { readRunTrace, sampleFileOf } from "./runs.ts";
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
