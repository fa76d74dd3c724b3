import { combinations } from "simple-statistics";
import { tukeyCritical, tukeyP } from "../../statistics/tukey.ts";
import { averagedPart } from "../model/anova.ts";
import { codedLevel, codedLevels, isCategory } from "../model/factor.ts";
import { type Estimate, estimateOf, type Interval, intervalOf, isInEquation, type Model } from "../model/model.ts";
import { factorsIn } from "../model/terms.ts";
import type { Level } from "../model/variables.ts";
import { type Fit, inResponseUnits, mainEffect } from "./fit-result.ts";

/** In the response's own units. */
export interface LevelMean {
  level: Level;
  /** The count of rows at exactly this level. */
  n: number;
  mean: number;
  interval: Interval | null;
}

/** The terms' values with some factors fixed at coded levels, and averaged over the levels of the others. */
function averagedAt(fit: Fit, { terms }: Model, fixed: Record<number, number>): number[] {
  const levels = codedLevels(fit.factors, fit.levels).map((own, index) => (index in fixed ? [fixed[index]] : own));
  return terms.map((term) => (isInEquation(term) ? averagedPart(term, factorsIn(term.powers), levels) : 0));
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
  const back = (value: number): number => inResponseUnits(fit, value);
  return fit.levels[factor].map((level) => {
    const estimate = estimateOf(model, averagedAt(fit, model, { [factor]: codedLevel(fit.factors[factor], level) }));
    const n = fit.rows.filter(({ levels }) => levels[factor] === level).length;
    return { level, n, mean: back(estimate.value), interval: intervalOf(estimate, model.residual, back) };
  });
}

/** Gives level `a` less level `b`, as it was fitted: for a logged response, the logarithm of their ratio. */
export function differenceOfLevels(
  fit: Fit,
  model: Model,
  factor: number,
  fixed: Record<number, number> = {},
): (a: Level, b: Level) => Estimate {
  const levels = fit.levels[factor];
  const weights = levels.map((level) =>
    averagedAt(fit, model, { ...fixed, [factor]: codedLevel(fit.factors[factor], level) }),
  );
  return (a, b) => {
    const [first, second] = [a, b].map((level) => weights[levels.indexOf(level)]);
    const gaps = first.map((weight, term) => weight - second[term]);
    return estimateOf(model, gaps);
  };
}

/** Each level against each earlier one, by the full model. */
export function levelDifferences(fit: Fit, factor: number): (Estimate & { a: Level; b: Level })[] {
  const difference = differenceOfLevels(fit, fit.full, factor);
  return combinations(fit.levels[factor], 2).map(([b, a]) => ({ a, b, ...difference(a, b) }));
}

/** The largest difference between two levels that the rows leave possible, as it was fitted. Null without an error. */
export function largestUnseen(fit: Fit, factor: number): number | null {
  const { full, lenth } = fit;
  if (!full.residual && !lenth) return null;
  return levelDifferences(fit, factor)
    .flatMap((each) => intervalOf(each, full.residual, Math.abs) ?? Math.abs(each.value) + (lenth?.margin ?? 0))
    .reduce((most, end) => Math.max(most, end), 0);
}

/** Its p and its interval allow for all the pairs of its factor. */
type Pair = { factor: number; a: Level; b: Level; difference: number; p: number | null; interval: Interval | null };

/** With more levels than this, the pairs are too many to read. */
const MOST_PAIRED_LEVELS = 20;

/** Tukey's test of every two levels, in Kramer's form for unequal groups. Levels on a fitted curve are no groups. */
export function tukeyPairs(fit: Fit, factors: number[] = separableFactors(fit)): Pair[] {
  const { variance = 0, df = 0 } = fit.full.residual ?? {};
  return factors.flatMap((factor) => {
    const count = fit.levels[factor].length;
    const isFree =
      mainEffect(fit, factor)?.df === count - 1 && (isCategory(fit.factors[factor]) || fit.layout !== "power");
    if (!isFree || count > MOST_PAIRED_LEVELS) return [];
    const critical = variance > 0 ? tukeyCritical(count, df) : 0;
    // A level has one verdict against the reference, which is not Tukey's.
    const reference = fit.reference?.factor === factor ? fit.reference.level : null;
    return levelDifferences(fit, factor)
      .filter(({ a, b }) => a !== reference && b !== reference)
      .map(({ a, b, value, share }): Pair => {
        const error = Math.sqrt(variance * share);
        const p = error > 0 ? tukeyP(value / error, count, df) : null;
        const interval: Interval = [value - critical * error, value + critical * error];
        return { factor, a, b, difference: value, p, interval: p === null ? null : interval };
      });
  });
}
