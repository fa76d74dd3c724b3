import type { Heading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { mentions } from "../../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import type { DecimalMark } from "../../text/cell-number.ts";
import { isClock, isDate } from "../../text/clock.ts";
import { MAX_LINE_BYTES } from "../../text/plain-rows.ts";
import type { FileHeading, Purpose } from "../table/file-table.ts";
import { headingsIn, headingsInComments, headingsInLabelledRows, upToUnits } from "./find-headings.ts";
import { settingsIn, withoutHeadedSettings } from "./find-settings.ts";
import { withMissingName } from "./missing-name.ts";
import { findSeparator } from "./split-cells.ts";
import { isAboveData, isLabel, isRule, isWord, rowOf, type SplitLine, typicalRow, widthOf } from "./table-rows.ts";
import { isComment, type Line, longLineError } from "./text-lines.ts";

/** Where a text file's table is, and how its rows are written. */
export interface Layout {
  separator: string;
  /** Only where the file states it. */
  decimalMark?: DecimalMark;
  headings: FileHeading[];
  first: Line;
  /** A row with fewer cells has lost some. */
  fewestCells: number;
  /** Tells a part of the header that comes again among the rows. */
  isHeader: (cells: string[], line: Line) => boolean;
  /** The places where a row has values. Given where anything but the table may follow it. */
  valuePlaces?: number[];
  /** The line above the headings. */
  title?: string;
  settings?: Setting[];
  lacksName?: boolean;
  warnings: Notice[];
}

export const COMMA_ADVICE =
  "If the comma is both the separator and the decimal mark, the numbers cannot be told apart: export again with a semicolon or a tab as the separator, or with a decimal point.";

/** With a file's lines, it quotes one that might have been data. */
export function noNumbersError(lines: Line[] = []): InputError {
  const line = lines.findLast(({ text }) => /\d/.test(text) && !isComment(text));
  const example = line ? `: row ${line.number} is "${line.text.slice(0, 60)}"` : "";
  return new InputError(
    `There are no rows of numbers${example}. Each number needs a cell of its own, under a heading.`,
  );
}

/** Finds the table below any title and details, and its names and units. */
export function findLayout(head: Line[], purpose: Purpose): Layout {
  const long = head.filter(({ text }) => text.length > MAX_LINE_BYTES);
  if (long.length > 0 && head.length < 2) throw longLineError(long[0].number);
  const { separator, warnings } = findSeparator(head);
  const rows = head
    .filter(({ text }) => !isComment(text) && !/^"?sep=/i.test(text))
    .map((line) => rowOf(line, separator))
    .filter(({ cells }) => cells.some(Boolean));
  const body = typicalRow(rows);
  if (!body) throw noNumbersError(head);
  const settingRows = purpose === "trace" ? rowsOfSettings(rows, body) : [];
  const isSetting = (row: SplitLine): boolean => settingRows.includes(row);
  const from = purpose === "trace" ? startOfTimedTable(rows, body, warnings) : 0;
  const start = firstFaultless(rows, body, (row) => isSetting(row) || row.line.number < from);
  // Rows with an empty or mistyped cell may lie between the headings and the first faultless row.
  const above = rows.slice(0, start).findLastIndex((_, index) => isAboveData(rows, index, body));
  const written = rows.slice(0, above + 1).filter((row) => !isRule(row, body));
  const { block, settings } = withoutHeadedSettings(written, body);
  const header =
    (purpose === "trace" && headingsInLabelledRows(block, body)) ||
    headingsIn(purpose === "trace" ? upToUnits(block, body) : block, body, separator, purpose);
  let first = header ? above + 1 : start;
  while (first > above + 1 && !rows[first - 1].cells.some(isWord)) first--;
  while (header && first < start && isSetting(rows[first])) first++;
  const headings = header ?? headingsInComments(head.slice(0, rows[first].line.number - 1), body, separator);
  const skipped = rows[first - 1]?.line;
  if (!headings && skipped) {
    warnings.push(
      notice(
        "title-assumed",
        `Row ${skipped.number}, "${skipped.text.trim().slice(0, 60)}", was taken for a title, since it is not one name for each column.`,
      ),
    );
  }
  if (!headings && separator === ",") refuseSplitDecimals(rows.slice(first));
  const named = (headings ?? []).findLastIndex(({ name }) => name) + 1;
  const repeats = new Set(written.slice(-3).map(({ cells }) => cells.join("\n")));
  const data = rows.slice(first);
  const title = written.findLast(({ cells }) => cells.filter(Boolean).length === 1 && body.values.length > 1);
  return {
    separator,
    ...(headings ? withMissingName(headings, data, separator, purpose, warnings) : { headings: widestOf(data) }),
    valuePlaces: body.values,
    title: title?.cells.find(Boolean),
    settings: [...settingsIn(head.slice(0, rows[first].line.number - 1), separator, widthOf(body.cells)), ...settings],
    first: rows[first].line,
    fewestCells: Math.min(body.cells.length, named || body.cells.length),
    isHeader: (cells) => repeats.has(cells.join("\n")),
    warnings,
  };
}

/** Above a trace, a row with a label in place of its time holds each channel's range or zero. A lone one may be a marked sample. */
function rowsOfSettings(rows: SplitLine[], body: SplitLine): SplitLine[] {
  const labelled = rows.filter(
    ({ cells, values }) =>
      isLabel(cells[0]) &&
      !/\d([.,]\d|$)/.test(cells[0]) &&
      values.length > 0 &&
      cells.every((cell, place) => place === 0 || !cell || body.cells[place]),
  );
  const plain = rows.find(({ cells, values }) => !cells[0] && values.length >= body.values.length);
  const leading = labelled.filter(({ line }) => line.number < (plain?.line.number ?? 0));
  return body.values[0] === 0 ? labelled : leading.length > 1 ? leading : [];
}

/**
 * A trace may stand below a short table of results, or below headings that have dates and numbers among them. Gives the
 * number of the first row that may be one of its samples.
 */
function startOfTimedTable(rows: SplitLine[], body: SplitLine, warnings: Notice[]): number {
  const isWhole = ({ values }: SplitLine): boolean => body.values.every((place) => values.includes(place));
  const namesAt = rows.findIndex(
    ({ cells }) => body.values.every((place) => isLabel(cells[place])) && cells.some((cell) => mentions("time", cell)),
  );
  if (namesAt < 0 || body.values.length < 2) return 0;
  const [before, after] = [rows.slice(0, namesAt).filter(isWhole), rows.slice(namesAt).filter(isWhole)];
  if (after.length < Math.max(20, before.length)) return 0;
  if (before.length >= 3) {
    const text = `Rows ${before[0].line.number} to ${before[before.length - 1].line.number} are another table, with no time, and were left out.`;
    warnings.push(notice("rows-apart", text));
  }
  const hasDate = ({ cells }: SplitLine, place: number): boolean => isClock(cells[place]) || isDate(cells[place]);
  const dated = after
    .slice(0, 3)
    .findLast((row) => body.values.some((place) => hasDate(row, place) && !hasDate(body, place)));
  return (dated ?? rows[namesAt]).line.number + 1;
}

/** A lone number may be a detail above the headings, so it must be followed by more. */
function firstFaultless(rows: SplitLine[], body: SplitLine, isAbove: (row: SplitLine) => boolean): number {
  const inARow = body.values.length > 1 ? 1 : 3;
  const index = rows.findIndex(
    (row, at) =>
      !isAbove(row) &&
      body.values.every((place) => row.values.includes(place)) &&
      rows.slice(at, at + inARow).every(({ values }) => values.length > 0),
  );
  return index < 0 ? rows.indexOf(body) : index;
}

/** With no names to count the columns by, decimals that a comma has split off show by their leading zeros. */
function refuseSplitDecimals(rows: SplitLine[]): void {
  const split = rows.find(({ cells }) => cells.some((cell) => /^0\d+$/.test(cell)));
  if (!split || !rows.every(({ line }) => /^[-\d,]+$/.test(line.text))) return;
  throw new InputError(
    `Row ${split.line.number}, "${split.line.text.slice(0, 60)}", has no names above it. ${COMMA_ADVICE}`,
  );
}

/** Unnamed columns, as many as the rows commonly have. */
function widestOf(rows: SplitLine[]): Heading[] {
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  return Array.from({ length: widths[Math.floor(0.9 * widths.length)] }, () => ({ name: "", unit: null }));
}
