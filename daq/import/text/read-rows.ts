import { InputError } from "../../../analysis/quantities/input-error.ts";
import { isNameOf } from "../../../analysis/quantities/meaning.ts";
import { factorBetween, sizeIn } from "../../../analysis/quantities/units.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { DecimalMarks, readCellNumber } from "../../text/cell-number.ts";
import { clockReader, isClock } from "../../text/clock.ts";
import { type CellReader, grown, type RowShape } from "../../text/plain-rows.ts";
import type { RecipeChoices } from "../recipe/choices.ts";
import { checkTableRows, columnsUnder, type FileTable, MAX_TABLE_ROWS, type Purpose } from "../table/file-table.ts";
import { headOf, isComment, type Line, type LineSource, linesOf, mayBeData, type SheetNumber } from "../table/lines.ts";
import { type Layout, noNumbersError } from "./layout.ts";
import { type OpenTable, type RowNumber, RowSieve } from "./row-sieve.ts";
import { cellsIn } from "./split-cells.ts";
import { longestLine } from "./text-lines.ts";

/** The first rows take the careful path, which sees what decimal marks they use. */
const CAREFUL_ROWS = 100;
/** As many as a file of the largest size can fill. */
const MAX_CELLS = 2 ** 28;
const [FIRST_LETTER, MINUS_SIGN_LEAD] = Buffer.from("A−");

type Clock = ReturnType<typeof clockReader> | undefined;

/** The rows from the layout's first on. Plain ones are read many at a time, and any other cell by cell. */
export function readRows(source: LineSource, layout: Layout, purpose: Purpose, choices: RecipeChoices): FileTable {
  const { separator, fewestCells, headings, first } = layout;
  const clocks = purpose === "trace" ? clocksIn(source, layout) : [];
  const columns = columnsUnder(headings).map((column) => ({ ...column, isClock: !!clocks[column.place] }));
  const position = { at: first.at, row: 0 };
  const open: OpenTable = { source, layout, purpose, columns, position, rowNumbers: new Uint32Array(0) };
  const sieve = new RowSieve(open);
  const marks = new DecimalMarks(headings.length, choices.given.decimal ?? layout.decimalMark);
  const shape: RowShape = { separator, decimalMark: null, fewestCells, longestLine: longestLine(headings.length) };
  for (let { number } = first, values: Float64Array[] = []; position.at < source.size; ) {
    const from = position.row;
    if (purpose === "table") checkTableRows(from);
    if (from === open.rowNumbers.length) values = makeRoom(open);
    if (from === CAREFUL_ROWS && purpose === "trace") shape.cellReaders = cellReadersFor(open, clocks);
    if (from >= CAREFUL_ROWS && !sieve.isApart) {
      shape.decimalMark = marks.known;
      source.readPlain(shape, values, position);
      number = countOn(open.rowNumbers, from, position.row, number);
    }
    if (position.row > from) continue;
    const line = source.lineAt(position.at, number++);
    position.at = line.next;
    if (isComment(line.text)) continue;
    const cells = sieve.withoutSideSetting(cellsIn(line, separator));
    const numbers = cells.map((cell, place) => numberIn(cell, line.numbers?.[place], clocks[place], marks));
    if (sieve.admits(line, cells, numbers)) addRow(open, line, cells, numbers, marks);
  }
  if (position.row === 0) throw noNumbersError();

  for (const column of columns) column.values = column.values.subarray(0, position.row);
  const table = { ...sieve.finish(), columns, rowNumbers: open.rowNumbers.subarray(0, position.row), simulated: false };
  // Semicolons are used where the comma is the decimal mark, and instruments do not part thousands.
  marks.settle(table, separator === ";" ? "," : purpose === "trace" ? ".," : ".", () => choices.recalled("decimal"));
  const decimalMark = marks.known ?? (first.cells && ".");
  choices.found.decimal = decimalMark;
  const used = columns.filter(
    ({ isNamed, texts, values }) => isNamed || texts.length > 0 || values.some((value) => !Number.isNaN(value)),
  );
  return { ...table, columns: used, lacksName: layout.lacksName, decimalMark };
}

/** Written into the loop that calls it, this makes a long file take a quarter longer. */
function countOn(rowNumbers: Uint32Array, from: number, to: number, first: number): number {
  for (let row = from; row < to; row++) rowNumbers[row] = first + row - from;
  return first + to - from;
}

/** A reader for each column of clock times, going by the first rows. */
function clocksIn(source: LineSource, { first, separator, headings }: Layout): Clock[] {
  const lines = headOf(linesOf(source, first.at), 1, 20).filter(mayBeData);
  const rows = lines.map((line) => cellsIn(line, separator));
  return headings.map((_, place) =>
    2 * rows.filter((row) => isClock(row[place] ?? "")).length > rows.length ? clockReader() : undefined,
  );
}

/** Sizes the columns from the rows so far. Room that is never filled costs no memory. */
function makeRoom(open: OpenTable): Float64Array[] {
  const { columns, position, source, layout, purpose } = open;
  const { at, row } = position;
  const most = purpose === "table" ? MAX_TABLE_ROWS + 1 : Math.floor(MAX_CELLS / columns.length);
  if (row >= most)
    throw new InputError(msg`It has more than ${MAX_CELLS} cells. Remove the columns that are not needed.`);
  const expected = row && (row * source.size) / (at - layout.first.at);
  const capacity = Math.min(most, Math.ceil(1.25 * Math.max(expected, row)) + 1024);
  open.rowNumbers = grown(open.rowNumbers, new Uint32Array(capacity));
  for (const column of columns) column.values = grown(column.values, new Float64Array(capacity));
  return columns.map(({ values }) => values);
}

/** Keeps a row plain in spite of its clock time, or of words that a trace has no use for. */
function cellReadersFor({ columns }: OpenTable, clocks: Clock[]): RowShape["cellReaders"] {
  const readers = columns.map(({ name, texts }, place): CellReader | undefined => {
    const clock = clocks[place];
    if (clock) return (bytes, start, end) => clock(bytes.toString("latin1", start, end)) || undefined;
    const words = texts.filter((text) => text && !sizeIn("torque", text));
    if (words.length < CAREFUL_ROWS || isNameOf("unit", name)) return undefined;
    return (bytes, start, end) =>
      start === end || (bytes[start] >= FIRST_LETTER && bytes[start] !== MINUS_SIGN_LEAD) ? Number.NaN : undefined;
  });
  return readers.some(Boolean) ? readers : undefined;
}

function numberIn(cell: string, stored: SheetNumber | undefined, clock: Clock, marks: DecimalMarks): RowNumber {
  if (!clock) return stored?.isClock ? undefined : (stored ?? marks.allowed(readCellNumber(cell)));
  const value = clock(stored?.isClock ? stored.value : cell);
  return Number.isNaN(value) ? undefined : { value };
}

function addRow(open: OpenTable, line: Line, cells: string[], numbers: RowNumber[], marks: DecimalMarks): void {
  const row = open.position.row++;
  open.rowNumbers[row] = line.number;
  for (const column of open.columns) {
    const { place, values, texts } = column;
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
    values[row] = number?.value ?? Number.NaN;
    if (number) marks.note(place, row, number);
    else if (cells[place]) texts[row] = cells[place] === texts[row - 1] ? texts[row - 1] : cells[place];
  }
}
