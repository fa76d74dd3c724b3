import { mean, sum } from "simple-statistics";
import { cuttingShape } from "../../die/cutting-shape.ts";
import { grooveOf } from "../../die/groove.ts";
import { dieOf } from "../../die/teeth.ts";
import { SIZING_SHARES } from "../../die/torque-curve.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Ending } from "../model/cut.ts";
import type { EntryShape, Passage, StageModel } from "./stage-model.ts";

/** What the conditions tell about the curve before it is seen. */
export interface Expectations {
  shape: EntryShape;
  /** The length of the cutting part. Null without the die. */
  cuttingRevs: number | null;
  /** Null without the spindle's speed. */
  revolutionS: number | null;
  /** The blank is said to have a chamfer, on which the teeth enter at once. */
  isChamfered: boolean;
}

const SHAPE_STEPS = 64;
/** The cutting teeth's curve as a ruler draws it. */
export const STRAIGHT: EntryShape = new Float64Array(SHAPE_STEPS + 2).map((_, step) => Math.min(1, step / SHAPE_STEPS));
const USUAL_CUTTING_REVS = 1.7;
const GENTLER_EXIT = 1.07;
/** The logarithm of a ratio of speeds that no gentler exit explains. A lathe's speeds go in steps of 1.26 or 1.41. */
export const OTHER_PACE = 0.3;
/** Degrees of freedom, for what is often or seldom far from the usual. */
const OFTEN = 2;
const SELDOM = 8;
/** For what most cuts have none of, and a few have much. */
const RARELY_ANY = 1;

export function expectationsOf(conditions: Conditions): Expectations {
  const die = dieOf({ ...conditions, lands: conditions.lands ?? 6 });
  // The shape of a metric die's curve hardly depends on the die: only its length does.
  const typical = die ?? { groove: grooveOf({ thread: "M20x1.5" }), lands: 6, chamferDeg: 20, phaseDeg: 0 };
  // Nobody knows where the lands stand on the helix, so the curve is the mean over the phases between two lands.
  const shapes = [0, 1, 2, 3].map((quarter) => cuttingShape({ ...typical, phaseDeg: (90 * quarter) / typical.lands }));
  const lengthMm = mean(shapes.map((shape) => shape.lengthMm));
  const shares = Float64Array.from({ length: SHAPE_STEPS + 2 }, (_, step) =>
    mean(shapes.map((shape) => shape.shareAt((shape.lengthMm * step) / SHAPE_STEPS))),
  );
  return {
    shape: shares,
    cuttingRevs: die && lengthMm / die.groove.pitchMm,
    revolutionS: conditions.rpm === undefined ? null : 60 / conditions.rpm,
    isChamfered: (conditions.blankChamferDeg ?? 90) < 90,
  };
}

/**
 * How far a model is from a usual die, as residuals for the fit. They settle what the curve leaves open, such as a
 * faint bend. Most have heavy tails, so a curve that plainly differs overrules them at little cost. The more `unrest`
 * the level shows, as a share of itself, the less its end says about M_cut.
 */
export function unusualness(
  model: StageModel,
  ending: Ending,
  { shape, cuttingRevs, revolutionS }: Expectations,
  unrest: number,
): number[] {
  const { entry, exit, turns, drift, shift, change, changeFrom, changeOfSizing } = model;
  if (shape === STRAIGHT) return crookedness(model);
  const sizing = sum(turns) + 0.01;
  const pause = entry.pause / entry.turn;
  const stretch = Math.log(entry.length / entry.turn / (cuttingRevs ?? USUAL_CUTTING_REVS));
  const residuals = [
    loosely(drift / 0.001, OFTEN),
    loosely(shift / 0.005, RARELY_ANY),
    loosely(change / Math.max(0.008, 2 * unrest), RARELY_ANY),
    loosely((changeFrom - 3) / 1.5, OFTEN),
    // A sag is mostly the cutting teeth's, and a rise the sizing turns' friction.
    (changeOfSizing - 0.5 - 0.35 * Math.tanh(change / 0.02)) / 0.45,
    (1 - model.changeOver) / 0.7,
    Math.log(entry.turn) / (revolutionS === null ? 0.5 : 0.02),
    // A chamfer on the blank shortens the entry. Nothing lengthens it.
    loosely(stretch / (cuttingRevs === null ? 0.4 : 0.04), stretch < 0 ? OFTEN : SELDOM),
    loosely(entry.bend / 0.08, SELDOM),
    (pause - 0.8) / 0.8,
    // With no pause at all, the first turn could take over any part of the cutting teeth's curve.
    1.5 * Math.exp(-pause / 0.12),
  ];
  let faintest = Infinity;
  turns.forEach((torque, turn) => {
    residuals.push((torque / sizing - (SIZING_SHARES[turn] ?? 0.04)) / (turn < 3 ? 0.17 : 0.1));
    if (turn >= 3) residuals.push(Math.max(0, torque - 2 * turns[turn - 1]) / sizing / 0.02);
    // No turn works behind one that does not.
    if (turn >= 4) residuals.push(Math.max(0, torque - 4 * faintest) / sizing / 0.01);
    if (turn >= 2) faintest = Math.min(faintest, torque);
  });
  if (ending !== "exit") return residuals;
  const sizingStart = ({ length, pause, turn }: Passage): number => (length + pause) / turn;
  const pace = Math.log(exit.turn / entry.turn / GENTLER_EXIT);
  // The operator may have changed gear, and the exit then has a speed of its own.
  const exitTurn = Math.abs(pace) > OTHER_PACE ? exit.turn / GENTLER_EXIT : entry.turn;
  residuals.push(
    loosely(pace / 0.08, OFTEN),
    cuttingRevs === null ? 0 : loosely(Math.log(exit.length / exitTurn / cuttingRevs / GENTLER_EXIT) / 0.15, SELDOM),
    loosely(Math.log(((exit.length / exitTurn) * entry.turn) / entry.length / GENTLER_EXIT) / 0.15, OFTEN),
    loosely((exit.bend - entry.bend) / 0.08, SELDOM),
    loosely((sizingStart(exit) - sizingStart(entry)) / 0.15, OFTEN),
  );
  return residuals;
}

/** The same for a curve that was drawn: each of its stages is one straight line, however many turns that takes. */
function crookedness({ entry, exit, turns, change }: StageModel): number[] {
  const unequal = turns.map((torque) => (torque - turns[0]) / 0.001);
  const passages = [entry, exit].flatMap(({ bend, pause }) => [bend / 0.01, loosely(pause / 0.03, RARELY_ANY)]);
  return [...passages, change / 0.002, ...unequal];
}

/** The residual whose square is the cost of a deviation under Student's t. */
function loosely(deviation: number, degreesOfFreedom: number): number {
  return Math.sign(deviation) * Math.sqrt((degreesOfFreedom + 1) * Math.log1p(deviation ** 2 / degreesOfFreedom));
}
