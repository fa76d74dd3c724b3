import type { Command } from "commander";
import { cutJson } from "../../analysis/cut/cut-json.ts";
import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { materialNamed } from "../../analysis/die/materials.ts";
import { cutSections, traceSection } from "../../analysis/display/cut/sections.ts";
import { distinctNotices } from "../../analysis/quantities/notice.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { materialLibrary } from "../die/materials.ts";
import { analyseOpened } from "../runs/analyse-trace.ts";
import { openTrace, withGauge } from "../runs/open-trace.ts";
import { predictorFor } from "../runs/predictor.ts";
import { sampleFileOf } from "../runs/runs.ts";
import { withUnitOfFile } from "../runs/unit-of-file.ts";
import { withTool } from "../tools/pick-tool.ts";
import { addConditionFlags, givenConditions, unusedFlagWarnings } from "./condition-flags.ts";
import type { ColumnFlags } from "./flags.ts";
import { addColumnFlags, addGaugeFlags, traceOptions, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  addGaugeFlags(addColumnFlags(command))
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
  const stored = withGauge(await openTrace(workspace, input, traceOptions(flags)), flags);
  const conditions = await withTool(workspace, given, stored.conditions);
  const { opened, warnings: onUnit } = withUnitOfFile({ ...stored, conditions });
  // A mistyped flag is refused, where a run's own impossible conditions only leave it without k_c.
  checkTypedConditions(conditions, given);

  const analysis = analyseOpened(opened);
  if (given.material !== undefined && operationFor(conditions).predict)
    materialNamed(given.material, await materialLibrary(workspace));
  analysis.warnings.unshift(...unusedFlagWarnings(given, conditions), ...(analysis.results.length > 0 ? onUnit : []));
  await saveReport(command, async (full) => {
    const { traceReport } = await import("../runs/run-report.ts");
    const path = opened.run ? sampleFileOf(workspace, opened.run.id) : input;
    return traceReport(workspace, opened, analysis, path, full);
  });

  const { samples, durationS, unit, statistics, results, struck, warnings } = analysis;
  const { simulated, trace } = opened;
  const [channel] = trace.channels;
  const cuts = results.map(cutJson);
  const summary = {
    samples,
    durationS,
    column: channel.name,
    columnUnit: channel.unit,
    unit,
    ...statistics,
    simulated,
  };
  const predict = command.opts().full ? await predictorFor(workspace, conditions) : undefined;
  const sections = command.optsWithGlobals().json ? [] : cutSections(results, { conditions, channel, predict }, struck);
  const ofPrediction = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === "warning" ? block : [])),
  );
  printResult(
    command,
    { ...summary, cut: cuts[0] ?? null, cuts, struck: struck.map(cutJson), warnings },
    () => [traceSection(analysis, channel, simulated), ...sections],
    distinctNotices([...warnings, ...ofPrediction]),
  );
}
