import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import type { DecimalMark } from "../../text/cell-number.ts";
import type { FileHeading } from "../table/file-table.ts";
import { type Line, mayBeData } from "../table/lines.ts";

/** Where a file's table is, and how its rows are written. The reader of rows only obeys it. */
export interface Layout {
  separator: string;
  /** Only where the file states it. */
  decimalMark?: DecimalMark;
  headings: FileHeading[];
  /** From 1; 0 where there is none. */
  headerRow: number;
  unitRow?: number;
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
  /** The titles and comments. */
  notes?: string[];
  lacksName?: boolean;
  warnings: Notice[];
}

export const COMMA_ADVICE =
  "If the comma is both the separator and the decimal mark, the numbers cannot be told apart: export again with a semicolon or a tab as the separator, or with a decimal point.";

/** With a file's lines, it quotes one that might have been data. */
export function noNumbersError(lines: Line[] = []): InputError {
  const line = lines.findLast(mayBeData);
  const example = line ? `: row ${line.number} is "${line.text.slice(0, 60)}"` : "";
  return new InputError(
    `There are no rows of numbers${example}. Each number needs a cell of its own, under a heading.`,
    example ? { field: "separator" } : {},
  );
}
