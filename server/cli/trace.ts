import type { Command } from "commander";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import { materialLibrary } from "../die/materials.ts";
import { openTrace } from "../runs/open-trace.ts";
import { sampleFileOf } from "../runs/runs.ts";
import { findingSections, findingsOf } from "../runs/trace-findings.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import type { ColumnFlags } from "./flags.ts";
import { addColumnFlags, traceOptions, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  addColumnFlags(command)
    .description("find the cuts in a file or a run: their stages, torques and k_c")
    .argument("<file-or-run>", "a file of samples, or a run's id; the flags take the place of a run's own conditions");
  addConditionFlags(command);
  addReportFlag(command).action((input: string, flags: ColumnFlags) => run(command, input, flags));
  addExample(
    command,
    "trace fixtures/simulated-cut.csv --thread M16x1.5 --blank 15.9 --lands 5 --chamfer 25 --rpm 22.5",
    "trace fixtures/simulated-cut.csv --thread M16x1.5 --blank 15.9 --report cut.pdf",
  );
}

async function run(command: Command, input: string, flags: ColumnFlags): Promise<void> {
  const workspace = workspaceOf(command);
  const given = givenConditions(command);
  const materials = await materialLibrary(workspace);
  if (given.material !== undefined) materialNamed(given.material, materials);
  const stored = await openTrace(workspace, input, traceOptions(flags));
  const opened = { ...stored, conditions: { ...stored.conditions, ...given } };
  // A mistyped flag is refused, where a run's own impossible conditions only give a warning.
  if (given.thread !== undefined || given.blankMm !== undefined) cutSectionOf(opened.conditions);

  const findings = findingsOf(opened);
  const { cuts: withCharts, warnings, ...summary } = findings;
  const cuts = withCharts.map(({ curve, spectrum, ...cut }) => cut);
  await saveReport(command, async () => {
    const { traceReport } = await import("../runs/run-report.ts");
    return traceReport(opened, findings, materials, opened.run ? sampleFileOf(workspace, opened.run.id) : input);
  });
  const result = { ...summary, simulated: opened.simulated, cut: cuts[0] ?? null, cuts, warnings };
  const sections = findingSections(opened, findings, materials);
  const ofPrediction = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "warning" ? block : [])),
  );
  printResult(command, result, () => sections, distinctNotices([...warnings, ...ofPrediction]));
}
