import { refuseAt } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { findColumn } from "../../../analysis/quantities/table.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { type FileTable, listNames, type Purpose } from "./file-table.ts";
import type { LineSource } from "./lines.ts";

/** A workbook's sheet, a TDMS file's group or a MAT file's variable. */
export interface Worksheet {
  name: string;
  /** Further names that pick it: those of the variables that make it up. */
  members?: string[];
  isHidden?: boolean;
  /** Of its first rows: how many hold a number, and how many hold two or more. */
  numberRows: number;
  tableRows: number;
  /** Lines, whose table is yet to be found, or the columns of a binary format. */
  read: () => LineSource | FileTable;
}

export interface Book {
  /** What its format calls a sheet. */
  noun: Words;
  sheets: Worksheet[];
}

/** Enough rows to tell a trace from a page of results. */
export const ROWS_WEIGHED = 300;

export function findSheet({ sheets }: Book, asked: string): Worksheet | undefined {
  const names = sheets.flatMap((sheet) => [sheet.name, ...(sheet.members ?? [])].map((name) => ({ name, sheet })));
  const named =
    names.find(({ name }) => name === asked) ??
    findColumn({ columns: names.map((each) => ({ ...each, unit: null })) }, asked);
  return (
    named?.sheet ?? (/^\d+$/.test(asked) ? sheets.filter(({ isHidden }) => !isHidden)[Number(asked) - 1] : undefined)
  );
}

/** The sheet that was asked for, or else the likeliest, with a warning if another could be meant. */
export function chosenSheet(book: Book, asked: string | undefined, purpose: Purpose, warnings: Notice[]): Worksheet {
  if (asked !== undefined) {
    const [named, names] = [findSheet(book, asked), book.sheets.map(({ name }) => name)];
    if (named) return named;
    const text = msg`There is no ${book.noun} "${asked}". Choose one of ${listNames(names)}.`;
    refuseAt("sheet", text, names);
  }
  const [sheet, ...others] = likelySheets(book, purpose);
  const text = msg`The ${book.noun} "${sheet.name}" was read. The file also has ${listNames(others.map(({ name }) => name))}, which can be chosen as the sheet.`;
  if (others.length > 0) warnings.push(notice("sheet-chosen", text));
  return sheet;
}

/** The sheets that could be meant, the likeliest first. A trace is not taken from a short table beside long ones. */
function likelySheets({ sheets }: Book, purpose: Purpose): Worksheet[] {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const weight = ({ numberRows }: Worksheet): number => Math.min(numberRows, ROWS_WEIGHED);
  const most = visible.reduce((heaviest, sheet) => Math.max(heaviest, weight(sheet)), 0);
  const tables = visible.filter(({ tableRows, numberRows }) => tableRows >= 3 || numberRows >= 30);
  const first =
    tables.find((sheet) => (purpose === "trace" ? 10 * weight(sheet) >= most : sheet.tableRows >= 3)) ??
    visible.find((sheet) => weight(sheet) === most);
  if (!first) refuseAt("sheet", msg`It has no visible sheet. Unhide the one with the data, or name it.`);
  return [first, ...tables.filter((sheet) => sheet !== first)];
}
