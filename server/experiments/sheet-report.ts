import { warningBlocks } from "../../analysis/display/blocks.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { APPENDIX_PARTS } from "../../analysis/experiment/plan/report-parts.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Report } from "../report/report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { rowColumns } from "./exchange/export-rows.ts";
import { ROWS_SHEET } from "./exchange/own-rows.ts";
import {
  type ExperimentReportInput,
  experimentReport,
  type OwnParts,
  partsMade,
  type ReportWishes,
} from "./experiment-report.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import { curvesSection, levelCurves, modelCurves } from "./report/curves.ts";
import { conditionsSection, planSection, sheetRowsSection } from "./report/data.ts";
import {
  cutsOfSheet,
  exclusionsSection,
  measurementSection,
  notesSection,
  sourcesSection,
  uncertaintySection,
} from "./report/provenance.ts";
import { attemptFit } from "./results.ts";

/** Laid over what is stored with the experiment. */
type GivenChoices = ReportWishes & { author?: string };

export async function sheetReport(workspace: Workspace, id: string, given: GivenChoices = {}): Promise<Report> {
  const opened = await experimentTable(workspace, id);
  const { fit, needs } = attemptFit(opened);
  const report = await reportOfSheet(workspace, opened, fit, given);
  // That an empty sheet has no fit needs no saying.
  if (needs && opened.sheet.rows.some(({ entry }) => entry))
    report.sections[0].blocks.unshift(...warningBlocks([notice("unfinished", needs)]));
  return report;
}

/** Before there is a fit, it is the plan and the run sheet, to print and take to the lathe. */
export async function reportOfSheet(
  workspace: Workspace,
  opened: ExperimentTable & Pick<ExperimentReportInput, "chosen">,
  fit: Fit | null,
  given: GivenChoices,
): Promise<Report> {
  const { sheet } = opened;
  const { author = sheet.report.author, omit = sheet.report.omit, full = true } = given;
  const cuts = full ? await cutsOfSheet(workspace, sheet) : [];
  const parts: OwnParts = {
    conditions: () => [conditionsSection(sheet)],
    data: () => [{ ...planSection(sheet), appendix: fit !== null }, sheetRowsSection(sheet)],
    method: () => [measurementSection(sheet, cuts)],
    uncertainty: () => [uncertaintySection(sheet, cuts)],
    notes: () => [notesSection(sheet, cuts)],
    cuts: async () => [await curvesSection(workspace, sheet, cuts)],
    sources: () => [sourcesSection(sheet, cuts)],
  };
  const exclusions = [exclusionsSection(sheet)];
  const cover = {
    title: sheet.title,
    author: author || undefined,
    data: { name: ROWS_SHEET, columns: rowColumns(opened) },
  };
  if (!fit) {
    const made = await partsMade(["conditions", "data", ...APPENDIX_PARTS], parts, { omit, full });
    const sections = [{ heading: msg`No fit yet`, blocks: warningBlocks(sheet.warnings) }, ...made, ...exclusions];
    return { ...cover, subtitle: msg`Plan and run sheet`, simulated: sheet.simulated, sections };
  }
  const input = {
    ...opened,
    omit,
    full,
    exclusions,
    materials: await materialLibrary(workspace),
    meanCurves: await levelCurves(workspace, sheet, fit),
    modelCurves: () => modelCurves(workspace, sheet),
  };
  const report = await experimentReport(input, fit, parts);
  const source = sheet.published && sheet.origin && msg`Published measurements: ${sheet.origin}`;
  return { ...report, ...cover, subtitle: joined([report.subtitle, source], "\n") };
}
