import { codedLevel, isCategory, scaleOf } from "../model/factor.ts";
import { estimateOf, type Interval, intervalOf, termValues } from "../model/model.ts";
import type { Level } from "../model/variables.ts";
import { equationFit, type Fit } from "./fit-result.ts";

export interface Constant {
  value: number;
  interval: Interval | null;
}

/** y = C · A^a · B^b · K, where each category has a multiplier K for each level, and that of its first level is 1. */
export interface FittedLaw {
  coefficient: Constant;
  exponents: (Constant & { factor: number })[];
  multipliers: (Constant & { factor: number; level: Level })[];
}

/** Null if the equation is no power law. */
export function powerLawConstants(fit: Fit): FittedLaw | null {
  const { layout, factors, full } = equationFit(fit);
  if (layout !== "power") return null;
  const constant = (weights: number[], back: (value: number) => number): Constant => {
    const estimate = estimateOf(full, weights);
    return { value: back(estimate.value), interval: intervalOf(estimate, full.residual, back) };
  };
  // C is the law's value where every quantity is 1.
  const origin = factors.map((factor) => codedLevel(factor, isCategory(factor) ? factor.low : 1));
  const atOrigin = termValues(full, origin);
  const step = (factor: number, coded: number): number[] =>
    termValues(full, origin.with(factor, coded)).map((value, term) => value - atOrigin[term]);
  const held = [...factors.keys()].filter((index) => full.terms.some(({ powers }) => powers[index] > 0));
  return {
    coefficient: constant(atOrigin, Math.exp),
    exponents: held
      .filter((factor) => !isCategory(factors[factor]))
      .map((factor) => ({
        factor,
        ...constant(step(factor, origin[factor] + 1 / scaleOf(factors[factor]).half), Number),
      })),
    multipliers: held.flatMap((factor) =>
      factors[factor].labels.map((level, place) => ({ factor, level, ...constant(step(factor, place + 1), Math.exp) })),
    ),
  };
}
