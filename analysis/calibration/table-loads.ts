import { readHeading } from "../quantities/headings.ts";
import { InputError, refuseAt } from "../quantities/input-error.ts";
import { mentions } from "../quantities/meaning.ts";
import { type Notice, notice } from "../quantities/notice.ts";
import { quantity } from "../quantities/quantity.ts";
import { type Column, levelNumbersOf, type Table } from "../quantities/table.ts";
import { sizeIn } from "../quantities/units.ts";
import { parseTyped, significant, unitText } from "../quantities/wording.ts";
import { joined, lowered, msg, type Words } from "../wording/message.ts";
import { type CalibrationColumns, holdsForces, type TableChoices, unitKg, unitMm, unitNm } from "./table-columns.ts";
import { loadOfWeight } from "./weighing.ts";

export interface AppliedLoad {
  load: number;
  massKg: number | null;
  armMm: number | null;
}

type Weight = AppliedLoad & { massKg: number };

/** Each row's load from its masses and arm. A given arm of null is none. */
function weightsOf(
  table: Table,
  { readings, mass, arm }: CalibrationColumns & { mass: Column },
  givenArmMm?: number | null,
): Weight[] {
  const armUnitMm = arm && unitMm(arm);
  let armsMm: (number | null)[];
  if (givenArmMm !== undefined) armsMm = Array.from(mass.values, () => givenArmMm);
  else if (arm && armUnitMm) armsMm = Array.from(levelNumbersOf(table, arm), (length) => length * armUnitMm);
  else {
    const held = holdsForces(mass) ? msg`"${mass.name}" holds forces.` : msg`"${mass.name}" holds masses.`;
    const lack = arm ? msg`"${arm.name}" names no unit.` : msg`Nothing gives the arm.`;
    refuseAt("arm", joined([held, lack, msg`Give its length in mm, as in --arm 500.`]));
  }
  // Under a heading such as "added_mass_kg", each row is a weight put on, or if negative taken off.
  const added = mentions("added", mass.name);
  const total = { massKg: 0, load: 0 };
  return Array.from(levelNumbersOf(table, mass), (value, row) => {
    const massKg = value * (unitKg(mass) ?? 1);
    const weight = { massKg, load: loadOfWeight(massKg, armsMm[row]), armMm: armsMm[row] };
    if (!added || (Number.isNaN(value) && readings.every(({ values }) => Number.isNaN(values[row])))) return weight;
    if (Number.isNaN(weight.load)) {
      throw new InputError(
        msg`Row ${table.rowNumbers[row]} lacks its added mass or its arm, which every later load rests on. Fill it in, with 0 if nothing was added.`,
      );
    }
    total.massKg = Number((total.massKg + massKg).toFixed(9));
    total.load = Number((total.load + weight.load).toFixed(12));
    return { ...weight, ...total };
  });
}

/** A warning if the file's own masses and arms do not give its torques. */
function crossCheck(table: Table, columns: CalibrationColumns, torquesNm: number[]): Notice[] {
  const { mass, arm } = columns;
  if (!mass || !arm || !unitKg(mass) || !unitMm(arm) || [mass, arm].some(({ values }) => values.some(Number.isNaN)))
    return [];
  const weights = weightsOf(table, { ...columns, mass });
  // Wide enough to pass torques that were worked out with g = 10.
  const row = weights.findIndex(({ load }, index) => Math.abs(load - torquesNm[index]) > 0.03 * Math.abs(load) + 0.01);
  if (row < 0) return [];
  const text = msg`Row ${table.rowNumbers[row]}: mass × g × arm is ${significant(weights[row].load)} N·m, but the torque column has ${significant(torquesNm[row])}. The torque column was used; name "${mass.name}" as the mass to use that.`;
  return [notice("torque-disagrees", text)];
}

