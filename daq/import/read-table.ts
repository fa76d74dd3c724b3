import { type Table, textAt } from "../../analysis/quantities/table.ts";
import { type FileText, withText } from "./file-text.ts";
import { catmanLayout } from "./text/catman.ts";
import { labviewLayout } from "./text/labview.ts";
import { findLayout, type Layout, noNumbersError } from "./text/layout.ts";
import { type FileTable, readRows } from "./text/read-rows.ts";
import { isComment } from "./text/text-lines.ts";

const SIMULATED = /(?<!not |non-|не ?)(simulated|симулиран|смоделирован)(?!\W*(no|false|0)\b)/i;

/** The table in a file, or in cells pasted from a spreadsheet. The name is only for messages, as is `firstRow`, from which they then count the rows. */
export function readTable(
  bytes: Uint8Array,
  fileName: string,
  { firstRow }: { firstRow?: number; sheet?: string } = {},
): Promise<Table> {
  return withText(bytes, fileName, (file) => {
    const layout = layoutOf(file);
    const table = tableIn(file, { ...layout, first: { ...layout.first, number: firstRow ?? layout.first.number } });
    return { ...table, columns: table.columns.map(({ name, unit, values, texts }) => ({ name, unit, values, texts })) };
  });
}

export function layoutOf({ head }: FileText): Layout {
  return labviewLayout(head) ?? catmanLayout(head) ?? findLayout(head);
}

/** A file is simulated if a title or comment says so, or a column "simulated" does, as in our own export. */
export function tableIn(file: FileText, layout: Layout, clockPlaces?: number[]): FileTable {
  const table = readRows(file.text, layout, clockPlaces);
  if (table.rowNumbers.length === 0) throw noNumbersError();
  const flag = table.columns.find(({ name }) => name.toLowerCase() === "simulated");
  const names = layout.headings.map(({ name }) => name).filter(Boolean);
  const isHeadings = (text: string): boolean => names.length > 1 && names.every((name) => text.includes(name));
  const notes = file.head.filter(
    ({ number, text }) => isComment(text) || (number < layout.first.number && !isHeadings(text)),
  );
  const isFlagged = flag?.values.some((_, row) => /^(1|true|yes|simulated)$/i.test(textAt(flag, row))) ?? false;
  return {
    ...table,
    columns: table.columns.filter((column) => column !== flag),
    simulated: isFlagged || notes.some(({ text }) => SIMULATED.test(text)),
    warnings: [...file.warnings, ...table.warnings],
  };
}
