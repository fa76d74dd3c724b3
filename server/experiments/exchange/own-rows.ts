import { splitList } from "../../../analysis/experiment/model/terms.ts";
import type { FitInput } from "../../../analysis/experiment/table/fit-options.ts";
import { unguarded } from "../../../analysis/quantities/csv-text.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { CONDITION_IDS } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { type Column, cellsOf, columnOf, findColumn, type Table } from "../../../analysis/quantities/table.ts";
import { parseTyped } from "../../../analysis/quantities/wording.ts";
import { readTable, type TableOptions } from "../../../daq/import/read-table.ts";

// The table of rows that we write, as CSV, as XLSX and into a report's XLSX. Nothing in this file is ever translated.

export const ROWS_SHEET = "Rows";

/** The columns that tell about the rows, and are neither set nor measured. */
export const REMARKS = {
  id: "row_id",
  run: "run_id",
  cut: "run_cut",
  fromS: "run_cut_from_s",
  toS: "run_cut_to_s",
  simulated: "simulated",
  /** In words, and never read back. */
  state: "row_state",
  byHand: "by_hand",
  automatic: "automatic_value",
  /** "ID=NAME" of the row's tool, which tells a tool that was renamed since from a cell that was changed. */
  tool: "exported_tool",
  exclusion: "excluded",
  kind: "point_type",
  experiment: "experiment_id",
  /** These five are lists, in the first row. */
  factors: "factor_columns",
  links: "factor_conditions",
  categories: "category_columns",
  responses: "response_columns",
  bySize: "channel_columns",
} as const;

/** Headings, but for `links`: the condition that each factor sets, or "none". */
export type Lists = Record<(typeof LISTS)[number], string[]>;
const LISTS = ["factors", "links", "categories", "responses", "bySize"] as const;

/** Before a response's name: its value in an excluded row, which a fit of the file must not take. */
export const EXCLUDED = "excluded: ";

const isRemark = ({ name }: Column): boolean =>
  Object.values<string>(REMARKS).includes(name) || name.startsWith(EXCLUDED);

export function cellsUnder({ columns, rowNumbers }: Table, heading: string): string[] {
  const column = columns.find(({ name }) => name === heading);
  return column ? cellsOf(column) : Array.from(rowNumbers, () => "");
}

export function listsIn(table: Table): Lists {
  const names = table.columns.map(({ name }) => name);
  const list = (key: keyof Lists): string[] =>
    splitList(unguarded(cellsUnder(table, REMARKS[key]).find(Boolean) ?? ""), names);
  return Object.fromEntries(LISTS.map((key) => [key, list(key)])) as Lists;
}

/** The columns that were set or measured. In a table with no ids, an earlier release's, "note" is ours too. */
export function withoutRemarks(table: Table, { factors, links }: Lists): Table {
  const earlier = table.columns.some(({ name }) => name === REMARKS.id) ? [] : ["note", "excluded_value"];
  const columns = table.columns
    .filter((column) => !isRemark(column) && !earlier.includes(column.name))
    .map((column) => ({
      ...column,
      quantity: CONDITION_IDS.find((id) => id === links[factors.indexOf(column.name)]),
      texts: column.texts.map((text) => text && unguarded(text)),
    }));
  return { ...table, columns };
}

/** With each excluded row's values back in their responses' columns. */
export function withExcludedValues(table: Table, listed: string[]): Table {
  const columns = [...table.columns];
  // The first release's export has its response before the runs, and tells an exclusion only in its note.
  const response = listed.at(0) ?? columns[columns.findIndex(({ name }) => name === REMARKS.run) - 1]?.name ?? "";
  const told = cellsUnder(table, "note").map((note) => /^Excluded(?: \(([^)]+)\))?: (.+)$/s.exec(note) ?? []);
  if (!findColumn(table, REMARKS.exclusion) && told.some(([all]) => all)) {
    const values = told.map(([, value = ""]) => parseTyped(value) ?? null);
    const reasons = told.map(([, , why = null]) => why);
    columns.push(columnOf(EXCLUDED + response, values), columnOf(REMARKS.exclusion, reasons));
  }
  for (const { name: heading, values } of [...columns]) {
    const name =
      heading === "excluded_value" ? response : heading.startsWith(EXCLUDED) && heading.slice(EXCLUDED.length);
    if (!name) continue;
    const place = columns.findIndex((column) => column.name === name);
    const own = columns[place] ?? { ...readHeading(name), values, texts: [] };
    const filled = own.values.map((value, row) => (Number.isNaN(value) ? values[row] : value));
    columns[place < 0 ? columns.length : place] = { ...own, values: filled };
  }
  return { ...table, columns };
}

/** The first factor or response that is gone. k_c may have no column of its own, and be worked out from M_cut. */
export function absentColumn(table: Table, { factors, responses }: Lists): string | undefined {
  const isDerived = (name: string): boolean => name === "kc" && columnHolding(table, "cuttingTorque") !== undefined;
  return [...factors, ...responses.slice(0, 1)].find((name) => !findColumn(table, name) && !isDerived(name));
}

/** A workbook of ours is read at its sheet of rows. */
export async function readRowsTable(bytes: Uint8Array, fileName: string, options: TableOptions = {}): Promise<Table> {
  const mayBeOurs = bytes[0] === 0x50 && bytes[1] === 0x4b && !options.sheet;
  const own = mayBeOurs ? await readTable(bytes, fileName, { sheet: ROWS_SHEET }).catch(() => null) : null;
  return own?.columns.some(isRemark) ? own : readTable(bytes, fileName, options);
}

/** For a fit of a file. Our own table says which of its columns are what; any other leaves that to the fit. */
export async function readExperimentFile(bytes: Uint8Array, name: string, reading?: TableOptions): Promise<FitInput> {
  const table = await readRowsTable(bytes, name, reading);
  const lists = listsIn(table);
  const { factors, categories, responses, bySize } = lists;
  if (responses.length === 0) return { table, options: {} };
  const plain = withoutRemarks(table, lists);
  const named = absentColumn(plain, lists) ? {} : { response: responses[0], factors, categories };
  return { table: plain, options: { ...named, bySize } };
}
