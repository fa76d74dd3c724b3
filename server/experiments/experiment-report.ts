import type { Material } from "../../analysis/die/materials.ts";
import type { Block, Section } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import { dataSection, fitSections, layoutText } from "../../analysis/display/experiment/fit-sections.ts";
import { canCompare, compareModels } from "../../analysis/experiment/compare.ts";
import { fitExperiment } from "../../analysis/experiment/fit.ts";
import type { FitOptions } from "../../analysis/experiment/fit-options.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import type { Prediction } from "../../analysis/experiment/prediction.ts";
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
}

/** The conclusion, the conditions, the data, the fit, the comparison if it is of k_c, the method and the appendices. */
export function experimentReport(
  input: ExperimentReportInput,
  fit: Fit = fitExperiment(input.table, input.options),
): Report {
  const [conclusion, ...results] = fitSections(fit, input.chosen);
  return {
    title:
      input.title ??
      `${fit.response.label} against ${listed(
        fit.factors.map(({ label }) => label),
        4,
      )}`,
    subtitle: `${capitalised(layoutText(fit))}; ${counted(fit.rows.length, fit.rowNoun)} in all`,
    simulated: fit.simulated,
    sections: [
      conclusion,
      ...(input.conditions ?? []),
      ...(input.data ?? [dataSection(fit)]),
      ...results,
      ...comparisonOf(input, fit),
      methodSection(fit),
      ...(input.appendices ?? []),
    ],
  };
}

function comparisonOf({ table, options, materials }: ExperimentReportInput, fit: Fit): Section[] {
  return canCompare(table, fit, options) ? compareSections(compareModels(table, options, materials, fit)) : [];
}

function methodSection({ log, reduced, lenth, curvature, block, pureError }: Fit): Section {
  const sentences = [
    `Each factor is coded from −1 to +1 by its actual values, and ${log ? "the natural logarithm of the response" : "the response"} is fitted by least squares.`,
    block && "Each block has a level of its own, and the equation is their average.",
    curvature &&
      "Curvature is the mean of the centre runs less what the full model of the corners predicts at their actual setting.",
    lenth
      ? "Since the model leaves no residual, its effects are tested by Lenth's method."
      : "Student's test sets each coefficient against the residual of its own model.",
    reduced &&
      "The reduced model keeps the terms that are significant in the full model, and their parents, and is fitted again.",
    pureError &&
      "Pure error is the pooled variance of the rows that repeat a setting. Fisher's adequacy test divides the model's lack of fit by it.",
    "Every test is made at α = 0.05, and every interval holds 95%. A flagged value is never removed.",
  ];
  return {
    heading: "Method",
    blocks: [{ kind: "paragraph", text: sentences.filter(Boolean).join(" ") } satisfies Block],
  };
}