/** From a line above the table, such as "Arm: 0.5 m". Tables one below another may each have their own, so those get none. */
function statedArmMm({ settings = [] }: Table): number | undefined {
  const setting = settings.find(({ key }) => mentions("arm", key) || /^L\b/.test(key));
  const [, digits = "", unit] = /^([\d.,]+)\s*(\S*)$/.exec(setting?.values.join(" ") ?? "") ?? [];
  const size = sizeIn("length", unit || readHeading(setting?.key ?? "").unit);
  return (size && (parseTyped(digits) ?? 0) * size) || undefined;
}

/** Each row's load, and a sentence on where they came from. */
export function loadsOf(
  table: Table,
  columns: CalibrationColumns,
  { armMm, gives }: TableChoices,
): { loads: AppliedLoad[]; chosen: Words; warnings: Notice[] } {
  const written = (columns.torque ?? columns.mass) as Column;
  const kind = columns.torque ? "torque" : holdsForces(written) ? "force" : "mass";
  const column = { ...written, unit: written.unit ?? { torque: "N·m", force: "N", mass: "kg" }[kind] };
  const size = kind === "torque" ? unitNm(column) : unitKg(column);
  if (size === undefined) {
    const text = msg`Column "${column.name}" is in "${column.unit}", which is no known unit of ${lowered(quantity(kind).label)}. Convert it, or give its unit.`;
    refuseAt("unit", text);
  }
  const unit = unitText(column.unit);
  const assumed = msg`Column "${column.name}" names no unit, and was taken as ${unit}. Give its unit to use this calibration.`;
  const warnings = written.unit ? [] : [notice("unit-assumed", assumed)];
  if (gives === "force" && (kind === "torque" || armMm !== undefined)) {
    const fault =
      kind === "torque"
        ? msg`"${column.name}" holds torques. Name a column of masses or forces.`
        : msg`Leave the arm out.`;
    refuseAt("gives", msg`A force is calibrated with loads on the sensor itself. ${fault}`);
  }
  if (kind === "torque") {
    if (armMm !== undefined)
      warnings.push(notice("arm-unused", msg`The arm was not used, since "${column.name}" holds torques.`));
    const torquesNm = Array.from(levelNumbersOf(table, column), (value) => value * size);
    return {
      loads: torquesNm.map((load) => ({ load, massKg: null, armMm: null })),
      chosen: msg`The torques are from "${column.name}", in ${unit}.`,
      warnings: [...warnings, ...crossCheck(table, columns, torquesNm)],
    };
  }
  const ownMm = columns.arm
    ? Array.from(columns.arm.values, (length) => length * (unitMm(columns.arm as Column) ?? Number.NaN))
    : [statedArmMm(table) ?? Number.NaN];
  const otherMm = ownMm.find((lengthMm) => Math.abs(Math.abs(lengthMm) - (armMm ?? Number.NaN)) > 0.01);
  if (otherMm !== undefined && armMm !== undefined) {
    const text = msg`The arm is ${armMm} mm for every row, as was asked, though the file has ${significant(otherMm, 6)} mm.`;
    warnings.push(notice("arm-overruled", text));
  }
  const statedMm = gives !== "force" && armMm === undefined && !columns.arm ? statedArmMm(table) : undefined;
  const weights = weightsOf(table, { ...columns, mass: column }, gives === "force" ? null : (armMm ?? statedMm));
  const loads = kind === "force" ? weights.map((weight) => ({ ...weight, massKg: null })) : weights;
  const ofForces = mentions("added", column.name)
    ? msg`The forces are from "${column.name}", in ${unit}, summed row by row.`
    : msg`The forces are from "${column.name}", in ${unit}, each the whole load.`;
  const ofMasses = mentions("added", column.name)
    ? msg`The masses are from "${column.name}", in ${unit}, summed row by row.`
    : msg`The masses are from "${column.name}", in ${unit}, each the whole load.`;
  const ofArm = statedMm !== undefined && msg`The arm is the file's, ${significant(statedMm, 6)} mm.`;
  return { loads, chosen: joined([kind === "force" ? ofForces : ofMasses, ofArm]), warnings };
}
