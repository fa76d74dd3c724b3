import { looksLikeUnit } from "../../../analysis/quantities/headings.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import type { TablePart } from "../../../analysis/quantities/table.ts";
import { sameFor } from "../../../analysis/quantities/wording.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import type { Purpose } from "../table/file-table.ts";
import { type Line, type LineSource, linesOf } from "../table/lines.ts";
import { isTelling } from "./find-headings.ts";
import type { Layout } from "./layout.ts";
import { cellsIn, isValue } from "./split-cells.ts";
import { isLabel, widthOf } from "./table-rows.ts";

const MOST_LINES = 100;
const MOST_TITLE_LINES = 4;
const SUMMARY =
  /^(mean|average|avg|sum|total|min(imum)?|max(imum)?|std\.? ?(dev\.?)?|sd|slope|intercept|r[2²]|средн\S*|сума|сумма|итого|общо)$/i;

/** Lines in a row that are no part of the table. */
interface Stretch {
  first: Line;
  last: Line;
  title: string;
  count: number;
  /** The index of the table's next row. */
  row: number;
  /** A note is one line. An aside lasts until the table's rows come back, and another table until its headings do. */
  kind: "note" | "aside" | "table";
  /** Whether any of it looks like the table's own rows. */
  holdsRows: boolean;
}

/** Tells a table's rows from what lies between and below them: notes, the titles of blocks, a legend, another table. */
export class TableBreaks {
  /** The first lines that were left out, which may hold settings. */
  readonly lines: Line[] = [];
  readonly #source: LineSource;
  readonly #layout: Layout;
  readonly #purpose: Purpose;
  readonly #latestValues: (place: number) => Float64Array;
  readonly #parts: TablePart[];
  /** Of each kind the first that was left out, with the count of all such lines. */
  readonly #leftOut = new Map<boolean, Stretch>();
  #open: Stretch | undefined;
  /** The index of the row that follows the latest blank line, note or headings. */
  #breakAt = -1;
  /** The number of the line where a block's headings are known to come. */
  #titleUntil = 0;

  constructor(source: LineSource, layout: Layout, purpose: Purpose, latestValues: (place: number) => Float64Array) {
    this.#latestValues = latestValues;
    this.#source = source;
    this.#layout = layout;
    this.#purpose = purpose;
    this.#parts = [{ title: layout.title ?? "", fromRow: 0 }];
  }

  /** While this holds, even a row of plain numbers must be judged. */
  get isApart(): boolean {
    return this.#titleUntil > 0 || this.#isAside;
  }

