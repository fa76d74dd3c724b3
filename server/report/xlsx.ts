import { sum } from "simple-statistics";
import type { CellObject, Image, Row } from "write-excel-file/node";
import writeExcelFile from "write-excel-file/node";
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
  sanitizeTextContent,
} from "write-excel-file/utility";
import { isNumeric } from "../../analysis/display/blocks.ts";
import { spansOf, widthEm } from "../../analysis/display/symbols.ts";
import { msg } from "../../analysis/wording/message.ts";
import { word } from "../../analysis/wording/word.ts";
import { figurePngs, type Pngs } from "./figure-png.ts";
import type { Item, PrintedCell, PrintedFact, PrintedFigure, PrintedTable, ReportLayout } from "./layout.ts";
import { tableSheet, type WorkbookSheet, xlsxText } from "./table-file.ts";
import { isNumericColumn } from "./table-parts.ts";

const SHEET_FILE = "xl/worksheets/sheet{id}.xml";
const PICTURE_DPI = 192;
const WIDEST_UPRIGHT_DIGITS = 130;
const ALARMING: CellObject = { fontWeight: "bold", textColor: "#8a4e00", backgroundColor: "#fdf3e1" };

/** Text across the whole sheet. */
type SheetLine = [text: string, look: CellObject];

/** A sheet for each section. Numbers are unrounded, and text is only ever a string cell, never a formula. */
export async function write(layout: ReportLayout): Promise<Uint8Array> {
  const { title, subtitle, simulated, imprint, sections, data: table } = layout;
  const pngs = await figurePngs(layout, PICTURE_DPI, { half: false });
  const titles: SheetLine[] = [
    [title, { fontSize: 16, fontWeight: "bold" }],
    [[subtitle, imprint].filter(Boolean).join(" · "), { textColor: "#56616f" }],
  ];
  const sheets = (sections.length > 0 ? sections : [{ heading: "", items: [] }]).map(({ heading, items }, index) => {
    const opening = index === 0 ? [...titles] : [];
    if (simulated) opening.push([simulated.notice, ALARMING]);
    if (heading) opening.push([heading, { fontSize: 13, fontWeight: "bold" }]);
    return sectionSheet(sheetName(heading || word(msg`Sheet ${index + 1}`, layout.language)), opening, items, pngs);
  });
  function transform(xml: string, _options: unknown, { sheetIndex }: { sheetIndex: number }): string {
    if (sheetIndex === sheets.length) return xml;
    const { data, columns = [] } = sheets[sheetIndex];
    const landscape = columns.reduce((sum, { width = 0 }) => sum + width, 0) > WIDEST_UPRIGHT_DIGITS;
    return withPrintSetup(withSubscripts(xml, data), landscape, simulated?.mark);
  }
  const features = [{ files: { transform: { [SHEET_FILE]: { transform } } } }];
  const all = table ? [...sheets, tableSheet(table.name, table.columns)] : sheets;
  return writeExcelFile(all, { ...XLSX_FONT, features }).toBuffer();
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

/** A column's width is counted in digits of the default font, each 7 px wide. */
const DIGIT_PX = 7;
const SHEET_DIGITS = 104;
const WIDEST_COLUMN_DIGITS = 44;
const ROW_PT = 15;
const TALLEST_ROW_PT = 409;
const LONGEST_CELL = 32_767;
/** On a screen a chart is shown larger than on paper. */
const PICTURE_PX_PER_PT = 1.48;

const digitsOf = (text: string): number => widthEm(text) * 1.9;

function heightPt(text: string, widthDigits: number, fontPt: number = 11): number {
  const size = fontPt / 11;
  const lines = text.split("\n").reduce((sum, line) => sum + Math.ceil((digitsOf(line) * size + 1) / widthDigits), 0);
  return Math.min(TALLEST_ROW_PT, lines * ROW_PT * size + 1);
}

function textCell(text: string, widthDigits: number, look: CellObject = {}): CellObject {
  const height = heightPt(text, widthDigits, look.fontSize);
  const value = xlsxText(text).slice(0, LONGEST_CELL);
  return { type: String, value, wrap: true, alignVertical: "top", height, ...look };
}

/** Shows the digits that the report prints, where that is the number itself. */
function formatOf(text: string, value: number): string | undefined {
  const [, digits, decimals = "", exponent] =
    /^[+-]?(\d+(?:[.,](\d+))?(e[+-]\d+)?)$/.exec(text.replaceAll("−", "-")) ?? [];
  if (!digits) return value !== 0 && Math.abs(value) < 1e-3 ? "0.0E+00" : "0.0###";
  return `0${decimals && "."}${"0".repeat(decimals.length)}${exponent ? "E+00" : ""}`;
}

function valueCell(cell: PrintedCell, widthDigits: number, look: CellObject): CellObject {
  const style: CellObject = cell.strong ? { ...look, fontWeight: "bold" } : look;
  if (!Number.isFinite(cell.value)) return textCell(cell.text, widthDigits, style);
  const format = formatOf(cell.text, cell.value ?? 0);
  return { type: Number, value: cell.value, format, alignVertical: "top", ...style };
}

function columnWidths(items: Item[]): number[] {
  const widths = [10, 12, 10];
  const widen = (column: number, digits: number): void => {
    widths[column] = Math.max(widths[column] ?? 9, Math.min(WIDEST_COLUMN_DIGITS, Math.ceil(digits + 3)));
  };
  for (const item of items) {
    if (item.kind === "facts") for (const { label } of item.facts) widen(0, digitsOf(label));
    if (item.kind !== "table") continue;
    item.columns.forEach((heading, column) => {
      widen(column, Math.min(16, digitsOf(heading) * 1.1));
      for (const row of item.rows) widen(column, digitsOf(row[column].text));
    });
  }
  const spare = SHEET_DIGITS - sum(widths);
  return spare > 0 ? [...widths, spare] : widths;
}

function sectionSheet(sheet: string, opening: SheetLine[], items: Item[], pngs: Pngs): WorkbookSheet {
  const widths = columnWidths(items);
  const data: Row[] = [];
  const images: Image[] = [];

  /** Merges columns from this one on, as far as a page is wide. */
  function across(from: number, text: string, look?: CellObject): Row {
    const edges = widths.map((_, column) => sum(widths.slice(0, column + 1)));
    const columnSpan = Math.max(1, edges.findIndex((edge) => edge >= SHEET_DIGITS) + 1 - from);
    const digits = edges[from + columnSpan - 1] - (edges[from - 1] ?? 0);
    return [
      textCell(text, digits, { ...look, ...(columnSpan > 1 && { columnSpan }) }),
      ...Array(columnSpan - 1).fill(null),
    ];
  }

  function factRow(fact: PrintedFact): Row {
    const label = textCell(fact.label, widths[0], { textColor: "#56616f" });
    if (!isNumeric(fact.cell)) return [label, ...across(1, fact.text)];
    // Of "1974 ± 19", the number gets a cell of its own, and the rest goes beside it with the unit.
    const [, digits = "", rest = ""] = /^([+−]?\d+(?:[.,]\d+)?(?:e.\d+)?)?(.*)$/s.exec(fact.cell.text) ?? [];
    const number = valueCell({ ...fact.cell, text: digits }, widths[1], { align: "left" });
    return [label, number, ...across(2, `${rest} ${fact.unit}`.trim())];
  }

  function addTable(table: PrintedTable): void {
    const aligns = table.columns.map(
      (_, column): CellObject =>
        isNumericColumn(table, column) ? { align: "right" } : { align: "left", indent: Math.min(column, 1) },
    );
    const head = { fontWeight: "bold", backgroundColor: "#eef1f5", bottomBorderStyle: "thin" } as const;
    const line = { bottomBorderStyle: "thin", bottomBorderColor: "#dde1e7" } as const;
    data.push(
      across(0, `${table.noun} ${table.number}. ${table.caption}`, { fontWeight: "bold" }),
      table.columns.map((heading, column) => textCell(heading, widths[column] - 2, { ...head, ...aligns[column] })),
    );
    for (const row of table.rows) {
      data.push(row.map((cell, column) => valueCell(cell, widths[column], { ...line, ...aligns[column] })));
    }
  }

  /** The picture shares one tall row with its caption, so that a page break cannot part them. */
  function addFigure({ noun, number, chart }: PrintedFigure): void {
    const { content, widthPt, heightPt: tallPt } = pngs[number];
    const fitting = Math.min((SHEET_DIGITS * DIGIT_PX) / widthPt, (TALLEST_ROW_PT - 31) / 0.75 / tallPt);
    const [width, height] = [widthPt, tallPt].map((pt) => Math.round(pt * Math.min(PICTURE_PX_PER_PT, fitting)));
    const description = `${noun} ${number}. ${chart.title}`;
    data.push(across(0, description, { fontWeight: "bold", height: height * 0.75 + 30 }));
    const anchor = { row: data.length, column: 1 };
    images.push({ content, contentType: "image/png", width, height, dpi: 96, anchor, offsetY: 24, description });
  }

  for (const [text, look] of opening) data.push(across(0, text, look));
  for (const item of items) {
    if (data.length > 0) data.push([]);
    if (item.kind === "table") addTable(item);
    else if (item.kind === "facts") data.push(...item.facts.map(factRow));
    else if (item.kind === "figures") item.figures.forEach(addFigure);
    else data.push(across(0, item.text, item.kind === "warning" ? { backgroundColor: "#fdf3e1" } : {}));
  }
  return { sheet, data, columns: widths.map((width) => ({ width })), images, showGridLines: false };
}
