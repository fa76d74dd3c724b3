import type { CellObject, Row } from "write-excel-file/node";
import { getCellAddress, sanitizeTextContent } from "write-excel-file/utility";
import { spansOf } from "../../analysis/display/symbols.ts";

export const XLSX_FONT = { fontFamily: "Calibri", fontSize: 11 };

function runsXml({ value, fontWeight, fontSize = XLSX_FONT.fontSize, textColor = "#000000" }: CellObject): string {
  const font = `<rFont val="${XLSX_FONT.fontFamily}"/>${fontWeight ? "<b/>" : ""}<color rgb="FF${textColor.slice(1)}"/><sz val="${fontSize}"/>`;
  const runs = spansOf(String(value)).map((span) => {
    const shift = span.shift ? `<vertAlign val="${span.shift === "sub" ? "subscript" : "superscript"}"/>` : "";
    return `<r><rPr>${font}${shift}</rPr><t xml:space="preserve">${sanitizeTextContent(span.text)}</t></r>`;
  });
  return runs.join("");
}

/** The library writes plain strings only, so the cells that hold a symbol such as k_c are rewritten as rich text. */
export function withSubscripts(sheetXml: string, data: Row[]): string {
  const rich = new Map<string, string>();
  for (const [row, cells] of (data as (CellObject | null)[][]).entries()) {
    for (const [column, cell] of cells.entries()) {
      if (typeof cell?.value !== "string" || !spansOf(cell.value).some(({ shift }) => shift)) continue;
      rich.set(getCellAddress(row, column), runsXml(cell));
    }
  }
  return sheetXml.replace(/(<c r="(\w+)" s="\d+") t="s"><v>\d+<\/v>/g, (plain, opening, address) =>
    rich.has(address) ? `${opening} t="inlineStr"><is>${rich.get(address)}</is>` : plain,
  );
}
