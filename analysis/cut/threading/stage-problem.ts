import type { NonlinearProblem } from "../../statistics/nonlinear-fit.ts";
import type { Ending } from "../model/cut.ts";
import { type Expectations, unusualness } from "./expectations.ts";
import { alike, flattened, modelOf, modelTorques, type StageModel } from "./stage-model.ts";
import { averageOver, softened } from "./weights.ts";

export interface Trial {
  model: StageModel;
  ending: Ending;
}

/** A window's bins as the fit sees them. */
export interface Observed {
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

export function stageProblem(observed: Observed, { model, ending }: Trial, expected: Expectations): NonlinearProblem {
  const { revs, clockRevs, values, smooth, weights, joints, revolutionS, pulseBins, unrest } = observed;
  // Every fit's objects must be of one shape, or the engine has to optimise the model anew.
  const bins = { clockRevs, values, smooth, weights, isSoft: pulseBins === null };
  return {
    size: revs.length + unusualness(alike(model), ending, expected, 0).length + joints.length,
    limits: limitsOf(observed, { model, ending }),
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

function limitsOf({ revs, revolutionS, pulseBins }: Observed, { model, ending }: Trial): NonlinearProblem["limits"] {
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
