import { EigenvalueDecomposition } from "ml-matrix";
import type { Chart, Mark, Point } from "../../../display/chart.ts";
import { evenlySpaced } from "../../../statistics/evenly-spaced.ts";
import { msg, type Words } from "../../../wording/message.ts";
import type { Formula } from "../../working/working.ts";
import { REFERENCE_LINE, worked } from "../../working/working.ts";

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

export const REGION_NAMES = [msg`First`, msg`Second`, msg`Third`];

/** A tool as a beam, pinned at both ends, under a pulsating thrust. */
export interface Beam {
  bucklingLoadN: number;
  frequencyRadS: number;
  pulsation: number;
  /** θ = 2·V·z/d: each tooth's passing is one pulse. */
  excitationRadSPerMMin: number;
}

/** The paper's (5) and (6). */
export function loaded(beam: Beam, P_0: number): { frequency: Formula; mu: Formula } {
  const { bucklingLoadN: P_cr, frequencyRadS: ω, pulsation: α } = beam;
  return {
    frequency: worked("Ω = ω·√(1 − P_0 / P_cr)", { ω, P_0, P_cr }, ω * Math.sqrt(1 - P_0 / P_cr)),
    mu: worked("μ = α·P_0 / (2·(P_cr − P_0))", { α, P_0, P_cr }, (α * P_0) / (2 * (P_cr - P_0))),
  };
}

/** Each region's ends in m/min: exact, and by the paper's formulas. */
export function regionsAt(beam: Beam, thrustN: number): { exact: UnstableBand; paper: (number | null)[] }[] {
  const { frequency, mu } = loaded(beam, thrustN);
  const speed = (ratio: number): number => (ratio * frequency.result) / beam.excitationRadSPerMMin;
  const paper = approximateBands(mu.result);
  return unstableBands(mu.result).map(([low, high], index) => ({
    exact: [speed(low), speed(high)],
    paper: paper[index].map((ratio) => (ratio === null ? null : speed(ratio))),
  }));
}

interface WorkingPoint {
  speedMMin: number;
  thrustN: number;
  feedMmRev?: number;
  /** The index of the region that the close view shows. */
  nearest: number;
}

/** The thrust goes as the feed (12), so a feed that is not known can still be shown in per cent. */
export function regionCharts(beam: Beam, { speedMMin, thrustN, feedMmRev, nearest }: WorkingPoint): Chart[] {
  const feed = feedMmRev ?? 100;
  const label = feedMmRev === undefined ? msg`Feed, % of the chosen` : msg`Feed, mm/rev`;
  const mostShare = (1 + (19 * beam.bucklingLoadN) / thrustN) / 20;

  function chart(title: Words, fromShare: number, toShare: number, shown: number[]): Chart {
    const shares = evenlySpaced(fromShare, Math.min(toShare, mostShare), 24);
    const rows = shares.map((share) => ({ y: share * feed, regions: regionsAt(beam, share * thrustN) }));
    const marks = shown.flatMap((index): Mark[] => {
      const outline = (kind: "exact" | "paper"): Point[] => [
        ...rows.map(({ y, regions }): Point => [regions[index][kind][0] ?? 0, y]),
        ...rows.toReversed().map(({ y, regions }): Point => [regions[index][kind][1] ?? 0, y]),
      ];
      const exact = outline("exact");
      // The paper's formulas are for small μ, and run off the chart beyond it.
      const withPaper = shown.length === 1 && loaded(beam, shares[24] * thrustN).mu.result < 0.5;
      const paper: Mark = { kind: "line", name: msg`The paper's`, ...REFERENCE_LINE, points: outline("paper") };
      return [
        { kind: "polygon", name: REGION_NAMES[index], tone: index, opacity: 0.45, points: exact },
        { kind: "line", tone: index, thin: true, points: exact },
        ...(withPaper ? [paper] : []),
      ];
    });
    return {
      title,
      x: { label: msg`Cutting speed, m/min` },
      y: { label, domain: [rows[0].y, rows[24].y] },
      marks: [...marks, { kind: "dots", name: msg`Working point`, tone: "ink", points: [[speedMMin, feed]] }],
    };
  }

  const [low, high] = regionsAt(beam, thrustN)[nearest].exact;
  const near = speedMMin > 0.85 * low && speedMMin < 1.15 * high;
  return [
    chart(msg`Unstable regions`, 0, 4, [0, 1, 2]),
    ...(near ? [chart(msg`Around the working point`, 0.5, 1.5, [nearest])] : []),
  ];
}
