import { InputError } from "../quantities/input-error.ts";
import { type Column, columnNamed, holdsNumbers, listColumns, type Table } from "../quantities/table.ts";
import { STANDARD_GRAVITY_M_S2, torqueUnitNm } from "../quantities/units.ts";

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

const NAMES = {
  reading: /read|raw|count|adc|volt|signal|output|indicat|measured|divis|показ|отч[её]т|отсч[её]т|сигнал|делени/i,
  torque: /torque|moment|момент/i,
  mass: /mass|weight|load|force|мас+а|тегло|тежест|товар|груз|вес|сила/i,
  arm: /(?<!\p{L})(arm|lever|рамо|плечо)/iu,
  counter: /^\s*(#|№|no\.?|nr\.?|n|point|step|index|run|time.*|temp.*)?\s*$/i,
};

const KILOGRAMS: [RegExp, number][] = [
  [/^(kgf?|кгс?)$/i, 1],
  [/^(g|г)$/, 0.001],
  [/^lb[sf]?$/i, 0.45359237],
  [/^[NН]$/, 1 / STANDARD_GRAVITY_M_S2],
];
const MILLIMETRES: [RegExp, number][] = [
  [/^(m|м)$/, 1000],
  [/^(cm|см)$/i, 10],
  [/^(mm|мм)$/i, 1],
  [/^in(ch)?$/i, 25.4],
];

/** The column's unit, else the last word of its heading, which may be one. */
function unitOf({ name, unit }: Column): string {
  return unit ?? name.match(/(\p{L}+)\P{L}*$/u)?.[1] ?? "";
}

const sizeIn = (units: [RegExp, number][], column: Column): number | undefined =>
  units.find(([spelling]) => spelling.test(unitOf(column)))?.[1];

/** The size of a column's unit; undefined if it names none of that kind. */
export const unitKg = (column: Column): number | undefined => sizeIn(KILOGRAMS, column);
export const unitMm = (column: Column): number | undefined => sizeIn(MILLIMETRES, column);
export const unitNm = (column: Column): number | undefined => torqueUnitNm(unitOf(column));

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
    free((column) => NAMES.reading.test(column.name) && unitKg(column) === undefined),
  );
  const torques = free((column) => NAMES.torque.test(column.name) || unitNm(column) !== undefined);
  if (choices.mass === undefined && choices.armMm === undefined) choose("torque", torques);
  found.arm = free((column) => NAMES.arm.test(column.name) && !torques.includes(column))[0];
  const masses = free(
    (column) => !torques.includes(column) && (NAMES.mass.test(column.name) || unitKg(column) !== undefined),
  );
  // Beside a torque column, the masses serve only as a check on it.
  if (!found.torque || masses.length === 1) choose("mass", masses);
  choose(
    "reading",
    free(
      (column) =>
        !NAMES.counter.test(column.name) &&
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
