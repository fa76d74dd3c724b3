import { rootMeanSquare, sum } from "simple-statistics";
import { type Notice, notice } from "../../quantities/notice.ts";
import { fitNonlinear } from "../../statistics/nonlinear-fit.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { robustSpread, runningMedian } from "../curve/bins.ts";
import { OTHER_PACE } from "./expectations.ts";
import type { StageFit } from "./fit-stages.ts";
import type { Evidence, FittedLevels } from "./levels.ts";
import { type Passage, passageEnd, type StageModel } from "./stage-model.ts";
import type { CutWindow } from "./window.ts";

/** The curve's lasting distance from the fit, as a share of M_total. */
export const MISFIT = { drawn: 0.006, doubtful: 0.02, impossible: 0.04, impossibleWithExit: 0.08 };
/** Published values of K_M run from 1.08 to 1.81. */
export const TORQUE_RATIO = { least: 1.015, withoutLevel: 1.5, doubtful: 2.1, impossible: 2.6 };
/** Fitted torque, as a share of M_total, that is no longer idle. */
export const STARTED = 0.03;
/** What a running median leaves of a pulsation. */
const LASTING_PULSATION = 0.2;

export function levelsOff({ boundariesS, turnS }: FittedLevels): boolean {
  return boundariesS[3] - boundariesS[2] > turnS / 10;
}

/**
 * The root mean square of what stays for about a tenth of the cut, so that pulsation and spikes do not count, and the
 * spindle time at which that is largest.
 */
