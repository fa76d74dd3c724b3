import { parse } from "csv-parse/sync";
import { looksLikeUnit } from "../../../analysis/quantities/headings.ts";
import { meansNoValue } from "../../../analysis/quantities/table.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import { isClock, isDateOrClock } from "../../text/clock.ts";
import type { Line } from "../table/lines.ts";

const WHOLE_CELL = /^\s*"[^"]*"\s*$|^[^"]*$/;

export function splitCells(text: string, separator: string): string[] {
  const cells = separator === " " ? (text.match(/"[^"]*"|[^ \t]+/g) ?? []) : text.split(separator);
  if (!text.includes('"')) return cells.map((cell) => cell.trim());
  if (separator !== " " && !cells.every((cell) => WHOLE_CELL.test(cell))) {
    try {
      const options = { delimiter: separator, record_delimiter: "\0", relax_quotes: true, ltrim: separator !== "\t" };
      return parse(text, options)[0].map((cell) => cell.trim());
    } catch {
      // A stray quote stays in its cell, which is then named as text.
    }
  }
  return cells.map((cell) => cell.replace(/^\s*"([^"]*)"\s*$/, "$1").trim());
}

export const cellsIn = ({ cells, text }: Line, separator: string): string[] => cells ?? splitCells(text, separator);

/** A number, a time or a date: what rows of data hold and headings do not. */
export function isValue(cell: string = ""): boolean {
  return /[\d０-９]/.test(cell) && (readCellNumber(cell) !== undefined || isDateOrClock(cell));
}

/** As a time or a count of rows does. */
export function risesThroughout(cells: string[], share: number = 0.95): boolean {
  const values = cells.map((cell) => readCellNumber(cell)?.value ?? Number.NaN);
  const rising = values.filter((value, index) => value > values[index - 1]).length;
  return cells.length >= 4 && (rising >= share * (cells.length - 1) || cells.every(isClock));
}

export interface SplitLine {
  line: Line;
  cells: string[];
  /** The places of the cells that hold a value. A line of the form `Key:,value` has none. */
  values: number[];
}

/** What instruments and spreadsheets write in place of a reading. */
const FAULT = /^(#.+|err(or)?\d*|ol|ovf|over(load|flow)|[+-]?(inf(inity)?|∞))$/i;

export function splitLine(line: Line, separator: string): SplitLine {
  const cells = cellsIn(line, separator);
  const values = /[:=]$/.test(cells[0] ?? "") ? [] : [...cells.keys()].filter((place) => isValue(cells[place]));
  return { line, cells, values };
}

/** A row of the shape that holds most of the values. Lines such as "rpm,22.5" count for little. */
export function typicalRow(rows: SplitLine[]): SplitLine | undefined {
  const weights = new Map<string, number>();
  let typical: SplitLine | undefined;
  let most = 0;
  for (const row of rows) {
    const shape = `${row.cells.length}:${row.values}`;
    const isDetail = row.values.length === 1 && isWord(row.cells[0]);
    const weight = (weights.get(shape) ?? 0) + (isDetail ? 0.2 : row.values.length);
    weights.set(shape, weight);
    if (weight > 0 && weight >= most) [typical, most] = [row, weight];
  }
  return typical;
}

/** A word that does not begin like a mistyped number. */
export const isLabel = (cell: string = ""): boolean => isWord(cell) && !/^[-+(]?\d/.test(cell);

/** The count of a row's cells, less the empty ones at its end. */
export const widthOf = (cells: string[]): number => cells.findLastIndex(Boolean) + 1;

export function isWord(cell: string = ""): boolean {
  return cell !== "" && !isValue(cell) && !meansNoValue(cell) && !FAULT.test(cell);
}

/** A line of dashes, under the headings or in place of units. */
export function isRule({ cells }: SplitLine, body: SplitLine): boolean {
  return (
    cells.every((cell) => /^[-–—=:+]*$/.test(cell)) && (cells.length === 1 || body.values.some((place) => cells[place]))
  );
}

/** Whether a row belongs above the data: it has words where the data has values, and is not a mistyped row of it. */
export function isAboveData(rows: SplitLine[], index: number, body: SplitLine): boolean {
  const row = rows[index];
  // Repeats and channels may be headed by their bare numbers: "mass_kg,1,2,3", "1st", "120°".
  const [label, ...rest] = row.cells;
  const isNumbered =
    rest.length > 1 &&
    rest.every(
      (cell, place) =>
        cell.replace(/(st|nd|rd|th|-\p{L}{1,2})$/u, "") === String(place + 1) || (index === 0 && /^\d+°$/.test(cell)),
    );
  const isHeaded = isLabel(label) || (!label && index > 0 && widthOf(rows[index - 1].cells) === 2);
  if (isRule(row, body) || (isNumbered && isHeaded && body.values[0] === 0)) return true;
  const words = body.values.filter((place) => isLabel(row.cells[place]));
  const numbers = body.values.filter((place) => /^[-+(]?\d/.test(row.cells[place] ?? ""));
  const isLevel = (cell: string, place: number): boolean =>
    isWord(cell) &&
    !body.values.includes(place) &&
    rows.some(
      (other) =>
        other.line.number > row.line.number && other.values.length >= body.values.length && other.cells[place] === cell,
    );
  if (row.cells.some(isLevel)) return false;
  const isUnderNames =
    rows[index - 1]?.values.length === 0 && rows[index - 1].cells.filter(isWord).length >= body.cells.length;
  if (isUnderNames && numbers.length > 0)
    return words.length > numbers.length && words.every((place) => looksLikeUnit(row.cells[place]));
  return (
    words.length > numbers.length ||
    (row.cells.length === 1 && body.cells.length > 1 && !isUnderNames && isWord(row.cells[0]))
  );
}
