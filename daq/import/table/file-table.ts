import { distinctNames, type Heading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Column, Setting, Table } from "../../../analysis/quantities/table.ts";
import { listColumns } from "../../../analysis/quantities/table.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { DecimalMark } from "../../text/cell-number.ts";

/** What a file is read for: a trace's many samples, or the few rows of an experiment or a calibration. */
export type Purpose = "trace" | "table";

export const MAX_TABLE_ROWS = 10_000;

export function tooManyRowsError(): InputError {
  return new InputError(
    msg`It has more than 10,000 rows, and an experiment or a calibration takes 10,000 at most. Average the repeats, or take a part.`,
  );
}

/** Evenly spaced samples, from a row up to the next stretch's. A file's channels count `startS` from the same moment. */
export interface EvenStretch {
  fromRow: number;
  startS: number;
  rateHz: number;
}

export interface FileHeading extends Heading {
  /** When the samples were taken, where the file's header states it. */
  stretches?: EvenStretch[];
  /** The title over this column and its neighbours, such as a curve's name. */
  group?: string;
}

/** A column with what only a trace needs to know of it. */
export interface FileColumn extends Column, FileHeading {
  /** From 0, with empty columns counted. */
  place: number;
  /** Its clock times have been read as seconds. */
  isClock: boolean;
  /** False where the name is made up, as "Column 2". */
  isNamed: boolean;
  /** It was stored as a converter's whole numbers, so with no unit of its own it is in counts. */
  isRaw?: boolean;
}

export interface FileTable extends Table {
  columns: FileColumn[];
  settings: Setting[];
  /** The titles, comments and legends around the table. */
  notes?: string[];
  /** Where the numbers show it. */
  decimalMark?: DecimalMark;
  /** The headings have a name too few, and nothing shows which column lacks it. */
  lacksName?: boolean;
}

/** Empty columns, each with a name of its own. */
export function columnsUnder(headings: FileHeading[]): FileColumn[] {
  const names = distinctNames(headings.map(({ name }, place) => name || msg`Column ${place + 1}`));
  return headings.map((heading, place) => ({
    ...heading,
    name: names[place],
    place,
    isNamed: heading.name !== "",
    isClock: false,
    values: new Float64Array(0),
    texts: [],
  }));
}

/** For a message. */
export function listNames(names: string[]): string {
  return listColumns(names.slice(0, 40).map((name) => ({ name }))) + (names.length > 40 ? ", …" : "");
}
