import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { tallyOf } from "../../analysis/signal/scan.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";

// An oscilloscope writes infinity where the signal is beyond its range.

const INFINITY = /^([+−-]?)(∞|Infinity)$/;
/** So few may be glitches, and are left out as any other cell that is no reading. */
const MOST_GLITCHES = 3;

export function readInfinities({ texts, values }: FileColumn): void {
  texts.forEach((text, row) => {
    const sign = INFINITY.exec(text ?? "")?.[1];
    if (sign !== undefined) values[row] = sign === "" || sign === "+" ? Infinity : -Infinity;
  });
}

/**
 * Puts the column's highest or lowest reading in their place, as an amplifier that clips would. Left out, they would lower
 * a cut's torque and leave no sign of it in the run.
 */
export function clipInfinities(table: FileTable, { name, texts, values }: FileColumn): void {
  const isBeyond = (value: number): boolean => Math.abs(value) === Infinity;
  const first = values.findIndex(isBeyond);
  const count = first < 0 ? 0 : values.filter(isBeyond).length;
  if (count <= MOST_GLITCHES || !values.some(Number.isFinite)) return;
  const { min, max } = tallyOf(values.filter(Number.isFinite));
  for (let row = first; row < values.length; row++) {
    if (!isBeyond(values[row])) continue;
    values[row] = values[row] > 0 ? max : min;
    delete texts[row];
  }
  table.warnings.push(
    notice(
      "over-range",
      `"${name}" is beyond the instrument's range in ${count} rows, from row ${table.rowNumbers[first]}. They were set to the furthest reading on their side, such as ${significant(values[first])}, so the curve is clipped there. Record again with a wider range.`,
    ),
  );
}
