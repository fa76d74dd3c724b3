import type { Command } from "commander";
import { compromiseJson, fitJson } from "../../analysis/display/experiment/fit-json.ts";
import { resultSections } from "../../analysis/display/experiment/fit-sections.ts";
import { predictionDoubts } from "../../analysis/display/experiment/sections/predictions.ts";
import { fitExperiment } from "../../analysis/experiment/fit/fit.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { type Prediction, predictAt } from "../../analysis/experiment/fit/prediction.ts";
import { allWarnings, fitResponses } from "../../analysis/experiment/fit/several-responses.ts";
import { isCategory } from "../../analysis/experiment/model/factor.ts";
import { REPORT_PART_IDS, type ReportPart, reportPartsIn } from "../../analysis/experiment/plan/report-parts.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { columnNamed, findColumn } from "../../analysis/quantities/table.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { workspaceOf } from "./flags.ts";
import { addFitFlags, choiceText, openExperiment, withRemedies } from "./open-experiment.ts";
import { addReportFlag, saveReport } from "./output-file.ts";
import { addExample, printResult, type Summary } from "./print.ts";

export function define(command: Command): void {
  addFitFlags(command.description("fit a regression to an experiment, test it, and find the best setting"))
    .option("--responses <A,B>", "several responses: a fit of each, and the best compromise")
    .option("--goals <A=lowest,B=highest>", "which way each response is better, or its target, such as Ra=1.6")
    .option("--at <A=1,B=2>", "also predict at this setting, with intervals")
    .action(run);
  addReportFlag(command)
    .option("--author <name>", "the report's author")
    .option("--omit <parts>", `parts to leave out of the report: ${REPORT_PART_IDS.join(", ")}`, reportPartsIn);
  addExample(
    command,
    "fit published --at lands=5,chamfer_deg=25,rake_deg=15",
    "fit results.xlsx --thread M32x1.5 --report report.pdf",
    "fit coatings.csv --categories coating --responses torque,life --goals life=highest",
    "fit life.csv --power",
    'fit results.csv --response yield --terms "time,heat,time*heat,heat^2"',
  );
}

async function run(input: string, { at }: { at?: string }, command: Command): Promise<void> {
  const opened = await openExperiment(command, input);
  const fit = fitExperiment(opened.table, opened.options);
  const several = opened.options.responses && fitResponses(opened.table, opened.options, fit);
  const fits = several?.fits ?? [fit];
  refuseStrayGoals(command, fits, Object.keys(opened.options.goals ?? {}));
  const chosen = fits.map((each) => (at === undefined ? undefined : predictionAt(each, at)));
  await saveReport(command, async (full) => {
    const { fitReport } = await import("../experiments/experiment-report.ts");
    const { author, omit } = command.opts<{ author?: string; omit?: ReportPart[] }>();
    return fitReport(workspaceOf(command), opened, fit, { author, omit, full, chosen: chosen[0] });
  });

  const warned = fits.map((each, place) => ({
    ...each,
    warnings: withRemedies([...each.warnings, ...(chosen[place] ? predictionDoubts(each, chosen[place]) : [])]),
  }));
  const json = warned.map((each, place) => fitJson(each, chosen[place]));
  const warnings = several
    ? allWarnings({ ...several, fits: warned, warnings: withRemedies(several.warnings) })
    : warned[0].warnings;
  const result = several ? { fits: json, best: compromiseJson(several), simulated: fit.simulated, warnings } : json[0];
  const summary = (): Summary => {
    const { conclusions, details } = resultSections(fit, several, { chosen, full: command.opts().full ?? false });
    return [choiceText(...fits), ...conclusions, ...details];
  };
  printResult(command, result, summary, warnings);
}

/** A stored experiment may keep the goal of a response that is not fitted now, but a typed one would be a slip. */
function refuseStrayGoals(command: Command, fits: Fit[], names: string[]): void {
  const columns = fits.map(({ response }) => response);
  const stray = names.find((name) => command.opts().goals?.includes(name) && !findColumn({ columns }, name));
  if (stray === undefined) return;
  throw new InputError(
    `--goals names "${stray}", which is not fitted. The responses are ${columns.map(({ name }) => `"${name}"`).join(", ")}.`,
  );
}

function predictionAt(fit: Fit, text: string): Prediction {
  // A comma before a digit is a decimal comma, so only one that ends a value splits.
  const pairs = [...text.matchAll(/([^=]+)=([^=]+?)(?:[,;](?!\d+(?:[,;]|$))|$)/g)];
  if (pairs.map(([whole]) => whole).join("") !== text || pairs.length === 0) {
    throw new InputError(
      `--at "${text}": write it as ${fit.factors.map(({ name, low }) => `${name}=${low}`).join(",")}.`,
    );
  }
  const levels = pairs.map(([, name, level]) => {
    const factor = columnNamed({ columns: fit.factors }, name.trim(), "at");
    return [factor.name, isCategory(factor) ? level.trim() : (parseTyped(level) ?? level)];
  });
  return predictAt(fit, Object.fromEntries(levels));
}
