import { MAX_TABLE_ROWS, type Purpose, tooManyRowsError } from "../table/file-table.ts";
import { ROWS_WEIGHED, type Sheet } from "../table/sheets.ts";
import { MAX_UNPACKED_BYTES, unpackedSizeError } from "./unzip.ts";

const LONGEST_TEXT = 1000;
const MAX_ROWS = 2 ** 20;
const DAYS_BEFORE_1970 = 25_569;

/** A row's number from 1, and its cells as `numberCell`, `dateCell` and `textCell` write them. Empty ones may be holes. */
export type SheetRow = [number: number, cells: string[]];

const numbersIn = (cells: string[]): number => cells.filter((text) => /^[-+−]?\d/.test(text)).length;

/** A sheet of cells, whatever its format. Only its first rows are read until it is chosen. */
export function sheetOfRows(name: string, rows: () => Iterable<SheetRow>, purpose: Purpose): Sheet {
  const counts = { numberRows: 0, tableRows: 0 };
  for (const [, cells] of rows()) {
    const numbers = numbersIn(cells);
    if (numbers > 1) counts.tableRows++;
    if (numbers > 0 && ++counts.numberRows === ROWS_WEIGHED) break;
  }
  return { name, ...counts, read: () => ({ kind: "text", text: sheetText(rows(), purpose) }) };
}

/** Tab-separated, a line for each row of the sheet. */
function sheetText(rows: Iterable<SheetRow>, purpose: Purpose): string {
  const lines: string[] = [];
  const widths: number[] = [];
  let [widest, size, filled] = [0, 0, 0];
  for (const [number, cells] of rows) {
    widest = Math.max(widest, cells.length);
    // A few cells can stand for a vast rectangle, or each for a long shared text.
    if (!(number >= 1 && number <= MAX_ROWS) || size + widest * number > MAX_UNPACKED_BYTES) throw unpackedSizeError();
    // The exact count is taken later, without the titles and the legend.
    if (purpose === "table" && ++filled > 2 * MAX_TABLE_ROWS) throw tooManyRowsError();
    lines[number - 1] = cells.join("\t");
    widths[number - 1] = cells.length;
    size += lines[number - 1].length;
  }
  if (widest * lines.length > MAX_UNPACKED_BYTES) throw unpackedSizeError();
  return `${Array.from(lines, (line, index) => (line ? line + "\t".repeat(widest - widths[index]) : "")).join("\n")}\n`;
}

/** With an exponent, a number cell can never be taken for one with a thousands point. */
export function numberCell(digits: string): string {
  return digits.at(-4) === "." && !/e/i.test(digits) ? `${digits}e0` : digits;
}

/** From a spreadsheet's count of days. */
export function dateCell(days: number): string {
  const moment = new Date(Math.round((days - DAYS_BEFORE_1970) * 86_400_000)).toJSON() ?? "#DATE!";
  return days >= 0 && days < 1 ? moment.slice(11) : moment;
}

export function textCell(content: string): string {
  const text = content.slice(0, LONGEST_TEXT).replace(/[\t\r\n]+/g, " ");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Whether a number format shows a date or a time. */
export function showsDate(format: string): boolean {
  return /yy|[dm]\W+[dmy]|:[ms]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
}
