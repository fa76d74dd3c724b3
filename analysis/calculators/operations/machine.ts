import { significant } from "../../quantities/wording.ts";
import { msg } from "../../wording/message.ts";
import type { Formula, Working } from "../working/working.ts";
import { powerLaw, worked } from "../working/working.ts";

export interface Pace {
  speedMMin: number;
  lifeMin: number;
}

export function rpmFormula(v: number, d: number): Formula {
  return worked("n = 1000·v / (π·d)", { v, d }, (1000 * v) / (Math.PI * d));
}

export function speedFormula(d: number, n: number): Formula {
  return worked("v = π·d·n / 1000", { d, n }, (Math.PI * d * n) / 1000);
}

/** Records the speed that a spindle really gives, as the result `speedMMin`. */
export function actualSpeed(work: Working, d: number, n: number): number {
  work.main("rpm", msg`Spindle speed n`, "rpm", n);
  return work.main("speedMMin", msg`Cutting speed v`, "m/min", speedFormula(d, n));
}

/** Records the motor's power and the torque that go with a cutting power, and gives the torque. */
export function recordDrive(work: Working, N: number, n: number, η: number): number {
  work.result("machinePowerKw", msg`Motor power needed`, "kW", powerLaw("N_m", 1, { N }, { η }));
  const torque = worked("M = 9549·N / n", { N, n }, (30_000 * N) / (Math.PI * n));
  return work.result("torqueNm", msg`Torque M`, "N·m", torque);
}

/** The machine's spindle speed for a cutting speed: the next of its steps down, where it has steps. */
export function steppedRpm(work: Working, v: number, d: number, steps?: number[]): number {
  const n = work.step(msg`Spindle speed for it`, "rpm", rpmFormula(v, d));
  return steps
    ? work.step(msg`Machine's spindle speed`, "rpm", worked(msg`The next step down`, { n }, stepDown(steps, n)))
    : n;
}

/** The handbook's norms keep the planned life where a step down lengthens it, but not where the tool runs too fast. */
export function plannedLife(work: Working, advised: Pace, actual: Pace, isOwnSpeed: boolean): number {
  const isTooFast = actual.speedMMin > 1.001 * advised.speedMMin;
  if (isTooFast) {
    work.warn(
      "life-shortened",
      msg`${significant(actual.speedMMin)} m/min is faster than the ${significant(advised.speedMMin)} m/min advised, and shortens the tool's life to ${significant(actual.lifeMin, 3)} min.`,
    );
  }
  const { lifeMin } = isTooFast || isOwnSpeed ? actual : advised;
  return work.result("toolLifeMin", msg`Tool life planned for`, "min", lifeMin);
}

/** A value that is a step but for rounding must not go on to the next one. */
const SLACK = 1e-9;

/** The least step at or over the value, else the largest there is. */
export function stepUp(steps: readonly number[], value: number): number {
  return Math.min(...steps.filter((step) => step >= value * (1 - SLACK)), Math.max(...steps));
}

/** The largest step at or under the value, else the least there is. */
export function stepDown(steps: readonly number[], value: number): number {
  return Math.max(...steps.filter((step) => step <= value * (1 + SLACK)), Math.min(...steps));
}
