import { mean, sum } from "simple-statistics";
import { type Refusal, refusal } from "../../quantities/notice.ts";
import { msg } from "../../wording/message.ts";
import { type Bins, meanBetween, medianOf, robustSpread, valueAt, valuesBetween } from "../curve/bins.ts";
import { spindleTimeS } from "../curve/spindle-time.ts";
import type { Ending } from "../model/cut.ts";
import type { Expectations } from "./expectations.ts";
import type { StageFit } from "./fit-stages.ts";
import { passageEnd, totalOf } from "./stage-model.ts";
import type { CutWindow } from "./window.ts";

/** A fit in seconds of spindle time and in the channel's unit. */
export interface FittedLevels {
  cutting: number;
  cuttingUncertainty: number;
  total: number;
  /** The start of each stage that was reached, and the end of the last. */
  boundariesS: number[];
  ending: Ending;
  /** How long a sizing turn takes to enter. */
  turnS: number;
  /** Torque above the zero line. */
  fitted: Bins;
}

/** All that a cut is judged by. */
export interface Evidence {
  window: CutWindow;
  expected: Expectations;
  fit: StageFit;
  levels: FittedLevels;
}

/** The last torque, as a share of M_total, that shows a recording to have ended within the cut. */
const STILL_CUTTING = 0.02;
const LEVEL_REVS = 3;

export function fittedLevels({ timeS, smooth, scale, endsWithTrace }: CutWindow, fit: StageFit): FittedLevels {
  const { model, revolutionS, secondsAt } = fit;
  const { entry, exit } = model;
  const fitted = { timeS, values: fit.fitted.map((share) => share * scale) };
  const lastS = timeS[timeS.length - 1];

  const exitS = fit.ending === "cut-off" ? lastS : secondsAt(exit.start);
  const entering = [entry.start, entry.start + entry.length, passageEnd(model, entry)].map(secondsAt);
  const leaving = [exit.start + exit.length, passageEnd(model, exit)].map(secondsAt);
  const planned = [...entering.map((atS) => Math.min(atS, exitS)), exitS, ...(fit.ending === "exit" ? leaving : [])];
  const endS = Math.min(lastS, planned[planned.length - 1]);
  const boundariesS = [...planned.filter((atS) => atS < endS).map((atS) => Math.max(atS, timeS[0])), endS];

  const cutting = model.cutting * scale;
  // Only some idle time after the cut tells a zero that has drifted from a torque that has not gone.
  const idleRevs =
    (lastS - secondsAt(fit.ending === "exit" ? passageEnd(model, exit) : exit.start + exit.length)) / revolutionS;
  const isUnfinished = endsWithTrace && smooth[timeS.length - 1] > STILL_CUTTING && idleRevs < 0.2 * entry.turn;
  // The torque reversed before any sizing turn was seen to leave.
  const isStopped = fit.ending === "exit" && !endsWithTrace && boundariesS.length < planned.length;
  // Without an exit, sizing turns that never entered are unknown.
  const reached = boundariesS.length < 4 ? valueAt(fitted, endS) : startingLevel(fit, boundariesS) * scale;
  return {
    cutting,
    cuttingUncertainty: scale * Math.hypot(fit.cuttingUncertainty, shapeUncertainty(fit)),
    total: Math.max(cutting, reached),
    boundariesS,
    ending: isUnfinished ? "cut-off" : isStopped ? "stopped" : fit.ending,
    turnS: entry.turn * revolutionS,
    fitted,
  };
}

/** Where the level sags or rises, M_total is its start. */
function startingLevel({ model, revolutionS, torquesAt }: StageFit, [, , fromS, toS]: number[]): number {
  const lengthS = Math.min(toS - fromS, LEVEL_REVS * model.entry.turn * revolutionS);
  return lengthS > 0
    ? mean(torquesAt([0.1, 0.3, 0.5, 0.7, 0.9].map((part) => fromS + part * lengthS)))
    : totalOf(model);
}

/**
 * What a curve of another shape than the model's can do to M_cut, however small the scatter. It is more without an
 * exit, and more where the first sizing turn follows so closely that its torque could be the cutting teeth's.
 */
function shapeUncertainty({ model: { cutting, turns, entry }, ending }: StageFit): number {
  const overlap = Math.max(0, 1 - entry.pause / entry.turn / 0.5);
  return Math.hypot((ending === "exit" ? 0.001 : 0.003) * cutting, 0.05 * overlap * turns[0]);
}

export function fittedSizingShares({ model: { turns } }: StageFit): number[] {
  const working = turns.slice(0, 1 + turns.findLastIndex((torque) => torque > 0.005 * sum(turns)));
  return working.map((torque) => torque / sum(working));
}

/**
 * Reads the levels where the user has put the boundaries, as with a ruler: M_cut at the end of stage 1, and M_total as
 * the mean of stage 3. A level whose boundaries were left alone keeps its fitted value. Gives the reason
 * if the boundaries cannot be used.
 */
export function correctedLevels(
  { window, fit, levels }: Evidence,
  clockBoundariesS: number[],
): { kind: "corrected"; levels: FittedLevels } | Refusal {
  const boundariesS = clockBoundariesS.map((atS) => spindleTimeS(window.halts, atS));

  const { fitted, turnS } = levels;
  const isMoved = (index: number): boolean => Math.abs(boundariesS[index] - levels.boundariesS[index]) > turnS / 100;
  const residuals = { ...fitted, values: fit.measured.map((share, bin) => share * window.scale - fitted.values[bin]) };
  const near = (atS: number): number[] => valuesBetween(residuals, atS - turnS / 2, atS + turnS / 2);
  const levelAt = (atS: number): number => valueAt(fitted, atS) + meanWithoutSpikes(near(atS));
  const corrected = { ...levels, boundariesS };
  if (isMoved(1)) {
    corrected.cutting = levelAt(boundariesS[1]);
    // What a revolution's mean leaves of the pulsation.
    corrected.cuttingUncertainty = Math.hypot(levels.cuttingUncertainty, robustSpread(near(boundariesS[1])) / 3);
  }
  if (boundariesS.length > 3 && (isMoved(2) || isMoved(3))) {
    const [fromS, toS] = boundariesS.slice(2);
    corrected.total =
      toS - fromS < turnS
        ? levelAt((fromS + toS) / 2)
        : meanBetween(fitted, fromS, toS) + meanWithoutSpikes(valuesBetween(residuals, fromS, toS));
  }
  if (Math.min(corrected.cutting, corrected.total) < levels.total / 20) {
    return refusal("correction-unused", msg`There is hardly any torque where its stage 1 ends or its stage 3 lies.`);
  }
  if (corrected.total < 0.95 * corrected.cutting)
    return refusal("correction-unused", msg`Its stage 3 has less torque than the end of its stage 1.`);
  return { kind: "corrected", levels: { ...corrected, total: Math.max(corrected.total, corrected.cutting) } };
}

function meanWithoutSpikes(values: number[]): number {
  if (values.length === 0) return 0;
  const middle = medianOf(values);
  const spread = robustSpread(values.map((value) => value - middle));
  return mean(values.filter((value) => Math.abs(value - middle) <= 4 * spread));
}
