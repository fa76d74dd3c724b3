import { cutSectionOf } from "../../analysis/die/groove.ts";
import { type Block, type Cell, figure, type Section, textOf, warningBlocks } from "../../analysis/display/blocks.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import { planSections } from "../../analysis/display/experiment/plan-sections.ts";
import { axisLabel, dataCell } from "../../analysis/display/experiment/sections/cells.ts";
import { factorVariables, ownConditions } from "../../analysis/experiment/at-the-bench.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import { makePlan } from "../../analysis/experiment/plan.ts";
import { variableOf } from "../../analysis/experiment/variables.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { CONDITION_IDS, quantityWords } from "../../analysis/quantities/quantity.ts";
import { capitalised, labelWithUnit, listed } from "../../analysis/quantities/wording.ts";
import { materialLibrary } from "../die/materials.ts";
import type { Report } from "../report/report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type ExperimentReportInput, experimentReport } from "./experiment-report.ts";
import { type ExperimentTable, experimentTable } from "./experiment-table.ts";
import { curvesSection, cutsOfSheet, provenanceSection, type RowCut } from "./provenance.ts";
import type { Sheet, SheetRow } from "./read-sheet.ts";
import { attemptFit } from "./results.ts";

/** Before there is a fit, it is the plan and the run sheet, to print and take to the lathe. */
export async function sheetReport(workspace: Workspace, id: string): Promise<Report> {
  const opened = await experimentTable(workspace, id);
  const { result: fit, needs } = attemptFit(opened);
  const notes = warningBlocks(needs ? [notice("unfinished", needs)] : []);
  if (fit) {
    const report = await reportOfFit(workspace, opened, fit);
    report.sections[0].blocks.unshift(...notes);
    return report;
  }
  const { sheet } = opened;
  const cuts = await cutsOfSheet(workspace, sheet);
  const sections = [
    { heading: "No fit yet", blocks: [...notes, ...warningBlocks(sheet.warnings)] },
    conditionsSection(sheet, cuts),
    dataSection(sheet),
    curvesSection(sheet, cuts),
    provenanceSection(sheet, cuts),
  ];
  return {
    title: sheet.name,
    subtitle: "Plan and run sheet",
    simulated: sheet.simulated,
    sections: withBlocks(sections),
  };
}

export async function reportOfFit(
  workspace: Workspace,
  { sheet, ...input }: ExperimentTable & Pick<ExperimentReportInput, "chosen">,
  fit: Fit,
): Promise<Report> {
  const cuts = await cutsOfSheet(workspace, sheet);
  const parts = {
    title: sheet.name,
    materials: await materialLibrary(workspace),
    conditions: withBlocks([conditionsSection(sheet, cuts)]),
    data: [dataSection(sheet)],
    appendices: withBlocks([curvesSection(sheet, cuts), provenanceSection(sheet, cuts)]),
  };
  return experimentReport({ ...input, ...parts }, fit);
}

const withBlocks = (sections: Section[]): Section[] => sections.filter(({ blocks }) => blocks.length > 0);

/** What the runs themselves record comes before what was planned. */
function conditionsSection({ conditions, factors, rows }: Sheet, cuts: RowCut[]): Section {
  const varied: (string | null)[] = ["notes", ...factors.map(({ condition }) => condition)];
  // The blank and the groove are stated even where they follow from the thread, since k_c rests on them.
  const withSizes = (given: Conditions): Conditions => {
    const section = varied.includes("thread") ? null : cutSectionOf(given);
    return { ...given, ...(section && { blankMm: section.blankMm, areaMm2: Number(section.areaMm2.toPrecision(5)) }) };
  };
  const ofRuns = cuts.map(({ run }) => withSizes(run.conditions));
  const ofRows = rows.map((row) => withSizes({ ...conditions, ...row.conditions }));
  const facts = CONDITION_IDS.filter((id) => !varied.includes(id)).flatMap((id) => {
    const stated = (ofRuns.some((each) => id in each) ? ofRuns : ofRows).flatMap((each) =>
      conditionFacts({ [id]: each[id] }),
    );
    const texts = [...new Set(stated.map(({ cell }) => textOf(cell)))];
    return texts.length > 1 ? { ...stated[0], cell: listed(texts, 4) } : stated.slice(0, 1);
  });
  const blocks: (Block | false)[] = [
    facts.length > 0 && { kind: "facts", facts },
    !!conditions.notes && { kind: "paragraph", text: conditions.notes },
  ];
  return { heading: "Conditions", blocks: blocks.filter((block) => block !== false) };
}

function dataSection(sheet: Sheet): Section {
  const { plan, rows, factors, response } = sheet;
  const measuredCell = (decimals: number | undefined, row: SheetRow, value: number | null): Cell =>
    value === null
      ? ""
      : row.entry?.kind === "typed" && row.entry.value !== null
        ? dataCell(value)
        : figure(value, decimals);
  const columns: [heading: string, cell: (row: SheetRow) => Cell][] = [
    ["Row", ({ row }) => figure(row, 0)],
    ["Block", ({ block }) => dataCell(block ?? "")],
    ["Point", ({ kind }) => kind ?? ""],
    ...factorVariables(factors, rows).map((factor): (typeof columns)[number] => [
      axisLabel(factor),
      ({ levels }) => dataCell(levels[factor.name]),
    ]),
    ...ownConditions(sheet).map((id): (typeof columns)[number] => [
      labelWithUnit(quantityWords(id).label, quantityWords(id).unit),
      ({ conditions }) => dataCell(conditions?.[id] ?? ""),
    ]),
    [
      "M_cut, N·m",
      ({ cuttingTorqueNm }) => (response.measure === "kc" && cuttingTorqueNm ? figure(cuttingTorqueNm, 2) : ""),
    ],
  ];
  const shown: typeof columns = [
    ...columns.filter(([, cell]) => rows.some((row) => cell(row) !== "")),
    [axisLabel(variableOf(response)), (row) => measuredCell(response.measure === "kc" ? 0 : undefined, row, row.value)],
    ["Value", (row) => capitalised(statusOf(sheet, row))],
  ];
  return {
    heading: "Plan and data",
    blocks: [
      ...(plan ? planSections(makePlan(plan))[0].blocks : []),
      {
        kind: "table",
        caption: `The ${counted(rows.length, "row")}${plan ? ", in the planned order" : ""}`,
        columns: shown.map(([heading]) => heading),
        rows: rows.map((row) => shown.map(([, cell]) => cell(row))),
      },
    ],
  };
}

function statusOf({ published }: Sheet, { entry, exclusion, fault, simulated, doubts }: SheetRow): string {
  if (exclusion) return "excluded";
  if (!entry || fault) return fault ? "unreadable" : "open";
  const source = simulated ? "simulated" : published ? "published" : entry.kind === "run" ? "measured" : "typed";
  return doubts.length > 0 ? `${source}, doubtful` : source;
}
