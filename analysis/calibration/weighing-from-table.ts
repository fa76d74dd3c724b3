import { InputError } from "../quantities/input-error.ts";
import { mentions } from "../quantities/meaning.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { significant } from "../quantities/numbers.ts";
import { type Column, numbersOf, type Table } from "../quantities/table.ts";
import {
  type CalibrationColumns,
  calibrationColumns,
  type TableChoices,
  unitKg,
  unitMm,
  unitNm,
} from "./table-columns.ts";
import { MAX_POINTS, torqueOfWeightNm, type Weighing } from "./weighing.ts";

export interface TableWeighing extends Pick<Weighing, "points" | "armMm"> {
  /** Says in a sentence which columns were used, and how. */
  chosen: string;
  warnings: Notice[];
}

interface Weight {
  massKg: number;
  torqueNm: number;
  armMm: number;
}

const SHORTEST_ARM_MM = 5;

/** Each row's load, in N·m, from its masses and arm. */
function weightsOf(
  table: Table,
  { reading, mass, arm }: CalibrationColumns & { mass: Column },
  givenArmMm?: number,
): Weight[] {
  const armUnitMm = arm && unitMm(arm);
  let armsMm: number[];
  if (givenArmMm !== undefined) armsMm = Array.from(mass.values, () => givenArmMm);
  else if (arm && armUnitMm) armsMm = Array.from(numbersOf(table, arm), (length) => length * armUnitMm);
  else {
    const lack = arm ? `"${arm.name}" names no unit` : "nothing gives the arm";
    throw new InputError(`"${mass.name}" holds masses, and ${lack}. Give its length in mm, as in --arm 500.`);
  }
  // Under a heading such as "added_mass_kg", each row is a weight put on, or if negative taken off.
  const added = mentions("added", mass.name);
  const total = { massKg: 0, torqueNm: 0 };
  return Array.from(numbersOf(table, mass), (value, row) => {
    const massKg = value * (unitKg(mass) ?? 1);
    const load = { massKg, torqueNm: torqueOfWeightNm(massKg, armsMm[row]), armMm: armsMm[row] };
    if (!added || (Number.isNaN(value) && Number.isNaN(reading.values[row]))) return load;
    if (Number.isNaN(load.torqueNm)) {
      throw new InputError(
        `Row ${table.rowNumbers[row]} lacks its added mass or its arm, which every later load rests on. Fill it in, with 0 if nothing was added.`,
      );
    }
    total.massKg = Number((total.massKg + massKg).toFixed(9));
    total.torqueNm = Number((total.torqueNm + load.torqueNm).toFixed(12));
    return { ...load, ...total };
  });
}

/** A warning if the file's own masses and arms do not give its torques. */
function crossCheck(table: Table, columns: CalibrationColumns, torquesNm: number[]): Notice[] {
  const { mass, arm } = columns;
  if (!mass || !arm || !unitKg(mass) || !unitMm(arm) || [mass, arm].some(({ values }) => values.some(Number.isNaN)))
    return [];
  const weights = weightsOf(table, { ...columns, mass });
  // Wide enough to pass torques that were worked out with g = 10.
  const row = weights.findIndex(
    ({ torqueNm }, index) => Math.abs(torqueNm - torquesNm[index]) > 0.03 * Math.abs(torqueNm) + 0.01,
  );
  if (row < 0) return [];
  return [
    notice(
      "torque-disagrees",
      `Row ${table.rowNumbers[row]}: mass × g × arm is ${significant(weights[row].torqueNm)} N·m, but the torque column has ${significant(torquesNm[row])}. The torque column was used; --mass "${mass.name}" uses the masses.`,
    ),
  ];
}

/** The points of a table that has readings, and torques or masses. */
export function weighingFromTable(table: Table, choices: TableChoices): TableWeighing {
  if (table.rowNumbers.length > MAX_POINTS) {
    throw new InputError(
      `There are ${table.rowNumbers.length} rows, and a calibration takes up to ${MAX_POINTS}. Give one steady reading for each load.`,
    );
  }
  if (choices.armMm !== undefined && choices.armMm < SHORTEST_ARM_MM) {
    throw new InputError(
      `--arm is in mm, and ${choices.armMm} mm is too short for an arm. For ${choices.armMm} m, write --arm ${significant(choices.armMm * 1000)}.`,
    );
  }
  const columns = calibrationColumns(table, choices);
  const { reading, torque, mass } = columns;
  const load = (torque ?? mass) as Column;
  const warnings: Notice[] = [];
  if ((torque ? unitNm(load) : unitKg(load)) === undefined) {
    const assumed = torque ? "N·m" : "kg";
    if (load.unit)
      throw new InputError(
        `Column "${load.name}" is in "${load.unit}", which is no known unit of ${torque ? "torque" : "mass"}. Convert it to ${assumed}.`,
      );
    warnings.push(notice("unit-assumed", `Column "${load.name}" names no unit, and was taken as ${assumed}.`));
  }
  const loads = torque
    ? Array.from(numbersOf(table, torque), (value) => ({
        torqueNm: value * (unitNm(torque) ?? 1),
        massKg: null,
        armMm: null,
      }))
    : weightsOf(table, { ...columns, mass: load }, choices.armMm);
  if (torque)
    warnings.push(
      ...crossCheck(
        table,
        columns,
        loads.map(({ torqueNm }) => torqueNm),
      ),
    );

  const rows = Array.from(numbersOf(table, reading), (raw, row) => ({
    ...loads[row],
    raw,
    number: table.rowNumbers[row],
  }));
  const whole = rows.filter(({ raw, torqueNm }) => !Number.isNaN(raw + torqueNm));
  const partial = rows.filter(({ raw, torqueNm }) => Number.isNaN(raw) !== Number.isNaN(torqueNm));
  if (partial.length > 0) {
    const numbers = partial.slice(0, 10).map(({ number }) => number);
    warnings.push(
      notice(
        "rows-left-out",
        `Left out for lack of a reading or a load: row ${numbers.join(", ")}${partial.length > 10 ? " and more" : ""}.`,
      ),
    );
  }
  const unit = load.unit ?? (torque ? "N·m" : "kg");
  const loadsText = torque
    ? `The torques are from "${load.name}", in ${unit}.`
    : mentions("added", load.name)
      ? `The masses are from "${load.name}", in ${unit}, summed row by row.`
      : `The masses are from "${load.name}", in ${unit}, each the whole load.`;
  return {
    points: whole.map(({ torqueNm, raw, massKg }) => ({ torqueNm, raw, massKg })),
    armMm: new Set(whole.map(({ armMm }) => armMm)).size === 1 ? Math.abs(whole[0].armMm ?? 0) || null : null,
    chosen: `The readings are from column "${reading.name}". ${loadsText}`,
    warnings,
  };
}