  get #isAside(): boolean {
    return this.#open !== undefined && this.#open.kind !== "note";
  }

  /** A few lines between a blank one and the headings belong to the next block, though they may be all numbers. */
  blank(line: Line, row: number): void {
    const endsBlock = this.#purpose === "trace" && row - this.#breakAt > MOST_TITLE_LINES + 1;
    this.#breakAt = row;
    for (const ahead of endsBlock ? linesOf(this.#source, line.next, line.number + 1) : []) {
      if (ahead.number > line.number + MOST_TITLE_LINES + 1) return;
      const cells = cellsIn(ahead, this.#layout.separator);
      if (!isValue(cells[0] ?? "") && cells.some(Boolean) && this.#layout.isHeader(cells, ahead)) {
        this.#titleUntil = ahead.number;
        return;
      }
    }
  }

  /** The headings have come again, so the lines just before them were a block's title. */
  headings(row: number): void {
    const title = this.#open?.row === row && !this.#open.holdsRows ? this.#open.title : undefined;
    if (title === undefined) this.#close();
    this.#open = undefined;
    this.#breakAt = row;
    this.#titleUntil = 0;
    if (this.#parts.at(-1)?.fromRow !== row) this.#parts.push({ title: title ?? "", fromRow: row });
  }

  leavesOut(line: Line, cells: string[], hasNumber: boolean, row: number): boolean {
    const isAside = this.#isAside;
    const isTitle = line.number < this.#titleUntil && !isAside && this.#isWhole(cells);
    const kind = isTitle ? "note" : this.#kindOf(line, cells, hasNumber, row);
    const isRow = isAside && !kind && this.#isWhole(cells);
    if ((!kind && !isAside) || (isRow && this.#open?.kind === "aside")) {
      this.#close();
      return false;
    }
    if (this.#open?.row !== row) this.#close();
    this.#open ??= {
      first: line,
      last: line,
      title: cells.find(Boolean) ?? "",
      count: 0,
      row,
      kind: "note",
      holdsRows: false,
    };
    if (kind && kind !== "note" && this.#open.kind !== "table") this.#open.kind = kind;
    if (!isRow && this.lines.length < MOST_LINES) this.lines.push(line);
    this.#open.last = line;
    this.#open.count++;
    this.#open.holdsRows ||= isRow || isTitle;
    this.#breakAt = row;
    return true;
  }

  #kindOf(line: Line, cells: string[], hasNumber: boolean, row: number): Stretch["kind"] | undefined {
    const { valuePlaces = [], headings } = this.#layout;
    const filled = widthOf(cells);
    if (/:$/.test(cells[0]) || (!hasNumber && headings.length > 1 && filled === 1)) return "note";
    const labels = valuePlaces.filter((place) => isLabel(cells[place]));
    const isAfterBreak = this.#breakAt === row;
    if (!hasNumber && labels.length >= 2 && row > 0) {
      const isNames =
        cells.filter((cell) => cell && (isTelling([cell]) || looksLikeUnit(cell))).length >= Math.max(2, filled / 2);
      if (isNames || (isAfterBreak && (this.#purpose === "table" || this.#startsAgain(line)))) return "table";
    }
    if (!hasNumber && headings.length > 1 && filled > headings.length) return "note";
    const isTitle =
      filled > headings.length && (labels[0] === 0 || !valuePlaces.some((place) => isValue(cells[place] ?? "")));
    if (labels.length > 0 && isTitle && (row > 0 || this.#purpose === "trace")) return "aside";
    if (labels.length === 0 || row === 0) return undefined;
    const leadsWithLabel = labels[0] === valuePlaces[0] || 2 * labels.length > valuePlaces.length;
    if (isAfterBreak && leadsWithLabel && headings.length > 1) return "aside";
    const endsTable = SUMMARY.test(cells[labels[0]]) || (!hasNumber && labels.length >= 2);
    return endsTable && !this.#isWhole(this.#cellsAfter(line)) ? "aside" : undefined;
  }

  /** Whether the first column, which has been rising, goes back after this line. */
  #startsAgain(line: Line): boolean {
    const [place = 0] = this.#layout.valuePlaces ?? [];
    const latest = this.#latestValues(place);
    const next = readCellNumber(this.#cellsAfter(line)[place] ?? "")?.value ?? Number.NaN;
    return latest.every((value, index) => index === 0 || value > latest[index - 1]) && next < latest[0];
  }

  #isWhole(cells: string[]): boolean {
    const { valuePlaces = [] } = this.#layout;
    const values = valuePlaces.filter((place) => isValue(cells[place] ?? ""));
    return 2 * values.length > valuePlaces.length && !valuePlaces.some((place) => isLabel(cells[place]));
  }

  #cellsAfter({ next, number }: Line): string[] {
    const [line] = linesOf(this.#source, next, number + 1);
    return line ? cellsIn(line, this.#layout.separator) : [];
  }

  #close(): void {
    const stretch = this.#open;
    if (!stretch) return;
    const isLong = stretch.kind !== "note" && stretch.count > 1;
    const earlier = this.#leftOut.get(isLong);
    if (earlier) earlier.count += stretch.count;
    else this.#leftOut.set(isLong, stretch);
    this.#open = undefined;
  }

  /** Undefined where the table is all of a piece. */
  parts(rows: number): TablePart[] | undefined {
    const filled = this.#parts.filter(({ fromRow }) => fromRow < rows);
    return filled.length > 1 ? filled : undefined;
  }

  warnings(): Notice[] {
    this.#close();
    return Array.from(this.#leftOut, ([isLong, { first, last, count }]) => {
      const text = first.text.trim().slice(0, 60);
      return isLong
        ? notice(
            "rows-apart",
            `Rows ${first.number} to ${last.number}, from "${text}", are a legend or another table, and were left out (${count} rows in all).`,
          )
        : notice(
            "row-not-data",
            `Row ${first.number}, "${text}", is not a row of the table, and was left out.${sameFor(count - 1)}`,
          );
    });
  }
}
