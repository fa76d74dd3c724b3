import { EigenvalueDecomposition } from "ml-matrix";

/** The ends of an unstable region, as θ/Ω. */
export type UnstableBand = [low: number, high: number];

/** Enough harmonics for nine digits in the first three regions. */
const HARMONICS = 14;

/**
 * On a boundary, f″ + Ω²(1 − 2μ·cos θt)·f = 0 has a solution made of the sines, or the cosines, of kθt/2, with k all
 * odd or all even. Each of those four series gives Hill's determinant, whose roots (θ/2Ω)² are the eigenvalues of a
 * symmetric matrix. The series differ only in their first diagonal term. Gives θ/Ω, highest first.
 */
function hillRoots(mu: number, firstHarmonic: number, firstTerm: number): number[] {
  const harmonics = Array.from({ length: HARMONICS }, (_, index) => firstHarmonic + 2 * index);
  const term = (j: number, k: number): number => {
    if (j === k) return j === firstHarmonic ? firstTerm : 1;
    return Math.abs(j - k) === 2 ? -mu : 0;
  };
  const matrix = harmonics.map((j) => harmonics.map((k) => term(j, k) / (j * k)));
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  return realEigenvalues
    .toSorted((a, b) => b - a)
    .slice(0, 2)
    .map((value) => 2 * Math.sqrt(value));
}

/** The first three unstable regions of Mathieu's equation. */
export function unstableBands(mu: number): UnstableBand[] {
  const [oddLow, oddHigh] = [1 - mu, 1 + mu].map((firstTerm) => hillRoots(mu, 1, firstTerm));
  const [evenLow, evenHigh] = [1 - 2 * mu ** 2, 1].map((firstTerm) => hillRoots(mu, 2, firstTerm));
  return [
    [oddLow[0], oddHigh[0]],
    [evenLow[0], evenHigh[0]],
    [oddLow[1], oddHigh[1]],
  ];
}

/** The paper's formulas (8)–(10). Null where one has no value. */
export function approximateBands(mu: number): (number | null)[][] {
  const root = (factor: number, square: number): number | null =>
    square >= 0 && Number.isFinite(square) ? factor * Math.sqrt(square) : null;
  const signs = [-1, 1];
  return [
    signs.map((sign) => root(2, 1 + sign * mu + mu ** 2 / (8 + sign * 9 * mu))),
    [root(1, 1 - 2 * mu ** 2), root(1, 1 + mu ** 2 / 3)],
    signs.map((sign) => root(2 / 3, 1 - (9 * mu ** 2) / (8 + sign * 9 * mu))),
  ];
}
