import { changedConditions } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import type { FileChoices, ImportedTrace, TraceOptions } from "../../daq/import/read-trace.ts";
import { Fingerprint } from "../../daq/samples/sample-digest.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type OpenedTrace, openFile } from "./open-trace.ts";
import { carriedSchema } from "./run-record.ts";
import type { Run } from "./run-schema.ts";
import { storeTrace } from "./run-writer.ts";
import { readRunTrace, runs } from "./runs.ts";

/** The page takes its types only from the server. */
export type ImportOptions = TraceOptions;

const PREVIEW_POINTS = 600;

/** Stores the trace in an uploaded file as a run. `path` is where the upload waits, `fileName` what the user calls it. */
export async function importRun(
  workspace: Workspace,
  path: string,
  fileName: string,
  options: TraceOptions,
  conditions: Conditions = {},
): Promise<Stored<Run>> {
  return storeImport(workspace, await openImport(workspace, path, fileName, options), fileName, conditions);
}

/** A file of our own that lost its run's settings gets them back, if that run is still in the workspace. */
export async function openImport(workspace: Workspace, ...file: Parameters<typeof openFile>): Promise<OpenedTrace> {
  const opened = await openFile(...file);
  if (!opened.isBareSamples) return opened;
  const fingerprint = new Fingerprint().add(opened.trace.columns[0]).value;
  const twin = (await runs.list(workspace)).items.findLast((run) => fingerprint && run.fingerprint === fingerprint);
  if (twin?.channels.length !== opened.trace.channels.length) return opened;
  const text = `These are the samples of the run ${twin.id}, so its calibration, conditions, corrections and any simulated mark were taken over.`;
  const carried = carriedSchema.parse(twin);
  return {
    ...opened,
    ...carried,
    carried,
    trace: await readRunTrace(workspace, twin),
    simulated: twin.source.simulated,
    warnings: [...twin.warnings, notice("settings-from-twin", text)],
  };
}

/** The given conditions are laid over any that the file has. */
export async function storeImport(
  workspace: Workspace,
  opened: OpenedTrace,
  fileName: string,
  given: Conditions,
): Promise<Stored<Run>> {
  const { trace, conditions, filter, simulated, warnings, run, carried } = opened;

  return storeTrace(workspace, trace, {
    ...(run ? carriedSchema.parse(run) : carried),
    name: opened.name === fileName ? fileName.replace(/(?<=.)\.\w{1,5}$/, "") : opened.name,
    source: { kind: "import", name: fileName, simulated },
    conditions: changedConditions(conditions, given),
    filter,
    warnings,
  });
}

/** What importing a file would store, or the question that it raises. */
export interface ImportPreview extends FileChoices {
  outcome:
    | {
        kind: "understood";
        channel: Channel;
        timing?: ImportedTrace["timing"];
        samples: number;
        durationS: number;
        /** Thinned, and in `unit`. */
        points: [timeS: number, value: number][];
        unit: string | null;
        simulated: boolean;
        conditions: Conditions;
        warnings: Notice[];
      }
    | { kind: "refused"; text: string; field?: string };
}

export async function previewImport(
  workspace: Workspace,
  path: string,
  fileName: string,
  options: TraceOptions,
): Promise<ImportPreview> {
  let choices: FileChoices = { sheet: null, sheets: [], columns: [] };
  try {
    const opened = await openImport(workspace, path, fileName, options, (found) => {
      choices = found;
    });
    const { trace, timing, simulated, conditions, warnings } = opened;
    const { timeS, columns } = thinTo(
      { timeS: trace.timeS, columns: [valuesOf(trace.columns[0], trace.channels[0])] },
      PREVIEW_POINTS,
    );
    const outcome = {
      kind: "understood" as const,
      channel: trace.channels[0],
      samples: trace.timeS.length,
      durationS: trace.timeS[trace.timeS.length - 1] - trace.timeS[0],
      points: Array.from(timeS, (atS, index): [number, number] => [atS, columns[0][index]]),
      unit: lineOf(trace.channels[0]).unit,
      ...{ timing, simulated, conditions, warnings },
    };
    return { ...choices, outcome };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { field, choices: offered = [] } = error.details;
    return {
      ...choices,
      ...(field === "sheet" && { sheets: offered }),
      ...(field === "column" && choices.columns.length === 0 && { columns: offered }),
      outcome: { kind: "refused", text: error.message.replace(`${fileName}: `, ""), field },
    };
  }
}
