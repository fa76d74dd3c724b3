import { distinctNames } from "../../../analysis/quantities/headings.ts";
import type { Purpose } from "../table/file-table.ts";
import type { Sheet } from "../table/sheets.ts";
import { numberCell, type SheetRow, sheetOfRows, textCell } from "./sheet-text.ts";

const TAG = /<(\/?[a-z][\w:]*|!--|[!?])([^<>]*)>?/gi;
const MOST_SPANNED = 1000;
// biome-ignore format: a table
const ENTITIES: Record<string, string> = {
  amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: " ", middot: "·", sdot: "·", deg: "°", micro: "µ", mu: "µ",
  sup2: "²", sup3: "³", times: "×", minus: "−", ndash: "–", mdash: "—", plusmn: "±", gamma: "γ", kappa: "κ",
  auml: "ä", ouml: "ö", uuml: "ü", Auml: "Ä", Ouml: "Ö", Uuml: "Ü", szlig: "ß", eacute: "é", Oslash: "Ø",
};

interface HtmlTable {
  name: string;
  rows: SheetRow[];
  /** For each column, the last row that a cell from above covers. */
  coveredTo: number[];
  cell?: { attributes: string; text: string };
  column: number;
}

/** A page's tables, each named by its caption or the heading above it. Cells need not be closed, as HTML allows. */
export function htmlSheets(html: string, purpose: Purpose): Sheet[] {
  const tables: HtmlTable[] = [];
  const open: HtmlTable[] = [];
  const tags = new RegExp(TAG);
  let title = "";
  let from = 0;
  for (let match = tags.exec(html); match; match = tags.exec(html)) {
    const name = match[1].toLowerCase();
    const table = open.at(-1);
    const before = html.slice(from, match.index);
    if (table?.cell) table.cell.text += name === "br" || name === "/p" ? `${before} ` : before;
    else if (/^h\d$|^caption$/.test(name)) title = "";
    else if (title.length < 200) title += before;
    if (table && /^\/?(t[dhr]|table)$/.test(name) && name !== "table") closeCell(table);

    if (name === "!--" || name === "script" || name === "style") {
      const end = name === "!--" ? /-->/g : new RegExp(`</${name}`, "gi");
      end.lastIndex = match.index;
      tags.lastIndex = end.test(html) ? end.lastIndex : html.length;
    } else if (name === "table") {
      open.push({ name: `Table ${tables.length + 1}`, rows: [], coveredTo: [], column: 0 });
      tables.push(open[open.length - 1]);
    } else if (name === "/table") open.pop();
    else if (table && (name === "tr" || name === "td" || name === "th")) {
      if (table.rows.length === 0) [table.name, title] = [plain(title).slice(0, 80) || table.name, ""];
      if (name === "tr" || table.rows.length === 0) {
        table.rows.push([table.rows.length + 1, []]);
        table.column = 0;
      }
      if (name !== "tr") table.cell = { attributes: match[2], text: "" };
    }
    from = tags.lastIndex;
  }
  // A file that ends inside a table may have lost part of its last row.
  if (open.length > 0 && !/<\/(tr|body|html)>\s*$/i.test(html.slice(-200))) throw new Error("it is cut short");
  const names = distinctNames(tables.map(({ name }) => name));
  return tables.map(({ rows }, index) =>
    sheetOfRows(names[index], () => rows.filter(([, cells]) => cells.length > 0), purpose),
  );
}

function closeCell(table: HtmlTable): void {
  if (!table.cell) return;
  const { attributes, text } = table.cell;
  const [number, cells] = table.rows[table.rows.length - 1];
  const attribute = (name: RegExp): string | undefined => (attributes ? name.exec(attributes)?.[1] : undefined);
  const span = (name: RegExp): number => Math.min(MOST_SPANNED, Number(attribute(name)) || 1);
  while (table.coveredTo[table.column] >= number) table.column++;
  const shown = plain(text);
  // Excel and LibreOffice keep a number's full digits beside the rounded ones that are shown.
  const exact =
    /^[-−]?[\d\s.,]+(e[-+]?\d+)?$/i.test(shown) && !/\..*\./.test(shown)
      ? attribute(/(?:x:num|sdval)="([-+\d.eE]+)"/)
      : undefined;
  if (shown) cells[table.column] = exact ? numberCell(exact) : textCell(shown);
  const end = table.column + span(/colspan=["']?(\d+)/i);
  if (end > 2 ** 14) throw new Error(`it has a column ${end}`);
  const lastRow = number + span(/rowspan=["']?(\d+)/i) - 1;
  for (; table.column < end; table.column++) table.coveredTo[table.column] = lastRow;
  table.cell = undefined;
}

function plain(text: string): string {
  const decoded = text.replace(/&(?:#(x?)([\da-f]{1,6})|(\w+));/gi, (whole, hex, digits, name) => {
    const code = Number.parseInt(digits, hex ? 16 : 10);
    return code <= 0x10ffff ? String.fromCodePoint(code) : Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
  });
  return decoded.replace(/\s+/g, " ").trim();
}
