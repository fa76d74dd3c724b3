import type { CellNumber } from "../../text/cell-number.ts";
import type { RowShape } from "../../text/plain-rows.ts";

const HEAD_ROWS = 300;
const HEAD_LINES = 20_300;

/** A row of a sheet or of a text file, as a spreadsheet counts them: a quoted cell may hold line breaks. */
export interface Line {
  number: number;
  text: string;
  /** Where it begins in its source. */
  start: number;
  /** A text file's last line, which has no line break, and so may be cut short. */
  isOpen?: boolean;
  /** A sheet's cells as it shows them, and those that it stores as numbers. */
  cells?: string[];
  numbers?: (SheetNumber | undefined)[];
  /** The places of the cells that are merged with the one above. */
  merged?: number[];
}

export interface SheetNumber extends CellNumber {
  /** The value is a date or a time of day, in seconds. */
  isClock?: boolean;
}

/** The columns that are being filled, with each row's number in the file. */
export interface Filling {
  values: Float64Array[];
  rowNumbers: Uint32Array;
  row: number;
}

/** A file's lines in turn, from the first or from the one that was sought. */
export interface LineSource {
  /** Goes on from a line of its head. */
  seek(line: Line): void;
  next(): Line | undefined;
  /** The next lines, which are not used up. */
  ahead(): Generator<Line, undefined>;
  /** The texts of the lines before one that was just read. */
  behind?(line: Line): string[];
  /** Reads some rows of nothing but numbers, many times faster than line by line. */
  readPlain(shape: RowShape, filling: Filling): void;
  /** How much of it has been read, from 0 to 1. */
  readonly share: number;
}

/** Enough of the first lines to tell how a file is laid out, if its data begins at `dataRow` or soon after. */
export function headOf(lines: Iterable<Line>, dataRow: number = 1): Line[] {
  const head: Line[] = [];
  let rows = 0;
  for (const line of lines) {
    head.push(line);
    if (line.number >= dataRow && /\d/.test(line.text) && !isComment(line.text)) rows++;
    if (rows === HEAD_ROWS || head.length === HEAD_LINES) break;
  }
  return head;
}

/** A spreadsheet's error value, such as #DIV/0!, is no comment, and nor is a first heading that is only "#". */
export function isComment(text: string): boolean {
  return /^\s*"?(#(?!"?[,;\t]+[^,;\t]|N\/A|Н\/Д|[A-ZА-Я/0]+[!?])|%(?![,;\t])|\/\/|```)/.test(text);
}
