import { isDieFactor, type Material } from "../../analysis/die/materials.ts";
import { asAppendix, type Block, type Section } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { dataSection, layoutText, resultSections } from "../../analysis/display/experiment/fit-sections.ts";
import { methodSection } from "../../analysis/display/experiment/sections/method.ts";
import { canCompare, compareModels } from "../../analysis/experiment/compare.ts";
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
  /** The levels' mean curves, against a reference. */
  meanCurves?: Block[];
  /** They follow the conclusion, so that the first page stands alone. */
  conditions?: Section[];
  /** In place of the plain table of the fitted rows. */
  data?: Section[];
  /** The die model's curves over those of some cuts. They are made only where there is a comparison. */
  curves?: () => Promise<Block[]>;
  /** They end the appendix: each cut's curve, and where the data came from. */
  appendices?: Section[];
  /** Parts to leave out. Known here: "tests" (the fit's tables and text), "charts", "comparison" and "method". */
  omit?: string[];
  /** False spares the making of the appendix. */
  full?: boolean;
}

/** A table of more rows fills a page. */
const MOST_ROWS_TOLD = 40;

/** The thesis's steps: the conclusion, the conditions, the data, the equation, the tests, and the comparison if it is of k_c. */
export async function experimentReport(input: ExperimentReportInput, fit: Fit): Promise<Report> {
  const { table, options, chosen, full, omit = [] } = input;
  const several = options.responses && fitResponses(table, options, fit);
  const [, ...others] = several?.fits ?? [];
  const { conclusions, details } = resultSections(fit, several, { chosen: [chosen], curves: input.meanCurves, full });
  const data = input.data ?? [dataSection(fit, ...others)];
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
      // The chart against a reference has every cut.
      ...(fit.against || fit.rows.length > MOST_ROWS_TOLD ? asAppendix(data) : data),
      ...details.map((section) => ({ ...section, blocks: section.blocks.filter(isKept) })),
      ...(omit.includes("comparison") ? [] : await comparisonOf(input, fit)),
      ...asAppendix([...(omit.includes("method") ? [] : [methodSection(fit)]), ...(input.appendices ?? [])]),
    ].filter(({ blocks }) => blocks.length > 0),
  };
}

async function comparisonOf(
  { table, options, materials, curves }: ExperimentReportInput,
  fit: Fit,
): Promise<Section[]> {
  // The models are of the die's geometry, and have nothing to say of an experiment that keeps it the same.
  const isOfDies = fit.factors.some(({ role }) => isDieFactor(role));
  if (!isOfDies || !canCompare(table, fit, options)) return [];
  const sections = compareSections(compareModels(table, options, materials, fit), await curves?.());
  return fit.against ? asAppendix(sections) : sections;
}
