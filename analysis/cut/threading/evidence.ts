import { rootMeanSquare, sum } from "simple-statistics";
import { robustSpread, runningMedian } from "../curve/bins.ts";
import type { StageFit } from "./fit-stages.ts";
import type { FittedLevels } from "./levels.ts";
import { type Passage, passageEnd, type StageModel } from "./stage-model.ts";
import type { CutWindow } from "./window.ts";

export interface Evidence {
  window: CutWindow;
  fit: StageFit;
  levels: FittedLevels;
}

/** The curve's lasting distance from the fit, as a share of M_total. */
export const MISFIT = { drawn: 0.006, doubtful: 0.02, impossible: 0.04, impossibleWithExit: 0.08 };
/** Published values of K_M run from 1.08 to 1.81. */
export const TORQUE_RATIO = { least: 1.015, withoutLevel: 1.5, doubtful: 2.1, impossible: 2.6 };
/** Fitted torque, as a share of M_total, that is no longer idle. */
export const STARTED = 0.03;
/** What a running median leaves of a pulsation. */
const LASTING_PULSATION = 0.2;

export const TRY_STEADY =
  "If this is drilling, turning or another steady cut, choose that operation, or use --operation steady.";

export function levelsOff({ boundariesS, turnS }: FittedLevels): boolean {
  return boundariesS[3] - boundariesS[2] > turnS / 10;
}

/**
 * The root mean square of what stays for about a tenth of the cut, so that pulsation and spikes do not count, and the
 * spindle time at which that is largest.
 */
export function misfitOf({ window, fit: { measured, fitted }, levels }: Evidence): { share: number; worstS: number } {
  const { timeS } = window;
  const residuals = measured.map((value, bin) => value - fitted[bin]);
  const lasting = runningMedian(residuals, Math.ceil(fitted.filter((level) => level > 0.3).length / 25));
  const [fromS, toS] = [levels.boundariesS[0], levels.boundariesS[levels.boundariesS.length - 1]];
  const inCut = lasting.filter((_, bin) => timeS[bin] >= fromS && timeS[bin] <= toS);
  const whole = Math.max(rootMeanSquare(lasting), inCut.length > 0 ? rootMeanSquare(inCut) : 0);
  const pulsation = robustSpread(
    residuals.flatMap((residual, bin) => (fitted[bin] > 0.5 ? residual - lasting[bin] : [])),
  );
  const sizes = lasting.map(Math.abs);
  return {
    share: Math.sqrt(Math.max(0, whole ** 2 - (LASTING_PULSATION * pulsation) ** 2)),
    worstS: timeS[sizes.indexOf(Math.max(...sizes))],
  };
}

/** A die's cutting teeth enter fastest at first. A drill's point, or a tool's edge, enters evenly or ever faster. */
export function risesEvenly({ model }: StageFit): boolean {
  return model.entry.bend < -0.35 && isSlow(model, model.entry);
}

/** An amplifier's filter straightens a die's flanks, but leaves the long fall of its sizing turns. */
export function hasTail(model: StageModel): boolean {
  const { exit, turns } = model;
  return passageEnd(model, exit) - exit.start > 2.5 * exit.length && sum(turns) > 0.08;
}

/** Slower than the entry on a chamfered blank, or than a spindle's stop. */
export function isSlow({ entry, exit }: StageModel, { length }: Passage): boolean {
  return length > 1.2 * entry.turn && length > 0.15 * (exit.start - entry.start);
}
