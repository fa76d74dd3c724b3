// The order of cutting, and the blocks that it falls into.

import { columnQuantity, nameWithoutUnit } from "../../quantities/headings.ts";
import { wordsIn } from "../../quantities/meaning.ts";
import { type Column, cellsOf, type Table } from "../../quantities/table.ts";

const START = /^(start(ed)?( at| time)?|date( (and )?time)?|time ?stamp|начало|дата( и (час|время))?)$/;
const CLOCK = /^(?:(\d{1,4})[-./](\d\d?)[-./](\d{1,4})\D+)?(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)?/i;
/** A package's standard order is that of the plan, and not of the cuts. */
const STANDARD = /^st(d|andard)/i;

/** Each cell's time in ms, or NaN. 01/02 may be either way round; the reading that keeps the cuts closest is taken. */
function startTimesOf(column: Column): number[] {
  const cells = cellsOf(column).map((cell) => CLOCK.exec(cell));
  const readings = ["ymd", "dmy", "mdy"].map((order) =>
    cells.map((parts) => {
      if (!parts) return Number.NaN;
      const [year, month, day] = [..."ymd"].map((letter) => Number(parts[1 + order.indexOf(letter)] ?? 1));
      const hour = parts[7] ? (Number(parts[4]) % 12) + (/p/i.test(parts[7]) ? 12 : 0) : Number(parts[4]);
      const time = Date.UTC(year, month - 1, day, hour, Number(parts[5]), 0, 1000 * Number(parts[6] ?? 0));
      return month > 12 || day > 31 ? Number.NaN : time;
    }),
  );
  const known = (times: number[]): number[] => times.filter(Number.isFinite);
  const span = (times: number[]): number => Math.max(...known(times)) - Math.min(...known(times));
  return readings.sort((first, second) => known(second).length - known(first).length || span(first) - span(second))[0];
}

export function holdsStartTimes(column: Column): boolean {
  const isClock = CLOCK.test(column.texts.find(Boolean) ?? "");
  const name = wordsIn(nameWithoutUnit(column));
  return isClock ? START.test(name) || columnQuantity(column) === "time" : START.test(name) && /^start/.test(name);
}

/**
 * The table's rows in the order of cutting: by the first of `orders`, then by the next, then as they stand. A column
 * counts only if it places every row that `isMeasured`.
 */
export function rowsAsCut(
  table: Table,
  orders: Column[],
  isMeasured: (index: number) => boolean,
): { indices: number[]; column: string | null } {
  const keys = orders
    .map((column) => ({
      name: column.name,
      places: column.texts.some(Boolean) ? startTimesOf(column) : [...column.values],
    }))
    .filter(
      ({ name, places }) => !STANDARD.test(name) && places.every((at, row) => !Number.isNaN(at) || !isMeasured(row)),
    );
  const indices = keys.reduceRight(
    (sorted, { places }) => {
      const at = (row: number): number => (Number.isNaN(places[row]) ? Number.MAX_VALUE : places[row]);
      return sorted.toSorted((first, second) => at(first) - at(second));
    },
    Array.from(table.rowNumbers, (_, index) => index),
  );
  return { indices, column: keys[0]?.name ?? null };
}

/**
 * A block is a stretch of cuts at one level of the `compared` column. A column that changes no more often than that one
 * ends a block too; any other varies within the blocks. With none compared, every change ends a block.
 */
export function blocksOfCuts(indices: number[], columns: unknown[][], compared?: unknown[]): number[][] {
  const changesAt = (column: unknown[], at: number): boolean =>
    at > 0 && column[indices[at]] !== column[indices[at - 1]];
  const changes = (column: unknown[]): number => indices.filter((_, at) => changesAt(column, at)).length;
  const outer = columns.filter((column) => !compared || changes(column) <= changes(compared));
  const blocks: number[][] = [];
  for (const [at, index] of indices.entries()) {
    if (at === 0 || outer.some((column) => changesAt(column, at))) blocks.push([]);
    blocks[blocks.length - 1].push(index);
  }
  return blocks;
}
