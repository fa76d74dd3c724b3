import { mean, rootMeanSquare } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { fitNonlinear, type NonlinearProblem, varianceOf } from "../../statistics/nonlinear-fit.ts";
import { noiseOf, robustSpread } from "../curve/bins.ts";
import { clockTimeS, spindleTimeS } from "../curve/spindle-time.ts";
import type { Ending } from "../model/cut.ts";
import { type Expectations, unusualness } from "./expectations.ts";
import { alike, CUTTING_PARAMETER, flattened, modelOf, modelTorques, type StageModel } from "./stage-model.ts";
import type { CutWindow } from "./window.ts";

export interface Trial {
  model: StageModel;
  ending: Ending;
}

export type CostedTrial = Trial & { cost: number };
type Effort = Parameters<typeof fitNonlinear>[2];

/** A window's bins as the fit sees them. */
interface Observed {
  revs: Float64Array;
  /** The zero drifts on while the spindle stands. */
  clockRevs: Float64Array;
  values: Float64Array;
  smooth: Float64Array;
  weights: Float64Array;
  /** The revolutions at which a halt was taken out. */
  joints: number[];
  revolutionS: number;
  /** The pulsation's period in bins. Null until a first fit has given it, and the true weights. */
  pulseBins: number | null;
  /** How far the level wanders from the fit, as a share of it. */
  unrest: number;
}

/** How long the spindle still turns within a halt, whose edges are taken out with it. */
const SLIP_S = { usual: 0.3, spread: 0.25, most: 1.5 };
const UNREST_OF_A_CLOG = 0.04;
/** With fewer bins than this, none are spared in the search for a start. */
const FEWEST_HALVED = 160;

export function observedIn(window: CutWindow, revAt: (atS: number) => number): Observed {
  const { timeS, halts } = window;
  const revs = Float64Array.from(timeS, revAt);
  return {
    revs,
    clockRevs: Float64Array.from(timeS, (atS) => revAt(clockTimeS(halts, atS))),
    values: Float64Array.from(window.values),
    smooth: Float64Array.from(window.smooth),
    weights: Float64Array.from(firstWeights(window, revs)),
    joints: halts.map(({ fromS }) => revAt(spindleTimeS(halts, fromS))),
    revolutionS: window.revolutionS,
    pulseBins: null,
    unrest: window.skipped.some(({ kind }) => kind === "clog") ? UNREST_OF_A_CLOG : 0,
  };
}

/** With what a fit has shown of the scatter. */
export function reweighed(observed: Observed, curves: Curves, turn: number): Observed {
  const weights = Float64Array.from(weightsAfter(curves, observed.revs, turn));
  const unrest = Math.max(observed.unrest, wanderOf(curves, observed.revs, turn));
  return { ...observed, weights, unrest, pulseBins: observed.pulseBins ?? pulsePeriodBins(curves) };
}

export function solved(observed: Observed, start: Trial, expected: Expectations, effort: Effort): CostedTrial {
  const { parameters, cost } = fitNonlinear(stageProblem(observed, start, expected), flattened(start.model), effort);
  return { model: modelOf(parameters, observed.joints.length), ending: start.ending, cost };
}

export function uncertaintyOfCutting(observed: Observed, fit: Trial, expected: Expectations): number {
  return Math.sqrt(varianceOf(stageProblem(observed, fit, expected), flattened(fit.model), CUTTING_PARAMETER));
}

function stageProblem(observed: Observed, { model, ending }: Trial, expected: Expectations): NonlinearProblem {
  const { revs, clockRevs, values, smooth, weights, joints, revolutionS, pulseBins, unrest } = observed;
  // Every fit's objects must be of one shape, or the engine has to optimise the model anew.
  const bins = { clockRevs, values, smooth, weights, isSoft: pulseBins === null };
  return {
    size: revs.length + unusualness(alike(model), ending, expected, 0).length + joints.length,
    limits: parameterLimits(observed, { model, ending }),
    residuals: (parameters, residuals) => {
      const trial = modelOf(parameters, joints.length);
      modelTorques(trial, ending, expected.shape, revs, joints, residuals);
      weigh(residuals, bins, trial.zero, trial.drift);
      averageOver(residuals, revs.length, pulseBins ?? 1);
      const unusual = unusualness(trial, ending, expected, unrest);
      for (const slip of trial.slips) unusual.push((slip * revolutionS - SLIP_S.usual) / SLIP_S.spread);
      residuals.set(unusual, revs.length);
    },
  };
}

/** Turns the model's torques into weighted residuals, in place. */
function weigh(
  torques: Float64Array,
  bins: Pick<Observed, "clockRevs" | "values" | "smooth" | "weights"> & { isSoft: boolean },
  zero: number,
  drift: number,
): void {
  const { clockRevs, values, smooth, weights, isSoft } = bins;
  for (let bin = 0; bin < values.length; bin++) {
    const excess = values[bin] - zero - drift * clockRevs[bin] - torques[bin];
    torques[bin] = weights[bin] * (isSoft ? softened(excess, smooth[bin]) : excess);
  }
}

/** Half as many bins, which is enough to tell good starts from bad ones. */
export function coarser(observed: Observed): Observed {
  const { weights } = observed;
  if (weights.length < FEWEST_HALVED) return observed;
  const halved = (list: Float64Array): Float64Array =>
    new Float64Array(list.length >> 1).map((_, pair) => (list[2 * pair] + list[2 * pair + 1]) / 2);
  return {
    ...observed,
    revs: halved(observed.revs),
    clockRevs: halved(observed.clockRevs),
    values: halved(observed.values),
    smooth: halved(observed.smooth),
    weights: halved(weights).map((_, pair) => Math.SQRT2 * Math.min(weights[2 * pair], weights[2 * pair + 1])),
  };
}

