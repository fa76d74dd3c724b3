import type { Span } from "../../../analysis/cut/model/span.ts";
import type { Fit } from "../../../analysis/experiment/fit/fit-result.ts";
import { isCategory } from "../../../analysis/experiment/model/factor.ts";
import { conditionsOfLevels } from "../../../analysis/experiment/plan/at-the-bench.ts";
import type { FitInput } from "../../../analysis/experiment/table/fit-options.ts";
import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { type Column, cellsOf, columnOf } from "../../../analysis/quantities/table.ts";
import { joined, msg } from "../../../analysis/wording/message.ts";
import { english } from "../../../analysis/wording/word.ts";
import { type TableFormat, tableFile } from "../../report/table-file.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { conditionColumn, type ExperimentTable, experimentTable } from "../experiment-table.ts";
import { responsesOf } from "../responses.ts";
import type { SheetRow } from "../sheet-rows.ts";
import { EXCLUDED, type Lists, REMARKS, ROWS_SHEET } from "./own-rows.ts";

function stateOf({ exclusion, value, fault, doubts, byHand }: SheetRow): string {
  if (exclusion) return `Excluded${value === null ? "" : ` (${value})`}: ${exclusion}`;
  return english(fault ?? joined([byHand && msg`${byHand.note}.`, ...noticeTexts(doubts)]));
}

/** The table that is fitted, then where each value came from and what it was cut under. */
export function rowColumns({ sheet, table: { columns }, options, otherResponses }: ExperimentTable): Column[] {
  const { id, rows, factors, response, varying } = sheet;
  const remark = (name: string, cell: (row: SheetRow) => string | number | null): Column =>
    columnOf(name, rows.map(cell));
  const shared = CONDITION_IDS.filter(
    (each) => each !== "notes" && !varying.includes(each) && !factors.some(({ condition }) => condition === each),
  );
  const lists = {
    factors: factors.map(({ name }) => name),
    links: factors.map(({ condition }) => condition ?? "none"),
    categories: options.categories ?? [],
    responses: [response.name, ...otherResponses],
    bySize: options.bySize ?? [],
  };
  const spanOf = ({ entry }: SheetRow): Span | undefined => (entry?.kind === "run" ? entry.span : undefined);
  const toolOf = ({ actual, levels }: SheetRow): string | null => {
    const { tool, toolId } = { ...actual, ...conditionsOfLevels(factors, levels) };
    return tool && toolId ? `${toolId}=${tool}` : null;
  };
  const excluded = (name: string, cell: (row: SheetRow) => number | null | undefined): Column =>
    remark(EXCLUDED + name, (row) => (row.exclusion ? (cell(row) ?? null) : null));
  const [, ...others] = responsesOf(sheet);
  const further = [
    remark("notes", (row) => row.conditions?.notes ?? row.actual.notes ?? sheet.conditions.notes ?? null),
    remark(REMARKS.id, (row) => row.id),
    remark(REMARKS.run, ({ entry }) => (entry?.kind === "run" ? entry.run : null)),
    remark(REMARKS.cut, ({ cut }) => (cut ? cut + 1 : null)),
    remark(REMARKS.fromS, (row) => spanOf(row)?.[0] ?? null),
    remark(REMARKS.toS, (row) => spanOf(row)?.[1] ?? null),
    remark(REMARKS.simulated, (row) => (row.simulated && !row.exclusion ? "yes" : null)),
    remark(REMARKS.state, stateOf),
    remark(REMARKS.byHand, ({ byHand }) => byHand?.kind ?? null),
    remark(REMARKS.automatic, ({ byHand }) => byHand?.automatic ?? null),
    remark(REMARKS.tool, toolOf),
    remark(REMARKS.exclusion, ({ exclusion }) => exclusion),
    excluded(response.name, ({ value }) => value),
    ...others.map(({ name }) => excluded(name, ({ otherValues }) => otherValues[name])),
    remark(REMARKS.kind, ({ kind }) => kind),
    ...shared.map((each) => conditionColumn(each, rows)),
    remark(REMARKS.experiment, () => id),
    ...listings(rows.length, lists),
  ];
  const isNeeded = (column: Column): boolean =>
    cellsOf(column).some(Boolean) && !columns.some(({ name }) => name === column.name);
  return [...columns, ...further.filter(isNeeded)];
}

/** For the XLSX report of a file: its table, with the conditions that were given for it. */
export function fittedRows({ table, options: { conditions = {}, bySize = [] } }: FitInput, fit: Fit): Column[] {
  const rows = Array.from(table.rowNumbers, () => ({ actual: conditions }));
  const given = CONDITION_IDS.filter((id) => conditions[id] !== undefined && !columnHolding(table, id));
  const lists = {
    factors: fit.factors.map(({ name }) => name),
    categories: fit.factors.filter(isCategory).map(({ name }) => name),
    responses: [fit.response.name],
    ...(bySize.length > 0 && { bySize }),
  };
  return [
    ...table.columns.map((column) => (column.name === fit.block ? { ...column, name: "block" } : column)),
    ...given.map((id) => conditionColumn(id, rows)),
    ...(table.simulated ? [columnOf(REMARKS.simulated, Array(rows.length).fill("yes"))] : []),
    ...listings(rows.length, lists),
  ];
}

/** The columns that let a table be fitted again as it was. */
function listings(rowCount: number, lists: Partial<Lists>): Column[] {
  const below = Array(rowCount - 1).fill(null);
  return Object.entries(lists).map(([key, list]) => columnOf(REMARKS[key as keyof Lists], [list.join(", "), ...below]));
}

export async function exportRows(
  workspace: Workspace,
  id: string,
  format: TableFormat,
): Promise<{ fileName: string; bytes: Uint8Array }> {
  const opened = await experimentTable(workspace, id);
  const { name, simulated } = opened.sheet;
  const fileName = `${name.slice(0, 90)}${simulated ? " - simulated" : ""}.${format}`;
  return { fileName, bytes: await tableFile(format, ROWS_SHEET, rowColumns(opened)) };
}
