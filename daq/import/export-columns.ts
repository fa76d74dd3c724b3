import type { FileTable } from "./text/read-rows.ts";

/** The columns that an export begins with. */
export const EXPORT_COLUMNS = ["time_s", "raw", "torque_Nm", "filtered_Nm"];

/** Of our own export the torque is enough; or the raw reading, where it was never calibrated. */
export function withoutDerived(table: FileTable, askedColumn: string | undefined): FileTable {
  if (EXPORT_COLUMNS.some((name, place) => table.columns[place]?.name !== name)) return table;
  const isCalibrated = !table.columns.some(({ name }) => name === "uncalibrated");
  const derived = askedColumn === undefined ? ["filtered_Nm", isCalibrated ? "raw" : "torque_Nm"] : [];
  const columns = table.columns
    .filter(({ name }) => name !== "uncalibrated" && !derived.includes(name))
    .map((column) =>
      isCalibrated || !EXPORT_COLUMNS.slice(2).includes(column.name) ? column : { ...column, unit: null },
    );
  return { ...table, columns };
}