export function misfitOf({ window, fit: { residuals, fitted }, levels }: Evidence): { share: number; worstS: number } {
  const { timeS } = window;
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
function isSlow({ entry, exit }: StageModel, { length }: Passage): boolean {
  return length > 1.2 * entry.turn && length > 0.15 * (exit.start - entry.start);
}

/** A drawn flank bends the die's curve by −0.3 or more. Scatter seldom does, and is spared a second fit. */
const DRAWN_BEND = -0.25;

/** Whether a curve's flanks are straighter than the die model's, though sizing turns seem to leave. */
export function mayBeDrawn({ fit: { model, ending } }: Evidence): boolean {
  return ending === "exit" && Math.min(model.entry.bend, model.exit.bend) < DRAWN_BEND && leavesSlowly(model, 0.5);
}

/** Whether straight lines follow a curve closely, and better than the die model does, with an exit that repeats the entry. */
export function isDrawn(straight: Evidence, curved: Evidence): boolean {
  const { model, ending } = straight.fit;
  const isMirrored = Math.abs(Math.log(model.exit.turn / model.entry.turn)) < 2 * OTHER_PACE;
  return (
    ending === "exit" &&
    isMirrored &&
    leavesSlowly(model, 0.8) &&
    misfitOf(straight).share < MISFIT.drawn &&
    rootMeanSquare(straight.fit.residuals) < 0.95 * rootMeanSquare(curved.fit.residuals)
  );
}

/** Whether the sizing turns take at least so many times as long to leave as the cutting teeth. */
function leavesSlowly(model: StageModel, times: number): boolean {
  const { start, length } = model.exit;
  return passageEnd(model, model.exit) - start - length > times * length;
}

/** While the torque stands high, as a share of it. */
const MOST_DRIFT = 0.2;
/** In revolutions. The steepest chamfer takes twice as long. */
const SHORTEST_EXIT = 0.3;
/** In revolutions, between the cutting teeth and the sizing turns. */
const LONGEST_PAUSE = 5;

export const TRY_STEADY = msg`If this is drilling, turning or another steady cut, choose that operation, or use --operation steady.`;

const otherShape = (code: string, text: Words): Notice => notice(code, joined([text, TRY_STEADY]));

/** Why an excursion is no cut at all, else null. */
export function objectionTo(evidence: Evidence): Notice | null {
  const { window, fit, levels } = evidence;
  const { boundariesS, cutting, total, ending } = levels;
  const { entry, exit } = fit.model;
  const ratio = total / cutting;
  const { fromS, toS } = window.excursion;
  if (boundariesS.length < 3 || ratio > TORQUE_RATIO.impossible)
    return otherShape("no-bend", msg`It does not bend over to a level.`);
  if (fallsLikeADrill(evidence))
    return otherShape(
      "not-die-shape",
      msg`It is not of a die's shape: it falls evenly to zero, with no sizing turns left.`,
    );
  const misfit = misfitOf(evidence).share;
  const hasIdleEnds =
    boundariesS[0] - window.timeS[0] > levels.turnS / 3 && fit.fitted[fit.fitted.length - 1] < STARTED;
  const hasDiesExit = ending === "exit" && hasIdleEnds && exit.pause > 0 && !risesEvenly(fit);
  const mostMisfit = hasDiesExit ? MISFIT.impossibleWithExit : MISFIT.impossible;
  if (misfit > (fit.ending === "cut-off" ? MISFIT.doubtful : mostMisfit))
    return otherShape("not-five-stages", msg`It does not follow a die's five stages.`);
  if (ratio < TORQUE_RATIO.least && !(hasDiesExit && fit.model.turns[0] > TORQUE_RATIO.least - 1))
    return otherShape("one-level", msg`It is one level, with no sign of sizing turns.`);
  if (ending === "stopped" && !levelsOff(levels) && ratio > TORQUE_RATIO.withoutLevel) {
    return otherShape("screw-like", msg`It rises until it stops, as when a screw is tightened.`);
  }
  if (Math.abs(fit.model.drift * (toS - fromS)) / fit.revolutionS > MOST_DRIFT)
    return notice("no-steady-zero", msg`It has no steady zero.`);
  if (ending === "cut-off" && fit.fitted[0] > STARTED)
    return notice("both-ends-cut-off", msg`Both of its ends are cut off.`);
  const isUnsure = !hasIdleEnds || (misfit > MISFIT.doubtful && !hasDiesExit);
  if (fit.ending !== "cut-off" && (entry.start + entry.length > exit.start || (isUnsure && !levelsOff(levels)))) {
    return otherShape("no-level", msg`It falls before it has levelled.`);
  }
  const leavesInSteps =
    exit.length < SHORTEST_EXIT * Math.min(entry.turn, exit.turn) || exit.pause > LONGEST_PAUSE * exit.turn;
  if ((fit.ending === "exit" && leavesInSteps) || isLaggedStep(window, fit)) {
    return otherShape("steps", msg`It goes in steps, as when a weight is hung.`);
  }
  return null;
}

/** A die either leaves its sizing turns behind, or is stopped, and its torque then falls at once or dies away. */
function fallsLikeADrill({ fit }: Evidence): boolean {
  const { entry, exit } = fit.model;
  if (fit.ending === "exit")
    return exit.bend < -0.4 && exit.pause < 0.1 * exit.turn && risesEvenly(fit) && !hasTail(fit.model);
  return fit.ending === "stopped" && exit.length > 0.55 * entry.length && isSlow(fit.model, exit) && exit.bend < -0.15;
}

/** What the stages' dozen further parameters may gain on noise alone, in variances. */
const HANDICAP = 22;

/**
 * A weight that is hung and taken off, seen through a low-pass filter, has the five stages' outline. It gives itself
 * away by having no pulsation, and by following exponentials at least as well as it follows the stages.
 */
function isLaggedStep({ timeS, values, noise }: CutWindow, fit: StageFit): boolean {
  if (robustSpread(fit.residuals.filter((_, bin) => fit.fitted[bin] > 0.5)) > 1.5 * noise + 0.003) return false;

  const revs = Float64Array.from(timeS, (atS) => (atS - fit.originS) / fit.revolutionS);
  const residuals = ([zero, height, on, off, lag]: Float64Array, into: Float64Array): void => {
    const step = (since: number): number => (since > 0 ? -Math.expm1(-since / lag) : 0);
    into.set(revs.map((rev, bin) => zero + height * (step(rev - on) - step(rev - off)) - values[bin]));
  };
  const { entry, exit } = fit.model;
  const start = [0, 1, entry.start, fit.ending === "cut-off" ? 1e6 : exit.start, entry.length / 2];
  const limits = start.map((_, index): [number, number] => [index === 4 ? 1e-3 : -Infinity, Infinity]);
  const { cost } = fitNonlinear({ size: revs.length, residuals, limits }, start, { steps: 20, tolerance: 1e-8 });
  return cost < (revs.length + HANDICAP) * rootMeanSquare(fit.residuals) ** 2;
}
