import { InputError } from "../../quantities/input-error.ts";
import { numberInput } from "../../quantities/inputs.ts";
import { significant } from "../../quantities/numbers.ts";
import { powerLaw } from "../working/power-law.ts";
import type { Formula, Working } from "../working/working.ts";
import { stepDown } from "./machine-steps.ts";

/** Turning, drilling and milling follow this book. Their tables and sections carry its numbers. */
export const HANDBOOK = "B. D. Danilenko, N. N. Zubkov, Choosing cutting conditions, Bauman MSTU, 2005";

/** C and n of a factor C / xⁿ or C·xⁿ. */
export type FactorLaw = readonly [constant: number, exponent: number];

export interface Pace {
  speedMMin: number;
  lifeMin: number;
}

export const hardnessInput = numberInput({ label: "Hardness", unit: "HB", min: 10, max: 700 });

export const OWN = { otherwise: "computed", group: "Your own conditions" };

export const rpmInput = numberInput({ label: "Spindle speed n", unit: "rpm", min: 1, max: 100_000, ...OWN }).optional();
export const FEED = { unit: "mm/rev", min: 0.005, max: 10, fractional: true };
export const feedInput = numberInput({ label: "Feed S", ...FEED, ...OWN }).optional();

/** The handbook states no limits. Its hardness factors are 1 near HB 200, and are power laws that run away. */
export function expectOrdinaryHardness(work: Working, hardnessHB: number): void {
  work.expectWithin("The hardness", hardnessHB, [130, 300], "HB", "of ordinary steels and irons");
}

/** A dash in a table means that the grade is not for this work. */
export function gradeFactor(
  row: Partial<Record<string, number>>,
  grade: string,
  table: string,
  material: string,
): number {
  const factor = row[grade];
  if (factor !== undefined) return factor;
  const way = `Choose one of ${Object.keys(row).join(", ")}.`;
  throw new InputError(`The handbook's ${table} has no factor for ${grade} on ${material.toLowerCase()}. ${way}`, {
    field: "grade",
  });
}

export function spindleRpm(speedMMin: number, diameterMm: number): number {
  return (1000 * speedMMin) / (Math.PI * diameterMm);
}

export function rpmFormula(v: number, d: number): Formula {
  return { formula: "n = 1000·v / (π·d)", values: { v, d }, result: spindleRpm(v, d) };
}

export function speedFormula(d: number, n: number): Formula {
  return { formula: "v = π·d·n / 1000", values: { d, n }, result: (Math.PI * d * n) / 1000 };
}

/** Records the speed that a spindle really gives, as the result `speedMMin`. */
export function actualSpeed(work: Working, d: number, n: number): number {
  work.add({ rpm: { label: "Spindle speed n", value: n, unit: "rpm", main: true } });
  return work.step({ key: "speedMMin", label: "Cutting speed v", unit: "m/min", main: true, ...speedFormula(d, n) });
}

/** Records the motor's power and the torque that go with a cutting power, and gives the torque. */
export function recordDrive(work: Working, N: number, n: number, η: number): number {
  work.step({ key: "machinePowerKw", label: "Motor power needed", unit: "kW", ...powerLaw("N_m", 1, { N }, { η }) });
  const torque = { formula: "M = 9549·N / n", values: { N, n }, result: (30_000 * N) / (Math.PI * n) };
  return work.step({ key: "torqueNm", label: "Torque M", unit: "N·m", ...torque });
}

/** The machine's spindle speed for a cutting speed: the next of its steps down, where it has steps. */
export function steppedRpm(work: Working, v: number, d: number, steps?: number[]): number {
  const n = work.step({ label: "Spindle speed for it", unit: "rpm", ...rpmFormula(v, d) });
  if (!steps) return n;
  const stepped = { formula: "The next step down", values: { n }, result: stepDown(steps, n) };
  return work.step({ label: "Machine's spindle speed", unit: "rpm", ...stepped });
}

/** The handbook's norms keep the planned life where a step down lengthens it, but not where the tool runs too fast. */
export function plannedLife(work: Working, advised: Pace, actual: Pace, isOwnSpeed: boolean): number {
  const isTooFast = actual.speedMMin > 1.001 * advised.speedMMin;
  if (isTooFast) {
    work.warn(
      "life-shortened",
      `${significant(actual.speedMMin)} m/min is faster than the ${significant(advised.speedMMin)} m/min advised, and shortens the tool's life to ${significant(actual.lifeMin, 3)} min.`,
    );
  }
  const { lifeMin } = isTooFast || isOwnSpeed ? actual : advised;
  work.add({ toolLifeMin: { label: "Tool life planned for", value: lifeMin, unit: "min" } });
  return lifeMin;
}

export function product(factors: Record<string, number>): number {
  return Object.values(factors).reduce((all, factor) => all * factor, 1);
}
