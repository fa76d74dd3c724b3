import { toTorqueNm } from "../../analysis/signal/calibration.ts";
import { lowPass } from "../../analysis/signal/rc-filter.ts";
import { withoutSpikes } from "../../analysis/signal/spikes.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { sampleFileStamp } from "./run-cache.ts";
import type { Run } from "./run-schema.ts";
import { readRunTrace, sampleFileOf } from "./runs.ts";
import type { StoredTrace } from "./stored-samples.ts";

export interface LoadedRun extends StoredTrace {
  /** In the readings' own unit where the run has no calibration. */
  torqueNm: Float64Array;
  filteredNm: Float64Array;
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
  const stamp = `${await sampleFileStamp(workspace, run.id)} ${JSON.stringify([run.channels, run.samples, run.checksum])}`;
  const known = kept.get(path);
  const entry = known?.stamp === stamp ? known : { stamp, trace: readRunTrace(workspace, run) };
  kept.delete(path);
  kept.set(path, entry);
  const trace = await entry.trace.catch((error: unknown) => {
    kept.delete(path);
    throw error;
  });
  const settings = JSON.stringify([run.calibration, run.tareRaw, run.filter]);
  if (!entry.loaded || entry.settings !== settings) {
    const torqueNm = toTorqueNm(trace.columns[0], run);
    entry.loaded = { ...trace, torqueNm, filteredNm: lowPass(trace.timeS, withoutSpikes(torqueNm).values, run.filter) };
    entry.settings = settings;
    forgetOldest();
  }
  return { ...entry.loaded, gaps: run.gaps };
}

function forgetOldest(): void {
  let values = 0;
  [...kept].reverse().forEach(([path, { loaded }], age) => {
    values += loaded ? loaded.timeS.length * (loaded.columns.length + 3) : 0;
    if (age > 0 && (values > MOST_VALUES || age >= MOST_RUNS)) kept.delete(path);
  });
}
