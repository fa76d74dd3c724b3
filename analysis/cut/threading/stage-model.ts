import { sum } from "simple-statistics";
import type { Ending } from "../model/cut.ts";

/** The share of M_cut at even steps of the cutting part's way past a face of the blank, and at one step more. */
export type EntryShape = Float64Array;

/** The die passing one face of the blank. Times are in spindle revolutions, real or guessed. */
export interface Passage<Value = number> {
  start: Value;
  /** How long the cutting teeth take. */
  length: Value;
  /** From −1 to 1: makes the cutting teeth's curve straighter or rounder than the die model's. */
  bend: Value;
  /** From the last cutting tooth to the first sizing turn. */
  pause: Value;
  /** How long each sizing turn takes. */
  turn: Value;
}

/** The torque is the entry's curve less the exit's, on a zero that drifts. A `Value` may also be a parameter's limits. */
export interface StageModel<Value = number> {
  zero: Value;
  drift: Value;
  /** How much higher the zero stands once the load is gone: a sensor's hysteresis. */
  shift: Value;
  cutting: Value;
  /** What the torque gains or loses until the exit: the level sags, or friction grows. */
  change: Value;
  /** When that begins, in turns after the sizing turns' start. */
  changeFrom: Value;
  /** The share of the way from there to the exit that it takes. It is small for a step, as when the fluid comes on. */
  changeOver: Value;
  /** The sizing turns' part of it. */
  changeOfSizing: Value;
  /** How far the die advanced within each halt, while the spindle ran down and up. */
  slips: Value[];
  /** Each sizing turn's torque. */
  turns: Value[];
  entry: Passage<Value>;
  /** Where the spindle stopped, this is the fall of the whole torque, and its pause and turn mean nothing. */
  exit: Passage<Value>;
}

const SINGLES = ["cutting", "zero", "drift", "shift", "change", "changeFrom", "changeOver", "changeOfSizing"] as const;

export const CUTTING_PARAMETER = SINGLES.indexOf("cutting");

export function flattened<Value>(model: StageModel<Value>): Value[] {
  const { entry, exit, slips, turns } = model;
  const passages = [entry, exit].flatMap(({ start, length, bend, pause, turn }) => [start, length, bend, pause, turn]);
  return [...SINGLES.map((name) => model[name]), ...passages, ...slips, ...turns];
}

/** Without destructuring or closures, since a fit calls it thousands of times before the engine has optimised it. */
export function modelOf(values: Float64Array, halts: number): StageModel {
  const slips: number[] = [];
  const turns: number[] = [];
  for (let at = SINGLES.length + 10; at < values.length; at++) (slips.length < halts ? slips : turns).push(values[at]);
  return {
    cutting: values[0],
    zero: values[1],
    drift: values[2],
    shift: values[3],
    change: values[4],
    changeFrom: values[5],
    changeOver: values[6],
    changeOfSizing: values[7],
    entry: passageAt(values, SINGLES.length),
    exit: passageAt(values, SINGLES.length + 5),
    slips,
    turns,
  };
}

/** The same model, as an object of the shape that a fit uses. */
export function alike(model: StageModel): StageModel {
  return modelOf(Float64Array.from(flattened(model)), model.slips.length);
}

function passageAt(values: Float64Array, at: number): Passage {
  return {
    start: values[at],
    length: values[at + 1],
    bend: values[at + 2],
    pause: values[at + 3],
    turn: values[at + 4],
  };
}

export function totalOf({ cutting, turns }: StageModel): number {
  return cutting + sum(turns);
}

/** Room for the torque of the first so many sizing turns, from none on. */
const turnsIn = new Float64Array(32);

/**
 * Writes into `torques`, which must be all zero, the torque above the zero line at some revolutions in order.
 * `joints` are those at which a halt was taken out.
 */
export function modelTorques(
  model: StageModel,
  ending: Ending,
  shape: EntryShape,
  revs: Float64Array,
  joints: number[],
  torques: Float64Array,
): Float64Array {
  const { cutting, turns, entry, exit, shift, change, changeOfSizing, slips } = model;
  const count = turns.length;
  for (let turn = 0; turn < count; turn++) turnsIn[turn + 1] = turnsIn[turn] + turns[turn];
  const sizing = turnsIn[count];
  const changeRev = entry.start + entry.length + entry.pause + model.changeFrom * entry.turn;
  const changeRevs = Math.max(entry.turn / 4, model.changeOver * (exit.start - changeRev));
  const exitRev = ending === "cut-off" ? Infinity : exit.start;
  const isStopped = ending === "stopped";
  let joint = 0;
  let slipped = 0;
  for (let index = 0; index < revs.length; index++) {
    while (joint < joints.length && revs[index] > joints[joint]) slipped += slips[joint++];
    const rev = revs[index] + slipped;
    if (rev <= entry.start) continue;
    const changed = change * Math.min(1, Math.max(0, Math.min(exitRev, rev) - changeRev) / changeRevs);
    const entered = cutting * teethPassed(entry, shape, rev) + sizingPassed(entry, count, rev) + changed;
    torques[index] = entered;
    if (rev <= exitRev) continue;
    const teethOut = teethPassed(exit, shape, rev);
    const ofStop = entered * teethOut;
    const ofExit =
      (cutting + (1 - changeOfSizing) * changed) * teethOut +
      sizingPassed(exit, count, rev) * (1 + (changeOfSizing * changed) / (sizing + 1e-6));
    const left = isStopped ? ofStop : ofExit;
    torques[index] = entered - left + (shift * left) / (cutting + sizing + changed);
  }
  return torques;
}

function teethPassed({ start, length, bend }: Passage, shape: EntryShape, rev: number): number {
  const passed = (rev - start) / length;
  if (passed <= 0 || passed >= 1) return passed <= 0 ? 0 : 1;
  const at = (passed + bend * passed * (1 - passed)) * (shape.length - 2);
  const step = Math.floor(at);
  return shape[step] + (at - step) * (shape[step + 1] - shape[step]);
}

function sizingPassed({ start, length, pause, turn }: Passage, count: number, rev: number): number {
  const passed = (rev - start - length - pause) / turn;
  if (passed <= 0) return 0;
  if (passed >= count) return turnsIn[count];
  const whole = Math.floor(passed);
  return turnsIn[whole] + (passed - whole) * (turnsIn[whole + 1] - turnsIn[whole]);
}

/** When the last sizing turn that matters has passed. */
export function passageEnd({ turns }: StageModel, { start, length, pause, turn }: Passage): number {
  const workingTurns = 1 + turns.findLastIndex((torque) => torque > 0.02 * sum(turns));
  return start + length + Math.max(0, pause + workingTurns * turn);
}
