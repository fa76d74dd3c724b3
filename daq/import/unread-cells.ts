import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { describeCell, meansNoValue } from "../../analysis/quantities/table.ts";
import { sameFor } from "../../analysis/quantities/wording.ts";
import { tallyOf } from "../../analysis/signal/scan.ts";
import { OVERLOAD_ABOVE } from "../lines/dialects.ts";
import { clipInfinities } from "./over-range.ts";
import type { FileColumn, FileTable } from "./table/file-table.ts";

/** Names the first cell that gives no reading, blanks overloads, and tells whether any value is absent. */
export function reportUnread(
  table: FileTable,
  column: FileColumn,
  { isNeeded, isTime }: { isNeeded: boolean; isTime: boolean },
): boolean {
  const { values, texts, name } = column;
  const { min, max, sum } = tallyOf(values);
  if (!Number.isNaN(sum) && Math.max(-min, max) < OVERLOAD_ABOVE) return false;
  if (!isTime) clipInfinities(table, column);
  const faults = { text: { row: -1, count: 0 }, empty: { row: -1, count: 0 } };
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) < OVERLOAD_ABOVE) continue;
    if (!Number.isNaN(values[row])) [texts[row], values[row]] = [texts[row] ?? String(values[row]), Number.NaN];
    const fault = texts[row] === undefined || meansNoValue(texts[row] as string) ? faults.empty : faults.text;
    if (fault.count++ === 0) fault.row = row;
  }
  const outcome = (count: number): string =>
    (isNeeded ? "The row was left out." : "The cell was left out.") + sameFor(count - 1);
  const { text, empty } = faults;
  if (isNeeded && text.count > 3 + values.length / 10) {
    throw new InputError(
      `${describeCell(table, column, text.row)} is not a reading, and nor are ${text.count - 1} more of its cells. Correct or empty them.`,
    );
  }
  if (text.count > 0)
    table.warnings.push(
      notice("not-a-reading", `${describeCell(table, column, text.row)} is not a reading. ${outcome(text.count)}`),
    );
  if (empty.count > 0 && isNeeded) {
    table.warnings.push(
      notice("no-value", `Row ${table.rowNumbers[empty.row]}, column "${name}" has no value. ${outcome(empty.count)}`),
    );
  }
  return text.count + empty.count > 0;
}
