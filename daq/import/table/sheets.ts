import { InputError } from "../../../analysis/quantities/input-error.ts";
import { findColumn } from "../../../analysis/quantities/table.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { FileTable, Purpose } from "./file-table.ts";
import { listNames } from "./file-table.ts";
import type { LineSource } from "./lines.ts";

/** A workbook's sheet, a TDMS file's group or a MAT file's variable. */
export interface Sheet {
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
  noun: "sheet" | "table" | "group" | "variable";
  sheets: Sheet[];
}

/** Enough rows to tell a trace from a page of results. */
export const ROWS_WEIGHED = 300;

export function findSheet({ sheets }: Book, asked: string): Sheet | undefined {
  const names = sheets.flatMap((sheet) => [sheet.name, ...(sheet.members ?? [])].map((name) => ({ name, sheet })));
  const named =
    names.find(({ name }) => name === asked) ??
    findColumn({ columns: names.map((each) => ({ ...each, unit: null })) }, asked);
  return (
    named?.sheet ?? (/^\d+$/.test(asked) ? sheets.filter(({ isHidden }) => !isHidden)[Number(asked) - 1] : undefined)
  );
}

export function sheetNamed(book: Book, asked: string): Sheet {
  const [sheet, choices] = [findSheet(book, asked), book.sheets.map(({ name }) => name)];
  if (sheet) return sheet;
  const text = msg`There is no ${book.noun} "${asked}". Choose one of ${listNames(choices)}.`;
  throw new InputError(text, { field: "sheet", choices });
}

/** The sheets that could be meant, the likeliest first. A trace is not taken from a short table beside long ones. */
export function likelySheets({ sheets }: Book, purpose: Purpose): Sheet[] {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const weight = ({ numberRows }: Sheet): number => Math.min(numberRows, ROWS_WEIGHED);
  const most = visible.reduce((heaviest, sheet) => Math.max(heaviest, weight(sheet)), 0);
  const tables = visible.filter(({ tableRows, numberRows }) => tableRows >= 3 || numberRows >= 30);
  const first =
    tables.find((sheet) => (purpose === "trace" ? 10 * weight(sheet) >= most : sheet.tableRows >= 3)) ??
    visible.find((sheet) => weight(sheet) === most);
  if (!first)
    throw new InputError(msg`It has no visible sheet. Unhide the one with the data, or name it.`, { field: "sheet" });
  return [first, ...tables.filter((sheet) => sheet !== first)];
}
