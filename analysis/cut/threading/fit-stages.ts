import { mean, sum } from "simple-statistics";
import { fitNonlinear, varianceOf } from "../../statistics/nonlinear-fit.ts";
import { type Bins, meanBetween, robustSpread, valuesBetween } from "../curve/bins.ts";
import { clockTimeS, spindleTimeS } from "../curve/spindle-time.ts";
import type { Ending } from "../model/cut.ts";
import type { Expectations } from "./expectations.ts";
import { firstGuesses } from "./first-guesses.ts";
import {
  alike,
  CUTTING_PARAMETER,
  flattened,
  modelOf,
  modelTorques,
  type Passage,
  passageEnd,
  type StageModel,
  totalOf,
} from "./stage-model.ts";
import { coarser, type Observed, stageProblem, type Trial } from "./stage-problem.ts";
import { firstWeights, pulsePeriodBins, wanderOf, weightsAfter } from "./weights.ts";
import type { CutWindow } from "./window.ts";

export interface StageFit {
  model: StageModel;
  ending: Ending;
  /** The model's revolutions count from `originS`, and each lasts `revolutionS`. */
  originS: number;
  revolutionS: number;
  /** The fitted torque at any spindle times, in order. Like the window's values, it has the zero's shift in it. */
  torquesAt: (timeS: number[]) => number[];
  /** The spindle time at which the die has made some of the model's revolutions. */
  secondsAt: (rev: number) => number;
  /** For each bin of the window, above the zero line. */
  measured: number[];
  fitted: number[];
  /** The standard uncertainty of the model's `cutting`, from the scatter alone. */
  cuttingUncertainty: number;
}

interface Candidate extends Trial {
  cost: number;
}

const ROUGHLY = { steps: 8, tolerance: 0.5 };
const CLOSELY = { steps: 30, tolerance: 0.02 };
const FEWEST_TURNS = 2;
const UNREST_OF_A_CLOG = 0.04;
const USUAL_TURNS = 4;
/** As a share of M_total. */
const LEAST_EFFECT = 0.008;
const LEAST_STEP = 0.02;
const MOST_TURNS = 12;
/** What a sizing turn must take off the cost to count. */
const COST_OF_A_TURN = 3;
/** With fewer bins than this, none are spared in the search for a start. */
const FEWEST_HALVED = 160;

export function fitStages(window: CutWindow, expected: Expectations): StageFit {
  const { revolutionS } = window;
  const originS = window.excursion.fromS;
  const { halts } = window;
  const revAt = (atS: number): number => (atS - originS) / revolutionS;
  const revs = window.timeS.map(revAt);
  const joints = halts.map(({ fromS }) => revAt(spindleTimeS(halts, fromS)));
  let observed: Observed = {
    revs: Float64Array.from(revs),
    clockRevs: Float64Array.from(window.timeS, (atS) => revAt(clockTimeS(halts, atS))),
    values: Float64Array.from(window.values),
    smooth: Float64Array.from(window.smooth),
    weights: Float64Array.from(firstWeights(window, revs)),
    joints,
    revolutionS,
    pulseBins: null,
    unrest: window.skipped.some(({ kind }) => kind === "clog") ? UNREST_OF_A_CLOG : 0,
  };

  const torquesOf = ({ model, ending }: Trial, at = observed.revs): number[] =>
    Array.from(modelTorques(alike(model), ending, expected.shape, at, joints, new Float64Array(at.length)));
  const improved = (start: Trial, effort = CLOSELY, bins = observed): Candidate => {
    const { parameters, cost } = fitNonlinear(stageProblem(bins, start, expected), flattened(start.model), effort);
    return { model: modelOf(parameters, halts.length), ending: start.ending, cost };
  };
  const curvesOf = ({ model, ending }: Candidate): Pick<StageFit, "measured" | "fitted"> => {
    const [shifted, fitted] = [model, { ...model, shift: 0 }].map((each) => torquesOf({ model: each, ending }));
    const zeroAt = (bin: number): number =>
      model.zero + model.drift * observed.clockRevs[bin] + shifted[bin] - fitted[bin];
    return { measured: window.values.map((value, bin) => value - zeroAt(bin)), fitted };
  };
  const reweigh = (best: Candidate): void => {
    const curves = curvesOf(best);
    const weights = Float64Array.from(weightsAfter(curves, revs, best.model.entry.turn));
    const unrest = Math.max(observed.unrest, wanderOf(curves, revs, best.model.entry.turn));
    observed = { ...observed, weights, unrest, pulseBins: observed.pulseBins ?? pulsePeriodBins(curves) };
  };
  const byCost = (candidates: Candidate[]): Candidate[] =>
    candidates.sort((a, b) => a.cost - b.cost + COST_OF_A_TURN * (extraTurns(a) - extraTurns(b)));

  const guesses = firstGuesses({ timeS: revs, values: window.smooth }, window, expected);
  const coarse = revs.length < FEWEST_HALVED ? observed : coarser(observed);
  const rough = byCost(guesses.map((guess) => improved(guess, ROUGHLY, coarse)));
  let [best] = byCost(rough.slice(0, 3).map((candidate) => improved(candidate)));
  while (best.model.turns.length < MOST_TURNS) {
    const longer = improved({ ...best, model: withMoreTurns(best.model, expected) });
    if (!(longer.cost < best.cost - 2 * COST_OF_A_TURN)) break;
    best = longer;
  }
  reweigh(best);
  // A sizing turn too early or too late is a local optimum, which shows only under the right weights.
  const others = [0, -0.7, 0.7].map((turns) => withSizingLater(best.model, turns));
  if (expected.revolutionS === null) others.push(...[3, 4].map((count) => withEqualTurns(best.model, count)));
  const { measured, fitted } = curvesOf(best);
  const misses = { timeS: revs, values: measured.map((value, bin) => value - fitted[bin]) };
  if (best.ending !== "cut-off") others.push(...withWorkshopEffects(best.model, misses));
  [best] = byCost(others.map((model) => improved({ ...best, model })));
  reweigh(best);
  best = improved(best);
  // A turn that the die does not have would pass for a faint one, and eat into the level stage.
  while (best.model.turns.length > FEWEST_TURNS) {
    const shorter = improved({ ...best, model: { ...best.model, turns: best.model.turns.slice(0, -1) } });
    if (!(shorter.cost < best.cost + COST_OF_A_TURN)) break;
    best = shorter;
  }

  const cuttingUncertainty = Math.sqrt(
    varianceOf(stageProblem(observed, best, expected), flattened(best.model), CUTTING_PARAMETER),
  );
  const { model, ending } = best;
  return {
    model,
    ending,
    originS,
    revolutionS,
    torquesAt: (timeS) => torquesOf({ model, ending }, Float64Array.from(timeS, revAt)),
    secondsAt: (rev) =>
      originS +
      revolutionS *
        joints.reduce((at, joint, halt) => (at > joint ? Math.max(joint, at - model.slips[halt]) : at), rev),
    ...curvesOf(best),
    cuttingUncertainty,
  };
}

