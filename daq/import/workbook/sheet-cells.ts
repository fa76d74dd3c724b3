import { InputError } from "../../../analysis/quantities/input-error.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { checkTableRows, type Purpose } from "../table/file-table.ts";
import type { LineSource, SheetNumber } from "../table/lines.ts";
import { ROWS_WEIGHED, type Worksheet } from "../table/sheets.ts";

export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
const MAX_ROWS = 2 ** 20;
const MOST_MERGED_CELLS = 2 ** 22;
const LONGEST_TEXT = 1000;
const LINE_BREAKS = /[\t\r\n]+/g;
const DAY_S = 86_400;
const SECONDS_BEFORE_1970 = 25_569 * DAY_S;

export function unpackedSizeError(): InputError {
  return new InputError(msg`It unpacks to more than the limit of 256 MiB for a workbook. Save the sheet as CSV.`);
}

/** A percentage and a length of time are numbers with a unit. */
export type SheetCell = string | number | SheetNumber;
/** A row's number from 1, and its cells. Empty ones may be holes. */
export type CellRow = [number: number, cells: SheetCell[]];
/** A cell that reaches down over further rows. Its place is from 0. */
export type Merge = { row: number; lastRow: number; place: number };

export type Showing = "number" | "percent" | "span" | "clock";

/** What a number format shows. One with no hour of the day and no date shows a length of time. */
export function showingOf(format: string): Showing {
  const code = format.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general|e[+-]/gi, "");
  if (code.includes("%")) return "percent";
  if (/\[|^[^hdy]*s[^hdy]*$/i.test(code) && !/[#?]|0.*s/i.test(code)) return "span";
  return /yy|[dm]\W+[dmy]|:m/i.test(code) ? "clock" : "number";
}

/** A spreadsheet stores 3% as 0.03, and times in days. */
export function numberCell(stored: number, showing: Showing = "number"): SheetCell {
  if (!Number.isFinite(stored)) return "#NUM!";
  if (showing === "number") return stored;
  if (showing === "percent") return { value: Number((100 * stored).toPrecision(15)), unit: "%" };
  // A date leaves fewer digits for the time.
  const ticksPerS = stored < 100 ? 1e6 : 1e3;
  const value = Math.round(stored * DAY_S * ticksPerS) / ticksPerS;
  return showing === "span" ? { value, unit: "s" } : { value, isClock: true };
}

function shown(cell: SheetCell = ""): string {
  if (typeof cell === "number") return String(cell);
  if (typeof cell === "string") return cell.slice(0, LONGEST_TEXT).replace(LINE_BREAKS, " ").normalize().trim();
  if (!cell.isClock) return `${cell.value} ${cell.unit}`;
  const moment = new Date(Math.round(1000 * (cell.value - SECONDS_BEFORE_1970))).toJSON() ?? "#DATE!";
  return cell.value >= 0 && cell.value < DAY_S ? moment.slice(11) : moment;
}

const numbersIn = (cells: SheetCell[]): number =>
  cells.filter((cell) => typeof cell !== "string" || /^[-+−]?\d/.test(cell)).length;

/** A sheet of cells, whatever its format. Only its first rows are read until it is chosen. */
export function sheetOfRows(name: string, rows: (merges: Merge[]) => Iterable<CellRow>, purpose: Purpose): Worksheet {
  const counts = { numberRows: 0, tableRows: 0 };
  for (const [, cells] of rows([])) {
    const numbers = numbersIn(cells);
    if (numbers > 1) counts.tableRows++;
    if (numbers > 0 && ++counts.numberRows === ROWS_WEIGHED) break;
  }
  return { name, ...counts, read: () => sheetLines(rows, purpose) };
}

function sheetLines(read: (merges: Merge[]) => Iterable<CellRow>, purpose: Purpose): LineSource {
  const [rows, merges]: [SheetCell[][], Merge[]] = [[], []];
  let [width, filled] = [0, 0];
  for (const [number, cells] of read(merges)) {
    width = Math.max(width, cells.length);
    // A few cells can stand for a vast rectangle.
    if (!(number >= 1 && number <= MAX_ROWS) || width * number > MAX_UNPACKED_BYTES) throw unpackedSizeError();
    // The exact count is taken later, without the titles and the legend.
    if (purpose === "table") checkTableRows(++filled / 2);
    rows[number - 1] = cells;
  }
  const merged = fillMerged(rows, merges);
  return {
    size: rows.length,
    lineAt(at, number) {
      const stored = rows[at] ?? [];
      const cells = Array.from({ length: stored.length && width }, (_, place) => shown(stored[place]));
      const numbers = stored.map((cell) =>
        typeof cell === "number" ? { value: cell } : typeof cell === "object" ? cell : undefined,
      );
      return { number, at, next: at + 1, text: cells.join("\t"), cells, numbers, merged: merged[at] };
    },
    readPlain(_, columns, position) {
      for (; position.row < columns[0].length; position.row++, position.at++) {
        const cells = rows[position.at];
        const isPlain = cells?.length <= columns.length && cells.every((cell) => typeof cell === "number");
        if (!isPlain || merged[position.at]) return;
        for (let place = 0; place < columns.length; place++) columns[place][position.row] = Number(cells[place]);
      }
    },
  };
}

/** A cell that is merged down from a row of data holds for its rows, and one among the headings does not. Gives each row's such places. */
function fillMerged(rows: SheetCell[][], merges: Merge[]): number[][] {
  const merged: number[][] = [];
  let count = 0;
  for (const { row, lastRow, place } of merges) {
    const top = rows[row - 1] ?? [];
    for (let at = row; at < Math.min(lastRow, rows.length) && top[place] !== undefined && numbersIn(top) > 0; at++) {
      if (++count > MOST_MERGED_CELLS) throw unpackedSizeError();
      if (!rows[at]) continue;
      rows[at][place] = top[place];
      merged[at] = [...(merged[at] ?? []), place];
    }
  }
  return merged;
}