function parameterLimits({ revs, revolutionS, pulseBins }: Observed, { model, ending }: Trial): [number, number][] {
  const [first, last] = [revs[0], revs[revs.length - 1]];
  const shortest = (last - first) / revs.length / 2;
  const free = (isFree: boolean, low: number, high: number, held: number): [number, number] =>
    isFree ? [low, high] : [held, held];
  const falls = ending !== "cut-off";
  // Before the sizing turns are counted, a rising level would take the place of the later ones.
  const highestChange = pulseBins === null ? 0 : 0.4;
  const changes = falls && Math.abs(model.change) > 0.01;
  const { exit } = model;
  return flattened<[number, number]>({
    cutting: [0.05, 2],
    zero: [-0.5, 0.5],
    drift: [-1, 1],
    shift: free(falls, -0.1, 0.1, 0),
    change: free(falls, -0.4, highestChange, 0),
    changeFrom: free(changes, 0.5, 100, model.changeFrom),
    changeOver: free(changes, 0.02, 1, model.changeOver),
    changeOfSizing: free(changes && ending === "exit", 0, 1, model.changeOfSizing),
    entry: { start: [first - 1, last], length: [shortest, 100], bend: [-0.9, 0.9], pause: [0, 10], turn: [0.05, 20] },
    exit: {
      start: free(falls, 0, last, exit.start),
      length: free(falls, shortest, 100, exit.length),
      bend: free(falls, -0.9, 0.9, exit.bend),
      pause: free(ending === "exit", -0.5, 10, exit.pause),
      turn: free(ending === "exit", 0.05, 20, exit.turn),
    },
    slips: model.slips.map(() => [-SLIP_S.most / revolutionS, SLIP_S.most / revolutionS]),
    turns: model.turns.map(() => [0, 1]),
  });
}

/** For each bin of the window, above the zero line. A residual is what was measured, less what was fitted. */
export type Curves = Record<"measured" | "fitted" | "residuals", number[]>;

/** Even without noise, no real curve follows the model more closely than this share of M_total. */
const SHAPE_ERROR = 0.001;
const REST_ERROR = 0.0005;
/** A bin this many standard deviations off is a spike. */
const SPIKE = 2.8;
/** How far to look for the other half of a swing. */
const SWING_BINS = 5;

/** Before any fit: a usual pulsation, and no weight for what stands out from the running median. */
function firstWeights({ values, smooth, noise }: CutWindow, revs: Float64Array): number[] {
  const excess = values.map((value, bin) => value - smooth[bin]);
  const pulsation = robustSpread(excess.filter((_, bin) => smooth[bin] > 0.5));
  const binsInRev = revs.length / (revs[revs.length - 1] - revs[0]);
  const scatters = smooth.map((level) => Math.hypot(noise, 0.005, pulsation * level));
  const kept = spikeWeights(excess, scatters);
  return smooth.map((level, bin) => kept[bin] / Math.hypot(noise, 0.002, 0.006 * level) / Math.sqrt(binsInRev));
}

/** Until the spikes are known, what stands far above the model pulls on it only weakly. */
function softened(excess: number, level: number): number {
  const limit = 0.01 + 0.05 * Math.abs(level);
  return excess > limit ? limit * Math.sqrt(4 * Math.sqrt(excess / limit) - 3) : excess;
}

/**
 * The inverse of each bin's uncertainty, which grows with the torque. Neighbouring residuals are not independent: a
 * pulsation cancels within a revolution, and a hard spot in the blank lasts longer. So their size is taken from their
 * means over about a revolution.
 */
function weightsAfter({ residuals, fitted }: Curves, revs: Float64Array, turn: number): number[] {
  const idle = Math.hypot(SHAPE_ERROR, robustSpread(residuals.filter((_, bin) => fitted[bin] < 0.05)));
  const pulsation = robustSpread(
    residuals.flatMap((residual, bin) => (fitted[bin] > 0.3 ? residual / fitted[bin] : [])),
  );
  const scatters = fitted.map((level) => Math.hypot(idle, pulsation * level));
  const kept = spikeWeights(residuals, scatters);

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
function wanderOf({ residuals, fitted }: Curves, revs: Float64Array, turn: number): number {
  const loaded = [...fitted.keys()].filter((bin) => fitted[bin] > 0.6);
  const turns = groupedBy(loaded, (bin) => Math.floor(revs[bin] / turn)).filter((bins) => bins.length > 5);
  const means = turns.map((bins) => mean(bins.map((bin) => Math.min(0.1, residuals[bin]))));
  return means.length === 0 ? 0 : rootMeanSquare(means);
}

/** Near 1 for ordinary scatter, and near 0 for a spike and its flanks. */
function spikeWeights(residuals: number[], scatters: number[]): number[] {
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
function pulsePeriodBins({ residuals, fitted }: Curves): number {
  const isAbove = residuals.flatMap((residual, bin) => (fitted[bin] > 0.5 ? residual > 0 : []));
  const crossings = isAbove.filter((above, bin) => above !== isAbove[bin - 1]).length;
  return Math.min(8, Math.round((2 * isAbove.length) / Math.max(1, crossings)));
}

/** In place, up to `end`. Means over one period hold no pulsation, so the model's corners cannot chase it. */
function averageOver(values: Float64Array, end: number, count: number): void {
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
