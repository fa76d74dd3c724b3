// The table of an experiment's rows that we write ourselves, as CSV, as XLSX and into a report's XLSX.

import type { Fit } from "../../../analysis/experiment/fit/fit-result.ts";
import { isCategory } from "../../../analysis/experiment/model/factor.ts";
import { splitList } from "../../../analysis/experiment/model/terms.ts";
import { conditionHeading } from "../../../analysis/experiment/plan/at-the-bench.ts";
import type { FitOptions } from "../../../analysis/experiment/table/fit-options.ts";
import { unguarded } from "../../../analysis/quantities/csv-text.ts";
import { CONDITION_IDS, type Conditions } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { type Column, cellsOf, columnOf, findColumn, type Table } from "../../../analysis/quantities/table.ts";
import { readTable, type TableOptions } from "../../../daq/import/read-table.ts";

export const ROWS_SHEET = "Rows";

/** The columns that tell about the rows, and are neither set nor measured. */
export const REMARKS = {
  id: "row_id",
  run: "run_id",
  cut: "run_cut",
  fromS: "run_cut_from_s",
  toS: "run_cut_to_s",
  simulated: "simulated",
  state: "row_state",
  byHand: "by_hand",
  automatic: "automatic_value",
  exclusion: "excluded",

  kind: "point_type",
  experiment: "experiment_id",
  /** These three list headings, in the first row. */
  factors: "factor_columns",
  categories: "category_columns",
  responses: "response_columns",
} as const;

/** Before a response's name: its value in an excluded row, which a fit of the file must not take. */
export const EXCLUDED = "excluded: ";

export const isRemark = ({ name }: { name: string }): boolean =>
  Object.values<string>(REMARKS).includes(name) || name.startsWith(EXCLUDED);

/** A table with no ids is an earlier release's, whose column "note" is ours and not the user's. */
export function withoutRemarks(table: Table): Table {
  const earlier = table.columns.some(({ name }) => name === REMARKS.id) ? [] : ["note", "excluded_value"];
  const columns = table.columns.filter((column) => !isRemark(column) && !earlier.includes(column.name));
  return {
    ...table,
    columns: columns.map((column) => ({ ...column, texts: column.texts.map((text) => text && unguarded(text)) })),
  };
}

export function remarksIn({ columns, rowNumbers }: Table, remark: keyof typeof REMARKS): string[] {
  const column = columns.find(({ name }) => name === REMARKS[remark]);
  return column ? cellsOf(column) : Array.from(rowNumbers, () => "");
}

/** The headings that a remark lists. */
export function listedIn(table: Table, remark: "factors" | "categories" | "responses"): string[] {
  return splitList(
    unguarded(remarksIn(table, remark).find(Boolean) ?? ""),
    table.columns.map(({ name }) => name),
  );
}

/** k_c may have no column of its own, and be worked out from M_cut. */
export const hasColumn = (table: Table, name: string): boolean =>
  findColumn(table, name) !== undefined || (name === "kc" && columnHolding(table, "cuttingTorque") !== undefined);

/** A workbook of ours is read at its sheet of rows. */
export async function readRowsTable(bytes: Uint8Array, fileName: string, options: TableOptions = {}): Promise<Table> {
  const mayBeOurs = bytes[0] === 0x50 && bytes[1] === 0x4b && !options.sheet;
  const own = mayBeOurs ? await readTable(bytes, fileName, { sheet: ROWS_SHEET }).catch(() => null) : null;
  return own?.columns.some(isRemark) ? own : readTable(bytes, fileName, options);
}

/** For a fit of a file. Our own table says which of its columns are what; any other leaves that to the fit. */
export async function readExperimentFile(
  bytes: Uint8Array,
  fileName: string,
  reading?: TableOptions,
): Promise<{ table: Table; options: FitOptions }> {
  const table = await readRowsTable(bytes, fileName, reading);
  const [factors, [response]] = [listedIn(table, "factors"), listedIn(table, "responses")];
  if (!response) return { table, options: {} };
  const plain = withoutRemarks(table);
  const isWhole = [...factors, response].every((name) => hasColumn(plain, name));
  return { table: plain, options: isWhole ? { response, factors, categories: listedIn(table, "categories") } : {} };
}

/** The columns that let a table be fitted again as it was. */
export function listings(rowCount: number, lists: Record<"factors" | "categories" | "responses", string[]>): Column[] {
  return (["factors", "categories", "responses"] as const).map((remark) =>
    columnOf(
      REMARKS[remark],
      Array.from({ length: rowCount }, (_, index) => (index === 0 ? lists[remark].join(", ") : null)),
    ),
  );
}

/** For the XLSX report of a file: its table, with the conditions that were given for it. */
export function fittedRows(table: Table, conditions: Conditions, fit: Fit): { name: string; columns: Column[] } {
  const { length } = table.rowNumbers;
  const constant = (name: string, cell: number | string): Column => columnOf(name, Array(length).fill(cell));
  const given = CONDITION_IDS.flatMap((id) =>
    conditions[id] === undefined || columnHolding(table, id) ? [] : constant(conditionHeading(id).name, conditions[id]),
  );
  const lists = {
    factors: fit.factors.map(({ name }) => name),
    categories: fit.factors.filter(isCategory).map(({ name }) => name),
    responses: [fit.response.name],
  };
  const own = table.columns.map((column) => (column.name === fit.block ? { ...column, name: "block" } : column));
  const simulated = table.simulated ? [constant(REMARKS.simulated, "yes")] : [];
  return { name: ROWS_SHEET, columns: [...own, ...given, ...simulated, ...listings(length, lists)] };
}
