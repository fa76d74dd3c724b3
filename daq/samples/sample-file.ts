import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { bisector, descending } from "d3-array";
import { csvText } from "../../analysis/quantities/csv-text.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import { readPlainRows } from "../text/plain-rows.ts";

const HEAD_BYTES = 1 << 16;
const MOST_COLUMNS = 256;
const [NEWLINE, RETURN, QUOTE] = Buffer.from('\n\r"');
const placeAmongFalling = bisector(descending).right;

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
    followers[row] = placeAmongFalling(latestS, timeS[row]);
    latestS[followers[row]] = timeS[row];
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

export function sampleHeader(channels: Channel[]): string {
  return `${["time_s", ...channels.map(({ name }) => csvText(name))].join(",")}\n`;
}

/** Finds a run's own columns again, whatever separator, decimal mark and further columns an editor has given the file. */
function layoutOfSamples(file: Buffer, channels: Channel[]) {
  let bytes = file.includes(NEWLINE) ? file : Buffer.from(file.map((byte) => (byte === RETURN ? NEWLINE : byte)));
  // Where the list separator is not a comma, Excel takes each line for one text, and quotes it.
  if (legacyHookDecode(bytes.subarray(0, 12)).startsWith('"time_s,'))
    bytes = Buffer.from(bytes.filter((byte) => byte !== QUOTE));
  const lines = legacyHookDecode(bytes.subarray(0, HEAD_BYTES)).split("\n");
  const named = lines.slice(0, 20).findIndex((line) => /time_s/i.test(line));
  const headingLines = named >= 0 ? named + 1 : /^"?-?\d/.test(lines[0]) ? 0 : 1;
  const [heading = "", rows] = [lines[headingLines - 1], lines.slice(headingLines, -1)];
  // The lines below the headings.
  let body = bytes;
  for (let line = 0; line < headingLines; line++) body = body.subarray(body.indexOf(NEWLINE) + 1 || body.length);

  const unquoted = (rows[0] ?? heading).replace(/"[^"]*"/g, "");
  const separator =
    /time_s"?([,;\t])/i.exec(heading)?.[1] ?? [";", "\t"].find((each) => unquoted.includes(each)) ?? ",";
  const hasCommas = separator === "," ? /"-?\d+,\d+(e[-+]?\d+)?"/i : /(^|[;\t"-])\d+,\d/;
  const decimalMark = 2 * rows.filter((row) => hasCommas.test(row)).length > rows.length ? "," : ".";

  const names = splitHeading(heading, separator);
  const wanted = splitHeading(sampleHeader(channels), ",");
  // The column of the time, then of each channel; -1 for a further channel that is gone.
  const places = placesOf(wanted, names);
  const widest = rows.slice(0, 100).reduce((most, row) => Math.max(most, splitHeading(row, separator).length), 0);
  const width = Math.max(Math.min(MOST_COLUMNS, Math.max(names.length, widest)), Math.max(...places) + 1);
  if (places[1] < 0 && rows.length > 0) throw new InputError(msg`It has no column "${channels[0].name}"`);
  const skip = (): number => Number.NaN;
  const isPlain = width === wanted.length && !places.includes(-1);
  const cellReaders = Array.from({ length: width }, (_, place) => (places.includes(place) ? undefined : skip));
  const shape = { separator, decimalMark, fewestCells: Math.max(...places) + 1, ...(!isPlain && { cellReaders }) };
  return { body, shape, width, places };
}

function splitHeading(line: string, separator: string): string[] {
  const cells = line.matchAll(new RegExp(`(?:^|${separator})("(?:[^"]|"")*"|[^${separator}]*)`, "g"));
  const texts = Array.from(cells, ([, cell]) => cell.replace(/^\s*"(.*)"\s*$|^\s+|\s+$/g, "$1").toLowerCase());
  return line.startsWith(separator) ? ["", ...splitHeading(line.slice(1), separator)] : texts;
}

/** By name; and where a name is gone, as when its letters were re-encoded, in the order in which they were written. */
function placesOf(wanted: string[], names: string[]): number[] {
  const places: number[] = [];
  for (const name of wanted) {
    const named = names.findIndex((each, place) => each === name && !places.includes(place));
    const next = (places.at(-1) ?? -1) + 1;
    const isFree = names.length < 2 || (next < names.length && !wanted.includes(names[next]));
    places.push(named >= 0 ? named : isFree ? next : -1);
  }
  return places;
}
