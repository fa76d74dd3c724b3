import { rootMeanSquare, sum } from "simple-statistics";
import { fitNonlinear } from "../../statistics/nonlinear-fit.ts";
import { msg, type Words } from "../../wording/message.ts";
import { robustSpread, runningMedian } from "../curve/bins.ts";
import { spindleTimeS } from "../curve/spindle-time.ts";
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
export function isSlow({ entry, exit }: StageModel, { length }: Passage): boolean {
  return length > 1.2 * entry.turn && length > 0.15 * (exit.start - entry.start);
}

/** In revolutions. */
const LONGEST_STOP = 0.4;
const QUICK_ENTRY = 0.65;
/** A hole's torque creeps up from the start. A die's may hold this long before its sizing turns enter. */
const LONG_PAUSE = 2;
const FAINTEST_RATIO = 1.04;

/** Why a curve that the five stages fit may yet be another operation's. */
export function shapeDoubt(evidence: Evidence): Words | false {
  const { length, pause, turn } = evidence.fit.model.entry;
  if (isTooStraight(evidence))
    return msg`The curve is not of a die's shape: its flanks are too straight, and no sizing turns are seen to leave.`;
  if (evidence.levels.ending !== "stopped") return false;
  if (lacksDiesMarks(evidence))
    return msg`The curve has no exit, and the rest does not show that it is a die's. It may be one or several steady cuts.`;
  return (
    !evidence.expected.isChamfered &&
    length < QUICK_ENTRY * turn &&
    pause < LONG_PAUSE * turn &&
    msg`The curve has neither a die's entry nor its exit. If it is a die's on a chamfered blank, give the blank's chamfer.`
  );
}

/** Whether a curve's flanks are straighter than the die model's, though sizing turns seem to leave. */
export function mayBeDrawn({ fit: { model, ending } }: Evidence): boolean {
  return ending === "exit" && Math.min(model.entry.bend, model.exit.bend) < -0.1 && leavesSlowly(model, 0.5);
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

/** As a drilled hole is, whose torque may creep up with the depth and so mimic the sizing turns. */
function isTooStraight({ fit, levels: { boundariesS } }: Evidence): boolean {
  const { entry, exit } = fit.model;
  if (fit.ending === "exit")
    return exit.bend < -0.25 && (exit.pause < 0 || risesEvenly(fit)) && !(isSluggish(fit.model) && hasTail(fit.model));
  const [, teethInS, allInS, endS] = boundariesS;
  return risesEvenly(fit) || (entry.bend < -0.15 && endS - allInS < (allInS - teethInS) / 3);
}

/** Holes whose level creeps up, or grows from one to the next, pass for a die that was paused and then stopped. */
function lacksDiesMarks({ window, fit: { model }, levels }: Evidence): boolean {
  const { entry, exit } = model;
  const endS = levels.boundariesS[levels.boundariesS.length - 1];
  const fallsEvenly = exit.bend < -0.5 && exit.length > LONGEST_STOP * entry.turn;
  const wasPaused = window.halts.some(
    ({ kind, fromS }) => kind === "pause" && spindleTimeS(window.halts, fromS) < endS - levels.turnS,
  );
  const risesLikeADie = entry.bend > -0.15 && entry.length > 0.8 * entry.turn;
  return (
    (fallsEvenly && !risesLikeADie) || wasPaused || entry.bend < -0.3 || levels.total < FAINTEST_RATIO * levels.cutting
  );
}

export function isSluggish({ entry, exit }: StageModel): boolean {
  return Math.max(entry.bend, exit.bend) < -0.25 && entry.pause < entry.turn / 3;
}

/** What the stages' dozen further parameters may gain on noise alone, in variances. */
const HANDICAP = 22;

/**
 * A weight that is hung and taken off, seen through a low-pass filter, has the five stages' outline. It gives itself
 * away by having no pulsation, and by following exponentials at least as well as it follows the stages.
 */
export function isLaggedStep({ timeS, values, noise }: CutWindow, fit: StageFit): boolean {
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
