import type { CellObject, Row } from "write-excel-file/node";
import writeExcelFile from "write-excel-file/node";
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
  sanitizeTextContent,
} from "write-excel-file/utility";
import { spansOf } from "../../analysis/display/symbols.ts";
import { msg } from "../../analysis/wording/message.ts";
import { word } from "../../analysis/wording/word.ts";
import { figurePngs } from "./figure-png.ts";
import type { ReportLayout } from "./layout.ts";
import { type SheetLine, sheetOf } from "./xlsx-sheet.ts";
import { tableSheet } from "./xlsx-table.ts";

const SHEET_FILE = "xl/worksheets/sheet{id}.xml";
const PICTURE_DPI = 192;
const WIDEST_UPRIGHT_DIGITS = 130;

/** A sheet for each section. Numbers are unrounded, and text is only ever a string cell, never a formula. */
export async function write(layout: ReportLayout): Promise<Uint8Array> {
  const { title, subtitle, simulated, imprint, sections, data: table } = layout;
  const pngs = await figurePngs(layout, PICTURE_DPI, { half: false });
  const opening: SheetLine[] = [
    { text: title, look: { fontSize: 16, fontWeight: "bold" } },
    { text: [subtitle, imprint].filter(Boolean).join(" · "), look: { textColor: "#56616f" } },
  ];
  const alarming = { fontWeight: "bold", textColor: "#8a4e00", backgroundColor: "#fdf3e1" } as const;
  const notice = simulated ? [{ text: simulated.notice, look: alarming }] : [];
  const sheets = (sections.length > 0 ? sections : [{ heading: "", items: [] }]).map(({ heading, items }, index) => {
    const lines: SheetLine[] = [...(index === 0 ? opening : []), ...notice];
    if (heading) lines.push({ text: heading, look: { fontSize: 13, fontWeight: "bold" } });
    return {
      sheet: sheetName(heading || word(msg`Sheet ${index + 1}`, layout.language)),
      ...sheetOf(lines, items, pngs),
    };
  });
  function transform(xml: string, _options: unknown, { sheetIndex }: { sheetIndex: number }): string {
    if (sheetIndex === sheets.length) return xml;
    const { data, columns } = sheets[sheetIndex];
    const landscape = columns.reduce((sum, { width }) => sum + width, 0) > WIDEST_UPRIGHT_DIGITS;
    return withPrintSetup(withSubscripts(xml, data), landscape, simulated?.mark);
  }
  const features = [{ files: { transform: { [SHEET_FILE]: { transform } } } }];
  return writeExcelFile(table ? [...sheets, tableSheet(table.name, table.columns)] : sheets, {
    ...XLSX_FONT,
    features,
  }).toBuffer();
}

/** Within Excel's rules. A heading starts with its number, so no two names are the same. */
function sheetName(heading: string): string {
  const plain = heading.replace(/_(?=x[\da-f]{4}_)|[[\]/\\:*?'\s\u{10000}-\u{10ffff}]+/giu, " ").trim();
  return plain.length > 31 ? `${plain.slice(0, 30).trim()}…` : plain;
}

/** Prints a sheet one A4 page wide, with page numbers. */
function withPrintSetup(sheetXml: string, landscape: boolean, mark?: string): string {
  const order = getOrderOfSiblings(SHEET_FILE, "worksheet") ?? [];
  return [
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
    '<pageMargins left="0.7" right="0.7" top="0.75" bottom="0.9" header="0.3" footer="0.4"/>',
    `<pageSetup paperSize="9" fitToHeight="0" orientation="${landscape ? "landscape" : "portrait"}"/>`,
    `<headerFooter><oddFooter>${mark ? `&amp;L${mark}` : ""}&amp;R&amp;P / &amp;N</oddFooter></headerFooter>`,
  ].reduce((xml, element) => insertElementMarkupAccordingToOrderOfSiblings(xml, element, order, "worksheet"), sheetXml);
}

const XLSX_FONT = { fontFamily: "Calibri", fontSize: 11 };

function runsXml({ value, fontWeight, fontSize = XLSX_FONT.fontSize, textColor = "#000000" }: CellObject): string {
  const font = `<rFont val="${XLSX_FONT.fontFamily}"/>${fontWeight ? "<b/>" : ""}<color rgb="FF${textColor.slice(1)}"/><sz val="${fontSize}"/>`;
  const runs = spansOf(String(value)).map((span) => {
    const shift = span.shift ? `<vertAlign val="${span.shift === "sub" ? "subscript" : "superscript"}"/>` : "";
    return `<r><rPr>${font}${shift}</rPr><t xml:space="preserve">${sanitizeTextContent(span.text)}</t></r>`;
  });
  return runs.join("");
}

/** The library writes plain strings only, so the cells that hold a symbol such as k_c are rewritten as rich text. */
function withSubscripts(sheetXml: string, data: Row[]): string {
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
