import { mean, sum } from "simple-statistics";
import { type Bins, meanBetween, robustSpread, valueAt, valuesBetween } from "../curve/bins.ts";
import type { Ending } from "../model/cut.ts";
import type { Expectations } from "./expectations.ts";
import { alike, modelTorques, type Passage, passageEnd, type StageModel, totalOf } from "./stage-model.ts";
import {
  type CostedTrial,
  type Curves,
  coarser,
  observedIn,
  reweighed,
  solved,
  type Trial,
  uncertaintyOfCutting,
} from "./stage-problem.ts";
import type { CutWindow } from "./window.ts";

export interface StageFit extends Trial, Curves {
  /** The model's revolutions count from `originS`, and each lasts `revolutionS`. */
  originS: number;
  revolutionS: number;
  /** The fitted torque at any spindle times, in order. Like the window's values, it has the zero's shift in it. */
  torquesAt: (timeS: number[]) => number[];
  /** The spindle time at which the die has made some of the model's revolutions. */
  secondsAt: (rev: number) => number;
  /** The standard uncertainty of the model's `cutting`, from the scatter alone. */
  cuttingUncertainty: number;
}

const ROUGHLY = { steps: 8, tolerance: 0.5 };
const CLOSELY = { steps: 30, tolerance: 0.02 };
const FEWEST_TURNS = 2;
const USUAL_TURNS = 4;
/** As a share of M_total. */
const LEAST_EFFECT = 0.008;
const LEAST_STEP = 0.02;
const MOST_TURNS = 12;
/** What a sizing turn must take off the cost to count. */
const COST_OF_A_TURN = 3;

