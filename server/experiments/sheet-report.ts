import { asAppendix, type Section, warningBlocks } from "../../analysis/display/blocks.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import type { ReportPart } from "../../analysis/experiment/plan-report-parts.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Report } from "../report/report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { rowColumns } from "./exchange/export-rows.ts";
import { ROWS_SHEET } from "./exchange/own-rows.ts";
import { type ExperimentReportInput, experimentReport } from "./experiment-report.ts";
import type { ReportChoices } from "./experiment-schema.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import type { Sheet } from "./read-sheet.ts";
import { curvesSection } from "./report/curves.ts";
import { conditionsSection, dataSection, planSection } from "./report/data.ts";
import { levelCurves } from "./report/level-curves.ts";
import { measurementSection, uncertaintySection } from "./report/measurement.ts";
import { modelCurves } from "./report/model-curves.ts";
import { cutsOfSheet, exclusionsSection, notesSection, sourcesSection } from "./report/provenance.ts";
import { attemptFit } from "./results.ts";

/** Laid over what is stored with the experiment. The costly parts of the appendix are made only if it is wanted in `full`. */
export type GivenChoices = Partial<ReportChoices> & { full?: boolean };

/** Before there is a fit, it is the plan and the run sheet, to print and take to the lathe. */
export async function sheetReport(workspace: Workspace, id: string, given: GivenChoices = {}): Promise<Report> {
  const opened = await experimentTable(workspace, id);
  const { result: fit, needs } = attemptFit(opened);
  if (fit) {
    const report = await reportOfFit(workspace, opened, fit, given);
    report.sections[0].blocks.unshift(...warningBlocks(needs ? [notice("unfinished", needs)] : []));
    return report;
  }
  const { sheet } = opened;
  const { conditions, data, plan, appendices } = await ownSections(workspace, sheet, given);
  // That an empty sheet has no fit needs no saying.
  const notes = sheet.rows.some(({ entry }) => entry) ? [notice("unfinished", needs)] : [];
  const opening = { heading: "No fit yet", blocks: warningBlocks([...notes, ...sheet.warnings]) };
  return {
    title: sheet.name,
    subtitle: "Plan and run sheet",
    simulated: sheet.simulated,
    sections: [opening, ...conditions, ...plan, ...data, ...asAppendix(appendices)],
    ...imprint(opened, given),
  };
}

export async function reportOfFit(
  workspace: Workspace,
  opened: ExperimentTable & Pick<ExperimentReportInput, "chosen">,
  fit: Fit,
  given: GivenChoices = {},
): Promise<Report> {
  const { sheet } = opened;
  const { plan, appendices, ...own } = await ownSections(workspace, sheet, given);
  const input = {
    ...opened,
    ...own,
    title: sheet.name,
    materials: await materialLibrary(workspace),
    full: given.full,
    omit: given.omit ?? sheet.report.omit,
    meanCurves: await levelCurves(workspace, sheet, fit),
    curves: () => modelCurves(workspace, sheet),
    appendices: [...plan, ...appendices],
  };
  const report = await experimentReport(input, fit);
  const subtitle = sheet.published ? `${report.subtitle}\nPublished measurements: ${sheet.origin}` : report.subtitle;
  return { ...report, subtitle, ...imprint(opened, given) };
}

function imprint(
  opened: ExperimentTable,
  { author = opened.sheet.report.author }: GivenChoices,
): Pick<Report, "author" | "data"> {
  return { author: author || undefined, data: { name: ROWS_SHEET, columns: rowColumns(opened) } };
}

/** A part that is left out is never made. */
async function ownSections(
  workspace: Workspace,
  sheet: Sheet,
  { omit = sheet.report.omit, full = true }: GivenChoices,
): Promise<Record<"conditions" | "data" | "plan" | "appendices", Section[]>> {
  const cuts = full ? await cutsOfSheet(workspace, sheet) : [];
  const part = async (id: ReportPart, make: () => Section | Promise<Section>): Promise<Section[]> =>
    omit.includes(id) ? [] : [await make()];
  return {
    conditions: [...(await part("conditions", () => conditionsSection(sheet))), exclusionsSection(sheet)],
    data: await part("data", () => dataSection(sheet)),
    plan: await part("data", () => planSection(sheet)),
    appendices: [
      ...(await part("method", () => measurementSection(sheet, cuts))),
      ...(await part("uncertainty", () => uncertaintySection(sheet, cuts))),
      ...(await part("notes", () => notesSection(sheet, cuts))),
      ...(await part("cuts", () => curvesSection(workspace, sheet, cuts))),
      ...(await part("sources", () => sourcesSection(sheet, cuts))),
    ],
  };
}
