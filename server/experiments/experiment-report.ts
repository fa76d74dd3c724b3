import { hash } from "node:crypto";
import { isDieFactor } from "../../analysis/die/materials.ts";
import { asAppendix, asBlocks, type Block, type Section } from "../../analysis/display/blocks.ts";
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
import { notice } from "../../analysis/quantities/notice.ts";
import type { Column } from "../../analysis/quantities/table.ts";
import {
  capitalised,
  counted,
  joined,
  listed,
  msg,
  type Sentence,
  type Words,
} from "../../analysis/wording/message.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Report } from "../report/report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { fittedRows, rowColumns } from "./exchange/export-rows.ts";
import { ROWS_SHEET } from "./exchange/own-rows.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import { curvesSection, levelCurves, modelCurves } from "./report/curves.ts";
import { conditionsSection, planSection, sheetRowsSection, tableConditionsSection } from "./report/data.ts";
import {
  cutsOfSheet,
  exclusionsSection,
  measurementSection,
  notesSection,
  sourcesSection,
  uncertaintySection,
} from "./report/provenance.ts";
import { attemptFit } from "./results.ts";

/** A table of rows to fit: a stored experiment's, or a file's. */
export type OpenedExperiment = ExperimentTable | FileRows;
type FileRows = FitInput & { file: { name: string; bytes: Uint8Array } };

/** Laid over what is stored with an experiment. */
interface ReportWishes {
  author?: string;
  omit?: ReportPart[];
  /** False spares the making of the appendix. */
  full?: boolean;
  /** A setting to predict at. */
  chosen?: Prediction;
}

/** No report leaves the exclusions out. */
type PartId = ReportPart | "exclusions";

/** All of a report that depends on where its rows came from. */
interface RowsOrigin extends ReportWishes {
  title?: Words;
  /** The last line of the subtitle. */
  source: Sentence;
  columns: Column[];
  /** Each is made only if the report is to have it. */
  parts: Partial<Record<PartId, () => Section[] | Promise<Section[]>>>;
}

/** A table of more rows fills a page. */
const MOST_ROWS_TOLD = 40;

async function sheetOrigin(
  workspace: Workspace,
  opened: ExperimentTable,
  fit: Fit | null,
  given: ReportWishes,
): Promise<RowsOrigin> {
  const { sheet } = opened;
  const { author = sheet.report.author, omit = sheet.report.omit, full = true } = given;
  const cuts = full ? await cutsOfSheet(workspace, sheet) : [];
  const parts: RowsOrigin["parts"] = {
    conditions: () => [conditionsSection(sheet)],
    exclusions: () => [exclusionsSection(sheet)],
    data: () => [{ ...planSection(sheet), appendix: fit !== null }, sheetRowsSection(sheet)],
    method: () => [...(fit ? [methodSection(fit)] : []), measurementSection(sheet, cuts)],
    uncertainty: () => [uncertaintySection(sheet, cuts)],
    notes: () => [notesSection(sheet, cuts)],
    cuts: async () => [await curvesSection(workspace, sheet, cuts)],
    sources: () => [sourcesSection(sheet, cuts)],
  };
  const source = sheet.published && sheet.origin && msg`Published measurements: ${sheet.origin}`;
  return { author, omit, full, title: sheet.title, source, columns: rowColumns(opened), parts };
}

function fileOrigin(opened: FileRows, fits: Fit[], given: ReportWishes): RowsOrigin {
  const { table, options, file } = opened;
  const [fit, ...others] = fits;
  const checksum = (): Words => msg`SHA-256 of the file: ${hash("sha256", file.bytes)}`;
  const parts: RowsOrigin["parts"] = {
    conditions: () => [tableConditionsSection(table, options.conditions ?? {}, fit)],
    data: () => [fittedRowsSection(fit, ...others)],
    method: () => [methodSection(fit)],
    sources: () => [{ heading: msg`Source of the data`, blocks: asBlocks(joined([...fit.notes, checksum()])) }],
  };
  return { ...given, source: msg`From the file ${file.name}`, columns: fittedRows(opened, fit), parts };
}

