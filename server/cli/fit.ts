import type { Command } from "commander";
import { fitJson } from "../../analysis/display/experiment/fit-json.ts";
import { fitSummary } from "../../analysis/display/experiment/fit-summary.ts";
import { isText } from "../../analysis/experiment/factor.ts";
import { fitExperiment } from "../../analysis/experiment/fit.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import { type Prediction, predictAt } from "../../analysis/experiment/prediction.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { parseTyped } from "../../analysis/quantities/numbers.ts";
import { columnNamed, columnOf } from "../../analysis/quantities/table.ts";
import { workspaceOf } from "./flags.ts";
import { addFitFlags, choiceSection, openExperiment } from "./open-experiment.ts";
import { addExample, printResult } from "./print.ts";
import { addReportFlag, saveReport } from "./report-flag.ts";

export function define(command: Command): void {
  addFitFlags(command.description("fit a regression to an experiment, test it, and find the best setting"))
    .option("--at <A=1,B=2>", "also predict at this setting, with intervals")
    .action((input: string, { at }: { at?: string }) => run(command, input, at));
  addReportFlag(command);
  addExample(
    command,
    "fit published --at lands=5,chamfer_deg=25,rake_deg=15",
    "fit results.xlsx --thread M32x1.5 --report report.pdf",
    'fit results.csv --response yield --terms "time,heat,time*heat,heat^2"',
  );
}

async function run(command: Command, input: string, at: string | undefined): Promise<void> {
  const opened = await openExperiment(command, input);
  const fit = fitExperiment(opened.table, opened.options);
  const chosen = at === undefined ? undefined : predictionAt(fit, at);
  await saveReport(command, async () => {
    const workspace = workspaceOf(command);
    if ("sheet" in opened) {
      return (await import("../experiments/sheet-report.ts")).reportOfFit(workspace, { ...opened, chosen }, fit);
    }
    const { materialLibrary } = await import("../die/materials.ts");
    const { fileReport } = await import("../experiments/file-report.ts");
    return fileReport({ ...opened, materials: await materialLibrary(workspace), chosen }, fit, opened.file);
  });
  const outside = chosen?.outside.map((name) =>
    notice("outside-tested", `--at sets "${name}" outside its tested range, where the equation may not hold.`),
  );
  const warnings = [...fit.warnings, ...(outside ?? [])];
  printResult(
    command,
    fitJson({ ...fit, warnings }, chosen),
    () => [choiceSection(fit), ...fitSummary(fit, chosen)],
    warnings,
  );
}

function predictionAt(fit: Fit, text: string): Prediction {
  const columns = fit.factors.map(({ name, unit }) => columnOf(name, [], unit));
  // A comma before a digit is a decimal comma, so only one that ends a value splits.
  const pairs = [...text.matchAll(/([^=]+)=([^=]+?)(?:[,;](?!\d+(?:[,;]|$))|$)/g)];
  if (pairs.map(([whole]) => whole).join("") !== text || pairs.length === 0) {
    throw new InputError(
      `--at "${text}": write it as ${fit.factors.map(({ name, low }) => `${name}=${low}`).join(",")}.`,
    );
  }
  const levels = pairs.map(([, name, level]) => {
    const factor = fit.factors[columns.indexOf(columnNamed({ columns }, name.trim(), "at"))];
    return [factor.name, isText(factor) ? level.trim() : (parseTyped(level) ?? level)];
  });
  return predictAt(fit, Object.fromEntries(levels));
}
