import type { Notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { columnsUnder, type FileColumn, type FileHeading, type FileTable } from "../table/file-table.ts";
import { checkValueCount } from "./bytes.ts";

export type ArrayColumn = FileHeading &
  Pick<FileColumn, "values"> &
  Partial<Pick<FileColumn, "texts" | "isClock" | "isRaw">>;

/** A binary file's arrays as a table. Shorter ones end in empty cells. */
export function tableOfArrays(arrays: ArrayColumn[], settings: Setting[], warnings: Notice[]): FileTable {
  const rows = arrays.reduce((most, { values }) => Math.max(most, values.length), 0);
  checkValueCount(rows * arrays.length);
  const columns = columnsUnder(arrays).map((column, place) => {
    const { values, texts = [], isClock = false } = arrays[place];
    if (values.length === rows) return { ...column, values, texts, isClock };
    const padded = new Float64Array(rows).fill(Number.NaN, values.length);
    padded.set(values);
    return { ...column, values: padded, texts, isClock };
  });
  for (const { values, texts } of columns) {
    for (let row = 0; row < rows; row++) {
      if (Math.abs(values[row]) === Number.POSITIVE_INFINITY) [texts[row], values[row]] = ["Inf", Number.NaN];
    }
  }
  const rowNumbers = new Uint32Array(rows);
  for (let row = 0; row < rows; row++) rowNumbers[row] = row + 1;
  return { columns, rowNumbers, settings, simulated: false, warnings };
}
