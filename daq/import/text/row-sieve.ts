import { looksLikeUnit } from "../../../analysis/quantities/headings.ts";
import { refuseAt } from "../../../analysis/quantities/input-error.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import type { Setting, TablePart } from "../../../analysis/quantities/table.ts";
import { andMoreRows } from "../../../analysis/quantities/wording.ts";
import { counted, joined, msg, type Words } from "../../../analysis/wording/message.ts";
import { type CellNumber, readCellNumber } from "../../text/cell-number.ts";
import type { Position } from "../../text/plain-rows.ts";
import type { FileTable, Purpose } from "../table/file-table.ts";
import { type Line, type LineSource, linesOf, notesIn } from "../table/lines.ts";
import { namesQuantities } from "./find-headings.ts";
import { bareKey, settingsIn } from "./find-settings.ts";
import { COMMA_ADVICE, type Layout } from "./layout.ts";
import { cellsIn, isLabel, isValue, splitCells, widthOf } from "./split-cells.ts";

const MOST_LINES = 100;
const MOST_TITLE_LINES = 4;
const ROWS_COMPARED = 30;
const TOTAL = /^(mean|average|avg|(grand )?total|sum|среднее|средно|сума|сумма|итого|всего|общо)$/i;
/** These may also be the levels of a factor. */
const SUMMARY = /^(min(imum)?|max(imum)?|std\.? ?(dev\.?)?|sd|slope|intercept|r[2²]|средн\S*)$/i;

/** A table as far as it has been read. Its arrays have room for more. */
export interface OpenTable extends Pick<FileTable, "columns"> {
  source: LineSource;
  layout: Layout;
  purpose: Purpose;
  position: Position;
  rowNumbers: Uint32Array;
}

/** Undefined for a cell that is no number. */
export type RowNumber = CellNumber | undefined;

/** A note is one line. An aside lasts until the table's rows come back, and another table until its headings do. */
type BreakKind = "note" | "aside" | "table";

type FaultCode = "row-not-data" | "rows-apart" | "row-long" | "row-torn" | "row-short";
/** The first row that has it, with its number of cells, and the count of all. */
type Fault = { line: Line; cells: number; count: number };

/** Tells a table's rows from what lies among them: notes, the titles of blocks, a legend, another table, garbled lines. */
export class RowSieve {
  readonly #table: OpenTable;
  /** The first lines that were left out, which may hold settings. */
  readonly #lines: Line[] = [];
  readonly #sideSettings: Setting[] = [];
  readonly #parts: TablePart[];
  readonly #faults = new Map<FaultCode, Fault>();
  /** The lines since the latest row. `title` is their first cell, unless any of them looks like a row. */
  #break: { first: Line; count: number; row: number; kind: BreakKind; title?: string } | undefined;
  /** The index of the row that follows the latest blank line, note or headings. */
  #breakAt = -1;
  /** The number of the line where a block's headings are known to come. */
  #titleUntil = 0;

  constructor(table: OpenTable) {
    this.#table = table;
    this.#parts = [{ title: table.layout.title ?? "", fromRow: 0 }];
  }

  /** While this holds, even a row of plain numbers must be judged. */
  get isApart(): boolean {
    return this.#titleUntil > 0 || (this.#break?.kind ?? "note") !== "note";
  }

  /** The first rows of a trace may go on past the last heading, with a label and its value. */
  withoutSideSetting(cells: string[]): string[] {
    const { columns, purpose, position } = this.#table;
    if (cells.length < columns.length + 2 || purpose !== "trace" || position.row >= MOST_LINES) return cells;
    const [key, ...values] = cells.slice(columns.length).filter(Boolean);
    if (!isLabel(key) || !isValue(cells[0]) || (cells[columns.length] && values.length === 0)) return cells;
    this.#sideSettings.push({ key: bareKey(key), values });
    return cells.slice(0, columns.length);
  }

