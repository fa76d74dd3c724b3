import type { CellObject, Image, Row } from "write-excel-file/node";
import { isNumeric, textOf } from "../../analysis/display/blocks.ts";
import { widthEm } from "../../analysis/display/symbols.ts";
import type { Pngs } from "./figure-png.ts";
import { factText, type Item, isStrong, type PrintedCell, type PrintedFact, type PrintedTable } from "./layout.ts";
import { isNumericColumn } from "./table-parts.ts";
import { xlsxText } from "./xlsx-table.ts";

/** Text across the whole sheet. */
export interface SheetLine {
  text: string;
  look?: CellObject;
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
  const style: CellObject = isStrong(cell) ? { ...look, fontWeight: "bold" } : look;
  if (typeof cell === "string" || !Number.isFinite(cell.value)) return textCell(textOf(cell), widthDigits, style);
  return {
    type: Number,
    value: cell.value,
    format: formatOf(cell.text, cell.value ?? 0),
    alignVertical: "top",
    ...style,
  };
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
      for (const row of item.rows) widen(column, digitsOf(textOf(row[column])));
    });
  }
  const spare = SHEET_DIGITS - widths.reduce((sum, width) => sum + width, 0);
  return spare > 0 ? [...widths, spare] : widths;
}

export function sheetOf(
  opening: SheetLine[],
  items: Item[],
  pngs: Pngs,
): { data: Row[]; columns: { width: number }[]; images: Image[]; showGridLines: boolean } {
  const widths = columnWidths(items);
  const data: Row[] = [];
  const images: Image[] = [];

  /** Merges columns from this one on, as far as a page is wide. */
  function across(from: number, text: string, look?: CellObject): Row {
    const edges = widths.map((_, column) => widths.slice(0, column + 1).reduce((sum, width) => sum + width));
    const columnSpan = Math.max(1, edges.findIndex((edge) => edge >= SHEET_DIGITS) + 1 - from);
    const digits = edges[from + columnSpan - 1] - (edges[from - 1] ?? 0);
    return [
      textCell(text, digits, { ...look, ...(columnSpan > 1 && { columnSpan }) }),
      ...Array(columnSpan - 1).fill(null),
    ];
  }

  function factRow(fact: PrintedFact): Row {
    const label = textCell(fact.label, widths[0], { textColor: "#56616f" });
    if (typeof fact.cell === "string" || !isNumeric(fact.cell)) return [label, ...across(1, factText(fact))];
    // Of "1974 ± 19", the number gets a cell of its own, and the rest goes beside it with the unit.
    const [, digits = "", rest = ""] = /^([+−]?\d+(?:[.,]\d+)?(?:e.\d+)?)?(.*)$/s.exec(fact.cell.text) ?? [];
    const number = valueCell({ ...fact.cell, text: digits }, widths[1], { align: "left" });
    return [label, number, ...across(2, `${rest} ${fact.unit ?? ""}`.trim())];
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

  for (const { text, look } of opening) data.push(across(0, text, look));
  for (const item of items) {
    if (data.length > 0) data.push([]);
    if (item.kind === "table") addTable(item);
    else if (item.kind === "facts") data.push(...item.facts.map(factRow));
    else if (item.kind === "figures") {
      for (const figure of item.figures) {
        const { content, widthPt, heightPt: tallPt } = pngs[figure.number];
        const scale = Math.min(
          PICTURE_PX_PER_PT,
          (SHEET_DIGITS * DIGIT_PX) / widthPt,
          (TALLEST_ROW_PT - 31) / 0.75 / tallPt,
        );
        const [width, height] = [widthPt * scale, tallPt * scale].map(Math.round);
        // The picture shares one tall row with its caption, so that a page break cannot part them.
        const caption = `${figure.noun} ${figure.number}. ${figure.chart.title}`;
        data.push(across(0, caption, { fontWeight: "bold", height: height * 0.75 + 30 }));
        const anchor = { row: data.length, column: 1 };
        images.push({
          content,
          contentType: "image/png",
          width,
          height,
          dpi: 96,
          anchor,
          offsetY: 24,
          description: caption,
        });
      }
    } else data.push(across(0, item.text, item.kind === "warning" ? { backgroundColor: "#fdf3e1" } : {}));
  }
  return { data, columns: widths.map((width) => ({ width })), images, showGridLines: false };
}
