import * as z from "zod";
import type { Chart, Mark, Point } from "../../display/chart.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { choiceInput } from "../../quantities/inputs.ts";
import { interpolate } from "../../signal/trace.ts";
import { evenlySpaced } from "../../statistics/evenly-spaced.ts";
import { joined, msg } from "../../wording/message.ts";
import {
  amount,
  defineCalculator,
  type Formula,
  powerLaw,
  REFERENCE_LINE,
  type Working,
  worked,
} from "../working/working.ts";
import { DRILL_POINT_LENGTH, predictLoad } from "./handbook.ts";
import { rpmFormula } from "./machine.ts";

/** Table 3 of the paper, after GOST 2034-80, for 11 mm drills: the runout normal to the lip, and along the axis. */
const ALLOWED_RUNOUTS = {
  A1: { name: "A1", lipMm: 0.11, axialMm: 0.14 },
  B1: { name: "B1", lipMm: 0.2, axialMm: 0.23 },
  B: { name: "B", lipMm: 0.3, axialMm: 0.35 },
};

/** Table 1: the thrust by half the point angle. The paper takes the radial force as the same at each. */
const APPROACHES_DEG = [45, 60, 75];
const THRUST_FACTORS = [0.97, 1, 1.04];

/** The paper counts 1 kgf as 10 N, which is in both constants. */
const THRUST_CONSTANT = 680;
const RADIAL_CONSTANT = 217.5;
const CHISEL_SHARE = 0.6;

const more = { group: msg`Point, material and hole` };

const runoutInputs = z.strictObject({
  diameter: amount(msg`Diameter D`, [0.5, 150], "mm"),
  feed: amount(msg`Feed S`, [0.005, 5], "mm/rev"),
  runout: amount(msg`Axial runout δ`, [0, 5], "mm", { otherwise: msg`the class's` }).optional(),
  class: choiceInput({ label: msg`Accuracy class`, choices: ALLOWED_RUNOUTS }).optional(),
  speed: amount(msg`Cutting speed V`, [0.1, 500], "m/min").optional(),
  approach: amount(msg`Half point angle φ`, [45, 75], "°", more).default(60),
  materialFactor: amount(msg`Material factor K_p`, [0.1, 5], "", more).default(0.75),
  depth: amount(msg`Hole's depth`, [0.5, 3000], "mm", { hint: msg`For the predicted thrust`, ...more }).default(30),
});

type RunoutInputs = z.output<typeof runoutInputs>;

export const drillRunout = defineCalculator({
  name: "drill-runout",
  title: msg`Drill runout`,
  summary: msg`The side force of an unevenly ground drill in steel, and the depth of the layer that it damages.`,
  source: msg`N. A. Ragrin, U. M. Dyikanbaeva, on the defective surface layer of drilled holes, 2023`,
  inputs: runoutInputs,
  example: { diameter: 11, feed: 0.25, runout: 0.06, speed: 4.32 },
  calculate,
});

/** Once the runout passes the feed, one lip cuts alone. */
function unbalancedShare(runoutMm: number, feedMmRev: number): number {
  return Math.min(1, runoutMm / feedMmRev);
}

