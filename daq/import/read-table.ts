import { notice } from "../../analysis/quantities/notice.ts";
import { type Table, textAt } from "../../analysis/quantities/table.ts";
import { type FileText, type OpenFile, withFile } from "./open-file.ts";
import { unitInWords } from "./stated-units.ts";
import { type FileTable, MAX_TABLE_ROWS, type Purpose, tooManyRowsError } from "./table/file-table.ts";
import { catmanLayout } from "./text/catman.ts";
import { labviewLayout } from "./text/labview.ts";
import { findLayout, type Layout, noNumbersError } from "./text/layout.ts";
import { readRows } from "./text/read-rows.ts";
import { isComment } from "./text/text-lines.ts";

const SIMULATED = /(?<!not |non-|не ?)(simulated|симулиран|смоделирован)(?!\W*(no|false|0)\b)/i;
const [MOST_NOTES, LONGEST_NOTE] = [200, 300];

export interface TableOptions {
  /** Its name, or its number from 1. */
  sheet?: string;
  /** Messages count the rows from this number. */
  firstRow?: number;
}

/** The sheet that was read, and all that the file has; null and none for plain text. */
export interface SheetChoice {
  sheet: string | null;
  sheets: string[];
}

export function sheetChoiceOf({ book, sheet }: OpenFile): SheetChoice {
  const offered = book?.sheets.filter((each) => !each.isHidden || each === sheet) ?? [];
  return { sheet: sheet?.name ?? null, sheets: offered.map(({ name }) => name) };
}

/** The table in a file, or in cells pasted from a spreadsheet. The name is only for messages. */
export function readTable(
  bytes: Uint8Array,
  fileName: string,
  { sheet, firstRow }: TableOptions = {},
): Promise<Table & SheetChoice> {
  return withFile(bytes, fileName, { purpose: "table", sheet }, (file) => {
    const table = tableIn(file, "table", firstRow);
    const { columns, rowNumbers, simulated, warnings, parts, settings } = table;
    for (const column of columns) column.unit ??= unitInWords(table, column, "load");
    if (rowNumbers.length > MAX_TABLE_ROWS) throw tooManyRowsError();
    if (parts?.some(({ title }, index) => index > 0 && title)) {
      const text = `The headings come again above row ${rowNumbers[parts[1].fromRow]}. The ${parts.length} tables were read as one, and their titles left out.`;
      warnings.push(notice("tables-joined", text));
    }
    return {
      columns: columns.map(({ name, unit, values, texts, group }) => ({
        name,
        unit,
        values,
        texts,
        ...(group && { group }),
      })),
      ...{ rowNumbers, simulated, warnings, parts, settings },
      ...sheetChoiceOf(file),
    };
  });
}

/** A file is simulated if a title, a comment or its sheet's name says so, or a column "simulated" does, as in our own export. */
export function tableIn({ content, sheet, warnings }: OpenFile, purpose: Purpose, firstRow?: number): FileTable {
  const table = content.kind === "text" ? textTable(content, purpose, firstRow) : content.table;
  const flag = table.columns.find(({ name }) => name.toLowerCase() === "simulated");
  const isFlagged = flag?.values.some((_, row) => /^(1|true|yes|simulated)$/i.test(textAt(flag, row))) ?? false;
  const statements = content.kind === "table" ? table.settings.map(({ key, values }) => `${key}: ${values}`) : [];
  return {
    ...table,
    columns: table.columns.filter((column) => column !== flag),
    simulated: table.simulated || isFlagged || [sheet?.name ?? "", ...statements].some((text) => SIMULATED.test(text)),
    warnings: [...warnings, ...table.warnings],
  };
}

function textTable({ text, head }: FileText, purpose: Purpose, firstRow?: number): FileTable {
  const layout: Layout = labviewLayout(head) ?? catmanLayout(head) ?? findLayout(head, purpose);
  const first = { ...layout.first, number: firstRow ?? layout.first.number };
  const table = readRows(text, { ...layout, first }, purpose);
  if (table.rowNumbers.length === 0) throw noNumbersError(head);
  const names = layout.headings.map(({ name }) => name).filter(Boolean);
  const isHeadings = (line: string): boolean => names.length > 1 && names.every((name) => line.includes(name));
  const above = head
    .filter((line) => isComment(line.text) || (line.number < layout.first.number && !isHeadings(line.text)))
    .map(({ text }) => text);
  const notes = [...above.slice(0, MOST_NOTES), ...(table.notes ?? [])].map((note) => note.slice(0, LONGEST_NOTE));
  return { ...table, notes, simulated: above.some((note) => SIMULATED.test(note)) };
}
