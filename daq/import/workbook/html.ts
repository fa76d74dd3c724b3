import { Parser } from "htmlparser2";
import { distinctNames } from "../../../analysis/quantities/headings.ts";
import { checkWidth, cutShortError } from "../../zip/flaw.ts";
import type { Purpose } from "../table/file-table.ts";
import type { Worksheet } from "../table/sheets.ts";
import { type CellRow, type Merge, numberCell, type SheetCell, sheetOfRows } from "./sheet-cells.ts";

const MOST_SPANNED = 1000;

interface HtmlCell {
  attributes: Record<string, string | undefined>;
  text: string;
}

const plain = (text: string): string => text.replace(/\s+/g, " ").trim();

/** A page's tables, each named by its caption or the heading above it. */
export function htmlSheets(html: string, purpose: Purpose): Worksheet[] {
  const tables: { name: string; rows: HtmlCell[][] }[] = [];
  const open: typeof tables = [];
  const title = { text: "" };
  /** What the text that follows belongs to. */
  let holder: { text: string } | undefined = title;
  const parser = new Parser({
    onopentag(name, attributes) {
      const table = open.at(-1);
      if (name === "table") tables.push(open[open.push({ name: `Table ${tables.length + 1}`, rows: [] }) - 1]);
      else if (name === "script" || name === "style") holder = undefined;
      else if (/^(h\d|caption)$/.test(name) && holder === title) title.text = "";
      else if (holder && (name === "br" || name === "p")) holder.text += " ";
      if (!table || !/^t[rdh]$/.test(name)) return;
      if (table.rows.length === 0) [table.name, title.text] = [plain(title.text).slice(0, 80) || table.name, ""];
      if (name === "tr" || table.rows.length === 0) table.rows.push([]);
      const cell = { attributes, text: "" };
      if (name !== "tr") table.rows[table.rows.length - 1].push(cell);
      holder = cell;
    },
    ontext(text) {
      if (holder) holder.text += text;
    },
    onclosetag(name) {
      if (name === "table") open.pop();
      if (/^(t[dh]|table|script|style)$/.test(name)) holder = title;
    },
  });
  parser.write(html);
  // A file that ends inside a table may have lost part of its last row.
  if (open.length > 0 && !/<\/tr>\s*$/i.test(html.slice(-200))) throw cutShortError();
  parser.end();
  const names = distinctNames(tables.map(({ name }) => name));
  return tables.map(({ rows }, index) => sheetOfRows(names[index], (merges) => placed(rows, merges), purpose));
}

function* placed(rows: HtmlCell[][], merges: Merge[]): Generator<CellRow> {
  /** For each column, the last row that a cell from above covers. */
  const coveredTo: number[] = [];
  for (let row = 1; row <= rows.length; row++) {
    const cells: SheetCell[] = [];
    let place = 0;
    for (const { attributes, text } of rows[row - 1]) {
      const [down, across] = [attributes.rowspan, attributes.colspan].map((span) =>
        Math.min(MOST_SPANNED, Math.max(1, Number.parseInt(span ?? "", 10) || 1)),
      );
      while (coveredTo[place] >= row) place++;
      checkWidth(place + across);
      const shown = plain(text);
      // Excel and LibreOffice keep a number's full digits beside the rounded ones that are shown.
      const isNumber = /^[-−]?[\d\s.,]+(e[-+]?\d+)?$/i.test(shown) && !/\..*\./.test(shown);
      const exact = isNumber && (attributes["x:num"] || attributes.sdval);
      if (shown) cells[place] = exact ? numberCell(Number(exact)) : shown;
      if (down > 1) merges.push({ row, lastRow: row + down - 1, place });
      for (const end = place + across; place < end; place++) coveredTo[place] = row + down - 1;
    }
    if (cells.length > 0) yield [row, cells];
  }
}
