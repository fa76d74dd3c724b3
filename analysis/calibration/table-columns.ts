import { namesCounter } from "../quantities/channels.ts";
import { nameWithoutUnit } from "../quantities/headings.ts";
import { InputError } from "../quantities/input-error.ts";
import { mentions } from "../quantities/meaning.ts";
import type { QuantityId } from "../quantities/registry.ts";
import { STANDARD_GRAVITY_M_S2 } from "../quantities/registry.ts";
import { type Column, columnNamed, holdsNumbers, listColumns, type Table } from "../quantities/table.ts";
import { sizeIn } from "../quantities/units.ts";

/** The columns that the user named, and the arm. */
export interface TableChoices {
  reading?: string;
  torque?: string;
  mass?: string;
  armMm?: number;
}

export interface CalibrationColumns {
  reading: Column;
  torque?: Column;
  mass?: Column;
  arm?: Column;
}

/** The size of a column's unit; undefined if it names none of that kind. A weight may be given as its force. */
export function unitKg({ unit }: Column): number | undefined {
  const sizeN = sizeIn("force", unit);
  return sizeN ? sizeN / STANDARD_GRAVITY_M_S2 : sizeIn("mass", unit);
}
export const unitMm = ({ unit }: Column): number | undefined => sizeIn("length", unit);
export const unitNm = ({ unit }: Column): number | undefined => sizeIn("torque", unit);

/** A lone letter is too little to go by: m is a mass or an arm's unit, and M a torque. */
const says = (column: Column, ...ids: QuantityId[]): boolean =>
  ids.some((id) => mentions(id, nameWithoutUnit(column).replace(/(?<!\p{L})[mм](?!\p{L})/gu, "")));

/** Finds the columns by their headings and units. Where two could be meant it asks, and never guesses. */
export function calibrationColumns(table: Table, choices: TableChoices): CalibrationColumns {
  const roles = ["reading", "torque", "mass"] as const;
  const found: Partial<CalibrationColumns> = {};
  for (const role of roles) if (choices[role] !== undefined) found[role] = columnNamed(table, choices[role], role);
  if (new Set(Object.values(found)).size < Object.values(found).length) {
    throw new InputError("One column is named both as the reading and as the load. Name two different columns.");
  }
  const free = (fits: (column: Column) => boolean): Column[] =>
    table.columns.filter((column) => holdsNumbers(column) && !Object.values(found).includes(column) && fits(column));
  function choose(role: (typeof roles)[number], candidates: Column[]): void {
    if (found[role] || candidates.length === 0) return;
    if (candidates.length > 1)
      throw new InputError(`The ${role} could be any of ${listColumns(candidates)}. Name it with --${role}.`);
    found[role] = candidates[0];
  }

  choose(
    "reading",
    free(
      (column) =>
        (says(column, "reading", "counts", "voltage") || sizeIn("voltage", column.unit) !== undefined) &&
        unitKg(column) === undefined,
    ),
  );
  const torques = free(
    (column) => (says(column, "torque") && unitKg(column) === undefined) || unitNm(column) !== undefined,
  );
  if (choices.mass === undefined && choices.armMm === undefined) choose("torque", torques);
  found.arm = free((column) => says(column, "arm") && !torques.includes(column))[0];
  const masses = free(
    (column) => !torques.includes(column) && (says(column, "mass", "force") || unitKg(column) !== undefined),
  );
  // Beside a torque column, the masses serve only as a check on it.
  if (!found.torque || masses.length === 1) choose("mass", masses);
  choose(
    "reading",
    free(
      (column) =>
        !namesCounter(column.name) &&
        !says(column, "time", "temperature") &&
        ![...torques, ...masses].includes(column) &&
        Boolean(found.torque ?? found.mass),
    ),
  );

  const { reading, torque, mass } = found;
  const columns = `The columns are ${listColumns(table.columns)}.`;
  if (!torque && !mass) {
    throw new InputError(
      choices.armMm === undefined
        ? `No column is headed as a torque or a mass. ${columns} Name the load's with --torque or --mass, and the other with --reading.`
        : `--arm is for a column of masses, and none is headed as one. ${columns} Name it with --mass, or leave --arm out.`,
    );
  }
  if (!reading)
    throw new InputError(`No column of numbers is headed as the reading. ${columns} Name it with --reading.`);
  return { ...found, reading };
}
