import type { Command } from "commander";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { compareModels } from "../../analysis/experiment/compare.ts";
import { correctionFactors } from "../../analysis/experiment/corrections.ts";
import { materialLibrary } from "../die/materials.ts";
import { anyNumber, positiveNumber, wholeNumber, workspaceOf } from "./flags.ts";
import { addFitFlags, choiceSection, openExperiment } from "./open-experiment.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  addFitFlags(
    command.description("set an experiment's k_c against the published equations, its own fit and Kienzle's law"),
  )
    .option("--lands <z>", "every die's lands, if the table has no such column", wholeNumber)
    .option("--chamfer <deg>", "likewise the chamfer angle κr", positiveNumber)
    .option("--rake <deg>", "likewise the rake angle γp", anyNumber)
    .action((input: string) => run(command, input));
  addExample(command, "compare published", "compare results.csv --thread M16x1.5 --material brass");
}

async function run(command: Command, input: string): Promise<void> {
  const { table, options } = await openExperiment(command, input);
  const comparison = compareModels(table, options, await materialLibrary(workspaceOf(command)));
  const { fit, models, kienzle, material } = comparison;
  const warnings = [...fit.warnings, ...comparison.warnings];
  const corrections = correctionFactors(fit).map(({ role, ...figures }) => ({ factor: role, ...figures }));
  printResult(
    command,
    {
      models,
      measured: fit.rows.map(({ measured }) => measured),
      material: material.id,
      kienzle,
      corrections,
      simulated: fit.simulated,
      warnings,
    },
    () => [choiceSection(fit), ...compareSections(comparison)],
    warnings,
  );
}
