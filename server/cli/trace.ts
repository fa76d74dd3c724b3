import type { Command } from "commander";
import type { CutResult } from "../../analysis/cut/cut-result.ts";
import { figuresIn } from "../../analysis/cut/figures.ts";
import { kcPerLoad } from "../../analysis/cut/steady/specific-force.ts";
import { type AnyCut, isSteady } from "../../analysis/cut/steady/steady-cut.ts";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import { isThreading } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { cutContext } from "../runs/cut-context.ts";
import { openTrace } from "../runs/open-trace.ts";
import { sampleFileOf } from "../runs/runs.ts";
import { findingSections, findingsOf } from "../runs/trace-findings.ts";
import { withTool } from "../tools/pick-tool.ts";
import { addConditionFlags, givenConditions, unusedFlagWarnings } from "./condition-flags.ts";
import type { ColumnFlags } from "./flags.ts";
import { addColumnFlags, traceOptions, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  addColumnFlags(command)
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
  const stored = await openTrace(workspace, input, traceOptions(flags));
  const conditions = await withTool(workspace, given, stored.conditions);
  const opened = { ...stored, conditions };
  const byHand = opened.run ?? opened.carried;
  // A die's stages are not a steady cut's.
  if (byHand && isThreading(conditions) !== isThreading(stored.conditions)) byHand.stageCorrections = [];
  refuseImpossible(conditions, given);

  const findings = findingsOf(opened);
  const context = await cutContext(workspace, conditions, findings.unit);
  if (given.material !== undefined && isThreading(conditions)) materialNamed(given.material, context.materials);
  findings.warnings.unshift(...unusedFlagWarnings(given, conditions));
  await saveReport(command, async () => {
    const { traceReport } = await import("../runs/run-report.ts");
    return traceReport(workspace, opened, findings, opened.run ? sampleFileOf(workspace, opened.run.id) : input);
  });
  const { cuts: found, results, warnings, ...summary } = findings;
  const cuts = results.map((result, index) => cutJson(result, found.at(index)));
  const result = { ...summary, simulated: opened.simulated, cut: cuts[0] ?? null, cuts, warnings };
  const sections = findingSections(opened, findings, context);
  const ofPrediction = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "warning" ? block : [])),
  );
  printResult(command, result, () => sections, distinctNotices([...warnings, ...ofPrediction]));
}

/** A mistyped flag is refused, where a run's own impossible conditions only leave it without k_c. */
function refuseImpossible(conditions: Conditions, given: Conditions): void {
  if (isThreading(conditions)) {
    if ((given.thread ?? given.blankMm) !== undefined) cutSectionOf(conditions);
  } else if ((given.diameterMm ?? given.boreMm ?? given.depthMm) !== undefined) {
    const perNm = kcPerLoad(conditions, "torque");
    if (perNm.kind === "refused" && perNm.code === "sizes-impossible") throw new InputError(perNm.text);
  }
}

/** What was found, without its charts, and with the figures read by hand in place of the automatic ones. */
function cutJson(result: CutResult, found: AnyCut | undefined): object {
  const { curve, spectrum, ...cut } = found ?? { curve: null, spectrum: null, stages: [] };
  const { doubts, byHand, automatic, readings, unit, steadyLevel } = result;
  const figures = Object.entries(figuresIn(result)).filter(([key, value]) => value !== null || key === "kc");
  const read = readings.find(({ value }) => value === steadyLevel);
  const steady = read && { mean: read.value, unit, fromS: read.levelS[0], toS: read.levelS[1] };
  const keepsBudget = found && !isSteady(found) && result.kc === found.kc;
  return {
    ...cut,
    ...Object.fromEntries(figures),
    ...(steady && { steady }),
    ...(!keepsBudget && { kcUncertainty: result.kcUncertainty === null ? null : { combined: result.kcUncertainty } }),
    ...(readings.length > 0 && { readings }),
    doubts,
    byHand,
    automatic,
  };
}
