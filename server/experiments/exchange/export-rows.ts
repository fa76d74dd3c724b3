import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { type Column, cellsOf, columnOf } from "../../../analysis/quantities/table.ts";
import { encodeTable } from "../../../daq/samples/encode-table.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { conditionColumn, type ExperimentTable, experimentTable } from "../experiment-table.ts";
import type { SheetRow } from "../sheet-rows.ts";
import { listings, REMARKS, ROWS_SHEET } from "./own-rows.ts";

function noteOf({ exclusion, value, fault, doubts, byHand }: SheetRow): string {
  if (exclusion) return `Excluded${value === null ? "" : ` (${value})`}: ${exclusion}`;
  return fault ?? [...(byHand ? [`${byHand.note}.`] : []), ...noticeTexts(doubts)].join(" ");
}

/** The table that is fitted, then where each value came from and what it was cut under. */
export function rowColumns({ sheet, table, options, otherResponses }: ExperimentTable): Column[] {
  const { id, rows, factors, response, varying } = sheet;
  const remark = (name: string, cell: (row: SheetRow) => string | number | null): Column =>
    columnOf(name, rows.map(cell));
  const shared = CONDITION_IDS.filter(
    (each) => each !== "notes" && !varying.includes(each) && !factors.some(({ condition }) => condition === each),
  );
  const lists = {
    factors: factors.map(({ name }) => name),
    categories: options.categories ?? [],
    responses: [response.name, ...otherResponses],
  };
  const further = [
    remark(REMARKS.run, ({ entry }) => (entry?.kind === "run" ? entry.run : null)),
    remark(REMARKS.cut, ({ entry }) => (entry?.kind === "run" && entry.cut > 0 ? entry.cut + 1 : null)),
    remark(REMARKS.simulated, (row) => (row.simulated && !row.exclusion ? "yes" : null)),
    remark(REMARKS.note, noteOf),
    remark(REMARKS.byHand, ({ byHand }) => byHand?.kind ?? null),
    remark(REMARKS.automatic, ({ byHand }) => byHand?.automatic ?? null),
    remark(REMARKS.exclusion, ({ exclusion }) => exclusion),
    remark(REMARKS.excludedValue, ({ exclusion, value }) => (exclusion ? value : null)),
    remark(REMARKS.kind, ({ kind }) => kind),
    ...shared.map((each) => conditionColumn(sheet, each)),
    remark(REMARKS.experiment, () => id),
    ...listings(rows.length, lists),
  ];
  const isNeeded = (column: Column): boolean =>
    cellsOf(column).some(Boolean) && !table.columns.some(({ name }) => name === column.name);
  return [...table.columns, ...further.filter(isNeeded)];
}

export async function exportRows(
  workspace: Workspace,
  id: string,
  format: "csv" | "xlsx",
): Promise<{ fileName: string; bytes: Uint8Array }> {
  const opened = await experimentTable(workspace, id);
  const { name, simulated } = opened.sheet;
  const fileName = `${name.slice(0, 90)}${simulated ? " - simulated" : ""}.${format}`;
  if (format === "csv") return { fileName, bytes: new TextEncoder().encode(encodeTable(rowColumns(opened))) };
  const { writeTableWorkbook } = await import("../../report/xlsx-table.ts");
  return { fileName, bytes: await writeTableWorkbook(ROWS_SHEET, rowColumns(opened)) };
}
