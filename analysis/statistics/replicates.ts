import { mean, sum, sumNthPowerDeviations } from "simple-statistics";
import { ALPHA, fisherCritical, fisherP, studentCritical } from "./distributions.ts";

export interface Variance {
  variance: number;
  df: number;
}

/** About the mean. Exactly zero for equal values, whose mean may be rounded. */
export function sumOfSquares(values: number[]): number {
  return values.every((value) => value === values[0]) ? 0 : sumNthPowerDeviations(values, 2);
}

/** The pooled variance within groups of repeats. Null if nothing is repeated. */
export function pureError(groups: number[][]): Variance | null {
  const df = sum(groups.map((group) => group.length - 1));
  return df === 0 ? null : { variance: sum(groups.map(sumOfSquares)) / df, df };
}

interface Cochran {
  /** The share of the pure error's sum of squares that lies in `group`. */
  g: number;
  critical: number;
  p: number;
  group: number;
  df: number;
}

/**
 * Cochran's test that no group scatters more than the others. Each group's variance is set against the pooled rest,
 * which for equal groups is G = largest variance / sum of variances, and also serves unequal ones.
 */
export function cochran(groups: number[][]): Cochran | null {
  const repeated = groups.flatMap((values, group) =>
    values.length > 1 ? [{ group, ss: sumOfSquares(values), df: values.length - 1 }] : [],
  );
  const groupCount = repeated.length;
  const [totalSs, totalDf] = [sum(repeated.map(({ ss }) => ss)), sum(repeated.map(({ df }) => df))];
  if (groupCount < 2 || totalSs === 0) return null;
  const { group, ss, df, p } = repeated
    .map((each) => {
      const restVariance = Math.max(0, totalSs - each.ss) / (totalDf - each.df);
      return { ...each, p: fisherP(each.ss / each.df / restVariance, each.df, totalDf - each.df) };
    })
    .reduce((worst, each) => (each.p < worst.p ? each : worst));
  const critical = 1 / (1 + (totalDf - df) / df / fisherCritical(df, totalDf - df, ALPHA / groupCount));
  return { g: ss / totalSs, critical, p: Math.min(1, groupCount * p), group, df };
}

interface Grubbs {
  /** How many standard deviations the value at `index` lies from the mean. */
  g: number;
  critical: number;
  index: number;
  count: number;
}

/** Grubbs' two-sided test of the value farthest from the mean. It needs three values that are not all equal. */
export function grubbs(values: number[]): Grubbs | null {
  const count = values.length;
  const ss = sumOfSquares(values);
  if (count < 3 || ss === 0) return null;
  const centre = mean(values);
  const distances = values.map((value) => Math.abs(value - centre));
  const farthest = Math.max(...distances);
  const t = studentCritical(count - 2, ALPHA / count);
  return {
    g: farthest / Math.sqrt(ss / (count - 1)),
    critical: ((count - 1) * t) / Math.sqrt(count * (count - 2 + t * t)),
    index: distances.indexOf(farthest),
    count,
  };
}

/** The step that all values were rounded to, or 0. */
export function lastDigitOf(values: number[]): number {
  const isMultiple = (step: number): boolean =>
    values.every((value) => Math.abs(value / step - Math.round(value / step)) < 1e-6);
  return [10, 5, 1, 0.5, 0.1, 0.05, 0.01, 0.001, 0.0001].find(isMultiple) ?? 0;
}

/** How repeats scatter. A `row` is a place in the values: one of the most scattered repeats, or the value that was tested. */
export interface Scatter {
  pureError: Variance | null;
  cochran: (Cochran & { row: number }) | null;
  grubbs: (Grubbs & { row: number; flagged: boolean })[];
}

/**
 * `repeats` are groups of places in the `values`. Where the other values of a group happen to agree, or were rounded alike,
 * any third would fail Grubbs' test. So a value is flagged only if it is also far by the scatter of all groups, and by the
 * last digit of the data.
 */
export function scatterAmong(values: number[], repeats: number[][]): Scatter {
  const groups = repeats.map((places) => places.map((place) => values[place]));
  const [all, worst, step] = [pureError(groups), cochran(groups), lastDigitOf(values)];
  const tests = groups.flatMap((own, group) => {
    const test = grubbs(own);
    if (!test || !all) return [];
    const rest = own.toSpliced(test.index, 1);
    const gap = Math.abs(own[test.index] - mean(rest));
    const restSs = Math.max(0, all.variance * all.df - sumOfSquares(own) + sumOfSquares(rest));
    const variance = Math.max(restSs / (all.df - 1), step ** 2 / 3);
    const isFar = (): boolean =>
      gap > studentCritical(all.df - 1, ALPHA / own.length) * Math.sqrt(variance * (1 + 1 / rest.length));
    return { ...test, row: repeats[group][test.index], flagged: test.g > test.critical && isFar() };
  });
  return { pureError: all, cochran: worst && { ...worst, row: repeats[worst.group][0] }, grubbs: tests };
}
