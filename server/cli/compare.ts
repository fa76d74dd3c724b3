import type { Command } from "commander";
import { DIE_FACTORS, materialNamed } from "../../analysis/die/materials.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { compareModels } from "../../analysis/experiment/compare/compare.ts";
import { materialLibrary } from "../die/materials.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { workspaceOf } from "./flags.ts";
import { addFitFlags, choiceText, openExperiment, withRemedies } from "./open-experiment.ts";
import { addFullFlag } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  addConditionFlags(addFullFlag(addFitFlags(command)), DIE_FACTORS)
    .description("set an experiment's k_c against the published equations, its own fit and Kienzle's law")
    .action((input: string) => run(command, input));
  addExample(command, "compare published", "compare results.csv --thread M16x1.5 --material brass");
}

async function run(command: Command, input: string): Promise<void> {
  const { table, options } = await openExperiment(command, input);
  const materials = await materialLibrary(workspaceOf(command));
  const { material: given } = givenConditions(command);
  if (given !== undefined) materialNamed(given, materials);
  const comparison = compareModels(table, options, materials);
  const { fit, models, kienzle, corrections, dies } = comparison;
  const warnings = withRemedies([...fit.warnings, ...comparison.warnings]);
  const measured = fit.rows.map(({ measured }) => measured);
  const ids = dies.map(({ material }) => material.id);
  const used = { material: new Set(ids).size === 1 ? ids[0] : null, materials: ids };
  const result = { models, measured, ...used, kienzle, corrections, simulated: fit.simulated, warnings };
  printResult(command, result, () => [choiceText(fit), ...compareSections(comparison)], warnings);
}
