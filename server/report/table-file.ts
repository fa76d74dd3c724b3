import type { Image, Sheet } from "write-excel-file/node";
import type { Column } from "../../analysis/quantities/table.ts";
import { encodeTable } from "../../daq/samples/encode-table.ts";

/** In a workbook `_x0041_` is an escape for "A", so a text that holds one has its underscore escaped in turn. */
export function xlsxText(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
}

export type TableFormat = "csv" | "xlsx";

export type WorkbookSheet = Sheet<Image["content"]>;

/** A sheet that a program can read back: headings in the first row, and plain cells under them. */
export function tableSheet(name: string, columns: Column[]): WorkbookSheet {
  const text = (value: string) => ({ type: String, value: xlsxText(value) }) as const;
  const headings = columns.map(({ name }) => ({ ...text(name), fontWeight: "bold" }) as const);
  const rows = Array.from(columns[0].values, (_, row) =>
    columns.map(({ values, texts }) =>
      texts[row] ? text(texts[row]) : Number.isFinite(values[row]) ? values[row] : null,
    ),
  );
  const widths = columns.map(({ name }) => ({ width: Math.max(10, name.length + 2) }));
  return { sheet: name, data: [headings, ...rows], columns: widths, stickyRowsCount: 1 };
}

export async function workbookFile(sheets: WorkbookSheet[]): Promise<Uint8Array> {
  const { default: writeWorkbook } = await import("write-excel-file/node");
  return writeWorkbook(sheets).toBuffer();
}

export async function tableFile(format: TableFormat, sheet: string, columns: Column[]): Promise<Uint8Array> {
  return format === "csv" ? Buffer.from(encodeTable(columns)) : workbookFile([tableSheet(sheet, columns)]);
}