async function partsMade(ids: PartId[], { parts, omit = [], full = true }: RowsOrigin): Promise<Section[]> {
  const sections: Section[] = [];
  for (const id of ids.filter((each) => !omit.some((part) => part === each))) {
    const isAppendix = APPENDIX_PARTS.some((part) => part === id);
    const made = isAppendix && !full ? [] : ((await parts[id]?.()) ?? []);
    sections.push(...(isAppendix ? asAppendix(made) : made));
  }
  return sections;
}

export async function sheetReport(workspace: Workspace, id: string, given: ReportWishes = {}): Promise<Report> {
  const opened = await experimentTable(workspace, id);
  const { fit, needs } = attemptFit(opened);
  const report = await (fit ? fitReport(workspace, opened, fit, given) : planReport(workspace, opened, given));
  // That an empty sheet has no fit needs no saying.
  if (needs && opened.sheet.rows.some(({ entry }) => entry))
    report.sections[0].blocks.unshift(...asBlocks(notice("unfinished", needs)));
  return report;
}

/** Before there is a fit: the plan and the run sheet, to print and take to the lathe. */
async function planReport(workspace: Workspace, opened: ExperimentTable, given: ReportWishes): Promise<Report> {
  const { title, warnings, simulated } = opened.sheet;
  const origin = await sheetOrigin(workspace, opened, null, given);
  const made = await partsMade(["conditions", "data", ...APPENDIX_PARTS, "exclusions"], origin);
  const sections = [{ heading: msg`No fit yet`, blocks: asBlocks(warnings) }, ...made];
  const data = { name: ROWS_SHEET, columns: origin.columns };
  return { title, subtitle: msg`Plan and run sheet`, author: origin.author, simulated, sections, data };
}

/** The thesis's steps. The conditions and the exclusions follow the conclusion, so that the first page stands alone. */
export async function fitReport(
  workspace: Workspace,
  opened: OpenedExperiment,
  fit: Fit,
  given: ReportWishes,
): Promise<Report> {
  const several = opened.options.responses && fitResponses(opened.table, opened.options, fit);
  const fits = several?.fits ?? [fit];
  const isStored = "sheet" in opened;
  const origin = isStored ? await sheetOrigin(workspace, opened, fit, given) : fileOrigin(opened, fits, given);
  const { title, author, source, columns, omit = [], full } = origin;
  const curves = isStored ? await levelCurves(workspace, opened.sheet, fit) : [];
  const { conclusions, details } = resultSections(fit, several, { chosen: [given.chosen], curves, full });
  const data = await partsMade(["data"], origin);
  const isKept = ({ kind }: Block): boolean => !omit.includes(kind === "chart" ? "charts" : "tests");
  const [responses, factors] = [fits.map(({ response }) => response.label), fit.factors.map(({ label }) => label)];
  const [layout, { length }] = [capitalised(layoutText(fit)), fit.rows];
  const size =
    fit.rowNoun === "run"
      ? msg`${layout}; ${counted(length, "run")} in the fit`
      : msg`${layout}; ${counted(length, "row")} in the fit`;
  return {
    title: title ?? msg`${listed(responses, 4)} against ${listed(factors, 4)} @@ responses against factors`,
    subtitle: joined([size, source], "\n"),
    author,
    simulated: fit.simulated,
    sections: [
      ...conclusions,
      ...(await partsMade(["conditions", "exclusions"], origin)),
      // The chart against a reference has every cut.
      ...(fit.against || fit.rows.length > MOST_ROWS_TOLD ? asAppendix(data) : data),
      ...details.map((section) => ({ ...section, blocks: section.blocks.filter(isKept) })),
      ...(omit.includes("comparison") ? [] : await comparisonOf(workspace, opened, fit)),
      ...(await partsMade(APPENDIX_PARTS, origin)),
    ],
    data: { name: ROWS_SHEET, columns },
  };
}

async function comparisonOf(workspace: Workspace, opened: OpenedExperiment, fit: Fit): Promise<Section[]> {
  // The models are of the die's geometry, and have nothing to say of an experiment that keeps it the same.
  if (!fit.factors.some(({ role }) => isDieFactor(role))) return [];
  const materials = await materialLibrary(workspace);
  const comparison = unlessRefused(() => compareModels(opened.table, opened.options, materials, fit));
  if (!comparison) return [];
  const sections = compareSections(comparison, "sheet" in opened ? await modelCurves(workspace, opened.sheet) : []);
  return fit.against ? asAppendix(sections) : sections;
}
