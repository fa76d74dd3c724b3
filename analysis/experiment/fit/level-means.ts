import { studentCritical } from "../../statistics/distributions.ts";
import { tukeyCritical, tukeyP } from "../../statistics/tukey.ts";
import { averagedTerms } from "../model/anova.ts";
import { codedLevel, codedLevels, isCategory, type Level } from "../model/factor.ts";
import { estimateOf, type Model } from "../model/model.ts";
import type { Fit } from "./fit-result.ts";
import { inResponseUnits } from "./prediction.ts";

/** In the response's own units. */
export interface LevelMean {
  level: Level;
  /** The count of rows at exactly this level. */
  n: number;
  mean: number;
  interval: [number, number] | null;
}

/** The terms' values with some factors fixed at coded levels, and averaged over the levels of the others. */
export function averagedAt(fit: Fit, model: Model, fixed: Record<number, number>): number[] {
  return averagedTerms(
    model,
    codedLevels(fit.factors, fit.levels).map((own, index) => (index in fixed ? [fixed[index]] : own)),
  );
}

export function meanAt(fit: Fit, model: Model, fixed: Record<number, number>): number {
  return inResponseUnits(fit, estimateOf(model, averagedAt(fit, model, fixed)).value);
}

/** The factors that the full model holds, and can tell from the others. */
export function separableFactors({ findings }: Fit): number[] {
  return [...findings.keys()].filter((index) => findings[index] !== "confounded" && findings[index] !== "absent");
}

/** Least-squares means. In a balanced table they are the plain means; a missing run does not tilt them. */
export function levelMeans(fit: Fit, factor: number, model: Model = fit.full): LevelMean[] {
  const { residual } = model;
  const critical = residual && studentCritical(residual.df);
  return fit.levels[factor].map((level) => {
    const weights = averagedAt(fit, model, { [factor]: codedLevel(fit.factors[factor], level) });
    const { value, share } = estimateOf(model, weights);
    const half = critical && residual && critical * Math.sqrt(residual.variance * share);
    return {
      level,
      n: fit.rows.filter(({ levels }) => levels[factor] === level).length,
      mean: inResponseUnits(fit, value),
      interval: half === null ? null : [inResponseUnits(fit, value - half), inResponseUnits(fit, value + half)],
    };
  });
}

/** Level `a` less level `b`, as it was fitted: for a logged response, the logarithm of their ratio. */
export interface Difference {
  a: Level;
  b: Level;
  difference: number;
  standardError: number | null;
}

/** Each level against each earlier one, by the full model. */
export function levelDifferences(fit: Fit, factor: number): Difference[] {
  const { full } = fit;
  const levels = fit.levels[factor];
  const weights = levels.map((level) => averagedAt(fit, full, { [factor]: codedLevel(fit.factors[factor], level) }));
  return levels.flatMap((b, earlier) =>
    levels.slice(earlier + 1).map((a, step) => {
      const { value, share } = estimateOf(
        full,
        weights[earlier + 1 + step].map((weight, term) => weight - weights[earlier][term]),
      );
      return { a, b, difference: value, standardError: full.residual && Math.sqrt(full.residual.variance * share) };
    }),
  );
}

/** The largest difference between two levels that the rows leave possible, as it was fitted. Null without an error. */
export function largestUnseen(fit: Fit, factor: number): number | null {
  const { residual } = fit.full;
  if (!residual && !fit.lenth) return null;
  const critical = residual ? studentCritical(residual.df) : 0;
  return levelDifferences(fit, factor).reduce(
    (most, { difference, standardError }) =>
      Math.max(most, Math.abs(difference) + (fit.lenth?.margin ?? critical * (standardError ?? 0))),
    0,
  );
}

/** Its p and its interval allow for all the pairs of its factor. */
export interface Pair extends Omit<Difference, "standardError"> {
  factor: number;
  p: number | null;
  interval: [number, number] | null;
}

/** With more levels than this, the pairs are too many to read. */
const MOST_PAIRED_LEVELS = 20;

/** Tukey's test of every two levels, in Kramer's form for unequal groups. Levels on a fitted curve are no groups. */
export function tukeyPairs(fit: Fit, factors: number[] = separableFactors(fit)): Pair[] {
  const df = fit.full.residual?.df ?? 0;
  return factors.flatMap((factor) => {
    const count = fit.levels[factor].length;
    const source = fit.anova.find((each) => each.factors.length === 1 && each.factors[0] === factor);
    const isFree = source?.df === count - 1 && (isCategory(fit.factors[factor]) || fit.layout !== "power");
    if (!isFree || count > MOST_PAIRED_LEVELS) return [];
    const critical = fit.full.residualSs > 0 ? tukeyCritical(count, df) : null;
    // A level has one verdict against the reference, which is not Tukey's.
    const reference = fit.reference?.factor === factor ? fit.reference.level : null;
    return levelDifferences(fit, factor)
      .filter(({ a, b }) => a !== reference && b !== reference)
      .map(({ standardError, ...pair }): Pair => {
        if (critical === null || !standardError) return { factor, ...pair, p: null, interval: null };
        const half = critical * standardError;
        const p = tukeyP(pair.difference / standardError, count, df);
        return { factor, ...pair, p, interval: [pair.difference - half, pair.difference + half] };
      });
  });
}
