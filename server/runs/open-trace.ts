import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { findColumn } from "../../analysis/quantities/table.ts";
import { type Conversion, calibrationOfUnit } from "../../analysis/signal/calibration.ts";
import { DEFAULT_FILTER, type RcFilter } from "../../analysis/signal/rc-filter.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { readTrace, type TraceOptions } from "../../daq/import/read-trace.ts";
import { readSampleFile } from "../../daq/samples/sample-reader.ts";
import type { Stored } from "../workspace/collection.ts";
import { readJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Run, runSchema } from "./run-schema.ts";
import { readRunTrace, runs } from "./runs.ts";

/** A file or a stored run in one shape. Its torque is `toTorqueNm(opened.trace.columns[0], opened)`. */
export interface OpenedTrace extends Conversion {
  name: string;
  trace: Trace;
  conditions: Conditions;
  filter: RcFilter;
  simulated: boolean;
  warnings: Notice[];
  /** Null for a file. */
  run: Stored<Run> | null;
}

/** For the command line only, since it opens any path. A route calls `openRun`. */
export async function openTrace(
  workspace: Workspace,
  fileOrRunId: string,
  options: TraceOptions = {},
): Promise<OpenedTrace> {
  if (runs.has(workspace, fileOrRunId)) {
    const opened = await openRun(workspace, fileOrRunId);
    if (isAsRecorded(opened.trace, options)) return opened;
    throw new InputError(
      `A run keeps its own times, and its torque is "${opened.trace.channels[0].name}". For another column, unit or rate, name its samples.csv.`,
    );
  }
  if (!existsSync(fileOrRunId)) {
    throw new InputError(
      `There is no file ${fileOrRunId}, and no run with that id in ${workspace}. "dietorque runs" lists the runs.`,
      { kind: "missing" },
    );
  }
  return openFile(fileOrRunId, basename(fileOrRunId), options);
}

/** `name` is what the user calls the file. */
export async function openFile(path: string, name: string, options: TraceOptions): Promise<OpenedTrace> {
  // A run's folder may have been copied out of its workspace. Its samples mean little without its calibration.
  const folder = dirname(resolve(path));
  const run = name === "samples.csv" ? await readJsonFile(resolve(folder, "run.json"), runSchema) : undefined;
  if (run && isAsRecorded(run, options)) {
    const samples = await readSampleFile(path, run.channels.length);
    return openedRun({ id: basename(folder), ...run }, { ...samples, channels: run.channels, gaps: run.gaps });
  }
  const { trace, warnings, simulated } = await readTrace({ path }, name, options);
  const conversion = { calibration: calibrationOfUnit(trace.channels[0].unit), tareRaw: null };
  const isSimulated = simulated || run?.source.simulated === true;
  return {
    name,
    trace,
    ...conversion,
    conditions: {},
    filter: DEFAULT_FILTER,
    simulated: isSimulated,
    warnings,
    run: null,
  };
}

export async function openRun(workspace: Workspace, id: string): Promise<OpenedTrace> {
  const run = await runs.read(workspace, id);
  return openedRun(run, await readRunTrace(workspace, run));
}

function isAsRecorded({ channels }: Pick<Trace, "channels">, { column, unit, rateHz }: TraceOptions): boolean {
  return (
    (rateHz ?? unit) === undefined &&
    (column === undefined || findColumn({ columns: channels }, column) === channels[0])
  );
}

function openedRun(run: Stored<Run>, { damagedLines, ...trace }: Trace & { damagedLines: number }): OpenedTrace {
  if (trace.timeS.length === 0) throw new InputError(`The run ${run.id} has no samples.`);
  const warnings = [...run.warnings];
  if (damagedLines > 0)
    warnings.push(notice("damaged-lines", `Left out of samples.csv: ${counted(damagedLines, "damaged line")}.`));
  const { name, calibration, tareRaw, conditions, filter } = run;
  return { name, trace, calibration, tareRaw, conditions, filter, simulated: run.source.simulated, warnings, run };
}