  admits(line: Line, cells: string[], numbers: RowNumber[]): boolean {
    if (!cells.some(Boolean)) this.#blank(line);
    else if (!numbers[0] && this.#table.layout.isHeader(cells, line)) this.#headings();
    else if (!this.#isBreak(line, cells, numbers.some(Boolean))) return this.#fits(line, cells);
    this.#breakAt = this.#table.position.row;
    return false;
  }

  /** A few lines between a blank one and the headings belong to the next block, though they may be all numbers. */
  #blank({ next, number }: Line): void {
    const { purpose, position, source, layout } = this.#table;
    if (purpose !== "trace" || position.row - this.#breakAt <= MOST_TITLE_LINES + 1) return;
    for (const ahead of linesOf(source, next, number + 1)) {
      if (ahead.number > number + MOST_TITLE_LINES + 1) return;
      const cells = cellsIn(ahead, layout.separator);
      if (isValue(cells[0]) || !cells.some(Boolean) || !layout.isHeader(cells, ahead)) continue;
      this.#titleUntil = ahead.number;
      return;
    }
  }

  /** The headings have come again, so the lines just before them were a block's title. */
  #headings(): void {
    const { row } = this.#table.position;
    const title = this.#break?.row === row ? this.#break.title : undefined;
    if (title === undefined) this.#endBreak();
    this.#break = undefined;
    this.#titleUntil = 0;
    if (this.#parts.at(-1)?.fromRow !== row) this.#parts.push({ title: title ?? "", fromRow: row });
  }

  #isBreak(line: Line, cells: string[], hasNumber: boolean): boolean {
    const { layout, position } = this.#table;
    const before = this.#break?.kind ?? "note";
    const isTitle = line.number < this.#titleUntil && before === "note" && isWhole(cells, layout);
    const kind = isTitle ? "note" : this.#breakKindOf(line, cells, hasNumber);
    const isRow = !kind && (before === "note" || isWhole(cells, layout));
    if (isRow && before !== "table") {
      this.#endBreak();
      return false;
    }
    if (this.#break?.row !== position.row) this.#endBreak();
    this.#break ??= { first: line, count: 0, row: position.row, kind: "note", title: cells.find(Boolean) };
    this.#break.count++;
    if (kind && kind !== "note" && before !== "table") this.#break.kind = kind;
    if (isRow || isTitle) this.#break.title = undefined;
    if (!isRow && this.#lines.length < MOST_LINES) this.#lines.push(line);
    return true;
  }

  #breakKindOf(line: Line, cells: string[], hasNumber: boolean): BreakKind | undefined {
    const { layout, purpose, position, source, columns } = this.#table;
    const isAfterBreak = this.#breakAt === position.row;
    const { valuePlaces = [], headings, separator } = layout;
    const [filled, isFirst, isWide] = [widthOf(cells), position.row === 0, headings.length > 1];
    const below = (): string[] =>
      line.next < source.size ? cellsIn(source.lineAt(line.next, line.number + 1), separator) : [];
    if (/:$/.test(cells[0]) || (!hasNumber && isWide && cells.filter(Boolean).length === 1)) return "note";
    // In a first column of words, the label of a last row of totals stands where a level would.
    const isTotal = TOTAL.test(cells[0]) && !isFirst && !columns[0].texts.includes(cells[0]);
    if (isTotal && !valuePlaces.includes(0) && endsBefore(below(), layout)) return "table";
    const labels = valuePlaces.filter((place) => isLabel(cells[place]));
    const isWords = !hasNumber && labels.length >= 2;
    if (isWords && !isFirst) {
      const names = cells.filter((cell) => cell && (namesQuantities([cell]) || looksLikeUnit(cell)));
      if (names.length >= Math.max(2, filled / 2)) return "table";
      if (isAfterBreak && (purpose === "table" || startsAgain(this.#table, below()))) return "table";
    }
    if (!hasNumber && isWide && filled > headings.length) return "note";
    if (labels.length === 0 || (isFirst && purpose === "table")) return undefined;
    if (filled > headings.length && (labels[0] === 0 || !valuePlaces.some((place) => isValue(cells[place]))))
      return "aside";
    const leadsWithLabel = labels[0] === valuePlaces[0] || 2 * labels.length > valuePlaces.length;
    const endsTable = (isSummary(cells[labels[0]]) || isWords) && endsBefore(below(), layout);
    return !isFirst && ((isAfterBreak && leadsWithLabel && isWide) || endsTable) ? "aside" : undefined;
  }

  #endBreak(): void {
    if (!this.#break) return;
    const { first, kind, count } = this.#break;
    this.#fault(kind === "note" || count === 1 ? "row-not-data" : "rows-apart", first, 0, count);
    this.#break = undefined;
  }

  #fits(line: Line, cells: string[]): boolean {
    const { separator, fewestCells, headings } = this.#table.layout;
    const isLong = widthOf(cells) > headings.length;
    const isCutShort = !isLong && line.isOpen && isTorn(this.#table, line, cells);
    if (isLong || isCutShort) this.#fault(isLong ? "row-long" : "row-torn", line, widthOf(cells));
    if (isLong || isCutShort || cells.length >= fewestCells) return !isLong && !isCutShort;
    this.#fault("row-short", line, cells.length);
    // Between blanks an empty cell leaves no trace, so the others cannot be placed.
    return separator !== " ";
  }

  #fault(code: FaultCode, line: Line, cells: number, count: number = 1): void {
    const earlier = this.#faults.get(code);
    if (earlier) earlier.count += count;
    else this.#faults.set(code, { line, cells, count });
  }

  /** All that was found beside the rows. */
  finish(): Pick<FileTable, "warnings" | "settings" | "notes" | "parts"> {
    this.#endBreak();
    const { layout, position, columns } = this.#table;
    const { separator, warnings, settings = [], notes = [] } = layout;
    const long = this.#faults.get("row-long");
    // A long log may have a few garbled lines. Any more mean that the columns are not understood.
    if (long && long.count > position.row / 100) {
      const advice = separator === "," ? COMMA_ADVICE : msg`Give each column a name, or remove the extra cells.`;
      const field = separator === "," ? "separator" : "headerRow";
      refuseAt(field, joined([faultText("row-long", long, layout), advice]));
    }
    const faults = Array.from(this.#faults, ([code, fault]) => {
      const text = joined([faultText(code, fault, layout), code === "row-long" && msg`It was left out. @@ a row`]);
      return notice(code, andMoreRows(text, fault.count - 1));
    });
    const parts = this.#parts.filter(({ fromRow }) => fromRow < position.row);
    return {
      warnings: [...warnings, ...faults],
      settings: [...settings, ...this.#sideSettings, ...settingsIn(this.#lines, separator, columns.length)],
      notes: [...notes, ...notesIn(this.#lines)],
      parts: parts.length > 1 ? parts : undefined,
    };
  }
}

function faultText(code: FaultCode, { line, cells }: Fault, { headings, fewestCells, separator }: Layout): Words {
  const [row, text] = [line.number, line.text.trim().slice(0, 60)];
  const outcome = separator === " " ? msg`It was left out. @@ a row` : msg`Its last cells were taken as empty.`;
  return {
    "row-not-data": msg`Row ${row}, "${text}", is not a row of the table, and was left out.`,
    "rows-apart": msg`Row ${row}, "${text}", begins a legend or another table, and was left out.`,
    "row-long": msg`Row ${row}, "${text}", has ${cells} cells for ${counted(headings.length, "column")}.`,
    "row-torn": msg`Row ${row}, "${text}", is the last and looks cut short, so it was left out.`,
    "row-short": msg`Row ${row}, "${text}", has ${cells} of ${fewestCells} cells. ${outcome}`,
  }[code];
}

function isWhole(cells: string[], { valuePlaces = [] }: Layout): boolean {
  const values = valuePlaces.filter((place) => isValue(cells[place]));
  return 2 * values.length > valuePlaces.length && !valuePlaces.some((place) => isLabel(cells[place]));
}

const isSummary = (cell: string): boolean => TOTAL.test(cell) || SUMMARY.test(cell);
const endsBefore = (cells: string[], layout: Layout): boolean => !isWhole(cells, layout) || isSummary(cells[0]);

/** Whether the first column, which has been rising, goes back in these cells. */
function startsAgain({ layout, columns, position: { row } }: OpenTable, cells: string[]): boolean {
  const [place = 0] = layout.valuePlaces ?? [];
  const latest = columns[place].values.subarray(Math.max(0, row - 10), row);
  const next = readCellNumber(cells[place] ?? "")?.value ?? Number.NaN;
  return latest.every((value, index) => index === 0 || value > latest[index - 1]) && next < latest[0];
}

/**
 * Whether a last line with no line break was cut short: it lacks cells, or its last number is shorter than in any of
 * the rows before it. A short table is typed by hand, and may well end in a round number.
 */
function isTorn({ source, layout, position }: OpenTable, { at }: Line, cells: string[]): boolean {
  const before = (source.textBefore?.(at) ?? "").split(/[\r\n]+/).slice(-1 - Math.min(position.row, ROWS_COMPARED), -1);
  if (cells.length < layout.fewestCells) return before.length >= 2;
  const last = cells[cells.length - 1];
  if (before.length < ROWS_COMPARED || !/^"?[-+\d.,eE]*$/.test(last)) return false;
  const above = before.map((each) => splitCells(each, layout.separator)[cells.length - 1] ?? "");
  const isShorter = (size: (cell: string) => number): boolean => above.every((cell) => size(cell) > size(last));
  return (
    isShorter((cell) => cell.match(/[.,].*/)?.[0].length ?? 0) || isShorter((cell) => cell.replace(/^[+-]/, "").length)
  );
}
