import type { Command } from "commander";
import { cutJson } from "../../analysis/cut/cut-json.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { materialLibrary } from "../die/materials.ts";
import { cutContext } from "../runs/cut-context.ts";
import { openedAsLoad, openTrace } from "../runs/open-trace.ts";
import { sampleFileOf } from "../runs/runs.ts";
import { findingSections, findingsOf } from "../runs/trace-findings.ts";
import { withTool } from "../tools/pick-tool.ts";
import { addConditionFlags, givenConditions, unusedFlagWarnings } from "./condition-flags.ts";
import type { ColumnFlags } from "./flags.ts";
import { addColumnFlags, addLoadFlag, traceOptions, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  addLoadFlag(addColumnFlags(command))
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
  const stored = openedAsLoad(await openTrace(workspace, input, traceOptions(flags)), flags.load);
  const conditions = await withTool(workspace, given, stored.conditions);
  const opened = { ...stored, conditions };
  // A mistyped flag is refused, where a run's own impossible conditions only leave it without k_c.
  checkTypedConditions(conditions, given);

  const findings = findingsOf(opened);
  const context = await cutContext(workspace, conditions);
  if (given.material !== undefined && operationFor(conditions).predict)
    materialNamed(given.material, await materialLibrary(workspace));
  findings.warnings.unshift(...unusedFlagWarnings(given, conditions));
  await saveReport(command, async () => {
    const { traceReport } = await import("../runs/run-report.ts");
    return traceReport(workspace, opened, findings, opened.run ? sampleFileOf(workspace, opened.run.id) : input);
  });
  const { results, struck, warnings, ...summary } = findings;
  const cuts = results.map(cutJson);
  const result = { ...summary, simulated: opened.simulated, cut: cuts[0] ?? null, cuts, warnings };
  const sections = findingSections(opened, findings, context);
  const ofPrediction = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "warning" ? block : [])),
  );
  printResult(command, result, () => sections, distinctNotices([...warnings, ...ofPrediction]));
}
