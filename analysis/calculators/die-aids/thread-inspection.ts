import { mean } from "simple-statistics";
import * as z from "zod";
import { parseThread } from "../../die/thread.ts";
import type { Chart, Mark, Point } from "../../display/chart.ts";
import { radians } from "../../quantities/angles.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { numberInput, numbersInput, textInput } from "../../quantities/inputs.ts";
import { fixed, significant } from "../../quantities/wording.ts";
import { msg, plural, type Words } from "../../wording/message.ts";
import { amount, defineCalculator, type Working, worked } from "../working/working.ts";
import { type Limits, limitsOf } from "./tolerances.ts";

const LENGTH = { unit: "mm", min: 0.01, max: 2000, fractional: true };
const LIMIT = { ...LENGTH, otherwise: msg`by class`, group: msg`Typed limits` };
/** A mean that lies on a limit is inside it, whatever its last binary digit. */
const ROUNDING_MM = 1e-9;

// biome-ignore format: a table
const inputs = z.strictObject({
  thread: textInput({ label: msg`Thread` }),
  class: textInput({ label: msg`Tolerance class`, otherwise: msg`as written, or 6g` }).optional(),
  major: numbersInput({ label: msg`Major diameters d`, ...LENGTH }).optional(),
  pitchDiameter: numbersInput({ label: msg`Pitch diameters d_2`, ...LENGTH }).optional(),
  pitches: numbersInput({ label: msg`Lengths over 1, 2, 3… pitches`, ...LENGTH }).optional(),
  majorMin: numberInput({ label: msg`Least d`, ...LIMIT }).optional(),
  majorMax: numberInput({ label: msg`Greatest d`, ...LIMIT }).optional(),
  pitchDiameterMin: numberInput({ label: msg`Least d_2`, ...LIMIT }).optional(),
  pitchDiameterMax: numberInput({ label: msg`Greatest d_2`, ...LIMIT }).optional(),
  angle: amount(msg`Thread angle α`, [10, 120], "°", { otherwise: msg`standard @@ thread angle`, group: LIMIT.group }).optional(),
});

const DIAMETERS = { major: "d", pitchDiameter: "d_2" };

const isInside = (valueMm: number, [leastMm, mostMm]: Limits): boolean =>
  valueMm >= leastMm - ROUNDING_MM && valueMm <= mostMm + ROUNDING_MM;

function readingsChart(symbol: string, readingsMm: number[], limits: Limits): Chart {
  const points = readingsMm.map((valueMm, index): [number, number] => [index + 1, valueMm]);
  const where = (inside: boolean): Point[] => points.filter(([, valueMm]) => isInside(valueMm, limits) === inside);
  return {
    title: msg`Readings of ${symbol} between their limits`,
    x: {
      label: msg`Reading`,
      domain: [0, points.length + 1],
      ticks: points.length < 10 ? points.map(([at]) => at) : undefined,
    },
    y: { label: msg`${symbol}, mm` },
    marks: [
      ...limits.map((at): Mark => ({ kind: "rule", axis: "y", at, tone: "muted", label: fixed(at, 3) })),
      { kind: "dots", name: msg`Inside @@ the limits`, points: where(true) },
      { kind: "dots", name: msg`Outside @@ the limits`, tone: "danger", hollow: true, points: where(false) },
    ],
  };
}

/** Gives what the pitch error adds to the pitch diameter that a nut meets, in mm. */
function inspectPitch(work: Working, lengthsMm: number[], pitchMm: number, angleDeg: number): number {
  const errorsUm = [
    0,
    ...lengthsMm.map((lengthMm, index) => Math.round(1e6 * (lengthMm - (index + 1) * pitchMm)) / 1000),
  ];
  const stray = errorsUm.findIndex((errorUm) => Math.abs(errorUm) > 500 * pitchMm);
  if (stray > 0) {
    const text = msg`Length ${stray}, ${lengthsMm[stray - 1]} mm, is far from the ${significant(stray * pitchMm)} mm of as many pitches. Measure every length from the same first flank.`;
    refuseAt("pitches", text);
  }
  const singlesUm = lengthsMm.map((_, index) => errorsUm[index + 1] - errorsUm[index]);
  work.result("singlePitchErrorUm", msg`Largest error of one pitch`, "µm", Math.max(...singlesUm.map(Math.abs)));
  const [largest, smallest] = [Math.max(...errorsUm), Math.min(...errorsUm)];
  const spread = worked(msg`The largest error between any two flanks`, { largest, smallest }, largest - smallest);
  const ΔP = work.result("pitchErrorUm", msg`Pitch error ΔP`, "µm", spread);
  const equivalent = worked("f_P = ΔP · cot(α/2)", { ΔP, α: angleDeg }, ΔP / Math.tan(radians(angleDeg / 2)));
  const equivalentUm = work.result("diameterEquivalentUm", msg`Its diameter equivalent f_P`, "µm", equivalent);
  work.table("pitchErrors", msg`Pitch errors`, lengthsMm, {
    pitches: [msg`Pitches @@ their count`, (_, index) => index + 1],
    lengthMm: [msg`Length, mm`, (lengthMm) => lengthMm],
    errorUm: [msg`Error, µm`, (_, index) => errorsUm[index + 1]],
    singleErrorUm: [msg`Error of the last pitch, µm`, (_, index) => singlesUm[index]],
  });
  return equivalentUm / 1000;
}

