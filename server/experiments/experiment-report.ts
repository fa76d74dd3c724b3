import type { Material } from "../../analysis/die/materials.ts";
import type { Block, Section } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { dataSection, fitSections, layoutText } from "../../analysis/display/experiment/fit-sections.ts";
import { severalSummary } from "../../analysis/display/experiment/fit-summary.ts";
import { methodSection } from "../../analysis/display/experiment/sections/method.ts";
import { canCompare, compareModels } from "../../analysis/experiment/compare.ts";
import { fitExperiment } from "../../analysis/experiment/fit.ts";
import type { FitOptions } from "../../analysis/experiment/fit-options.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import type { Prediction } from "../../analysis/experiment/prediction.ts";
import { fitResponses } from "../../analysis/experiment/several-responses.ts";
import type { Variable } from "../../analysis/experiment/variables.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { Table } from "../../analysis/quantities/table.ts";
import { capitalised, listed } from "../../analysis/quantities/wording.ts";
import type { Report } from "../report/report.ts";

export interface ExperimentReportInput {
  table: Table;
  options: FitOptions;
  /** By default, what depends on what. */
  title?: string;
  /** The lab's library, if the conditions may name one of its own materials. */
  materials?: Material[];
  /** A setting to predict at. */
  chosen?: Prediction;
  /** They follow the conclusion. */
  conditions?: Section[];
  /** In place of the plain table of the fitted rows. */
  data?: Section[];
  /** They end the report: each cut's curve, and where the data came from. */
  appendices?: Section[];
  /** Parts to leave out. Known here: "tests" (the fit's tables and text), "charts", "comparison" and "method". */
  omit?: string[];
}

/** The conclusion, the conditions, the data, the fit, the comparison if it is of k_c, the method and the appendices. */
export function experimentReport(
  input: ExperimentReportInput,
  fit: Fit = fitExperiment(input.table, input.options),
): Report {
  const { table, options, chosen, omit = [] } = input;
  const several = options.responses && fitResponses(table, options, fit);
  const [, ...others] = several?.fits ?? [];
  const sectionsOf = (each: Fit): Section[] => fitSections(each, each === fit ? chosen : undefined);
  const { conclusions, details } = several ? severalSummary(several, sectionsOf) : apart(sectionsOf(fit));
  const isKept = ({ kind }: Block): boolean => !omit.includes(kind === "chart" ? "charts" : "tests");
  const labelsOf = (variables: Variable[]): string =>
    listed(
      variables.map(({ label }) => label),
      4,
    );
  return {
    title:
      input.title ?? `${labelsOf([fit, ...others].map(({ response }) => response))} against ${labelsOf(fit.factors)}`,
    subtitle: `${capitalised(layoutText(fit))}; ${counted(fit.rows.length, fit.rowNoun)} in all`,
    simulated: fit.simulated,
    sections: [
      ...conclusions,
      ...(input.conditions ?? []),
      ...(input.data ?? [dataSection(fit, ...others)]),
      ...details
        .map((section) => ({ ...section, blocks: section.blocks.filter(isKept) }))
        .filter(({ blocks }) => blocks.length > 0),
      ...(omit.includes("comparison") ? [] : comparisonOf(input, fit)),
      ...(omit.includes("method") ? [] : [methodSection(fit)]),
      ...(input.appendices ?? []),
    ],
  };
}

const apart = ([conclusion, ...details]: Section[]): ReturnType<typeof severalSummary> => ({
  conclusions: [conclusion],
  details,
});

function comparisonOf({ table, options, materials }: ExperimentReportInput, fit: Fit): Section[] {
  // The models are of the die's geometry, and take the materials' ratios as given.
  const isOfMaterials = fit.factors.every(({ role }) => role === "material");
  return !isOfMaterials && canCompare(table, fit, options)
    ? compareSections(compareModels(table, options, materials, fit))
    : [];
}
