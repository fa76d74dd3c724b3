import { checkWidth, cutShortError } from "../../zip/flaw.ts";
import { type Purpose, UNCALCULATED } from "../table/file-table.ts";
import type { Worksheet } from "../table/sheets.ts";
import { type CellRow, type Merge, numberCell, type SheetCell, sheetOfRows } from "./sheet-cells.ts";
import { type Tag, tagsOf } from "./xml-tags.ts";

// Read here, since SheetJS drops the fractions of a time's seconds.

const TABLE_START = "<table:table ";
const TABLE_END = "</table:table>";

/** OpenDocument's sheets, which all lie in one XML text. Each is parsed by itself, so that none waits for a long one. */
export function odsSheets(xml: Buffer, purpose: Purpose): Worksheet[] {
  const body = Math.max(0, xml.indexOf("<office:body"));
  const styles = xml.toString("utf8", 0, body).split("<style:style ");
  const hidden = styles
    .filter((style) => style.includes('table:display="false"'))
    .map((style) => /style:name="([^"]*)"/.exec(style)?.[1]);
  const sheets: Worksheet[] = [];
  for (let start = xml.indexOf(TABLE_START, body); start >= 0; ) {
    const end = xml.indexOf(TABLE_END, start);
    if (end < 0) throw cutShortError();
    const table = xml.subarray(start, end + TABLE_END.length);
    const [{ attributes }] = tagsOf(table);
    const sheet = sheetOfRows(attributes["table:name"] ?? "", (merges) => rowsIn(table, merges), purpose);
    sheets.push({ ...sheet, isHidden: hidden.includes(attributes["table:style-name"] ?? "") });
    start = xml.indexOf(TABLE_START, end);
  }
  return sheets;
}

function* rowsIn(xml: Buffer, merges: Merge[]): Generator<CellRow> {
  let cells: SheetCell[] = [];
  let text = "";
  let [row, column] = [1, 0];
  let isComment = false;
  for (const tag of tagsOf(xml)) {
    const { name, attributes } = tag;
    if (name === "annotation" || name === "/annotation") isComment = name === "annotation";
    else if (isComment) continue;
    else if (name === "table-cell" || name === "covered-table-cell") text = "";
    else if (name === "/table-cell" || name === "/covered-table-cell") {
      const end = column + repeats(attributes["table:number-columns-repeated"]);
      const cell = name === "/table-cell" ? cellOf(attributes, text.trim()) : "";
      const lastRow = row + repeats(attributes["table:number-rows-spanned"]) - 1;
      if (cell !== "") checkWidth(end);
      for (; cell !== "" && column < end; column++) {
        cells[column] = cell;
        if (lastRow > row) merges.push({ row, lastRow, place: column });
      }
      column = end;
    } else if (name === "/table-row") {
      const end = row + repeats(attributes["table:number-rows-repeated"]);
      for (; cells.length > 0 && row < end; row++) yield [row, cells];
      [row, cells, column] = [end, [], 0];
    } else if (name === "p") text += " ";
    else text += tag.text + (name === "s" || name === "tab" || name === "line-break" ? " " : "");
  }
}

const repeats = (count: string | undefined): number => Math.max(1, Math.floor(Number(count ?? 1)) || 1);

function cellOf(attributes: Tag["attributes"], shown: string): SheetCell {
  const [type, number] = [attributes["office:value-type"], attributes["office:value"]];
  if (attributes["calcext:value-type"] === "error") return shown;
  if (number !== undefined) return numberCell(Number(number), type === "percentage" ? "percent" : "number");
  const time = /^PT(\d+)H(\d+)M([\d.]+)S$/.exec(attributes["office:time-value"] ?? "");
  if (time) {
    const [, hours, minutes, seconds] = time.map(Number);
    // "00:00" may be either, and far more often begins a length of time.
    const isHourAndMinute = hours + minutes > 0 && `${shown.split(":").map(Number)}` === `${[hours, minutes]}`;
    const showsHour = /:.*:|m$/i.test(shown) || isHourAndMinute;
    return numberCell((hours * 3600 + minutes * 60 + seconds) / 86_400, showsHour ? "clock" : "span");
  }
  const isUncalculated = attributes["table:formula"] && type === "float";
  return isUncalculated ? UNCALCULATED : (attributes["office:date-value"] ?? shown);
}
