import type { Heading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import type { DecimalMark } from "../../text/cell-number.ts";
import { headingsIn, headingsInComments } from "./find-headings.ts";
import { findSeparator } from "./split-cells.ts";
import { isAboveData, isRule, isWord, rowOf, type SplitLine, typicalRow } from "./table-rows.ts";
import { isComment, type Line } from "./text-lines.ts";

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
export function findLayout(head: Line[]): Layout {
  const { separator, warnings } = findSeparator(head);
  const rows = head
    .filter(({ text }) => !isComment(text) && !/^"?sep=/i.test(text))
    .map((line) => rowOf(line, separator))
    .filter(({ cells }) => cells.some(Boolean));
  const body = typicalRow(rows);
  if (!body) throw noNumbersError(head);
  const start = firstFaultless(rows, body);
  // Rows with an empty or mistyped cell may lie between the headings and the first faultless row.
  const above = rows.slice(0, start).findLastIndex((_, index) => isAboveData(rows, index, body));
  const block = rows.slice(0, above + 1).filter((row) => !isRule(row, body));
  const header = headingsIn(block, body, separator);
  let first = header ? above + 1 : start;
  while (first > above + 1 && !rows[first - 1].cells.some(isWord)) first--;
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
  const repeats = new Set(block.slice(-3).map(({ cells }) => cells.join("\n")));
  return {
    separator,
    headings: headings ?? widestOf(rows.slice(first)),
    first: rows[first].line,
    fewestCells: Math.min(body.cells.length, named || body.cells.length),
    isHeader: (cells) => repeats.has(cells.join("\n")),
    warnings,
  };
}

/** A lone number may be a detail above the headings, so it must be followed by more. */
function firstFaultless(rows: SplitLine[], body: SplitLine): number {
  const inARow = body.values.length > 1 ? 1 : 3;
  const index = rows.findIndex(
    (row, at) =>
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

export interface FileHeading extends Heading {
  /** The time between samples, where the file's header states it. */
  stepS?: number;
}
