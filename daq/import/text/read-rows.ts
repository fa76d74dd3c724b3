import { InputError } from "../../../analysis/quantities/input-error.ts";
import { isNameOf } from "../../../analysis/quantities/meaning.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { counted } from "../../../analysis/quantities/numbers.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { factorBetween, sizeIn } from "../../../analysis/quantities/units.ts";
import { sameFor } from "../../../analysis/quantities/wording.ts";
import { type DecimalMark, readCellNumber } from "../../text/cell-number.ts";
import { clockReader, isClock } from "../../text/clock.ts";
import { DecimalMarks } from "../../text/decimal-marks.ts";
import type { CellReader, Position, RowShape } from "../../text/plain-rows.ts";
import type { Choices } from "../recipe/choices.ts";
import {
  columnsUnder,
  type FileColumn,
  type FileTable,
  MAX_TABLE_ROWS,
  type Purpose,
  tooManyRowsError,
} from "../table/file-table.ts";
import { headOf, isComment, type Line, type LineSource, linesOf } from "../table/lines.ts";
import { settingsIn } from "./find-settings.ts";
import { COMMA_ADVICE, type Layout, noNumbersError } from "./layout.ts";
import { cellsIn, isValue, splitCells } from "./split-cells.ts";
import { TableBreaks } from "./table-breaks.ts";
import { isLabel } from "./table-rows.ts";
import { longestLine } from "./text-lines.ts";

/** The first rows take the careful path, which sees what decimal marks they use. */
const CAREFUL_ROWS = 100;
const ROWS_COMPARED = 30;
/** As many as a file of the largest size can fill. */
const MAX_CELLS = 2 ** 28;
const [FIRST_LETTER, MINUS_SIGN_LEAD] = Buffer.from("A−");

/** The rows from the layout's first on. Plain ones are read many at a time, and any other cell by cell. */
export function readRows(source: LineSource, layout: Layout, purpose: Purpose, choices: Choices): FileTable {
  const { separator, fewestCells, headings } = layout;
  const rows = new Rows(source, layout, purpose, choices.given.decimal ?? layout.decimalMark);
  const shape: RowShape = { separator, decimalMark: null, fewestCells, longestLine: longestLine(headings.length) };
  const { position } = rows;
  for (let { number } = layout.first; position.at < source.size; ) {
    const from = position.row;
    if (purpose === "table" && from > MAX_TABLE_ROWS) throw tooManyRowsError();
    rows.makeRoom();
    if (from === CAREFUL_ROWS && purpose === "trace") shape.cellReaders = rows.traceCellReaders();
    if (from >= CAREFUL_ROWS && !rows.breaks.isApart) {
      shape.decimalMark = rows.marks.known;
      source.readPlain(shape, rows.values, position);
      number = countOn(rows.rowNumbers, from, position.row, number);
    }
    if (position.row > from) continue;
    const line = source.lineAt(position.at, number++);
    position.at = line.next;
    rows.add(line);
  }
  if (position.row === 0) throw noNumbersError();
  const table = rows.finish(() => choices.recalled("decimal"));
  choices.found.decimal = table.decimalMark ?? undefined;
  return table;
}

function countOn(rowNumbers: Uint32Array, from: number, to: number, first: number): number {
  for (let row = from; row < to; row++) rowNumbers[row] = first + row - from;
  return first + to - from;
}

/** The columns of clock times, going by the next rows. */
function clockPlacesIn(source: LineSource, { first, separator, headings }: Layout): number[] {
  const lines = headOf(linesOf(source, first.at), 1, 20).filter(({ text }) => /\d/.test(text) && !isComment(text));
  const rows = lines.map((line) => cellsIn(line, separator));
  return [...headings.keys()].filter(
    (place) => 2 * rows.filter((row) => isClock(row[place] ?? "")).length > rows.length,
  );
}

/**
 * Whether a last line with no line break was cut short: it lacks cells, or its last number is shorter than in any of
 * the rows before it. A short table is typed by hand, and may well end in a round number.
 */