function calculate(inputs: RunoutInputs, work: Working): void {
  const { diameter: D, feed: S, materialFactor: K_p, speed } = inputs;
  const δ = runoutOf(work, inputs);
  const K_φ = interpolate(APPROACHES_DEG, THRUST_FACTORS, inputs.approach);
  const radialAt = (feed: number): Formula => powerLaw("P_y", RADIAL_CONSTANT, { D, S: [feed, 0.7], K_p });
  const thrust = powerLaw("P_0", THRUST_CONSTANT, { D, S: [S, 0.7], K_p, K_φ });
  const P_0 = work.main("thrustN", msg`Thrust P_0`, "N", thrust);
  const onLip = worked(
    msg`P_x = (1 − ${CHISEL_SHARE})·P_0 / 2, the rest being the chisel edge's`,
    { P_0 },
    ((1 - CHISEL_SHARE) * P_0) / 2,
  );
  work.result("lipThrustN", msg`Thrust on a lip P_x`, "N", onLip);
  const P_y = work.main("radialForceN", msg`Radial force on a lip P_y`, "N", radialAt(S));
  const unbalanced = worked("ΔP_y = min(1, δ / S)·P_y", { δ, S, P_y }, unbalancedShare(δ, S) * P_y);
  work.main("unbalancedForceN", msg`Unbalanced force ΔP_y`, "N", unbalanced);
  if (δ >= S)
    work.warn("one-lip-cuts", msg`The runout is no less than the feed, so one lip cuts alone. Regrind the drill.`);
  recordLayer(work, inputs, δ);

  const caption = msg`What the accuracy classes allow on an ${TESTED_DIAMETER_MM} mm drill`;
  const forceAt = (runoutMm: number): number | null =>
    D === TESTED_DIAMETER_MM ? unbalancedShare(runoutMm, S) * P_y : null;
  work.table("classes", caption, Object.values(ALLOWED_RUNOUTS), {
    class: [msg`Class`, ({ name }) => name],
    lipRunoutMm: [msg`Lip runout, mm`, ({ lipMm }) => lipMm],
    axialRunoutMm: [msg`Axial runout, mm`, ({ axialMm }) => axialMm],
    unbalancedForceN: [msg`ΔP_y at this feed, N`, ({ axialMm }) => forceAt(axialMm)],
  });
  work.charts.push(forcesChart(S, δ, radialAt), layerChart(speed));
  if (!speed) return;
  const travel = { entryMm: DRILL_POINT_LENGTH * D, lengthMm: inputs.depth, blind: true };
  predictLoad(work, msg`Thrust`, "N", P_0, { ...travel, feedRateMmMin: S * rpmFormula(speed, D).result });
}

function runoutOf(work: Working, { runout, class: accuracy, diameter }: RunoutInputs): number {
  const allowedMm = accuracy && ALLOWED_RUNOUTS[accuracy].axialMm;
  const runoutMm = runout ?? allowedMm;
  if (runoutMm === undefined) refuseAt("runout", msg`The runout is missing. Give it, or choose an accuracy class.`);
  if (allowedMm && diameter !== TESTED_DIAMETER_MM) {
    work.warn(
      "runout-untabulated",
      msg`The paper lists the classes' runouts for ${TESTED_DIAMETER_MM} mm drills only. Measure this drill's.`,
    );
  }
  if (allowedMm && runoutMm > allowedMm)
    work.warn("runout-above-class", msg`Class ${accuracy} allows a runout of only ${allowedMm} mm.`);
  return work.result("runoutMm", msg`Axial runout δ`, "mm", runoutMm);
}

function forcesChart(feedMmRev: number, runoutMm: number, radialAt: (feedMmRev: number) => Formula): Chart {
  const kink = runoutMm > 0 && runoutMm < 1.6 * feedMmRev ? [runoutMm] : [];
  const feeds = [...evenlySpaced(feedMmRev / 50, 1.6 * feedMmRev, 60), ...kink].toSorted((a, b) => a - b);
  const onLip = (feed: number): Point => [feed, radialAt(feed).result];
  const unbalanced = (feed: number): Point => [feed, unbalancedShare(runoutMm, feed) * radialAt(feed).result];
  return {
    title: msg`Forces against feed`,
    x: { label: msg`Feed, mm/rev` },
    y: { label: msg`Force, N` },
    marks: [
      { kind: "line", name: msg`On a lip, P_y`, ...REFERENCE_LINE, points: feeds.map(onLip) },
      { kind: "line", name: msg`Unbalanced, ΔP_y`, points: feeds.map(unbalanced) },
      { kind: "dots", name: msg`Working point`, points: [unbalanced(feedMmRev)] },
    ],
  };
}

