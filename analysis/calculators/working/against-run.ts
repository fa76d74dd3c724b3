import { type Bins, meanBetween } from "../../cut/curve/bins.ts";
import { asBlocks, type Block, figure } from "../../display/blocks.ts";
import { type Curve, plotChart } from "../../display/cut/plot-chart.ts";
import { notice, noticesOf } from "../../quantities/notice.ts";
import { sizeIn } from "../../quantities/units.ts";
import { labelWithUnit, unitText } from "../../quantities/wording.ts";
import type { Gap } from "../../signal/trace.ts";
import { interpolate } from "../../signal/trace.ts";
import { msg } from "../../wording/message.ts";
import type { PredictedLoad } from "./working.ts";

export interface Measured {
  timeS: number[];
  /** The run's own torque first. */
  channels: { unit: string | null; values: (number | null)[] }[];
  gaps: Gap[];
}

/** The first channel that measures what was predicted, in the prediction's unit and with its load upward. */
function curveOf({ timeS, channels }: Measured, wanted: PredictedLoad["unit"]): Bins & { matches: boolean } {
  const sizeOf = (unit: string | null): number | undefined => sizeIn(wanted === "N" ? "force" : "torque", unit);
  const channel = channels.find(({ unit }) => sizeOf(unit)) ?? channels[0];
  const present = channel.values.flatMap((value, index) => (value === null ? [] : [{ atS: timeS[index], value }]));
  const sign = present.reduce((sum, { value }) => sum + value, 0) < 0 ? -1 : 1;
  const size = sizeOf(channel.unit);
  return {
    timeS: present.map(({ atS }) => atS),
    values: present.map(({ value }) => sign * (size ?? 1) * value),
    matches: size !== undefined,
  };
}

/** When a curve rises through half of a level into its main stretch above it, which a stray spike does not start. */
function halfWayS({ timeS, values }: Bins, level: number): number {
  let [index, start, leadS, bestS] = [0, 0, 0, 0];
  values.forEach((value, at) => {
    if (leadS <= 0) [start, leadS] = [at, 0];
    leadS += (value >= level / 2 ? 1 : -1) * ((timeS[at + 1] ?? timeS[at]) - timeS[at]);
    if (leadS > bestS) [index, bestS] = [start, leadS];
  });
  if (index === 0 || values[index - 1] >= level / 2) return timeS[index];
  return interpolate(values.slice(index - 1, index + 1), timeS.slice(index - 1, index + 1), level / 2);
}

/** The level that a run holds under load: the median of its upper readings, which a few spikes do not move. */
function loadLevel({ values }: Bins): number {
  const sorted = values.toSorted((a, b) => b - a);
  const upper = sorted.filter((value) => value >= sorted[Math.floor(sorted.length / 50)] / 2);
  return upper[Math.floor(upper.length / 2)] ?? 0;
}

/** Lays a run over a prediction. Unless the time of first contact is given, the two are matched half way up their rise. */
export function againstRun(prediction: PredictedLoad, run: Measured, givenContactS?: number): Block[] {
  const { name, unit } = prediction;
  const curve = curveOf(run, unit);
  if (curve.values.length < 2) return asBlocks(notice("no-samples", msg`This run has no samples to compare.`));
  const peak = Math.max(...prediction.values);
  const contactS = givenContactS ?? halfWayS(curve, loadLevel(curve)) - halfWayS(prediction, peak);
  const measured = { timeS: curve.timeS.map((atS) => atS - contactS), values: curve.values };

  const loadedS = prediction.timeS.filter((_, index) => prediction.values[index] >= 0.9 * peak);
  // The middle of the predicted load, so that a small error of timing does not take in the rise or the fall.
  const marginS = (loadedS[loadedS.length - 1] - loadedS[0]) / 10;
  const fromS = Math.max(loadedS[0] + marginS, measured.timeS[0]);
  const toS = Math.min(loadedS[loadedS.length - 1] - marginS, measured.timeS[measured.timeS.length - 1]);
  const [seen, expected] = [measured, prediction].map((each) => (toS >= fromS ? meanBetween(each, fromS, toS) : null));
  const error = curve.matches && seen && expected ? 100 * (expected / seen - 1) : null;

  const gaps = run.gaps.map((gap) => ({ ...gap, fromS: gap.fromS - contactS, toS: gap.toS - contactS }));
  const curves: Curve[] = [
    { name: msg`Run`, x: measured.timeS, y: measured.values, thin: true, gaps },
    { name: msg`Predicted`, x: prediction.timeS, y: prediction.values, tone: 1, dashed: true },
  ];
  const labels = { xLabel: msg`Time from first contact, s`, yLabel: labelWithUnit(name, unit) };
  const mismatch = msg`This run has no channel in ${unitText(unit)}. Its readings are drawn as they are, and cannot be compared.`;
  return asBlocks(
    noticesOf({ "no-such-channel": !curve.matches && mismatch }),
    plotChart(msg`Measured and predicted`, { curves, ...labels }),
    { label: msg`Run's mean under load`, cell: figure(curve.matches ? seen : null), unit },
    { label: msg`Predicted there`, cell: figure(expected), unit },
    { label: msg`Prediction's error`, cell: figure(error, 1), unit: "%" },
    { label: msg`First contact in the run`, cell: figure(contactS, 2), unit: "s" },
  );
}
