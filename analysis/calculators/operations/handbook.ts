import { InputError } from "../../quantities/input-error.ts";
import { numberInput } from "../../quantities/inputs.ts";
import type { Worksheet } from "../worksheet/worksheet.ts";

/** Turning, drilling and milling follow this book. Their tables and sections carry its numbers. */
export const HANDBOOK = "B. D. Danilenko, N. N. Zubkov, Choosing cutting conditions, Bauman MSTU, 2005";

/** C and n of a factor C / xⁿ or C·xⁿ. */
export type PowerLaw = readonly [constant: number, exponent: number];

export const hardnessInput = numberInput({ label: "Hardness", unit: "HB", min: 10, max: 700 });

export const rpmInput = numberInput({
  label: "Spindle speed n",
  unit: "rpm",
  min: 1,
  max: 100_000,
  otherwise: "computed",
  group: "Your own conditions",
}).optional();

/** The handbook states no limits. Its hardness factors are 1 near HB 200, and are power laws that run away. */
export function expectOrdinaryHardness(sheet: Worksheet, hardnessHB: number): void {
  sheet.expectWithin("The hardness", hardnessHB, [130, 300], "HB", "of ordinary steels and irons");
}

/** A dash in a table means that the grade is not for this work. */
export function gradeFactor(row: Partial<Record<string, number>>, grade: string, table: string, work: string): number {
  const factor = row[grade];
  if (factor !== undefined) return factor;
  const way = `Choose one of ${Object.keys(row).join(", ")}.`;
  throw new InputError(`The handbook's ${table} has no factor for ${grade} on ${work.toLowerCase()}. ${way}`, {
    field: "grade",
  });
}

export function spindleRpm(speedMMin: number, diameterMm: number): number {
  return (1000 * speedMMin) / (Math.PI * diameterMm);
}

/** Records the speed that a spindle really gives, as the result `speedMMin`. */
export function actualSpeed(sheet: Worksheet, diameterMm: number, rpm: number): number {
  sheet.add({ rpm: { label: "Spindle speed n", value: rpm, unit: "rpm", main: true } });
  return sheet.step({
    key: "speedMMin",
    main: true,
    label: "Cutting speed v",
    formula: "v = π·d·n / 1000",
    values: { d: diameterMm, n: rpm },
    result: (Math.PI * diameterMm * rpm) / 1000,
    unit: "m/min",
  });
}

/** Records the torque that goes with a cutting power, as the result `torqueNm`. */
export function torqueOfPower(sheet: Worksheet, powerKw: number, rpm: number): number {
  return sheet.step({
    key: "torqueNm",
    label: "Torque M",
    formula: "M = 9549·N / n",
    values: { N: powerKw, n: rpm },
    result: (30_000 * powerKw) / (Math.PI * rpm),
    unit: "N·m",
  });
}

export function product(factors: Record<string, number>): number {
  return Object.values(factors).reduce((all, factor) => all * factor, 1);
}
