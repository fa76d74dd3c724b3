import { isDieFactor, type Material } from "../../analysis/die/materials.ts";
import { asAppendix, type Block, type Section } from "../../analysis/display/blocks.ts";
import { compareSections } from "../../analysis/display/experiment/compare-sections.ts";
import {
  fittedRowsSection,
  layoutText,
  methodSection,
  resultSections,
} from "../../analysis/display/experiment/fit-sections.ts";
import { compareModels } from "../../analysis/experiment/compare/compare.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import type { Prediction } from "../../analysis/experiment/fit/prediction.ts";
import { fitResponses } from "../../analysis/experiment/fit/several-responses.ts";
import { APPENDIX_PARTS, type ReportPart } from "../../analysis/experiment/plan/report-parts.ts";
import type { FitInput } from "../../analysis/experiment/table/fit-options.ts";
import { unlessRefused } from "../../analysis/quantities/input-error.ts";
import { capitalised, counted, listed, msg } from "../../analysis/wording/message.ts";
import type { Report } from "../report/report.ts";

type Sections = Section[] | Promise<Section[]>;

/** The parts that depend on where the rows came from. Each is made only if the report is to have it. */
export type OwnParts = Partial<Record<ReportPart, () => Sections>>;

export interface ReportWishes {
  omit?: ReportPart[];
  /** False spares the making of the appendix. */
  full?: boolean;
}

export interface ExperimentReportInput extends FitInput, ReportWishes {
  /** The lab's library, if the conditions may name one of its own materials. */
  materials?: Material[];
  /** A setting to predict at. */
  chosen?: Prediction;
  /** The levels' mean curves, against a reference. */
  meanCurves?: Block[];
  /** The die model's curves over those of some cuts. */
  modelCurves?: () => Promise<Block[]>;
  /** No report leaves these out. */
  exclusions?: Section[];
}

/** A table of more rows fills a page. */
const MOST_ROWS_TOLD = 40;

export async function partsMade(
  ids: ReportPart[],
  parts: OwnParts,
  { omit = [], full = true }: ReportWishes,
): Promise<Section[]> {
  const sections: Section[] = [];
  for (const id of ids.filter((each) => !omit.includes(each))) {
    const isAppendix = APPENDIX_PARTS.includes(id);
    const made = isAppendix && !full ? [] : ((await parts[id]?.()) ?? []);
    sections.push(...(isAppendix ? asAppendix(made) : made));
  }
  return sections;
}

/** The thesis's steps. The conditions and the exclusions follow the conclusion, so that the first page stands alone. */
export async function experimentReport(input: ExperimentReportInput, fit: Fit, own: OwnParts): Promise<Report> {
  const { table, options, chosen, full, omit = [] } = input;
  const several = options.responses && fitResponses(table, options, fit);
  const fits = several?.fits ?? [fit];
  const { conclusions, details } = resultSections(fit, several, { chosen: [chosen], curves: input.meanCurves, full });
  const parts: OwnParts = {
    data: () => [fittedRowsSection(fit, ...fits.slice(1))],
    comparison: () => comparisonOf(input, fit),
    ...own,
    method: async () => [methodSection(fit), ...((await own.method?.()) ?? [])],
  };
  const data = await partsMade(["data"], parts, input);
  const isKept = ({ kind }: Block): boolean => !omit.includes(kind === "chart" ? "charts" : "tests");
  const [responses, factors] = [fits.map(({ response }) => response.label), fit.factors.map(({ label }) => label)];
  const [layout, { length }] = [capitalised(layoutText(fit)), fit.rows];
  return {
    title: msg`${listed(responses, 4)} against ${listed(factors, 4)} @@ responses against factors`,
    subtitle:
      fit.rowNoun === "run"
        ? msg`${layout}; ${counted(length, "run")} in the fit`
        : msg`${layout}; ${counted(length, "row")} in the fit`,
    simulated: fit.simulated,
    sections: [
      ...conclusions,
      ...(await partsMade(["conditions"], parts, input)),
      ...(input.exclusions ?? []),
      // The chart against a reference has every cut.
      ...(fit.against || fit.rows.length > MOST_ROWS_TOLD ? asAppendix(data) : data),
      ...details.map((section) => ({ ...section, blocks: section.blocks.filter(isKept) })),
      ...(await partsMade(["comparison", ...APPENDIX_PARTS], parts, input)),
    ],
  };
}

async function comparisonOf(input: ExperimentReportInput, fit: Fit): Promise<Section[]> {
  const { table, options, materials, modelCurves } = input;
  // The models are of the die's geometry, and have nothing to say of an experiment that keeps it the same.
  const isOfDies = fit.factors.some(({ role }) => isDieFactor(role));
  const comparison = isOfDies && unlessRefused(() => compareModels(table, options, materials, fit));
  const sections = comparison ? compareSections(comparison, await modelCurves?.()) : [];
  return fit.against ? asAppendix(sections) : sections;
}