function extraTurns({ model }: Trial): number {
  return Math.max(0, model.turns.length - USUAL_TURNS);
}

function withMoreTurns(model: StageModel, { revolutionS }: Expectations): StageModel {
  const turns = [...model.turns, 0, 0];
  const turn = revolutionS === null ? model.entry.turn : 1;
  return { ...model, turns, entry: { ...model.entry, turn }, exit: { ...model.exit, turn } };
}

/** A changing level passes for late sizing turns, until it is tried. */
function withWorkshopEffects(model: StageModel, misses: Bins): StageModel[] {
  const { turns, exit, entry } = model;
  const idle = turns.findIndex((torque, turn) => turn >= FEWEST_TURNS && torque < 0.03 * sum(turns));
  const early = turns.slice(0, Math.min(USUAL_TURNS, idle < 0 ? Infinity : idle));
  const missed = meanBetween(misses, exit.start - 1.5 * entry.turn, exit.start);
  const change = model.change + sum(turns) - sum(early) + 2 * missed;
  return [
    ...(Math.abs(change - model.change) > LEAST_EFFECT ? [{ ...model, turns: early, change }] : []),
    ...withStep(model, misses),
  ];
}

/** A tooth chips, or the fluid comes on. The fit has spread such a step over the sizing turns, and misses most there. */
function withStep(model: StageModel, misses: Bins): StageModel[] {
  const { cutting, turns, entry, exit } = model;
  const sizingRev = entry.start + entry.length + entry.pause;
  const near = (fromRev: number): number => mean([0, ...valuesBetween(misses, fromRev, fromRev + 0.7 * entry.turn)]);
  const revs = misses.timeS.filter((rev) => rev > sizingRev + entry.turn && rev < exit.start - entry.turn / 2);
  const leaps = revs.map((rev) => near(rev) - near(rev - 0.7 * entry.turn));
  const sizes = leaps.map(Math.abs);
  const at = sizes.indexOf(Math.max(...sizes));
  if (!(sizes[at] > Math.max(LEAST_STEP, 2.2 * robustSpread(leaps)))) return [];
  const change = 1.6 * leaps[at];
  const changeFrom = (revs[at] - sizingRev) / entry.turn - 1 / 8;
  const before = turns.slice(0, Math.max(FEWEST_TURNS, Math.min(USUAL_TURNS, Math.ceil(changeFrom))));
  const kept = 1 - change;
  return [
    {
      ...model,
      cutting: kept * cutting,
      turns: before.map((torque) => (kept * torque * sum(turns)) / (sum(before) + 1e-6)),
      change,
      changeFrom,
      changeOver: 0.02,
      changeOfSizing: sum(turns) / totalOf(model),
    },
  ];
}

function withSizingLater(model: StageModel, turns: number): StageModel {
  const { entry, exit } = model;
  return {
    ...model,
    entry: { ...entry, pause: entry.pause + turns * entry.turn },
    exit: { ...exit, pause: exit.pause + turns * exit.turn },
  };
}

/** The same rise in another number of turns, which is open where the speed is unknown. */
function withEqualTurns(model: StageModel, count: number): StageModel {
  const respaced = (passage: Passage): Passage => {
    const start = passage.start + passage.length + passage.pause;
    const turn = (passageEnd(model, passage) - start) / (count + 0.3);
    return { ...passage, pause: passage.pause + 0.3 * turn, turn };
  };
  const turns = Array.from({ length: count }, () => sum(model.turns) / count);
  return { ...model, turns, entry: respaced(model.entry), exit: respaced(model.exit) };
}
