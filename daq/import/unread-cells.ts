import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { describeCell, meansNoValue } from "../../analysis/quantities/table.ts";
import { sameFor } from "../../analysis/quantities/wording.ts";
import { tallyOf } from "../../analysis/signal/scan.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { OVERLOAD_ABOVE } from "../lines/dialects.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";

/** An oscilloscope writes it where the signal is beyond its range. */
const INFINITY = /^([+−-]?)(∞|Infinity)$/;
/** So few may be glitches, and are left out as any other cell that is no reading. */
const MOST_GLITCHES = 3;

export function readInfinities({ texts, values }: FileColumn): void {
  texts.forEach((text, row) => {
    const sign = INFINITY.exec(text ?? "")?.[1];
    if (sign !== undefined) values[row] = sign === "" || sign === "+" ? Infinity : -Infinity;
  });
}

/** Names the first cell that gives no reading, blanks overloads, and tells whether any value is absent. */
export function reportUnread(table: FileTable, column: FileColumn, role: "time" | "torque" | "further"): boolean {
  const { values, texts, name } = column;
  const { min, max, sum } = tallyOf(values);
  if (!Number.isNaN(sum) && Math.max(-min, max) < OVERLOAD_ABOVE) return false;
  if (role !== "time") clipInfinities(table, column);
  const [wrong, empty]: number[][] = [[], []];
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) < OVERLOAD_ABOVE) continue;
    if (!Number.isNaN(values[row])) [texts[row], values[row]] = [texts[row] ?? String(values[row]), Number.NaN];
    if (!meansNoValue(texts[row] ?? "-")) wrong.push(row);
    else if (role !== "further") empty.push(row);
  }
  const fault = msg`${describeCell(table, column, wrong[0])} is not a reading.`;
  if (role !== "further" && wrong.length > 3 + values.length / 10)
    throw new InputError(msg`${fault}${sameFor(wrong.length - 1)} Correct or empty these cells.`);
  const outcome = role === "further" ? msg`The cell was left out.` : msg`The row was left out.`;
  const say = (code: string, text: Words, { length }: number[]): unknown =>
    length > 0 && table.warnings.push(notice(code, msg`${text} ${outcome}${sameFor(length - 1)}`));
  say("not-a-reading", fault, wrong);
  say("no-value", msg`Row ${table.rowNumbers[empty[0]]}, column "${name}" has no value.`, empty);
  return wrong.length + empty.length > 0;
}

/**
 * Puts the column's highest or lowest reading in their place, as an amplifier that clips would. Left out, they would lower
 * a cut's torque and leave no sign of it in the run.
 */
function clipInfinities({ warnings, rowNumbers }: FileTable, { name, texts, values }: FileColumn): void {
  const rows: number[] = [];
  for (let row = 0; row < values.length; row++) if (Math.abs(values[row]) === Infinity) rows.push(row);
  if (rows.length <= MOST_GLITCHES || !values.some(Number.isFinite)) return;
  const { min, max } = tallyOf(values.filter(Number.isFinite));
  for (const row of rows) [values[row], texts[row]] = [values[row] > 0 ? max : min, undefined];
  const text = msg`"${name}" is beyond the instrument's range in ${rows.length} rows, from row ${rowNumbers[rows[0]]}. They were set to the furthest reading on their side, such as ${significant(values[rows[0]])}, so the curve is clipped there. Record again with a wider range.`;
  warnings.push(notice("over-range", text));
}
