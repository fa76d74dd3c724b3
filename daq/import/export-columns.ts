import type { Table } from "../../analysis/quantities/table.ts";
import type { FileTable } from "./table/file-table.ts";
import { linesOf } from "./table/lines.ts";
import type { Book } from "./table/sheets.ts";

/** The columns that an export begins with. */
export const EXPORT_COLUMNS = ["time_s", "raw", "torque_Nm", "filtered_Nm"];

/** A file that dietorque wrote: a run's samples.csv, or an export with the rows of its sheet "About", if it has one. */
export type OwnFile = { kind: "samples" } | { kind: "export"; raw: Float64Array; about: string[][] };

/** Those of a steady cut whose force was measured. */
export const FORCE_EXPORT_COLUMNS = ["time_s", "raw", "force_N", "filtered_N"];

export const isExport = ({ columns }: Table): boolean =>
  [EXPORT_COLUMNS, FORCE_EXPORT_COLUMNS].some((names) => names.every((name, place) => columns[place]?.name === name));

export function ownFileOf(table: FileTable, book: Book | undefined, fileName: string): OwnFile | undefined {
  if (!isExport(table)) {
    const isSamples = /(^|[\\/])samples( ?\(\d+\))?\.csv$/.test(fileName) && table.columns[0]?.name === "time_s";
    return isSamples ? { kind: "samples" } : undefined;
  }
  const sheet = book?.sheets.find(({ name }) => name === "About")?.read();
  const about = sheet && "lineAt" in sheet ? Array.from(linesOf(sheet), ({ cells = [] }) => cells) : [];
  return { kind: "export", raw: table.columns[1].values, about };
}

/** Of our own export the torque is enough; or the raw reading, where it was never calibrated. */
export function withoutDerived(table: FileTable, askedColumn: string | undefined): FileTable {
  if (!isExport(table)) return table;
  const isCalibrated = !table.columns.some(({ name }) => name === "uncalibrated");
  const derived = askedColumn === undefined ? [table.columns[3].name, table.columns[isCalibrated ? 1 : 2].name] : [];
  const columns = table.columns
    .filter(({ name }) => name !== "uncalibrated" && !derived.includes(name))
    .map((column) =>
      isCalibrated || !table.columns.slice(2, 4).includes(column) ? column : { ...column, unit: null },
    );
  return { ...table, columns };
}
