import { studentCritical } from "../statistics/distributions.ts";
import { dot, leastSquares } from "../statistics/least-squares.ts";
import { codedLevel, isCategory, type Level, scaleOf } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { estimateOf, termValues } from "./model.ts";
import { regressorsOf } from "./regressors.ts";
import { factorialTerms } from "./terms.ts";

export interface Constant {
  value: number;
  interval: [number, number] | null;
}

/** y = C · A^a · B^b · K, where each category has a multiplier K for each level, and that of its first level is 1. */
export interface PowerLaw {
  coefficient: Constant;
  exponents: (Constant & { factor: number })[];
  multipliers: (Constant & { factor: number; level: Level })[];
}

/** Null if the fit is no power law. */
export function powerLaw({ layout, factors, full }: Fit): PowerLaw | null {
  if (layout !== "power") return null;
  const constant = (weights: number[], back: (value: number) => number): Constant => {
    const { value, share } = estimateOf(full, weights);
    const half = full.residual && studentCritical(full.residual.df) * Math.sqrt(full.residual.variance * share);
    return { value: back(value), interval: half === null ? null : [back(value - half), back(value + half)] };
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

/** Whether a power law leaves under a quarter of the final model's residual variance. All levels must be positive. */
export function powerLawFitsBetter(fit: Fit): boolean {
  const { factors, rows, log, reduced } = fit;
  if (log || !reduced?.residual || reduced.residualDf < 3 || rows.some(({ measured }) => measured <= 0)) return false;
  const columns = regressorsOf(fit, factorialTerms(factors.length, 1)).map(({ kind, powers, column }) => {
    const factor = powers.indexOf(1);
    return kind === "effect" && !isCategory(factors[factor])
      ? rows.map(({ levels }) => Math.log(Number(levels[factor])))
      : column;
  });
  const { residuals, residualDf } = leastSquares(
    columns,
    rows.map(({ measured }) => Math.log(measured)),
  );
  const misses = rows.map(({ measured }, row) => measured * -Math.expm1(-residuals[row]));
  return residualDf >= 3 && dot(misses, misses) / residualDf < reduced.residual.variance / 4;
}
