import { tukeyCritical, tukeyP } from "../statistics/tukey.ts";
import { isCategory } from "./factor.ts";
import type { Fit } from "./fit-result.ts";
import { type Difference, levelDifferences, separableFactors } from "./level-means.ts";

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
