import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { distinctNotices, type Notice, noticeTexts } from "../../analysis/quantities/notice.ts";
import { findColumn } from "../../analysis/quantities/table.ts";
import type { LoadKind } from "../../analysis/quantities/units.ts";
import { asLoad, type Gauge, gaugeSchema } from "../../analysis/signal/channel.ts";
import { DEFAULT_FILTER } from "../../analysis/signal/rc-filter.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import type { FileOptions } from "../../daq/import/read-by-recipe.ts";
import { readTrace } from "../../daq/import/read-trace.ts";
import type { ImportedTrace } from "../../daq/import/trace-of-table.ts";
import type { Stored } from "../workspace/collection.ts";
import { exists, onDisk } from "../workspace/disk.ts";
import { readJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Carried, carriedSchema, restoredFrom } from "./run-record.ts";
import { type Run, UNEDITED } from "./run-schema.ts";
import { runs, sampleFileOf } from "./runs.ts";
import { readStoredSamples } from "./stored-samples.ts";

/** A file or a stored run in one shape. */
export interface OpenedTrace extends Carried, Pick<ImportedTrace, "trace" | "timing" | "simulated"> {
  name: string;
  /** The file that the samples were read from. */
  path: string;
  /** Where a run's stored samples are not those that it ended with. They are among the warnings too. */
  doubts: Notice[];
  /** Set for a samples.csv without its run.json, read as it was written. */
  isBareSamples?: boolean;
  /** Null for a file. */
  run: Stored<Run> | null;
}

/** For the command line only, since it opens any path. A route calls `openRun`. */
export async function openTrace(
  workspace: Workspace,
  fileOrRunId: string,
  options: FileOptions = {},
): Promise<OpenedTrace> {
  if (runs.has(workspace, fileOrRunId)) {
    const opened = await openRun(workspace, fileOrRunId);
    if (isAsRecorded(opened.trace, options)) return opened;
    throw new InputError(
      msg`A run keeps its own times, and its torque is "${opened.trace.channels[0].name}". For another column, unit or rate, name its samples.csv.`,
    );
  }
  if (!exists(fileOrRunId)) {
    throw new InputError(
      msg`There is no file ${fileOrRunId}, and no run with that id in ${workspace}. "dietorque runs" lists the runs.`,
      { kind: "missing" },
    );
  }
  return openFile(fileOrRunId, basename(fileOrRunId), options);
}

/** `name` is what the user calls the file. */
export async function openFile(path: string, name: string, options: FileOptions): Promise<OpenedTrace> {
  // A run's folder may have been copied out of its workspace. Its samples mean little without its calibration.
  const folder = dirname(resolve(path));
  const run = name === "samples.csv" ? await readJsonFile(resolve(folder, "run.json"), runs.schema) : undefined;
  if (run && isAsRecorded(run, options)) return openSamples(path, { id: basename(folder), ...run });

  const { own, ...file } = await onDisk("read", name, () => readTrace({ path }, name, options));
  const opened = {
    ...file,
    ...UNEDITED,
    name,
    path,
    conditions: run?.conditions ?? file.conditions ?? {},
    filter: DEFAULT_FILTER,
    simulated: file.simulated || run?.source.simulated === true,
    doubts: [],
    run: null,
  };
  if (!own || run) return opened;
  const isUnchanged = isAsRecorded(file.trace, options);
  const restored = restoredFrom(own, file.trace, isUnchanged);
  const warnings = distinctNotices([...(restored.trace ? [] : file.warnings), ...restored.warnings]);
  return { ...opened, ...restored, warnings, isBareSamples: own.kind === "samples" && isUnchanged };
}

export async function openRun(workspace: Workspace, id: string): Promise<OpenedTrace> {
  return openSamples(sampleFileOf(workspace, id), await runs.read(workspace, id));
}

function isAsRecorded(
  { channels }: Pick<Trace, "channels">,
  { column, unit, rateHz, timeColumn, timeUnit }: FileOptions,
): boolean {
  return (
    (rateHz ?? unit ?? timeColumn ?? timeUnit) === undefined &&
    (column === undefined || findColumn({ columns: channels }, column) === channels[0])
  );
}

async function openSamples(path: string, run: Stored<Run>): Promise<OpenedTrace> {
  const { doubts, warnings, ...trace } = await readStoredSamples(path, run);
  if (trace.timeS.length === 0)
    throw new InputError(joined([msg`The run ${run.id} has no samples.`, ...noticeTexts(doubts)]));
  const settings = { ...carriedSchema.parse(run), name: run.name, simulated: run.source.simulated };
  return { ...settings, path, trace, doubts, warnings: [...doubts, ...run.warnings, ...warnings], run };
}

/** With the user's word on what its first channel measures, on its gauge, and on whether it is all one cut. */
export function withGauge(
  opened: OpenedTrace,
  { load, whole, ...said }: Gauge & { load?: LoadKind; whole?: boolean },
): OpenedTrace {
  const { channels } = opened.trace;
  const first = { ...asLoad(channels[0], load), ...gaugeSchema.parse(said) };
  return { ...opened, ...(whole && { isWhole: true }), trace: { ...opened.trace, channels: channels.with(0, first) } };
}