const TESTED_DIAMETER_MM = 11;
const SPEEDS_M_MIN = [2.18, 2.76, 3.45, 4.32, 5.53];
const FEEDS_MM_REV = [0.078, 0.1, 0.13, 0.16, 0.2, 0.25];

/** Tables 5 and 4 of the paper: a row for each speed. A short row lacks the lightest feeds. */
const MEASURED_LAYERS = [
  {
    runoutMm: 0.06,
    formula: msg`46.9·V^−0.273·S^0.29, fitted to table 5`,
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
    formula: msg`The mean of table 4, which shows no trend`,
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

const within = (value: number, tested: number[]): boolean => value >= tested[0] && value <= Math.max(...tested);

/** Records the layer's depth, or says why the measurements do not give it. */
function recordLayer(work: Working, { diameter, feed: S, speed: V }: RunoutInputs, runoutMm: number): void {
  const series = MEASURED_LAYERS.find((each) => each.runoutMm === runoutMm);
  const gaps = [
    diameter !== TESTED_DIAMETER_MM && msg`It was measured only with ${TESTED_DIAMETER_MM} mm drills.`,
    !series && msg`It was measured only at runouts of 0.06 and 0.3 mm.`,
    !within(S, FEEDS_MM_REV) && msg`It was measured only at feeds of 0.078–0.25 mm/rev.`,
    V !== undefined && !within(V, SPEEDS_M_MIN) && msg`It was measured only at speeds of 2.18–5.53 m/min.`,
  ].filter((gap) => gap !== false);
  const needsSpeed = V === undefined && series === MEASURED_LAYERS[0];
  if (!series || gaps.length > 0 || needsSpeed) {
    work.main("layerDepthUm", msg`Damaged layer`, "µm", null);
    const reasons = gaps.length > 0 ? gaps : [msg`Give a cutting speed of 2.18–5.53 m/min to get it.`];
    work.warn("layer-unknown", joined([msg`The damaged layer's depth here is unknown.`, ...reasons]));
    return;
  }
  const values: Record<string, number> = V === undefined ? { S } : { V, S };
  work.main("layerDepthUm", msg`Damaged layer`, "µm", worked(series.formula, values, series.depthUm(V ?? 0, S)));
  const row = series.rowsUm[SPEEDS_M_MIN.findIndex((speed) => speed >= (V ?? 5.53))];
  if (S < FEEDS_MM_REV[FEEDS_MM_REV.length - row.length]) {
    work.warn(
      "extrapolated",
      msg`So light a feed was measured only at higher speeds, so this depth is an extrapolation.`,
    );
  }
}

/** Every measurement, with the fits at the chosen speed, or at the middle one where that was not tested. */
function layerChart(speedMMin = 0): Chart {
  const speed = within(speedMMin, SPEEDS_M_MIN) ? speedMMin : SPEEDS_M_MIN[2];
  return {
    title: msg`Damaged layer, as measured with ${TESTED_DIAMETER_MM} mm drills`,
    x: { label: msg`Feed, mm/rev` },
    y: { label: msg`Depth, µm`, domain: [0, 70] },
    marks: MEASURED_LAYERS.flatMap(({ runoutMm, rowsUm, depthUm }, tone): Mark[] => [
      {
        kind: "dots",
        name: msg`Runout ${runoutMm} mm`,
        tone,
        hollow: tone === 1,
        points: rowsUm.flatMap((row) =>
          FEEDS_MM_REV.slice(-row.length).map((feed, index): Point => [feed, row[index]]),
        ),
      },
      {
        kind: "line",
        name: tone === 0 ? msg`Fit at ${speed} m/min` : msg`Mean`,
        tone,
        dashed: tone === 1,
        points: evenlySpaced(0.078, 0.25, 20).map((feed) => [feed, depthUm(speed, feed)]),
      },
    ]),
  };
}
