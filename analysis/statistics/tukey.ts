/// <reference path="./jstat.d.ts" />
import jStat from "jstat";
import { ALPHA, studentCritical, studentP } from "./distributions.ts";

// Both are on the scale of Student's t: a difference over its own standard error, which is the studentised range over √2.

const pairsOf = (groups: number): number => (groups * (groups - 1)) / 2;

/** The chance that some two of so many equal means differ by this much. */
export function tukeyP(t: number, groups: number, df: number): number {
  const alone = studentP(t, df);
  const bonferroni = Math.min(1, alone * pairsOf(groups));
  // The integral needs two degrees of freedom, and is only noise far out in the tail; the true value lies within these bounds.
  if (groups === 2 || df < 2 || bonferroni < 1e-11) return bonferroni;
  return Math.max(alone, Math.min(bonferroni, 1 - jStat.tukey.cdf(Math.SQRT2 * Math.abs(t), groups, df)));
}

/** The difference that only one set of equal means in twenty would exceed anywhere. */
export function tukeyCritical(groups: number, df: number): number {
  if (groups === 2 || df < 2) return studentCritical(df, ALPHA / pairsOf(groups));
  return jStat.tukey.inv(1 - ALPHA, groups, df) / Math.SQRT2;
}
