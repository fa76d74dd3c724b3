import type { Channel } from "../../analysis/signal/channel.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import { readPlainRows } from "../text/plain-rows.ts";
import { layoutOfSamples } from "./sample-layout.ts";

const NEWLINE = 0x0a;

export interface StoredSamples extends Batch {
  /** Whole lines that are not a sample, as after a power cut or an edit. They are left out. */
  damagedLines: number;
}

/**
 * Every whole line of a sample file in UTF-8, as it was written or as a spreadsheet saved it again. A line without its
 * line break may be cut short, so it is not read.
 */
export function readSamples(file: Buffer, channels: Channel[]): StoredSamples {
  const { body, shape, width, places } = layoutOfSamples(file, channels);
  const end = body.lastIndexOf(NEWLINE) + 1;
  const position = { at: 0, row: 0 };
  const lines = countLines(body);
  const unused = new Float64Array(width > places.length || places.includes(-1) ? lines : 0).fill(Number.NaN);
  const cells = Array.from({ length: width }, (_, place) =>
    places.includes(place) ? new Float64Array(lines) : unused,
  );
  while (position.at < end) {
    const { row } = position;
    readPlainRows(body, end, shape, cells, position);
    if (position.row === row) position.at = body.indexOf(NEWLINE, position.at) + 1;
  }
  const read = places.map((place) => (cells[place] ?? unused).subarray(0, position.row));
  const kept = soundRows(read[0], read[1]);
  const [timeS, ...columns] = kept ? read.map((column) => Float64Array.from(kept, (row) => column[row])) : read;
  return { timeS, columns, damagedLines: lines - timeS.length };
}

export function countLines(bytes: Buffer): number {
  let lines = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] === NEWLINE) lines++;
  return lines;
}

/**
 * The most rows that have a time and a reading, and whose time never goes back, so that a time far ahead costs its own
 * row only; null if that is all.
 */
function soundRows(timeS: Float64Array, readings: Float64Array): number[] | null {
  const rows = timeS.length;
  const isWhole = (row: number): boolean => !Number.isNaN(timeS[row] + readings[row]);
  let first = 0;
  while (first < rows && isWhole(first) && (first === 0 || timeS[first] >= timeS[first - 1])) first++;
  if (first === rows) return null;
  // Patience sorting from the end: `latestS[n]` is the latest time at which a chain of n + 1 rows can begin.
  const latestS: number[] = [];
  const followers = new Uint32Array(rows);
  for (let row = rows - 1; row >= 0; row--) {
    if (!isWhole(row)) continue;
    let [low, high] = [0, latestS.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (latestS[middle] >= timeS[row]) low = middle + 1;
      else high = middle;
    }
    latestS[low] = timeS[row];
    followers[row] = low;
  }
  const kept: number[] = [];
  for (let row = 0, lastS = Number.NEGATIVE_INFINITY; row < rows; row++) {
    if (!isWhole(row) || timeS[row] < lastS) continue;
    if (followers[row] === latestS.length - kept.length - 1) kept.push(row);
    // Of two last rows, the one that is not far ahead is the right one.
    else if (kept.length === latestS.length) kept[kept.length - 1] = row;
    else continue;
    if (kept.length < latestS.length) lastS = timeS[row];
  }
  return kept;
}
