/// <reference path="./jstat.d.ts" />
import jStat from "jstat";
import { ALPHA, studentCritical, studentP } from "./distributions.ts";

// Both are on the scale of Student's t: a difference over its own standard error, which is the studentised range over √2.

const pairsOf = (groups: number): number => (groups * (groups - 1)) / 2;

/** From this many degrees of freedom, the library gives the plain range of normal values. */
const ENDLESS_DF = 1e6;
const STEPS = 400;
const WIDEST_RANGE = 12;

/** The library needs two degrees of freedom. On one, the error is half-normal, and the range's tail is averaged over it. */
function tailOnOneDf(q: number, groups: number): number {
  const step = Math.min(8, WIDEST_RANGE / q) / STEPS;
  let tail = 0;
  for (let error = step / 2; error < STEPS * step; error += step) {
    tail += Math.exp(-(error ** 2) / 2) * (1 - jStat.tukey.cdf(q * error, groups, ENDLESS_DF));
  }
  return tail * step * Math.sqrt(2 / Math.PI);
}

/** The chance that some two of so many equal means differ by this much. */
export function tukeyP(t: number, groups: number, df: number): number {
  const alone = studentP(t, df);
  const bonferroni = Math.min(1, alone * pairsOf(groups));
  // The integral is only noise far out in the tail; the true value lies within these bounds.
  if (groups === 2 || bonferroni < 1e-11) return bonferroni;
  const q = Math.SQRT2 * Math.abs(t);
  return Math.max(alone, Math.min(bonferroni, df < 2 ? tailOnOneDf(q, groups) : 1 - jStat.tukey.cdf(q, groups, df)));
}

/** The difference that only one set of equal means in twenty would exceed anywhere. */
export function tukeyCritical(groups: number, df: number): number {
  if (groups === 2) return studentCritical(df);
  if (df >= 2) return jStat.tukey.inv(1 - ALPHA, groups, df) / Math.SQRT2;
  // On one degree of freedom the tail falls almost as 1/t, so each step gains two digits.
  return [1, 2, 3, 4].reduce((t) => (t * tukeyP(t, groups, df)) / ALPHA, studentCritical(df));
}