export function fitStages(window: CutWindow, expected: Expectations): StageFit {
  const { revolutionS } = window;
  const originS = window.excursion.fromS;
  const revAt = (atS: number): number => (atS - originS) / revolutionS;
  const revs = window.timeS.map(revAt);
  let observed = observedIn(window, revAt);
  const { joints } = observed;

  const torquesOf = ({ model, ending }: Trial, at = observed.revs): number[] =>
    Array.from(modelTorques(alike(model), ending, expected.shape, at, joints, new Float64Array(at.length)));
  const improved = (start: Trial, effort = CLOSELY, bins = observed): CostedTrial =>
    solved(bins, start, expected, effort);
  const curvesOf = ({ model, ending }: CostedTrial): Curves => {
    const [shifted, fitted] = [model, { ...model, shift: 0 }].map((each) => torquesOf({ model: each, ending }));
    const zeroAt = (bin: number): number =>
      model.zero + model.drift * observed.clockRevs[bin] + shifted[bin] - fitted[bin];
    const measured = window.values.map((value, bin) => value - zeroAt(bin));
    return { measured, fitted, residuals: measured.map((value, bin) => value - fitted[bin]) };
  };
  const byCost = (candidates: CostedTrial[]): CostedTrial[] =>
    candidates.sort((a, b) => a.cost - b.cost + COST_OF_A_TURN * (extraTurns(a) - extraTurns(b)));

  const guesses = firstGuesses({ timeS: revs, values: window.smooth }, window, expected);
  const coarse = coarser(observed);
  const rough = byCost(guesses.map((guess) => improved(guess, ROUGHLY, coarse)));
  let [best] = byCost(rough.slice(0, 3).map((candidate) => improved(candidate)));
  while (best.model.turns.length < MOST_TURNS) {
    const longer = improved({ ...best, model: withMoreTurns(best.model, expected) });
    if (!(longer.cost < best.cost - 2 * COST_OF_A_TURN)) break;
    best = longer;
  }
  observed = reweighed(observed, curvesOf(best), best.model.entry.turn);
  // A sizing turn too early or too late is a local optimum, which shows only under the right weights.
  const others = [0, -0.7, 0.7].map((turns) => withSizingLater(best.model, turns));
  if (expected.revolutionS === null) others.push(...[3, 4].map((count) => withEqualTurns(best.model, count)));
  const misses = { timeS: revs, values: curvesOf(best).residuals };
  if (best.ending !== "cut-off")
    others.push(...withWorkshopEffects(best.model, misses, window.smooth[revs.length - 1]));
  [best] = byCost(others.map((model) => improved({ ...best, model })));
  observed = reweighed(observed, curvesOf(best), best.model.entry.turn);
  best = improved(best);
  // A turn that the die does not have would pass for a faint one, and eat into the level stage.
  while (best.model.turns.length > FEWEST_TURNS) {
    const shorter = improved({ ...best, model: { ...best.model, turns: best.model.turns.slice(0, -1) } });
    if (!(shorter.cost < best.cost + COST_OF_A_TURN)) break;
    best = shorter;
  }

  const { model } = best;
  return {
    ...best,
    originS,
    revolutionS,
    torquesAt: (timeS) => torquesOf(best, Float64Array.from(timeS, revAt)),
    secondsAt: (rev) =>
      originS +
      revolutionS *
        joints.reduce((at, joint, halt) => (at > joint ? Math.max(joint, at - model.slips[halt]) : at), rev),
    ...curvesOf(best),
    cuttingUncertainty: uncertaintyOfCutting(observed, best, expected),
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

/** A zero that comes back high passes for a drift, and a changing level for late sizing turns, until they are tried. */
function withWorkshopEffects(model: StageModel, misses: Bins, lastLevel: number): StageModel[] {
  const { turns, exit, entry } = model;
  const idle = turns.findIndex((torque, turn) => turn >= FEWEST_TURNS && torque < 0.03 * sum(turns));
  const early = turns.slice(0, Math.min(USUAL_TURNS, idle < 0 ? Infinity : idle));
  const missed = meanBetween(misses, exit.start - 1.5 * entry.turn, exit.start);
  const change = model.change + sum(turns) - sum(early) + 2 * missed;
  const lateTurns = (exit.start - entry.start - entry.length - entry.pause) / entry.turn - 2;
  const teethIn = entry.start + entry.length;
  const missedAtBend = meanBetween(misses, teethIn - entry.length / 4, teethIn + entry.pause + entry.turn / 2);
  const regained = { cutting: model.cutting + 1.5 * missedAtBend, change: model.change - 1.5 * missedAtBend };
  const trimmed = { ...model, turns: early };
  const shifted = Math.abs(lastLevel - model.shift) > LEAST_EFFECT && Math.abs(lastLevel) < 0.1;
  return [
    ...(Math.abs(change - model.change) > LEAST_EFFECT ? [{ ...trimmed, change }] : []),
    // Chips may still be packed when the teeth begin to leave.
    ...(missed > 2 * LEAST_EFFECT ? [{ ...model, change: 3 * missed, changeFrom: lateTurns }] : []),
    // The level may have moved for good while the sizing turns entered.
    ...(Math.abs(missedAtBend) > LEAST_EFFECT
      ? [{ ...trimmed, ...regained, changeFrom: 1.5, changeOver: 0.3, changeOfSizing: 0.2 }]
      : []),
    ...(shifted ? [{ ...trimmed, zero: 0, drift: 0, shift: lastLevel }] : []),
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

/** M_cut as a share of M_total: from aluminium to bronze. */
const CUTTING_SHARES = [0.9, 0.73, 0.56];
const TEXTBOOK = { zero: 0, drift: 0, shift: 0, change: 0, changeFrom: 3, changeOver: 1, changeOfSizing: 0.5 };
const MOST_GUESSED_TURNS = 8;
/** The die model's curve has reached these shares of M_cut at these shares of its length. */
const LOW = { level: 0.2, passed: 0.17 };
const HIGH = { level: 0.7, passed: 0.52 };

/** Starts for the fit, from where a curve between 0 and 1 crosses a few levels. Its time is in revolutions. */
function firstGuesses(curve: Bins, { falls, halts, skipped }: CutWindow, { revolutionS }: Expectations): Trial[] {
  const { timeS: revs, values } = curve;
  const shift = falls ? Math.min(0.08, Math.max(0, values[values.length - 1])) : 0;
  const crossing = (level: number, before: number): number => {
    if (before < 0 || before + 1 >= values.length) return revs[Math.max(0, before)];
    const part = (level - values[before]) / (values[before + 1] - values[before]);
    return revs[before] + part * (revs[before + 1] - revs[before]);
  };
  const risesAt = (level: number): number => crossing(level, values.findIndex((value) => value >= level) - 1);
  const fallsAt = (level: number): number =>
    crossing(
      level,
      values.findLastIndex((value) => value >= level),
    );
  const passage = (lowRev: number, highRev: number, pause: number, turn: number): StageModel["entry"] => {
    const length = Math.max(0.05, (highRev - lowRev) / (HIGH.passed - LOW.passed));
    return { start: lowRev - LOW.passed * length, length, bend: 0, pause, turn };
  };

  return CUTTING_SHARES.flatMap((cutting) => {
    const guess = (ending: Ending, pause: number, turn = 1): Trial => {
      const drop = ending === "exit" ? cutting : 1;
      const entry = passage(risesAt(LOW.level * cutting), risesAt(HIGH.level * cutting), pause, turn);
      const exit = passage(fallsAt(1 - LOW.level * drop), fallsAt(1 - HIGH.level * drop), pause, turn);
      const sizingRev = entry.start + Math.max(entry.length, ending === "exit" ? exit.length : 0) + pause;
      const turns = turnsFrom(curve, sizingRev, turn, cutting);
      return {
        ending,
        model: { ...TEXTBOOK, shift: shift < 0.08 ? shift : 0, cutting, turns, entry, exit, slips: halts.map(() => 0) },
      };
    };
    if (!falls && values[values.length - 1] > 0.88) return [guess("cut-off", 0.2), guess("cut-off", 1.1)];
    if (skipped.some(({ kind }) => kind === "shoulder")) return [guess("stopped", 0.2), guess("stopped", 1.1)];
    const otherSpeeds = revolutionS === null ? [guess("exit", 0.2, 0.6)] : [];
    const exits = [guess("exit", 0.2), guess("exit", 1.1)];
    return [...otherSpeeds, ...exits, guess(falls ? "stopped" : "cut-off", 0.7)];
  });
}

/** What the curve gains in each revolution from the first sizing turn on, until it has nearly reached 1. */
function turnsFrom(curve: Bins, startRev: number, turn: number, cutting: number): number[] {
  const turns: number[] = [];
  let level = cutting;
  while (turns.length < 4 || (level < 0.95 && turns.length < MOST_GUESSED_TURNS)) {
    const next = Math.min(1, Math.max(level + 0.005, valueAt(curve, startRev + (turns.length + 1) * turn)));
    turns.push(next - level);
    level = next;
  }
  return turns;
}
