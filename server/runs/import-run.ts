import { calibrationOfUnit } from "../../analysis/signal/calibration.ts";
import { DEFAULT_FILTER } from "../../analysis/signal/rc-filter.ts";
import { readTrace, type TraceOptions } from "../../daq/import/read-trace.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { storeTrace } from "./run-writer.ts";

/** Stores the trace in an uploaded file as a run. `path` is where the upload waits, `fileName` what the user calls it. */
export async function importRun(
  workspace: Workspace,
  path: string,
  fileName: string,
  options: TraceOptions,
): Promise<Stored<Run>> {
  const { trace, warnings, simulated } = await readTrace({ path }, fileName, options);
  return storeTrace(workspace, trace, {
    name: fileName.replace(/(?<=.)\.\w{1,5}$/, ""),
    source: { kind: "import", name: fileName, simulated },
    conditions: {},
    calibration: calibrationOfUnit(trace.channels[0].unit),
    tareRaw: null,
    filter: DEFAULT_FILTER,
    warnings,
  });
}
