import { type Section, warningBlocks } from "../../analysis/display/blocks.ts";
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
import { conditionsSection, dataSection } from "./report/data.ts";
import { measurementSection, uncertaintySection } from "./report/measurement.ts";
import { cutsOfSheet, exclusionsSection, notesSection, sourcesSection } from "./report/provenance.ts";
import { attemptFit } from "./results.ts";

/** Laid over what is stored with the experiment. */
export type GivenChoices = Partial<ReportChoices>;

/** Before there is a fit, it is the plan and the run sheet, to print and take to the lathe. */
export async function sheetReport(workspace: Workspace, id: string, given: GivenChoices = {}): Promise<Report> {
  const opened = await experimentTable(workspace, id);
  const { result: fit, needs } = attemptFit(opened);
  const notes = warningBlocks(needs ? [notice("unfinished", needs)] : []);
  if (fit) {
    const report = await reportOfFit(workspace, opened, fit, given);
    report.sections[0].blocks.unshift(...notes);
    return report;
  }
  const sheet = withChoices(opened.sheet, given);
  const { conditions, data, appendices } = await ownSections(workspace, sheet);
  const opening = { heading: "No fit yet", blocks: [...notes, ...warningBlocks(sheet.warnings)] };
  return {
    title: sheet.name,
    subtitle: "Plan and run sheet",
    simulated: sheet.simulated,
    sections: [opening, ...conditions, ...data, ...appendices],
    ...imprint({ ...opened, sheet }),
  };
}

export async function reportOfFit(
  workspace: Workspace,
  opened: ExperimentTable & Pick<ExperimentReportInput, "chosen">,
  fit: Fit,
  given: GivenChoices = {},
): Promise<Report> {
  const sheet = withChoices(opened.sheet, given);
  const parts = {
    title: sheet.name,
    materials: await materialLibrary(workspace),
    omit: sheet.report.omit,
    ...(await ownSections(workspace, sheet)),
  };
  return { ...experimentReport({ ...opened, ...parts }, fit), ...imprint({ ...opened, sheet }) };
}

function withChoices(sheet: Sheet, { author, omit, everyCurve }: GivenChoices): Sheet {
  const { report } = sheet;
  return {
    ...sheet,
    report: { author: author ?? report.author, omit: omit ?? report.omit, everyCurve: everyCurve ?? report.everyCurve },
  };
}

function imprint(opened: ExperimentTable): Pick<Report, "author" | "data"> {
  return { author: opened.sheet.report.author || undefined, data: { name: ROWS_SHEET, columns: rowColumns(opened) } };
}

/** A part that is left out is never made. */
async function ownSections(
  workspace: Workspace,
  sheet: Sheet,
): Promise<Record<"conditions" | "data" | "appendices", Section[]>> {
  const cuts = await cutsOfSheet(workspace, sheet);
  async function part(id: ReportPart | null, make: () => Section | Promise<Section>): Promise<Section[]> {
    const section = id && sheet.report.omit.includes(id) ? null : await make();
    return section && section.blocks.length > 0 ? [section] : [];
  }
  return {
    conditions: await part("conditions", () => conditionsSection(sheet)),
    data: [...(await part("data", () => dataSection(sheet))), ...(await part(null, () => exclusionsSection(sheet)))],
    appendices: [
      ...(await part("method", () => measurementSection(sheet, cuts))),
      ...(await part("uncertainty", () => uncertaintySection(sheet, cuts))),
      ...(await part("notes", () => notesSection(sheet, cuts))),
      ...(await part("cuts", () => curvesSection(workspace, sheet, cuts))),
      ...(await part("sources", () => sourcesSection(sheet, cuts))),
    ],
  };
}
