import betainc from "@stdlib/math-base-special-betainc";
import betaincinv from "@stdlib/math-base-special-betaincinv";
import { bisect } from "simple-statistics";

/** The significance level of every test. Intervals hold 1 − ALPHA. */
export const ALPHA = 0.05;

/** Šidák's level for each of so many tests, that they may all hold at once. */
export const sidakAlpha = (count: number): number => 1 - (1 - ALPHA) ** (1 / count);

/** The chance of an F this large or larger. It is taken from the tail itself, since 1 − cdf underflows. */
export function fisherP(f: number, df1: number, df2: number): number {
  return betainc(df2 / (df2 + df1 * f), df2 / 2, df1 / 2);
}

/** A fit asks for the same few critical values hundreds of times, and each is a slow search. */
const criticals = new Map<string, number>();

/** The F that chance exceeds with this probability. */
export function fisherCritical(df1: number, df2: number, alpha: number = ALPHA): number {
  const key = `${df1} ${df2} ${alpha}`;
  const x = criticals.get(key) ?? betaincinv(alpha, df2 / 2, df1 / 2);
  criticals.set(key, x);
  return (df2 * (1 - x)) / (df1 * x);
}

/** Two-sided. */
export function studentP(t: number, df: number): number {
  return fisherP(t * t, 1, df);
}

/** Two-sided: 4.3027 for two degrees of freedom. */
export function studentCritical(df: number, alpha: number = ALPHA): number {
  return Math.sqrt(fisherCritical(1, df, alpha));
}

/** How many standard errors large an effect must be for Student's test to find it with this probability. */
export function detectableShift(df: number, power: number): number {
  const critical = fisherCritical(1, df);
  // The noncentral F distribution, as a Poisson mixture of beta distributions.
  const betas = Array.from({ length: 600 }, (_, j) => betainc(critical / (critical + df), 0.5 + j, df / 2));
  const missed = (shift: number): number => {
    const rate = shift ** 2 / 2;
    let weight = Math.exp(-rate);
    return betas.reduce((sum, beta, j) => {
      if (j > 0) weight *= rate / j;
      return sum + weight * beta;
    }, 0);
  };
  return bisect((shift) => missed(shift) - (1 - power), 0, 30, 100, 1e-9);
}

export interface FisherTest {
  f: number;
  df: [number, number];
  critical: number;
  p: number;
}

/** Null where there is no error to test against. */
export function fisherTest(ss: number, df: number, error: { variance: number; df: number } | null): FisherTest | null {
  if (df < 1 || !error || error.variance === 0) return null;
  const f = ss / df / error.variance;
  return { f, df: [df, error.df], critical: fisherCritical(df, error.df), p: fisherP(f, df, error.df) };
}
