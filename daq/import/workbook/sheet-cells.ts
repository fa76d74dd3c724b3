import { InputError } from "../../../analysis/quantities/input-error.ts";
import { MAX_TABLE_ROWS, type Purpose, tooManyRowsError } from "../table/file-table.ts";
import type { Filling, Line, LineSource, SheetNumber } from "../table/lines.ts";
import { ROWS_WEIGHED, type Sheet } from "../table/sheets.ts";

export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
export const MAX_COLUMNS = 2 ** 14;
const MAX_ROWS = 2 ** 20;
const MOST_MERGED_CELLS = 2 ** 22;
const LONGEST_TEXT = 1000;
const DAY_S = 86_400;
const SECONDS_BEFORE_1970 = 25_569 * DAY_S;

export function unpackedSizeError(): InputError {
  return new InputError("It unpacks to more than the limit of 256 MiB for a workbook. Save the sheet as CSV.");
}

/** A percentage and a length of time are numbers with a unit. */
export type Cell = string | number | SheetNumber;
/** A row's number from 1, and its cells. Empty ones may be holes. */
export type SheetRow = [number: number, cells: Cell[]];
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
export function numberCell(stored: number, showing: Showing = "number"): Cell {
  if (!Number.isFinite(stored)) return "#NUM!";
  if (showing === "number") return stored;
  if (showing === "percent") return { value: Number((100 * stored).toPrecision(15)), unit: "%" };
  // A date leaves fewer digits for the time.
  const ticksPerS = stored < 100 ? 1e6 : 1e3;
  const value = Math.round(stored * DAY_S * ticksPerS) / ticksPerS;
  return showing === "span" ? { value, unit: "s" } : { value, isClock: true };
}

function shown(cell: Cell = ""): string {
  if (typeof cell !== "object")
    return String(cell)
      .slice(0, LONGEST_TEXT)
      .replace(/[\t\r\n]+/g, " ")
      .trim();
  if (!cell.isClock) return `${cell.value} ${cell.unit}`;
  const moment = new Date(Math.round(1000 * (cell.value - SECONDS_BEFORE_1970))).toJSON() ?? "#DATE!";
  return cell.value >= 0 && cell.value < DAY_S ? moment.slice(11) : moment;
}

const numbersIn = (cells: Cell[]): number =>
  cells.filter((cell) => typeof cell !== "string" || /^[-+−]?\d/.test(cell)).length;

/** A sheet of cells, whatever its format. Only its first rows are read until it is chosen. */
export function sheetOfRows(name: string, rows: (merges: Merge[]) => Iterable<SheetRow>, purpose: Purpose): Sheet {
  const counts = { numberRows: 0, tableRows: 0 };
  for (const [, cells] of rows([])) {
    const numbers = numbersIn(cells);
    if (numbers > 1) counts.tableRows++;
    if (numbers > 0 && ++counts.numberRows === ROWS_WEIGHED) break;
  }
  return { name, ...counts, read: () => ({ kind: "lines", lines: new SheetLines(rows, purpose) }) };
}

class SheetLines implements LineSource {
  readonly #rows: Cell[][] = [];
  readonly #merged: number[][] = [];
  #width = 0;
  #at = 0;

  constructor(rows: (merges: Merge[]) => Iterable<SheetRow>, purpose: Purpose) {
    const merges: Merge[] = [];
    let filled = 0;
    for (const [number, cells] of rows(merges)) {
      this.#width = Math.max(this.#width, cells.length);
      // A few cells can stand for a vast rectangle.
      if (!(number >= 1 && number <= MAX_ROWS) || this.#width * number > MAX_UNPACKED_BYTES) throw unpackedSizeError();
      // The exact count is taken later, without the titles and the legend.
      if (purpose === "table" && ++filled > 2 * MAX_TABLE_ROWS) throw tooManyRowsError();
      this.#rows[number - 1] = cells;
    }
    this.#fill(merges);
  }

  /** A cell that is merged down from a row of data holds for its rows. One among the headings is no unit of its column. */
  #fill(merges: Merge[]): void {
    let count = 0;
    for (const { row, lastRow, place } of merges) {
      const top = this.#rows[row - 1] ?? [];
      if (top[place] === undefined || numbersIn(top) === 0) continue;
      for (let at = row; at < Math.min(lastRow, this.#rows.length); at++) {
        if (++count > MOST_MERGED_CELLS) throw unpackedSizeError();
        if (!this.#rows[at]) continue;
        // Rows that repeat may share their cells.
        this.#rows[at] = Object.assign([], this.#rows[at], { [place]: top[place] });
        this.#merged[at] = [...(this.#merged[at] ?? []), place];
      }
    }
  }

  get share(): number {
    return this.#at / this.#rows.length;
  }

  seek({ start }: Line): void {
    this.#at = start;
  }

  next(): Line | undefined {
    return this.#at < this.#rows.length ? this.#lineAt(this.#at++) : undefined;
  }

  *ahead(): Generator<Line, undefined> {
    for (let at = this.#at; at < this.#rows.length; at++) yield this.#lineAt(at);
  }

  readPlain(_: unknown, filling: Filling): void {
    const { values, rowNumbers } = filling;
    for (; filling.row < rowNumbers.length; rowNumbers[filling.row++] = ++this.#at) {
      const cells = this.#rows[this.#at];
      if (!cells || cells.length > values.length || this.#merged[this.#at]) return;
      for (let place = 0; place < values.length; place++) {
        const cell = cells[place] ?? Number.NaN;
        if (typeof cell !== "number") return;
        values[place][filling.row] = cell;
      }
    }
  }

  #lineAt(start: number): Line {
    const stored = this.#rows[start] ?? [];
    const cells = Array.from({ length: stored.length && this.#width }, (_, place) => shown(stored[place]));
    const numbers = stored.map((cell) =>
      typeof cell === "string" ? undefined : typeof cell === "number" ? { value: cell } : cell,
    );
    return { number: start + 1, start, text: cells.join("\t"), cells, numbers, merged: this.#merged[start] };
  }
}
