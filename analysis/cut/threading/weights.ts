import { mean, rootMeanSquare } from "simple-statistics";
import { noiseOf, robustSpread } from "../curve/bins.ts";
import type { CutWindow } from "./window.ts";

/** Even without noise, no real curve follows the model more closely than this share of M_total. */
const SHAPE_ERROR = 0.001;
const REST_ERROR = 0.0005;
/** A bin this many standard deviations off is a spike. */
const SPIKE = 2.8;
/** How far to look for the other half of a swing. */
const SWING_BINS = 5;

/** Before any fit: a usual pulsation, and no weight for what stands out from the running median. */
export function firstWeights({ values, smooth, noise }: CutWindow, revs: number[]): number[] {
  const excess = values.map((value, bin) => value - smooth[bin]);
  const pulsation = robustSpread(excess.filter((_, bin) => smooth[bin] > 0.5));
  const binsInRev = revs.length / (revs[revs.length - 1] - revs[0]);
  const scatters = smooth.map((level) => Math.hypot(noise, 0.005, pulsation * level));
  const kept = withoutSpikes(excess, scatters);
  return smooth.map((level, bin) => kept[bin] / Math.hypot(noise, 0.002, 0.006 * level) / Math.sqrt(binsInRev));
}

/** Until the spikes are known, what stands far above the model pulls on it only weakly. */
export function softened(excess: number, level: number): number {
  const limit = 0.01 + 0.05 * Math.abs(level);
  return excess > limit ? limit * Math.sqrt(4 * Math.sqrt(excess / limit) - 3) : excess;
}

/**
 * The inverse of each bin's uncertainty, which grows with the torque. Neighbouring residuals are not independent: a
 * pulsation cancels within a revolution, and a hard spot in the blank lasts longer. So their size is taken from their
 * means over about a revolution.
 */
export function weightsAfter(
  { measured, fitted }: { measured: number[]; fitted: number[] },
  revs: number[],
  turn: number,
): number[] {
  const residuals = measured.map((value, bin) => value - fitted[bin]);
  const idle = Math.hypot(SHAPE_ERROR, robustSpread(residuals.filter((_, bin) => fitted[bin] < 0.05)));
  const pulsation = robustSpread(
    residuals.flatMap((residual, bin) => (fitted[bin] > 0.3 ? residual / fitted[bin] : [])),
  );
  const scatters = fitted.map((level) => Math.hypot(idle, pulsation * level));
  const kept = withoutSpikes(residuals, scatters);

  const binsInTurn = (turn * revs.length) / (revs[revs.length - 1] - revs[0]);
  const loaded = residuals.flatMap((residual, bin) =>
    fitted[bin] > 0.3 ? (residual * kept[bin] ** 2) / fitted[bin] : [],
  );
  const slow = Math.max(slowSpread(loaded, Math.max(1, Math.round(0.75 * binsInTurn))), pulsation / 3);
  const floor = 2 * SHAPE_ERROR * Math.sqrt(binsInTurn);
  // Well away from the cut the model cannot be of the wrong shape, and the slope there tells a drift from a shift.
  const margin = Math.ceil(binsInTurn / 2);
  const [first, last] = [fitted.findIndex((level) => level > 1e-6), fitted.findLastIndex((level) => level > 1e-6)];
  const atRest = Math.hypot(REST_ERROR, noiseOf(residuals.filter((_, bin) => bin < first || bin > last)));
  return fitted.map((level, bin) => {
    if (bin < first - margin) return kept[bin] / Math.min(idle, atRest);
    if (bin > last + margin) return kept[bin] / idle;
    return kept[bin] / Math.hypot(idle, floor * Math.min(1, 0.3 + Math.abs(level) / 0.05), slow * level);
  });
}

/** The root mean square of the residuals' means over each revolution under load. */
export function wanderOf(
  { measured, fitted }: { measured: number[]; fitted: number[] },
  revs: number[],
  turn: number,
): number {
  const byTurn = new Map<number, number[]>();
  fitted.forEach((level, bin) => {
    const key = Math.floor(revs[bin] / turn);
    if (level > 0.6) byTurn.set(key, [...(byTurn.get(key) ?? []), Math.min(0.1, measured[bin] - level)]);
  });
  const means = [...byTurn.values()].filter((residuals) => residuals.length > 5).map(mean);
  return means.length === 0 ? 0 : rootMeanSquare(means);
}

/** Near 1 for ordinary scatter, and near 0 for a spike and its flanks. */
function withoutSpikes(residuals: number[], scatters: number[]): number[] {
  const weights = residuals.map((residual, bin) => {
    // A burst of pulsation swings both ways, and a spike only one.
    const near = residuals.slice(Math.max(0, bin - SWING_BINS), bin + SWING_BINS + 1);
    const backswing = Math.max(...near.map((other) => -Math.sign(residual) * other));
    return 1 / Math.sqrt(1 + (residual / Math.max(SPIKE * scatters[bin], 1.9 * backswing)) ** 8);
  });
  return weights.map((weight, bin) => Math.min(weight, 0.2 + (weights[bin - 1] ?? 1), 0.2 + (weights[bin + 1] ?? 1)));
}

/** The standard deviation of independent values whose weighted running means would scatter as these do. */
function slowSpread(values: number[], reach: number): number {
  if (values.length <= 2 * reach) return robustSpread(values);
  const kernel = Array.from({ length: 2 * reach - 1 }, (_, at) => Math.sin((Math.PI * (at + 1)) / (2 * reach)) ** 2);
  const sums = values
    .slice(kernel.length - 1)
    .map((_, first) => kernel.reduce((sum, weight, at) => sum + weight * values[first + at], 0));
  return rootMeanSquare(sums) / Math.hypot(...kernel);
}

/** The pulsation's period, from how often the residuals under load change their sign. */
export function pulsePeriodBins({ measured, fitted }: { measured: number[]; fitted: number[] }): number {
  const isAbove = measured.flatMap((value, bin) => (fitted[bin] > 0.5 ? value > fitted[bin] : []));
  const crossings = isAbove.filter((above, bin) => above !== isAbove[bin - 1]).length;
  return Math.min(8, Math.round((2 * isAbove.length) / Math.max(1, crossings)));
}

/** In place, up to `end`. Means over one period hold no pulsation, so the model's corners cannot chase it. */
export function averageOver(values: Float64Array, end: number, count: number): void {
  if (count <= 1) return;
  let sum = 0;
  for (let at = 0; at < count - 1 && at < end; at++) sum += values[at];
  for (let first = 0; first < end; first++) {
    if (first + count <= end) sum += values[first + count - 1];
    const own = values[first];
    values[first] = sum / count;
    sum -= own;
  }
}
