import { joined, msg, type Words } from "../wording/message.ts";
import { distinctNames, type Heading, nameWithoutUnit, readHeading } from "./headings.ts";
import { InputError, refuseAt } from "./input-error.ts";
import type { Notice } from "./notice.ts";
import { quoted } from "./wording.ts";

/** Its name is the heading as the file has it, such as "torque_Nm" or "Момент, Н·м". No two columns share one. */
export interface Column extends Heading {
  /** A number for each row; NaN where the cell is empty or holds text. */
  values: Float64Array;
  /** Sparse: the text of each cell that is neither empty nor a number. */
  texts: (string | undefined)[];
  /** Where names repeat: the title over this column and its neighbours. */
  group?: string;
  /** The numbers of the rows whose cell is merged with the one above, and repeats it. */
  mergedRows?: number[];
}

/** What a file says about its data, such as "Units: Nm". */
export interface Setting {
  key: string;
  values: string[];
  /** The first value, where it is known to be this number, whatever the decimal mark. */
  number?: number;
  /** The values stand over the columns, one for each place. */
  byPlace?: boolean;
  /** Only a blank parts the key from the value, so it may be a title. */
  isLoose?: boolean;
}

/** One of several tables with the same headings, one below another. */
export interface TablePart {
  /** Empty where it has none. */
  title: string;
  /** The index of its first row. */
  fromRow: number;
}

export interface Table {
  columns: Column[];
  /** Each row's number in the file or sheet, from 1, for messages. Its length is the count of rows. */
  rowNumbers: ArrayLike<number>;
  /** Whether the file says that its data is simulated. */
  simulated: boolean;
  /** What the reader left out or had to assume. Show these with the result. */
  warnings: Notice[];
  /** Only where the headings come again. */
  parts?: TablePart[];
  settings?: Setting[];
}

const NO_VALUE = /^([-–—.?*•]|n\/?a|#n\/a|#н\/д|н\/д|nan|null|none)$/i;

/** Whether a cell's text is a usual way to write that there is no value. */
export function meansNoValue(text: string): boolean {
  return NO_VALUE.test(text);
}

/** A column from cells in memory; null is an empty cell. */
export function columnOf(name: string, cells: (number | string | null)[], unit: string | null = null): Column {
  const values = Float64Array.from(cells, (cell) => (typeof cell === "number" ? cell : Number.NaN));
  return { name, unit, values, texts: cells.map((cell) => (typeof cell === "string" && cell ? cell : undefined)) };
}

/** A table from columns in memory, with its rows numbered from 1. */
export function tableOf(columns: Column[], simulated: boolean = false): Table {
  return {
    columns,
    rowNumbers: Array.from(columns[0]?.values ?? [], (_, index) => index + 1),
    simulated,
    warnings: [],
  };
}

/** These rows, by their places from 0. One may come several times. */
export function withRows(table: Table, rows: number[]): Table {
  const columns = table.columns.map((column) => ({
    ...column,
    values: Float64Array.from(rows, (row) => column.values[row]),
    texts: rows.map((row) => column.texts[row]),
  }));
  return { ...table, parts: undefined, columns, rowNumbers: rows.map((row) => table.rowNumbers[row]) };
}

/** More numbers than text, so that a mistyped cell does not turn a column of numbers into one of text. */
export function holdsNumbers({ values, texts }: Column): boolean {
  if (texts.length === 0) return values.some((value) => !Number.isNaN(value));
  let lead = 0;
  for (let index = 0; index < values.length && Math.abs(lead) <= values.length - index; index++) {
    if (!Number.isNaN(values[index])) lead++;
    else if (texts[index] !== undefined && !meansNoValue(texts[index] as string)) lead--;
  }
  return lead > 0;
}

/** Any cell as text; "" where it is empty. */
export function textAt({ values, texts }: Column, index: number): string {
  return texts[index] ?? (Number.isNaN(values[index]) ? "" : String(values[index]));
}

export function cellsOf(column: Column): string[] {
  return Array.from(column.values, (_, index) => textAt(column, index));
}

/** Whether a name only stands in for a heading that the file lacks. */
export const isMadeUp = (name: string): boolean => /^Column \d+$/.test(name);

export function hasNoHeadings({ columns }: Table): boolean {
  return columns.every(({ name }) => isMadeUp(name));
}

/** A table that was written across the page, turned upright. A first column of words gives the headings. */
export function transposed(table: Table): Table {
  const hasNames = !holdsNumbers(table.columns[0]);
  const rest = table.columns.slice(Number(hasNames));
  const names = cellsOf(table.columns[0]).map((name, row) => (hasNames && name) || `Column ${row + 1}`);
  const columns = distinctNames(names).map((name, row) => ({
    ...readHeading(name),
    values: Float64Array.from(rest, ({ values }) => values[row]),
    texts: rest.some(({ texts }) => texts[row]) ? rest.map(({ texts }) => texts[row]) : [],
  }));
  return { ...table, columns, rowNumbers: rest.map((_, index) => index + 1), parts: undefined };
}

/** Names a cell and quotes it, to begin a message: `Row 14, column "kc": "2 4O1"`. */
export function describeCell(table: Table, column: Column, index: number): Words {
  return msg`Row ${table.rowNumbers[index]}, column "${column.name}": "${textAt(column, index).slice(0, 40)}"`;
}

/** What was measured: a cell that is merged over several rows is one value. */
export function numbersOf(table: Table, column: Column): Float64Array {
  const [values, merged] = [levelNumbersOf(table, column), new Set(column.mergedRows)];
  return merged.size > 0
    ? values.map((value, row) => (merged.has(table.rowNumbers[row]) ? Number.NaN : value))
    : values;
}

/** A column's numbers, with NaN where there is no value. Any other text is refused by row and column. */
export function levelNumbersOf(table: Table, column: Column): Float64Array {
  const index = column.texts.findIndex((text) => text !== undefined && !meansNoValue(text));
  if (index < 0) return column.values;
  throw new InputError(msg`${describeCell(table, column, index)} is not a number. Correct it or leave the cell empty.`);
}

export function listColumns(columns: Pick<Column, "name">[]): Words {
  const names = columns.map(({ name }) => quoted(name));
  return joined(names, ", ");
}

const simplified = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** The column that a user means: by its exact name, else whatever the case and punctuation, else without its unit. */
export function findColumn<Named extends Pick<Column, "name" | "unit">>(
  { columns }: { columns: Named[] },
  name: string,
): Named | undefined {
  const wanted = simplified(name);
  const matches = [
    columns.filter((column) => column.name === name),
    columns.filter((column) => simplified(column.name) === wanted),
    columns.filter((column) => simplified(nameWithoutUnit(column)) === wanted),
  ].find((found) => found.length > 0);
  return matches?.length === 1 ? matches[0] : undefined;
}

/** As `findColumn`, but a name that fits no column is refused, at the input `field`, with the names that there are. */
export function columnNamed<Named extends Heading>(
  table: { columns: Named[] },
  name: string,
  field: string = "column",
): Named {
  const column = findColumn(table, name);
  if (column) return column;
  const choices = table.columns.map((each) => each.name);
  refuseAt(field, msg`There is no column "${name}". Choose one of ${listColumns(table.columns)}.`, choices);
}
