import type { CellNumber } from "../../text/cell-number.ts";
import type { Position, RowShape } from "../../text/plain-rows.ts";

const HEAD_ROWS = 300;
const HEAD_LINES = 20_300;

/** A row of a sheet or of a text file, as a spreadsheet counts them: a quoted cell may hold line breaks. */
export interface Line {
  number: number;
  text: string;
  /** Where it begins in its source, and where the next does. */
  at: number;
  next: number;
  /** Of a text file. A last line with no line break may be cut short. */
  bytes?: Buffer;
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

/** A text file, whose places are bytes, or a sheet, whose places are rows. */
export interface LineSource {
  size: number;
  /** Some dozens of a text file's lines, up to the one that was last read. */
  textBefore?: (at: number) => string;
  lineAt: (at: number, number: number) => Line;
  /** Reads some rows of nothing but numbers, many times faster than line by line, and moves `position` past them. */
  readPlain: (shape: RowShape, columns: Float64Array[], position: Position) => void;
}

export function* linesOf(source: LineSource, at: number = 0, first: number = 1): Generator<Line, undefined> {
  for (let [start, number] = [at, first]; start < source.size; number++) {
    const line = source.lineAt(start, number);
    yield line;
    start = line.next;
  }
}

/** Enough of the first lines to tell how a file is laid out, if its data begins at `dataRow` or soon after. */
export function headOf(lines: Iterable<Line>, dataRow: number = 1, mostRows: number = HEAD_ROWS): Line[] {
  const head: Line[] = [];
  let rows = 0;
  for (const line of lines) {
    head.push(line);
    if (line.number >= dataRow && mayBeData(line)) rows++;
    if (rows === mostRows || head.length === HEAD_LINES) break;
  }
  return head;
}

/** A spreadsheet's error value, such as #DIV/0!, is no comment, and nor is a first heading that is only "#". */
export function isComment(text: string): boolean {
  return /^\s*"?(#(?!"?[,;\t]+[^,;\t]|N\/A|Н\/Д|[A-ZА-Я/0]+[!?])|%(?![,;\t])|\/\/|```)/.test(text);
}

export const mayBeData = ({ text }: Line): boolean => /\d/.test(text) && !isComment(text);

/** As much of titles and comments as is searched for units and marks. */
export const notesIn = (lines: Line[]): string[] => lines.slice(0, 200).map(({ text }) => text.slice(0, 300));
