import { distinctNames, type Heading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { type Column, listColumns, type Setting, type Table } from "../../../analysis/quantities/table.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import type { DecimalMark } from "../../text/cell-number.ts";

/** What a file is read for: a trace's many samples, or the few rows of an experiment or a calibration. */
export type Purpose = "trace" | "table";

export const MAX_TABLE_ROWS = 10_000;

export function checkTableRows(rows: number): void {
  if (rows <= MAX_TABLE_ROWS) return;
  throw new InputError(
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
  const names = distinctNames(headings.map(({ name }, place) => name || `Column ${place + 1}`));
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
export function listNames(names: string[]): Words {
  return joined([listColumns(names.slice(0, 40).map((name) => ({ name }))), names.length > 40 && "…"], ", ");
}

// Text that does not decode, and formulas with no value, are faults only where they are used.

/** Stands in the cell of such a formula, like a spreadsheet's own error values. */
export const UNCALCULATED = "#UNCALCULATED!";

/** UTF-16 that lacks its byte-order mark leaves control characters. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
export const isUndecoded = (text: string | null = ""): boolean => /[\ufffd\x01-\x08\x0e-\x1a]/.test(text ?? "");

export function encodingQuestion(text: string): InputError {
  const shown = text.replace(/\p{Cc}/gu, "\ufffd").slice(0, 60);
  return new InputError(
    msg`The text "${shown}" cannot be read in this encoding. Give the file's own, such as windows-1251 (Cyrillic), windows-1252 (Western), windows-1250 (Central European) or gbk, or save it as UTF-8.`,
    { field: "encoding" },
  );
}

export function encodingFault(texts: (string | null | undefined)[]): InputError | undefined {
  const text = texts.find(isUndecoded);
  return text ? encodingQuestion(text) : undefined;
}

export function formulaFault(texts: (string | undefined)[]): InputError | undefined {
  if (!texts.some((text) => text?.includes(UNCALCULATED))) return undefined;
  return new InputError(
    msg`Its formulas were never calculated, so it holds no values for them. Open it in a spreadsheet, let it recalculate, and save it from there.`,
    { field: "formulas" },
  );
}

/** Why a column cannot be used, if it cannot. */
export const faultOf = ({ name, unit, texts }: Column): InputError | undefined =>
  formulaFault(texts) ?? encodingFault([name, unit]) ?? encodingFault(texts);

export function leftOutNotice(place: number, { text, details }: InputError): Notice {
  return notice(`${details.field}-unread`, msg`Column ${place + 1} was left out. ${text}`);
}
