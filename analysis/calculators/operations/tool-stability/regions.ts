import type { Chart, Mark, Point } from "../../../display/chart.ts";
import { evenlySpaced } from "../../../statistics/interpolate.ts";
import { approximateBands, type UnstableBand, unstableBands } from "./mathieu.ts";

export const REGION_NAMES = ["First", "Second", "Third"];

/** A tool as a beam, pinned at both ends, under a pulsating thrust. */
export interface Beam {
  bucklingLoadN: number;
  frequencyRadS: number;
  pulsation: number;
  /** θ = 2·V·z/d: each tooth's passing is one pulse. */
  excitationRadSPerMMin: number;
}

/** The paper's (5) and (6). */
export function loaded(
  { bucklingLoadN, frequencyRadS, pulsation }: Beam,
  thrustN: number,
): { radS: number; mu: number } {
  return {
    radS: frequencyRadS * Math.sqrt(1 - thrustN / bucklingLoadN),
    mu: (pulsation * thrustN) / (2 * (bucklingLoadN - thrustN)),
  };
}

/** Each region's ends in m/min: exact, and by the paper's formulas. */
export function regionsAt(beam: Beam, thrustN: number): { exact: UnstableBand; paper: (number | null)[] }[] {
  const { radS, mu } = loaded(beam, thrustN);
  const speed = (ratio: number): number => (ratio * radS) / beam.excitationRadSPerMMin;
  const paper = approximateBands(mu);
  return unstableBands(mu).map(([low, high], index) => ({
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
  const label = feedMmRev === undefined ? "Feed, % of the chosen" : "Feed, mm/rev";
  const mostShare = (1 + (19 * beam.bucklingLoadN) / thrustN) / 20;

  function chart(title: string, fromShare: number, toShare: number, shown: number[]): Chart {
    const shares = evenlySpaced(fromShare, Math.min(toShare, mostShare), 24);
    const rows = shares.map((share) => ({ y: share * feed, regions: regionsAt(beam, share * thrustN) }));
    const marks = shown.flatMap((index): Mark[] => {
      const outline = (kind: "exact" | "paper"): Point[] => [
        ...rows.map(({ y, regions }): Point => [regions[index][kind][0] ?? 0, y]),
        ...rows.toReversed().map(({ y, regions }): Point => [regions[index][kind][1] ?? 0, y]),
      ];
      const exact = outline("exact");
      // The paper's formulas are for small μ, and run off the chart beyond it.
      const withPaper = shown.length === 1 && loaded(beam, shares[24] * thrustN).mu < 0.5;
      const paper: Mark = {
        kind: "line",
        name: "The paper's",
        tone: "ink",
        dashed: true,
        thin: true,
        points: outline("paper"),
      };
      return [
        { kind: "polygon", name: REGION_NAMES[index], tone: index, opacity: 0.45, points: exact },
        { kind: "line", tone: index, thin: true, points: exact },
        ...(withPaper ? [paper] : []),
      ];
    });
    return {
      title,
      x: { label: "Cutting speed, m/min" },
      y: { label, domain: [rows[0].y, rows[24].y] },
      marks: [...marks, { kind: "dots", name: "Working point", tone: "ink", points: [[speedMMin, feed]] }],
    };
  }

  const [low, high] = regionsAt(beam, thrustN)[nearest].exact;
  const near = speedMMin > 0.85 * low && speedMMin < 1.15 * high;
  return [
    chart("Unstable regions", 0, 4, [0, 1, 2]),
    ...(near ? [chart("Around the working point", 0.5, 1.5, [nearest])] : []),
  ];
}
