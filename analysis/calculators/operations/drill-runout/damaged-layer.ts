import type { Chart, Mark, Point } from "../../../display/chart.ts";
import { evenlySpaced } from "../../../statistics/interpolate.ts";
import type { Working } from "../../working/working.ts";

export const TESTED_DIAMETER_MM = 11;
const SPEEDS_M_MIN = [2.18, 2.76, 3.45, 4.32, 5.53];
const FEEDS_MM_REV = [0.078, 0.1, 0.13, 0.16, 0.2, 0.25];

/** Tables 5 and 4 of the paper: a row for each speed. A short row lacks the lightest feeds. */
const SERIES = [
  {
    runoutMm: 0.06,
    formula: "46.9·V^−0.273·S^0.29, fitted to table 5",
    depthUm: (speedMMin: number, feedMmRev: number): number => 46.9 * speedMMin ** -0.273 * feedMmRev ** 0.29,
    rowsUm: [
      [25, 25],
      [22.3, 23, 22.3],
      [16, 21.3, 21, 22.6],
      [15.3, 18.6, 19, 16.66, 21],
      [13.33, 15, 18, 18.66, 18.93, 19],
    ],
  },
  {
    runoutMm: 0.3,
    formula: "The mean of table 4, which shows no trend",
    depthUm: (): number => 54.3,
    rowsUm: [
      [66.7, 49.6],
      [58.3, 56.6, 55.6],
      [51.6, 56.7, 53.3, 50],
      [53.3, 53.3, 63.4, 63.3, 46.6],
      [50, 43.4, 53.3, 50, 58.4, 53.3],
    ],
  },
];

interface Drilling {
  diameterMm: number;
  runoutMm: number;
  feedMmRev: number;
  speedMMin?: number;
}

/** Records the layer's depth, or says why the measurements do not give it. */
export function recordLayer(work: Working, { diameterMm, runoutMm, feedMmRev: S, speedMMin: V }: Drilling): void {
  const result = { label: "Damaged layer", unit: "µm", main: true };
  const series = SERIES.find((each) => each.runoutMm === runoutMm);
  const within = (value: number, tested: number[]): boolean => value >= tested[0] && value <= Math.max(...tested);
  const gaps = [
    diameterMm !== TESTED_DIAMETER_MM && `with ${TESTED_DIAMETER_MM} mm drills`,
    !series && "at runouts of 0.06 and 0.3 mm",
    !within(S, FEEDS_MM_REV) && "at feeds of 0.078–0.25 mm/rev",
    V !== undefined && !within(V, SPEEDS_M_MIN) && "at speeds of 2.18–5.53 m/min",
  ].filter((gap) => gap !== false);
  const needsSpeed = V === undefined && series === SERIES[0];
  if (!series || gaps.length > 0 || needsSpeed) {
    work.add({ layerDepthUm: { ...result, value: null } });
    work.warn(
      "layer-unknown",
      gaps.length > 0
        ? `The damaged layer was measured only ${gaps.join(", and ")}, so its depth here is unknown.`
        : "Give a cutting speed of 2.18–5.53 m/min to get the damaged layer's depth.",
    );
    return;
  }
  const values: Record<string, number> = V === undefined ? { S } : { V, S };
  work.step({ key: "layerDepthUm", ...result, formula: series.formula, values, result: series.depthUm(V ?? 0, S) });
  const row = series.rowsUm[SPEEDS_M_MIN.findIndex((speed) => speed >= (V ?? 5.53))];
  if (S < FEEDS_MM_REV[FEEDS_MM_REV.length - row.length]) {
    work.warn("extrapolated", "So light a feed was measured only at higher speeds, so this depth is an extrapolation.");
  }
}

/** Every measurement, with the fits at the chosen speed, or at the middle one where that was not tested. */
export function layerChart({ speedMMin = 0 }: Drilling): Chart {
  const speed = speedMMin >= 2.18 && speedMMin <= 5.53 ? speedMMin : SPEEDS_M_MIN[2];
  return {
    title: `Damaged layer, as measured with ${TESTED_DIAMETER_MM} mm drills`,
    x: { label: "Feed, mm/rev" },
    y: { label: "Depth, µm", domain: [0, 70] },
    marks: SERIES.flatMap(({ runoutMm, rowsUm, depthUm }, tone): Mark[] => [
      {
        kind: "dots",
        name: `Runout ${runoutMm} mm`,
        tone,
        hollow: tone === 1,
        points: rowsUm.flatMap((row) =>
          FEEDS_MM_REV.slice(-row.length).map((feed, index): Point => [feed, row[index]]),
        ),
      },
      {
        kind: "line",
        name: tone === 0 ? `Fit at ${speed} m/min` : "Mean",
        tone,
        dashed: tone === 1,
        points: evenlySpaced(0.078, 0.25, 20).map((feed) => [feed, depthUm(speed, feed)]),
      },
    ]),
  };
}
