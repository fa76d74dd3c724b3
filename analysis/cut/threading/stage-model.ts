import { sum } from "simple-statistics";
import type { Ending } from "./cut.ts";

/** The share of M_cut against the share of the cutting part's length that has passed a face of the blank. */
export type EntryShape = (passed: number) => number;

/** The die passing one face of the blank. Times are in spindle revolutions, real or guessed. */
export interface Passage {
  start: number;
  /** How long the cutting teeth take. */
  length: number;
  /** From −1 to 1: makes the cutting teeth's curve straighter or rounder than the die model's. */
  bend: number;
  /** From the last cutting tooth to the first sizing turn. */
  pause: number;
  /** How long each sizing turn takes. */
  turn: number;
}

/** The torque is the entry's curve less the exit's, on a zero that drifts. */
export interface StageModel {
  zero: number;
  drift: number;
  cutting: number;
  /** Each sizing turn's torque. */
  turns: number[];
  entry: Passage;
  /** Where the spindle stopped, this is the fall of the whole torque, and its pause and turn mean nothing. */
  exit: Passage;
}

/** Any list that goes by parameter, such as their values or their limits. */
export type ByParameter<Value> = Record<"zero" | "drift" | "cutting", Value> &
  Record<"entry" | "exit", Record<keyof Passage, Value>> & { turns: Value[] };

export const CUTTING_PARAMETER = 0;

export function flattened<Value>({ cutting, zero, drift, entry, exit, turns }: ByParameter<Value>): Value[] {
  const passages = [entry, exit].flatMap(({ start, length, bend, pause, turn }) => [start, length, bend, pause, turn]);
  return [cutting, zero, drift, ...passages, ...turns];
}

export function modelOf(values: number[]): StageModel {
  const passage = (at: number): Passage => {
    return {
      start: values[at],
      length: values[at + 1],
      bend: values[at + 2],
      pause: values[at + 3],
      turn: values[at + 4],
    };
  };
  return {
    cutting: values[0],
    zero: values[1],
    drift: values[2],
    entry: passage(3),
    exit: passage(8),
    turns: values.slice(13),
  };
}

export function totalOf({ cutting, turns }: StageModel): number {
  return cutting + sum(turns);
}

/** The torque above the zero line at each of some revolutions. */
export function modelTorques(model: StageModel, ending: Ending, shape: EntryShape, revs: number[]): Float64Array {
  const { cutting, turns, entry, exit } = model;
  const turnsIn = [0];
  for (const torque of turns) turnsIn.push(turnsIn[turnsIn.length - 1] + torque);
  const teethAt = ({ start, length, bend }: Passage, rev: number): number => {
    const passed = (rev - start) / length;
    return passed <= 0 ? 0 : passed >= 1 ? 1 : shape(passed + bend * passed * (1 - passed));
  };
  const sizingAt = ({ start, length, pause, turn }: Passage, rev: number): number => {
    const passed = (rev - start - length - pause) / turn;
    if (passed <= 0) return 0;
    const whole = Math.floor(passed);
    return whole >= turns.length ? turnsIn[turns.length] : turnsIn[whole] + (passed - whole) * turns[whole];
  };
  const torques = new Float64Array(revs.length);
  for (let index = 0; index < revs.length; index++) {
    const rev = revs[index];
    const entered = cutting * teethAt(entry, rev) + sizingAt(entry, rev);
    if (ending === "cut-off" || rev <= exit.start) torques[index] = entered;
    else if (ending === "stopped") torques[index] = entered * (1 - teethAt(exit, rev));
    else torques[index] = entered - cutting * teethAt(exit, rev) - sizingAt(exit, rev);
  }
  return torques;
}

/** When the last sizing turn that matters has passed. */
export function passageEnd({ turns }: StageModel, { start, length, pause, turn }: Passage): number {
  const workingTurns = 1 + turns.findLastIndex((torque) => torque > 0.02 * sum(turns));
  return start + length + Math.max(0, pause + workingTurns * turn);
}
