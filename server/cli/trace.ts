import type { Command } from "commander";
import { cutJson } from "../../analysis/cut/cut-json.ts";
import { needsCalibration, operationFor } from "../../analysis/cut/operations/operations.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { cutSections, traceSection } from "../../analysis/display/cut/sections.ts";
import { nameConditions } from "../../analysis/display/tool/name-conditions.ts";
import { distinctNotices, type Notice, notice } from "../../analysis/quantities/notice.ts";
import { CONDITION_IDS, type Conditions } from "../../analysis/quantities/quantity.ts";
import { lineOf } from "../../analysis/signal/channel.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { msg } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { materialLibrary } from "../die/materials.ts";
import { analyseOpened } from "../runs/analyse-trace.ts";
import { type OpenedTrace, openTrace, withGauge } from "../runs/open-trace.ts";
import { withTool } from "../runs/pick-tool.ts";
import { predictorFor } from "../runs/predictor.ts";
import { addConditionFlags, givenConditions, unusedFlagWarnings } from "./condition-flags.ts";
import { addFlags, type ColumnFlags, TRACE_FLAGS, workspaceOf } from "./flags.ts";
import { addReportFlag, saveReport } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";

export function define(command: Command): void {
  addRecipeFlags(addFlags(command, TRACE_FLAGS))
    .description("find the cuts in a file or a run: their stages, torques or forces, and k_c")
    .argument("<file-or-run>", "a file of samples, or a run's id; the flags take the place of a run's own conditions");
  addConditionFlags(command);
  addReportFlag(command).action((input: string, flags: ColumnFlags) => run(command, input, flags));
  addExample(
    command,
    "trace fixtures/simulated-cut.csv --thread M16x1.5 --blank 15.9 --lands 5 --chamfer 25 --rpm 22.5",
    "trace fixtures/simulated-cut.csv --thread M16x1.5 --blank 15.9 --report cut.pdf",
    "trace hole.csv --operation drilling --diameter 10 --feed 0.16 --rpm 800",
  );
}

async function run(command: Command, input: string, flags: ColumnFlags): Promise<void> {
  const workspace = workspaceOf(command);
  const given = givenConditions(command);
  const stored = withGauge(await openTrace(workspace, input, await fileOptions(command, "trace")), flags);
  const conditions = await withTool(workspace, given, stored.conditions);
  const opened = { ...stored, conditions };
  // A mistyped flag is refused, where a run's own impossible conditions only leave it without k_c.
  checkTypedConditions(conditions, given);

  const analysis = analyseOpened(opened);
  if (given.material !== undefined && operationFor(conditions).predict)
    materialNamed(given.material, await materialLibrary(workspace));
  analysis.warnings.unshift(
    ...unusedFlagWarnings(given, conditions),
    ...(analysis.results.length > 0 ? warningsOnUnit(opened) : []),
  );
  await saveReport(command, async (full) => {
    const { traceReport } = await import("../runs/run-report.ts");
    return traceReport(workspace, opened, analysis, full);
  });

  const { samples, durationS, unit, statistics, results, struck, warnings } = analysis;
  const { simulated, trace } = opened;
  const [channel] = trace.channels;
  const cuts = results.map(cutJson);
  const read = { samples, durationS, column: channel.name, columnUnit: channel.unit, unit };
  const summary = { ...read, ...statistics, simulated, conditions };
  const predict = command.opts().full ? await predictorFor(workspace, conditions) : undefined;
  const sections = command.optsWithGlobals().json ? [] : cutSections(results, { conditions, channel, predict }, struck);
  const ofPrediction = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "warning" ? block : [])),
  );
  printResult(
    command,
    { ...summary, cut: cuts[0] ?? null, cuts, struck: struck.map(cutJson), warnings },
    () => [traceSection(analysis, channel, simulated), statedText(stored, conditions), ...sections],
    distinctNotices([...warnings, ...ofPrediction]),
  );
}

/** A stored run has its own flag for this. */
function warningsOnUnit({ trace, conditions, run }: OpenedTrace): Notice[] {
  const [{ name, unit }] = trace.channels;
  if (run || !needsCalibration(conditions, lineOf(trace.channels[0]).unit)) return [];
  const text = unit
    ? msg`"${name}" is in ${unit}, so there is no k_c. Import the file on the Runs page and give it a calibration.`
    : msg`"${name}" names no unit, so there is no k_c. Give its unit with --unit, or import the file on the Runs page and give it a calibration.`;
  return [notice(unit ? "not-a-torque" : "no-unit", text)];
}

function statedText({ run, conditions: stated }: OpenedTrace, used: Conditions): string {
  const ids = run ? [] : CONDITION_IDS.filter((id) => id in stated && stated[id] === used[id]);
  return ids.length > 0 ? `These conditions are the file's own: ${english(nameConditions(used, ids))}.` : "";
}
