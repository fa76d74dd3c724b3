import type { Layout } from "./layout.ts";
import { splitCells } from "./split-cells.ts";
import type { Line } from "./text-lines.ts";
import type { TextWindow } from "./text-window.ts";

const ROWS_COMPARED = 30;

/**
 * Whether a last line with no line break was cut short: it lacks cells, or its last number is shorter than in any of
 * the rows before it. A short table is typed by hand, and may well end in a round number.
 */
export function isTorn(
  { bytes, offset }: TextWindow,
  line: Line,
  cells: string[],
  { separator, first, fewestCells }: Layout,
): boolean {
  const earlier = bytes
    .toString("utf8", Math.max(first.start - offset, line.start - (1 << 15), 0), line.start)
    .split(/[\r\n]+/)
    .slice(-1 - ROWS_COMPARED, -1)
    .map((text) => splitCells(text, separator));
  if (earlier.length < 2) return false;
  if (cells.length < fewestCells) return true;
  const last = cells[cells.length - 1];
  const above = earlier.map((row) => row[cells.length - 1] ?? "");
  if (!/^"?[-+\d.,eE]*$/.test(last)) return false;
  const isShorter = (size: (cell: string) => number): boolean => above.every((cell) => size(cell) > size(last));
  const fewerDecimals = isShorter((cell) => cell.match(/[.,].*/)?.[0].length ?? 0);
  return earlier.length === ROWS_COMPARED && (fewerDecimals || isShorter((cell) => cell.replace(/^[+-]/, "").length));
}
