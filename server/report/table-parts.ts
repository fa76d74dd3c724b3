import { sum } from "simple-statistics";
import { isNumeric } from "../../analysis/display/blocks.ts";
import { widthEm } from "../../analysis/display/symbols.ts";
import { type PrintedTable, TEXT_WIDTH_PT } from "./layout.ts";

export const CELL_PADDING_PT = 4;
/** A table of up to this many rows is never split between pages. */
export const SHORT_TABLE_ROWS = 16;

const FONT_SIZES_PT = [8.5, 8, 7.5, 7];
/** A longer word, such as a checksum, is broken. */
const LONGEST_WORD_EM = 14;

export interface PrintedColumn {
  heading: string;
  numeric: boolean;
  /** With its padding. */
  widthPt: number;
  /** Keeps text clear of the numbers to its left. */
  indentPt: number;
}

/** As many of a table's columns as fit across the page. */
export interface FittedTable extends Omit<PrintedTable, "columns"> {
  continued: boolean;
  fontPt: number;
  /** Every column has room for type a quarter wider. */
  isRoomy: boolean;
  columns: PrintedColumn[];
}

interface Need {
  index: number;
  leastEm: number;
  /** With nothing wrapped. */
  mostEm: number;
}

/** Headings and strong cells are bold, which is wider. In a word of few letters, the estimate's errors do not cancel. */
const inBold = (em: number): number => 1.12 * em + 0.2;
const longestWordEm = (text: string): number => Math.max(...text.split(/[ \n]/).map(widthEm));

export function isNumericColumn({ rows }: PrintedTable, column: number): boolean {
  return rows.some((row) => isNumeric(row[column]));
}

function needOf({ columns, rows }: PrintedTable, index: number): Need {
  let [leastEm, mostEm] = [longestWordEm(columns[index]), widthEm(columns[index])];
  for (const { [index]: cell } of rows) {
    const whole = widthEm(cell.text);
    // Short texts are kept on one line, and long ones get a column wide enough to read.
    leastEm = Math.max(leastEm, whole < 9 ? whole : Math.max(9, longestWordEm(cell.text)));
    mostEm = Math.max(mostEm, whole);
  }
  return { index, leastEm: inBold(Math.min(leastEm, LONGEST_WORD_EM)), mostEm: inBold(Math.min(mostEm, 50)) };
}

/** A table too wide for the page first gets smaller type, then is split into parts that each repeat its first column. */
export function fitTable(table: PrintedTable): FittedTable[] {
  const needs = table.columns.map((_, index) => needOf(table, index));
  const sparePt = (group: Need[], fontPt: number): number =>
    TEXT_WIDTH_PT - sum(group.map(({ leastEm }) => leastEm * fontPt + 2 * CELL_PADDING_PT));
  const fontPt = FONT_SIZES_PT.find((size) => sparePt(needs, size) >= 0) ?? 8;

  const groups = [[needs[0]]];
  for (const need of needs.slice(1)) {
    if (sparePt([...groups[groups.length - 1], need], fontPt) < 0) groups.push([needs[0]]);
    groups[groups.length - 1].push(need);
  }
  return groups.map((group, part) => {
    const spare = sparePt(group, fontPt);
    const wishes = group.map(({ leastEm, mostEm }) => (mostEm - leastEm) * fontPt);
    const granted = Math.min(1, spare / (sum(wishes) || 1));
    const leftOver = (spare - granted * sum(wishes)) / group.length;
    const isNumber = group.map(({ index }) => isNumericColumn(table, index));
    const indents = group.map((_, place) => (isNumber[place - 1] && !isNumber[place] ? Math.min(16, leftOver) : 0));
    const gains = wishes.map((wish) => granted * wish + leftOver);
    return {
      ...table,
      continued: part > 0,
      fontPt,
      isRoomy: group.every(({ leastEm }, place) => gains[place] - indents[place] > (leastEm * fontPt) / 4),
      columns: group.map(({ index, leastEm }, place) => ({
        heading: table.columns[index],
        numeric: isNumber[place],
        indentPt: indents[place],
        widthPt: leastEm * fontPt + 2 * CELL_PADDING_PT + gains[place],
      })),
      rows: table.rows.map((row) => group.map(({ index }) => row[index])),
    };
  });
}
