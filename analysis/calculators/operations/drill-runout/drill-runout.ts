import * as z from "zod";
import type { Chart } from "../../../display/chart.ts";
import { InputError } from "../../../quantities/input-error.ts";
import { choiceInput, numberInput } from "../../../quantities/inputs.ts";
import { evenlySpaced, interpolate } from "../../../statistics/interpolate.ts";
import { defineCalculator } from "../../working/calculator.ts";
import { powerLaw } from "../../working/power-law.ts";
import type { Exhibits, Formula, ResultTable, Working } from "../../working/working.ts";
import { spindleRpm } from "../handbook.ts";
import { DRILL_POINT_LENGTH, steadyCut } from "../steady-cut.ts";
import { layerChart, recordLayer, TESTED_DIAMETER_MM } from "./damaged-layer.ts";

/** Table 3 of the paper, after GOST 2034-80, for 11 mm drills: the runout normal to the lip, and along the axis. */
const CLASSES = {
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

const more = { group: "Point, material and hole" };

const runoutInputs = z.strictObject({
  diameter: numberInput({ label: "Diameter D", unit: "mm", min: 0.5, max: 150 }),
  feed: numberInput({ label: "Feed S", unit: "mm/rev", min: 0.005, max: 5 }),
  runout: numberInput({ label: "Axial runout δ", unit: "mm", min: 0, max: 5, otherwise: "the class's" }).optional(),
  class: choiceInput({ label: "Accuracy class", choices: CLASSES }).optional(),
  speed: numberInput({ label: "Cutting speed V", unit: "m/min", min: 0.1, max: 500 }).optional(),
  approach: numberInput({ label: "Half point angle φ", unit: "°", min: 45, max: 75, ...more }).default(60),
  materialFactor: numberInput({ label: "Material factor K_p", min: 0.1, max: 5, ...more }).default(0.75),
  depth: numberInput({
    label: "Hole's depth",
    unit: "mm",
    hint: "For the predicted thrust",
    min: 0.5,
    max: 3000,
    ...more,
  }).default(30),
});

type Inputs = z.output<typeof runoutInputs>;

export const drillRunout = defineCalculator({
  name: "drill-runout",
  title: "Drill runout",
  summary: "The side force of an unevenly ground drill in steel, and the depth of the layer that it damages.",
  source: "N. A. Ragrin, U. M. Dyikanbaeva, on the defective surface layer of drilled holes, 2023",
  inputs: runoutInputs,
  example: { diameter: 11, feed: 0.25, runout: 0.06, speed: 4.32 },
  calculate,
});

/** Once the runout passes the feed, one lip cuts alone. */
function unbalancedShare(runoutMm: number, feedMmRev: number): number {
  return Math.min(1, runoutMm / feedMmRev);
}

function calculate(inputs: Inputs, work: Working): Exhibits {
  const { diameter: D, feed: S, materialFactor: K_p, speed } = inputs;
  const δ = runoutOf(work, inputs);
  const K_φ = interpolate(APPROACHES_DEG, THRUST_FACTORS, inputs.approach);
  const radialAt = (feed: number): Formula => powerLaw("P_y", RADIAL_CONSTANT, { D, S: [feed, 0.7], K_p });
  const force = { unit: "N", main: true };
  const thrust = powerLaw("P_0", THRUST_CONSTANT, { D, S: [S, 0.7], K_p, K_φ });
  const P_0 = work.step({ key: "thrustN", label: "Thrust P_0", ...force, ...thrust });
  work.step({
    key: "lipThrustN",
    label: "Thrust on a lip P_x",
    formula: `P_x = (1 − ${CHISEL_SHARE})·P_0 / 2, the rest being the chisel edge's`,
    values: { P_0 },
    result: ((1 - CHISEL_SHARE) * P_0) / 2,
    unit: "N",
  });
  const P_y = work.step({ key: "radialForceN", label: "Radial force on a lip P_y", ...force, ...radialAt(S) });
  work.step({
    key: "unbalancedForceN",
    label: "Unbalanced force ΔP_y",
    formula: "ΔP_y = min(1, δ / S)·P_y",
    values: { δ, S, P_y },
    result: unbalancedShare(δ, S) * P_y,
    ...force,
  });
  if (δ >= S)
    work.warn("one-lip-cuts", "The runout is no less than the feed, so one lip cuts alone. Regrind the drill.");
  const drilling = { diameterMm: D, runoutMm: δ, feedMmRev: S, speedMMin: speed };
  recordLayer(work, drilling);

  const entry = { entryMm: DRILL_POINT_LENGTH * D, lengthMm: inputs.depth, blind: true };
  return {
    tables: { classes: classesTable(S, D === TESTED_DIAMETER_MM ? P_y : null) },
    charts: [forcesChart(S, δ, (feed) => radialAt(feed).result), layerChart(drilling)],
    predictions: speed ? [steadyCut("Thrust", "N", P_0, { ...entry, feedRateMmMin: S * spindleRpm(speed, D) })] : [],
  };
}

function runoutOf(work: Working, { runout, class: accuracy, diameter }: Inputs): number {
  const allowedMm = accuracy && CLASSES[accuracy].axialMm;
  const runoutMm = runout ?? allowedMm;
  if (runoutMm === undefined) {
    throw new InputError("The runout is missing. Give it, or choose an accuracy class.", { field: "runout" });
  }
  if (allowedMm && diameter !== TESTED_DIAMETER_MM) {
    work.warn(
      "runout-untabulated",
      `The paper lists the classes' runouts for ${TESTED_DIAMETER_MM} mm drills only. Measure this drill's.`,
    );
  }
  if (allowedMm && runoutMm > allowedMm)
    work.warn("runout-above-class", `Class ${accuracy} allows a runout of only ${allowedMm} mm.`);
  work.add({ runoutMm: { label: "Axial runout δ", value: runoutMm, unit: "mm" } });
  return runoutMm;
}

function classesTable(feedMmRev: number, radialForceN: number | null): ResultTable {
  return {
    caption: `What the accuracy classes allow on an ${TESTED_DIAMETER_MM} mm drill`,
    columns: {
      class: "Class",
      lipRunoutMm: "Lip runout, mm",
      axialRunoutMm: "Axial runout, mm",
      unbalancedForceN: "ΔP_y at this feed, N",
    },
    rows: Object.values(CLASSES).map(({ name, lipMm, axialMm }) => ({
      class: name,
      lipRunoutMm: lipMm,
      axialRunoutMm: axialMm,
      unbalancedForceN: radialForceN && unbalancedShare(axialMm, feedMmRev) * radialForceN,
    })),
  };
}

function forcesChart(feedMmRev: number, runoutMm: number, radialAt: (feedMmRev: number) => number): Chart {
  const kink = runoutMm > 0 && runoutMm < 1.6 * feedMmRev ? [runoutMm] : [];
  const feeds = [...evenlySpaced(feedMmRev / 50, 1.6 * feedMmRev, 60), ...kink].toSorted((a, b) => a - b);
  const unbalancedAt = (feed: number): number => unbalancedShare(runoutMm, feed) * radialAt(feed);
  return {
    title: "Forces against feed",
    x: { label: "Feed, mm/rev" },
    y: { label: "Force, N" },
    marks: [
      {
        kind: "line",
        name: "On a lip, P_y",
        tone: "ink",
        dashed: true,
        thin: true,
        points: feeds.map((feed) => [feed, radialAt(feed)]),
      },
      { kind: "line", name: "Unbalanced, ΔP_y", points: feeds.map((feed) => [feed, unbalancedAt(feed)]) },
      { kind: "dots", name: "Working point", points: [[feedMmRev, unbalancedAt(feedMmRev)]] },
    ],
  };
}
