import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { TraceOptions } from "../../daq/import/read-trace.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type OpenedTrace, openFile } from "./open-trace.ts";
import type { Run } from "./run-schema.ts";
import { storeTrace } from "./run-writer.ts";

/** Stores the trace in an uploaded file as a run. `path` is where the upload waits, `fileName` what the user calls it. */
export async function importRun(
  workspace: Workspace,
  path: string,
  fileName: string,
  options: TraceOptions,
  conditions: Conditions = {},
): Promise<Stored<Run>> {
  return storeImport(workspace, await openFile(path, fileName, options), fileName, conditions);
}

/** The given conditions are laid over any that the file has. */
export async function storeImport(
  workspace: Workspace,
  { trace, conditions, calibration, tareRaw, filter, simulated, warnings }: OpenedTrace,
  fileName: string,
  given: Conditions,
): Promise<Stored<Run>> {
  // Runs are ordered by the millisecond of their start, so no two may share one.
  await sleep(2);
  const run = await storeTrace(workspace, trace, {
    name: fileName.replace(/(?<=.)\.\w{1,5}$/, ""),
    source: { kind: "import", name: fileName, simulated },
    conditions: { ...conditions, ...given },
    calibration,
    tareRaw,
    filter,
    warnings,
  });
  if (run.error) throw new InputError(`${fileName} was not stored whole. ${run.error}`, { kind: "conflict" });
  return run;
}