export const threadInspection = defineCalculator({
  name: "thread-inspection",
  title: msg`Thread inspection`,
  summary: msg`Measured diameters and pitches of an external thread against a tolerance class or typed limits.`,
  source: msg`ISO 965-1; Ivanov 2010, section 5.2.4`,
  inputs,
  // Ivanov 2010, table 5.16: a thread cut in bronze.
  // biome-ignore format: a table
  example: {
    thread: "M16x1.5-6g",
    major: [15.85],
    pitchDiameter: [14.84, 14.85, 14.85, 14.86, 14.87, 14.86, 14.87, 14.86, 14.86, 14.85, 14.85, 14.84, 14.86, 14.86, 14.86, 14.86, 14.86, 14.87],
    pitches: [1.506, 3.01, 4.511, 6.015, 7.516, 9.023, 10.53],
  },
  calculate(given, work) {
    const thread = parseThread(given.thread);
    const toleranceClass = given.class ?? thread.toleranceClass ?? "6g";
    const verdicts = { meansInside: true, readingsOutside: 0 };
    const equivalentMm =
      given.pitches && inspectPitch(work, given.pitches, thread.pitchMm, given.angle ?? thread.angleDeg);

    for (const key of ["major", "pitchDiameter"] as const) {
      const [symbol, readingsMm, typed] = [DIAMETERS[key], given[key], [given[`${key}Min`], given[`${key}Max`]]];
      const otherIsTyped = given[key === "major" ? "pitchDiameterMax" : "majorMax"] !== undefined;
      // A thread outside the tables may be judged on one diameter alone.
      if (!readingsMm && otherIsTyped) continue;
      const [leastMm, mostMm] = typed.map((limitMm, end) => limitMm ?? limitsOf(thread, toleranceClass)[key][end]);
      if (leastMm >= mostMm) {
        const text = msg`The least ${symbol}, ${leastMm} mm, must be under the greatest, ${mostMm} mm.`;
        refuseAt(typed[0] === undefined ? `${key}Max` : `${key}Min`, text);
      }
      const limits: Limits = [leastMm, mostMm];
      const by = (end: number): Words => (typed[end] === undefined ? toleranceClass : msg`typed @@ limit`);
      work.result(`${key}MinMm`, msg`Least ${symbol} (${by(0)})`, "mm", leastMm);
      work.result(`${key}MaxMm`, msg`Greatest ${symbol} (${by(1)})`, "mm", mostMm);
      if (!readingsMm) continue;

      const meanMm = mean(readingsMm);
      work.main(`${key}MeanMm`, msg`Mean ${symbol}`, "mm", meanMm);
      const outside = readingsMm.filter((valueMm) => !isInside(valueMm, limits)).length;
      const range = msg`${fixed(leastMm, 3)}–${fixed(mostMm, 3)} mm`;
      verdicts.readingsOutside += outside;
      verdicts.meansInside &&= isInside(meanMm, limits);
      if (!isInside(meanMm, limits))
        work.warn("mean-out-of-tolerance", msg`The mean ${symbol}, ${fixed(meanMm, 3)} mm, is outside ${range}.`);
      else if (outside > 0)
        work.warn(
          "readings-out-of-tolerance",
          msg`The mean ${symbol} is inside ${range}, but ${outside} of ${readingsMm.length} readings ${plural(outside, "is", "are")} not.`,
        );
      if (readingsMm.length > 1) work.charts.push(readingsChart(symbol, readingsMm, limits));
      if (key === "major" || equivalentMm === undefined) continue;

      const virtual = worked("d_2 + f_P", { d_2: meanMm, f_P: equivalentMm }, meanMm + equivalentMm);
      const virtualMm = work.result("virtualPitchDiameterMm", msg`Mean d_2 with the pitch error`, "mm", virtual);
      if (virtualMm > mostMm + ROUNDING_MM) {
        work.warn(
          "gauge-may-bind",
          msg`With its pitch error the thread acts as if d_2 were ${fixed(virtualMm, 3)} mm, above the limit: a gauge may not screw on.`,
        );
      }
    }

    if (given.major || given.pitchDiameter) {
      work.main("meansInside", msg`Means inside the limits`, "", verdicts.meansInside);
      work.main("readingsOutside", msg`Single readings outside`, "", verdicts.readingsOutside);
    }
  },
});
