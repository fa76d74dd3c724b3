import type { Command } from "commander";
import { DIE_FACTORS, materialNamed } from "../../analysis/die/materials.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { compareModels } from "../../analysis/experiment/compare/compare.ts";
import { correctionFactors } from "../../analysis/experiment/compare/published.ts";
import { materialLibrary } from "../die/materials.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { workspaceOf } from "./flags.ts";
import { addFitFlags, choiceSection, openExperiment, withRemedies } from "./open-experiment.ts";
import { addExample, printResult } from "./print.ts";
import { addFullFlag } from "./report-flag.ts";

export function define(command: Command): void {
  addFitFlags(
    command.description("set an experiment's k_c against the published equations, its own fit and Kienzle's law"),
  );
  addConditionFlags(addFullFlag(command), DIE_FACTORS).action((input: string) => run(command, input));
  addExample(command, "compare published", "compare results.csv --thread M16x1.5 --material brass");
}

async function run(command: Command, input: string): Promise<void> {
  const { table, options } = await openExperiment(command, input);
  const materials = await materialLibrary(workspaceOf(command));
  const { material: given } = givenConditions(command);
  if (given !== undefined) materialNamed(given, materials);
  const comparison = compareModels(table, options, materials);
  const { fit, models, kienzle, dies } = comparison;
  const warnings = withRemedies([...fit.warnings, ...comparison.warnings]);
  const corrections = correctionFactors(fit).map(({ role, ...figures }) => ({ factor: role, ...figures }));
  printResult(
    command,
    {
      models,
      measured: fit.rows.map(({ measured }) => measured),
      material: new Set(dies.map(({ material }) => material)).size === 1 ? dies[0].material.id : null,
      materials: dies.map(({ material }) => material.id),
      kienzle,
      corrections,
      simulated: fit.simulated,
      warnings,
    },
    () => [choiceSection(fit), ...compareSections(comparison)],
    warnings,
  );
}