function isTorn(cells: string[], before: string[], { separator, fewestCells }: Layout): boolean {
  if (before.length < 2) return false;
  if (cells.length < fewestCells) return true;
  const last = cells[cells.length - 1];
  const above = before.map((text) => splitCells(text, separator)[cells.length - 1] ?? "");
  if (!/^"?[-+\d.,eE]*$/.test(last)) return false;
  const isShorter = (size: (cell: string) => number): boolean => above.every((cell) => size(cell) > size(last));
  const fewerDecimals = isShorter((cell) => cell.match(/[.,].*/)?.[0].length ?? 0);
  return before.length === ROWS_COMPARED && (fewerDecimals || isShorter((cell) => cell.replace(/^[+-]/, "").length));
}

/** Lines with one kind of fault: the first, and how many. */
interface Faults {
  line: Line;
  cells: number;
  count: number;
}

class Rows {
  readonly position: Position;
  readonly marks: DecimalMarks;
  readonly breaks: TableBreaks;
  values: Float64Array[];
  rowNumbers = new Uint32Array(0);
  readonly #purpose: Purpose;
  readonly #sideSettings: Setting[] = [];
  readonly #source: LineSource;
  readonly #layout: Layout;
  readonly #columns: FileColumn[];
  readonly #clocks: (ReturnType<typeof clockReader> | undefined)[];
  readonly #faults: { long?: Faults; short?: Faults; torn?: Faults } = {};

  constructor(source: LineSource, layout: Layout, purpose: Purpose, decimalMark: DecimalMark | undefined) {
    const { headings } = layout;
    const clockPlaces = purpose === "trace" ? clockPlacesIn(source, layout) : [];
    this.#source = source;
    this.#layout = layout;
    this.#columns = columnsUnder(headings).map((column) => ({
      ...column,
      isClock: clockPlaces.includes(column.place),
    }));
    this.breaks = new TableBreaks(source, layout, purpose, (place) =>
      this.values[place].subarray(Math.max(0, this.position.row - 10), this.position.row),
    );
    this.#purpose = purpose;
    this.position = { at: layout.first.at, row: 0 };
    this.#clocks = this.#columns.map(({ isClock }) => (isClock ? clockReader() : undefined));
    this.values = this.#columns.map(({ values }) => values);
    this.marks = new DecimalMarks(headings.length, decimalMark);
  }

  /** Sizes the columns from the rows so far. Room that is never filled costs no memory. */
  makeRoom(): void {
    const { at, row } = this.position;
    if (row < this.rowNumbers.length) return;
    const most = Math.floor(MAX_CELLS / this.values.length);
    if (row >= most)
      throw new InputError(`It has more than ${MAX_CELLS} cells. Remove the columns that are not needed.`);
    const expected = row && (row * this.#source.size) / (at - this.#layout.first.at);
    const capacity = Math.min(
      this.#purpose === "table" ? MAX_TABLE_ROWS + 1 : most,
      Math.ceil(1.25 * Math.max(expected, row)) + 1024,
    );
    const grown = <Values extends Float64Array | Uint32Array>(old: Values, larger: Values): Values => {
      larger.set(old);
      return larger;
    };
    this.values = this.values.map((old) => grown(old, new Float64Array(capacity)));
    this.rowNumbers = grown(this.rowNumbers, new Uint32Array(capacity));
  }

  /** Keeps a row plain in spite of its clock time, or of words that a trace has no use for. */
  traceCellReaders(): RowShape["cellReaders"] {
    const { bytes } = this.#source;
    if (!bytes) return undefined;
    const readers = this.#columns.map(({ name, texts }, place): CellReader | undefined => {
      const clock = this.#clocks[place];
      if (clock) return (start, end) => clock(bytes.toString("latin1", start, end)) || undefined;
      const words = texts.filter((text) => text && !sizeIn("torque", text));
      if (words.length < CAREFUL_ROWS || isNameOf("unit", name)) return undefined;
      return (start, end) =>
        start === end || (bytes[start] >= FIRST_LETTER && bytes[start] !== MINUS_SIGN_LEAD) ? Number.NaN : undefined;
    });
    return readers.some(Boolean) ? readers : undefined;
  }

  add(line: Line): void {
    const layout = this.#layout;
    if (isComment(line.text)) return;
    const cells = this.#withoutSideSetting(cellsIn(line, layout.separator));
    const filled = cells.findLastIndex(Boolean) + 1;
    if (filled === 0) {
      this.breaks.blank(line, this.position.row);
      return;
    }
    const numbers = cells.map((cell, place) => {
      const stored = line.numbers?.[place];
      const seconds = this.#clocks[place]?.(stored?.isClock ? stored.value : cell);
      if (seconds === undefined)
        return stored?.isClock ? undefined : (stored ?? this.marks.allowed(readCellNumber(cell)));
      return Number.isNaN(seconds) ? undefined : { value: seconds };
    });
    if (!numbers[0] && layout.isHeader(cells, line)) {
      this.breaks.headings(this.position.row);
      return;
    }
    if (this.breaks.leavesOut(line, cells, numbers.some(Boolean), this.position.row)) return;
    const fault = this.#faultOf(line, cells, filled);
    if (fault) {
      this.#faults[fault] ??= { line, cells: fault === "long" ? filled : cells.length, count: 0 };
      this.#faults[fault].count++;
      // Between blanks an empty cell leaves no trace, so the others cannot be placed.
      if (fault !== "short" || layout.separator === " ") return;
    }
    const row = this.position.row++;
    this.rowNumbers[row] = line.number;
    this.#columns.forEach((column, place) => {
      let number = numbers[place];
      if (line.merged?.includes(place)) {
        column.mergedRows ??= [];
        column.mergedRows.push(line.number);
      }
      if (number?.unit) {
        column.unit ??= number.unit;
        const factor = factorBetween(number.unit, column.unit);
        // A mark that may part thousands is settled later, on the value as it was written.
        if (factor !== 1)
          number = factor && !number.ifThousands ? { ...number, value: number.value * factor } : undefined;
      }
      this.values[place][row] = number?.value ?? Number.NaN;
      if (number) this.marks.note(place, row, number);
      else if (cells[place])
        column.texts[row] = cells[place] === column.texts[row - 1] ? column.texts[row - 1] : cells[place];
    });
  }

  /** The first rows of a trace may go on past the last heading, with a label and its value. */
  #withoutSideSetting(cells: string[]): string[] {
    const width = this.#columns.length;
    if (cells.length < width + 2 || this.#purpose !== "trace" || this.position.row >= CAREFUL_ROWS) return cells;
    const [key, ...values] = cells.slice(width).filter(Boolean);
    if (!isLabel(key) || !isValue(cells[0]) || (cells[width] && values.length === 0)) return cells;
    this.#sideSettings.push({ key: key.replace(/\s*[:=]$/, ""), values });
    return cells.slice(0, width);
  }

  #textsBefore({ at }: Line): string[] {
    const text = this.#source.bytes?.toString("utf8", Math.max(this.#layout.first.at, at - (1 << 15)), at) ?? "";
    return text.split(/[\r\n]+/).slice(-1 - ROWS_COMPARED, -1);
  }

  #faultOf(line: Line, cells: string[], filled: number): "long" | "short" | "torn" | null {
    if (filled > this.#columns.length) return "long";
    if (line.isOpen && isTorn(cells, this.#textsBefore(line), this.#layout)) return "torn";
    return cells.length < this.#layout.fewestCells ? "short" : null;
  }

  finish(recalledMark: () => DecimalMark | undefined): FileTable {
    const { row: rows } = this.position;
    const columns = this.#columns.map((column, place) => ({ ...column, values: this.values[place].subarray(0, rows) }));
    const warnings = [...this.#layout.warnings, ...this.#describeFaults(), ...this.breaks.warnings()];
    const { settings: above = [], separator, lacksName } = this.#layout;
    const settings = [...above, ...this.#sideSettings, ...settingsIn(this.breaks.lines, separator, columns.length)];
    const table = { columns, rowNumbers: this.rowNumbers.subarray(0, rows), simulated: false, warnings };
    // Semicolons are used where the comma is the decimal mark, and instruments do not part thousands.
    this.marks.settle(table, separator === ";" ? "," : this.#purpose === "trace" ? ".," : ".", recalledMark);
    const isUsed = ({ isNamed, texts, values }: FileColumn): boolean =>
      isNamed || texts.length > 0 || values.some((value) => !Number.isNaN(value));
    return {
      ...table,
      columns: columns.filter(isUsed),
      settings,
      notes: [...(this.#layout.notes ?? []), ...this.breaks.lines.map(({ text }) => text.slice(0, 300))],
      lacksName,
      decimalMark: this.marks.known ?? (this.#layout.first.cells ? "." : null),
      parts: this.breaks.parts(rows),
    };
  }

  /** A long log may have a few garbled lines. Any more rows with too many cells mean that the columns are not understood. */
  #describeFaults(): Notice[] {
    const { long, short, torn } = this.#faults;
    const { separator, fewestCells } = this.#layout;
    const quoted = ({ line }: Faults): string => `Row ${line.number}, "${line.text.trim().slice(0, 60)}",`;

    const tooMany = long && `${quoted(long)} has ${long.cells} cells for ${counted(this.#columns.length, "column")}`;
    if (long && long.count > this.position.row / 100) {
      throw new InputError(
        `${tooMany}. ${separator === "," ? COMMA_ADVICE : "Give each column a name, or remove the extra cells."}`,
        { field: separator === "," ? "separator" : "headerRow" },
      );
    }

    return [
      long && notice("row-long", `${tooMany}. It was left out.${sameFor(long.count - 1)}`),
      short &&
        notice(
          "row-short",
          (separator === " "
            ? `${quoted(short)} has ${short.cells} of ${fewestCells} cells, and was left out.`
            : `${quoted(short)} has ${short.cells} of ${fewestCells} cells, and its last cells were taken as empty.`) +
            sameFor(short.count - 1),
        ),
      torn && notice("row-torn", `${quoted(torn)} is the last and looks cut short, so it was left out.`),
    ].filter((warning) => warning !== undefined);
  }
}
