import { notice } from "../../analysis/quantities/notice.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { type Channel, lineOf, valuesOf } from "../../analysis/signal/channel.ts";
import { thinTo } from "../../analysis/signal/thin.ts";
import { changedWithThread } from "../../analysis/tool/setup.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Fingerprint } from "../../daq/samples/sample-digest.ts";
import { type Preview, previewFile } from "../recipes/preview.ts";
import { type FileChoices, openRecipes } from "../recipes/recipes.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type OpenedTrace, openFile } from "./open-trace.ts";
import { carriedSchema } from "./run-record.ts";
import type { Run } from "./run-schema.ts";
import { storeTrace } from "./run-writer.ts";
import { readRunTrace, runs } from "./runs.ts";

const PREVIEW_POINTS = 600;

/** Stores the trace in an uploaded file as a run. `path` is where the upload waits, `fileName` what the user calls it. */
export async function importRun(
  workspace: Workspace,
  path: string,
  fileName: string,
  choices: FileChoices,
  given: Conditions = {},
): Promise<Stored<Run>> {
  const { options, remember } = await openRecipes(workspace, "trace", choices);
  const opened = await openImport(workspace, path, fileName, options);
  // What is given for several files at once fills only what each of them lacks.
  const conditions = choices.companions
    ? changedWithThread(given, opened.conditions)
    : changedWithThread(opened.conditions, given);
  const run = await storeImport(workspace, opened, fileName, conditions);
  await remember();
  return run;
}

/** A file of our own that lost its run's settings gets them back, if that run is still in the workspace. */
export async function openImport(workspace: Workspace, ...file: Parameters<typeof openFile>): Promise<OpenedTrace> {
  const opened = await openFile(...file);
  if (!opened.isBareSamples) return opened;
  const fingerprint = new Fingerprint().add(opened.trace.columns[0]).value;
  const twin = (await runs.list(workspace)).items.findLast((run) => fingerprint && run.fingerprint === fingerprint);
  if (twin?.channels.length !== opened.trace.channels.length) return opened;
  const text = msg`These are the samples of the run ${twin.id}, so its calibration, conditions, corrections and any simulated mark were taken over.`;
  return {
    ...opened,
    ...carriedSchema.parse(twin),
    trace: await readRunTrace(workspace, twin),
    simulated: twin.source.simulated,
    warnings: [...twin.warnings, notice("settings-from-twin", text)],
  };
}

export async function storeImport(
  workspace: Workspace,
  opened: OpenedTrace,
  fileName: string,
  conditions: Conditions,
): Promise<Stored<Run>> {
  return storeTrace(workspace, opened.trace, {
    ...carriedSchema.parse(opened),
    name: opened.name === fileName ? fileName.replace(/(?<=.)\.\w{1,5}$/, "") : opened.name,
    source: { kind: "import", name: fileName, simulated: opened.simulated },
    conditions,
  });
}

/** What importing a file would store, or the question that it raises. */
export type ImportPreview = Preview<PreviewedTrace>;

interface PreviewedTrace extends Pick<OpenedTrace, "timing" | "simulated" | "conditions" | "warnings"> {
  channel: Channel;
  samples: number;
  durationS: number;
  /** Thinned, and in `unit`. */
  points: [timeS: number, value: number][];
  unit: string | null;
}

export async function previewImport(
  workspace: Workspace,
  path: string,
  fileName: string,
  choices: FileChoices,
): Promise<ImportPreview> {
  return previewFile(await openRecipes(workspace, "trace", choices), fileName, async (options) => {
    const { trace, timing, simulated, conditions, warnings } = await openImport(workspace, path, fileName, options);
    const [channel] = trace.channels;
    const whole = { timeS: trace.timeS, columns: [valuesOf(trace.columns[0], channel)] };
    const { timeS, columns } = thinTo(whole, PREVIEW_POINTS);
    return {
      samples: trace.timeS.length,
      durationS: trace.timeS[trace.timeS.length - 1] - trace.timeS[0],
      points: Array.from(timeS, (atS, index): [number, number] => [atS, columns[0][index]]),
      unit: lineOf(channel).unit,
      ...{ channel, timing, simulated, conditions, warnings },
    };
  });
}
