import { readFile } from "node:fs/promises";
import { type Batch, sliceBatch } from "../../analysis/signal/trace.ts";
import { readPlainRows } from "../text/plain-rows.ts";

const NEWLINE = 0x0a;

export interface StoredSamples extends Batch {
  /** Whole lines that are not a sample, as after a power cut or an edit. They are left out. */
  damagedLines: number;
}

/** Every whole line of a sample file. A line without its line break may be cut short, so it is not read. */
export async function readSampleFile(path: string, channels: number): Promise<StoredSamples> {
  const bytes = await readFile(path);
  const end = bytes.lastIndexOf(NEWLINE) + 1;
  const position = { at: bytes.indexOf(NEWLINE) + 1, row: 0 };
  const lines = countLines(bytes, position.at, end);
  const cells = Array.from({ length: channels + 1 }, () => new Float64Array(lines));
  const shape = { separator: ",", decimalMark: ".", fewestCells: cells.length };
  while (position.at < end) {
    const { row } = position;
    readPlainRows(bytes, end, shape, cells, position);
    if (position.row === row) position.at = bytes.indexOf(NEWLINE, position.at) + 1;
  }
  const samples = keepSamples(cells, position.row);
  const [timeS, ...columns] = cells;
  return { ...sliceBatch({ timeS, columns }, 0, samples), damagedLines: lines - samples };
}

function countLines(bytes: Buffer, start: number, end: number): number {
  let lines = 0;
  for (let at = start; at < end; at++) if (bytes[at] === NEWLINE) lines++;
  return lines;
}

/** Closes up the rows that lack a time or a torque, or whose time goes back, and gives the count of the others. */
function keepSamples(cells: Float64Array[], rows: number): number {
  const [timeS, torque] = cells;
  let latestS = Number.NEGATIVE_INFINITY;
  let kept = 0;
  for (let row = 0; row < rows; row++) {
    if (!(timeS[row] >= latestS) || Number.isNaN(torque[row])) continue;
    latestS = timeS[row];
    if (kept < row) for (const column of cells) column[kept] = column[row];
    kept++;
  }
  return kept;
}
