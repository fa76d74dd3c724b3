import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { csvText } from "../../analysis/quantities/csv-text.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { RowShape } from "../text/plain-rows.ts";

const HEAD_BYTES = 1 << 16;
const MOST_COLUMNS = 256;
const [NEWLINE, RETURN, QUOTE] = Buffer.from('\n\r"');

interface SampleLayout {
  /** The lines below the headings. */
  body: Buffer;
  shape: RowShape;
  width: number;
  /** The column of the time, then of each channel; -1 for a further channel that is gone. */
  places: number[];
}

export function sampleHeader(channels: Channel[]): string {
  return `${["time_s", ...channels.map(({ name }) => csvText(name))].join(",")}\n`;
}

/** Finds a run's own columns again, whatever separator, decimal mark and further columns an editor has given the file. */
export function layoutOfSamples(file: Buffer, channels: Channel[]): SampleLayout {
  let bytes = file.includes(NEWLINE) ? file : Buffer.from(file.map((byte) => (byte === RETURN ? NEWLINE : byte)));
  // Where the list separator is not a comma, Excel takes each line for one text, and quotes it.
  if (legacyHookDecode(bytes.subarray(0, 12)).startsWith('"time_s,'))
    bytes = Buffer.from(bytes.filter((byte) => byte !== QUOTE));
  const lines = legacyHookDecode(bytes.subarray(0, HEAD_BYTES)).split("\n");
  const named = lines.slice(0, 20).findIndex((line) => /time_s/i.test(line));
  const headingLines = named >= 0 ? named + 1 : /^"?-?\d/.test(lines[0]) ? 0 : 1;
  const [heading = "", rows] = [lines[headingLines - 1], lines.slice(headingLines, -1)];
  let body = bytes;
  for (let line = 0; line < headingLines; line++) body = body.subarray(body.indexOf(NEWLINE) + 1 || body.length);

  const unquoted = (rows[0] ?? heading).replace(/"[^"]*"/g, "");
  const separator =
    /time_s"?([,;\t])/i.exec(heading)?.[1] ?? [";", "\t"].find((each) => unquoted.includes(each)) ?? ",";
  const hasCommas = separator === "," ? /"-?\d+,\d+(e[-+]?\d+)?"/i : /(^|[;\t"-])\d+,\d/;
  const decimalMark = 2 * rows.filter((row) => hasCommas.test(row)).length > rows.length ? "," : ".";

  const names = cellsOf(heading, separator);
  const wanted = cellsOf(sampleHeader(channels), ",");
  const places = placesOf(wanted, names);
  const widest = rows.slice(0, 100).reduce((most, row) => Math.max(most, cellsOf(row, separator).length), 0);
  const width = Math.max(Math.min(MOST_COLUMNS, Math.max(names.length, widest)), Math.max(...places) + 1);
  if (places[1] < 0 && rows.length > 0) throw new InputError(`It has no column "${channels[0].name}"`);
  const skip = (): number => Number.NaN;
  const isPlain = width === wanted.length && !places.includes(-1);
  const cellReaders = Array.from({ length: width }, (_, place) => (places.includes(place) ? undefined : skip));
  const shape = { separator, decimalMark, fewestCells: Math.max(...places) + 1, ...(!isPlain && { cellReaders }) };
  return { body, shape, width, places };
}

function cellsOf(line: string, separator: string): string[] {
  const cells = line.matchAll(new RegExp(`(?:^|${separator})("(?:[^"]|"")*"|[^${separator}]*)`, "g"));
  const texts = Array.from(cells, ([, cell]) => cell.replace(/^\s*"(.*)"\s*$|^\s+|\s+$/g, "$1").toLowerCase());
  return line.startsWith(separator) ? ["", ...cellsOf(line.slice(1), separator)] : texts;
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
