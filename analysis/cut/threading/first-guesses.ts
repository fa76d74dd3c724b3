import { type Bins, valueAt } from "../curve/bins.ts";
import type { Ending } from "../model/cut.ts";
import type { Expectations } from "./expectations.ts";
import type { StageModel } from "./stage-model.ts";
import type { Trial } from "./stage-problem.ts";
import type { CutWindow } from "./window.ts";

/** M_cut as a share of M_total: from aluminium to bronze. */
const CUTTING_SHARES = [0.9, 0.73, 0.56];
const TEXTBOOK = { zero: 0, drift: 0, shift: 0, change: 0, changeFrom: 3, changeOver: 1, changeOfSizing: 0.5 };
const MOST_TURNS = 8;
/** The die model's curve has reached these shares of M_cut at these shares of its length. */
const LOW = { level: 0.2, passed: 0.17 };
const HIGH = { level: 0.7, passed: 0.52 };

/** Starts for the fit, from where a curve between 0 and 1 crosses a few levels. Its time is in revolutions. */
export function firstGuesses(
  curve: Bins,
  { falls, halts, skipped }: Pick<CutWindow, "falls" | "halts" | "skipped">,
  { revolutionS }: Expectations,
): Trial[] {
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
  while (turns.length < 4 || (level < 0.95 && turns.length < MOST_TURNS)) {
    const next = Math.min(1, Math.max(level + 0.005, valueAt(curve, startRev + (turns.length + 1) * turn)));
    turns.push(next - level);
    level = next;
  }
  return turns;
}
