import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import { percentText } from "../../quantities/wording.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { clockTimeS, spindleTimeS } from "../curve/spindle-time.ts";
import { overlapS } from "../model/span.ts";
import {
  hasTail,
  isLaggedStep,
  isSlow,
  isSluggish,
  levelsOff,
  MISFIT,
  misfitOf,
  risesEvenly,
  STARTED,
  shapeDoubt,
  TORQUE_RATIO,
} from "./evidence.ts";
import { OTHER_PACE } from "./expectations.ts";
import type { Evidence } from "./levels.ts";

const SHORTEST_USUAL_S = 2;
/** Of M_cut. The fit knows less of its own error where it had to leave something out, or to let the level move. */
const DOUBTFUL_UNCERTAINTY = { textbook: 0.025, skipping: 0.015, disturbed: 0.01 };
/** As shares of M_total. */
const MOST_CHANGE = 0.2;
const SHIFT = { lowest: -0.02, highest: 0.07 };
/** In revolutions: how much longer than at the entry the sizing turns may wait at the exit. */
const LONGEST_DELAY = 1.5;

/** The doubts that a pause which was overlooked, or a wrong speed, can cause. */
export const OF_THE_SHAPE = [
  "no-level",
  "misfit",
  "torque-ratio-high",
  "faint-bend",
  "exit-length",
  "exit-delayed",
  "not-die-shape",
  "speed-changed",
  "zero-moved",
  "level-moved",
];

/** Why a cut's figures may be wrong. */
export function doubtsAbout(evidence: Evidence): Notice[] {
  const { window, fit, levels } = evidence;
  const { cuttingRevs, revolutionS } = evidence.expected;
  const { boundariesS, cutting, total, cuttingUncertainty, ending } = levels;
  const [contactS, endS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];
  const misfit = misfitOf(evidence);
  const { entry, exit, change, shift } = fit.model;
  const isDisturbed = window.halts.length > 0 || (Math.abs(change) > 0.03 && window.skipped.length === 0);
  const kind = isDisturbed ? "disturbed" : window.skipped.length > 0 ? "skipping" : "textbook";
  const ofShape = shapeDoubt(evidence);
  const doubts = noticesOf({
    "end-cut-off":
      ending === "cut-off" &&
      msg`The recording is cut off before the torque is back at zero, so the levels and the drift could not be checked against the exit.`,
    "too-brief":
      revolutionS === null &&
      endS - contactS < SHORTEST_USUAL_S &&
      msg`It lasts only ${significant(endS - contactS, 2)} s, which would take several hundred rpm. Check that this is a die's cut, and give the speed.`,
    "start-cut-off":
      fit.fitted[0] > STARTED &&
      msg`The recording is cut off at its start, after first contact, so its zero is a guess. Start recording before the die touches the blank.`,
    "no-level":
      ending !== "cut-off" &&
      !levelsOff(levels) &&
      msg`The torque never levels: the cut ends before all the sizing turns are in, so M_total is not measured directly. Use a longer blank.`,
    misfit:
      misfit.share > MISFIT.doubtful &&
      msg`The curve strays from the five stages by ${percentText(misfit.share)} of M_total, most at ${fixed(clockTimeS(window.halts, misfit.worstS), 1)} s. Check what happened there, and where the stage boundaries lie.`,
    "torque-ratio-high":
      total / cutting > TORQUE_RATIO.doubtful &&
      msg`K_M is ${significant(total / cutting, 3)}, far above the published 1.08 to 1.81. Check the end of stage 1.`,
    "faint-bend":
      cuttingUncertainty > DOUBTFUL_UNCERTAINTY[kind] * cutting &&
      msg`The bend that marks M_cut is too faint for this curve's scatter: M_cut is uncertain by ${percentText(cuttingUncertainty / cutting)}.`,
    "halt-at-bend":
      fit.ending === "exit" &&
      exit.pause < -exit.turn / 3 &&
      window.halts.some(({ fromS }) => Math.abs(spindleTimeS(window.halts, fromS) - boundariesS[1]) < levels.turnS) &&
      msg`The spindle was stopped at the bend that marks M_cut, and the exit does not bear the fit out. Check the end of stage 1.`,
    "exit-length":
      cuttingRevs !== null &&
      revolutionS !== null &&
      fit.ending === "exit" &&
      Math.min(...[entry, exit].map(({ length }) => Math.abs(Math.log(length / cuttingRevs)))) > 0.4 &&
      msg`The cutting teeth take ${significant(exit.length, 2)} revolutions to leave, where this die should take ${significant(cuttingRevs, 2)}. Check the speed, the chamfer angle and the blank's diameter.`,
    "not-die-shape": ofShape && joined([ofShape, TRY_STEADY]),
    "level-moved":
      Math.abs(change) > MOST_CHANGE &&
      msg`The torque moves by ${percentText(change)} of M_total while the whole die works. Check the blank for taper, and the die for chips or a broken tooth.`,
    "zero-moved":
      (shift < SHIFT.lowest || shift > SHIFT.highest) &&
      msg`The zero after the cut differs from that before it by ${percentText(shift)} of M_total. M_cut is measured from the earlier one: check that the die was free then.`,
  });
  return [...doubts, ...(fit.ending === "exit" ? exitDoubts(evidence) : []), ...gapDoubts(evidence)];
}

function exitDoubts({ fit: { model } }: Evidence): Notice[] {
  const { entry, exit } = model;
  const paces = [exit.turn / entry.turn, exit.length / entry.length].map(Math.log);
  const delay = exit.pause / exit.turn - entry.pause / entry.turn;
  return noticesOf({
    "speed-changed":
      (paces.every((pace) => pace > 1.5 * OTHER_PACE) || paces.every((pace) => pace < -OTHER_PACE)) &&
      msg`The die leaves at ${significant(entry.turn / exit.turn, 2)} times the speed at which it entered. If the speed was changed, M_cut is that of the first speed, and the work and power are wrong.`,
    sluggish:
      isSluggish(model) &&
      msg`The corners of the curve are rounded off, as by an amplifier's filter, and hide the bend that marks M_cut. Use a faster filter or a slower spindle.`,
    "exit-delayed":
      delay > LONGEST_DELAY &&
      msg`The sizing turns leave ${significant(delay, 2)} revolutions later than their entry suggests. If the spindle was stopped there, check where the stage boundaries lie.`,
  });
}

/** Only holes long enough to hide the curve's shape, whether or not the source has marked them. */
function gapDoubts({ window, levels: { boundariesS, turnS } }: Evidence): Notice[] {
  const { timeS, skipped, halts, samples } = window;
  const holes = timeS
    .slice(1)
    .map((toS, bin) => ({ fromS: timeS[bin], toS }))
    .filter((hole) => !skipped.some(({ fromS, toS }) => fromS <= hole.toS && toS >= hole.fromS));
  const [contactS, endS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];
  const hole = [...samples.gaps, ...holes].find((each) => overlapS(each, contactS, endS) > turnS);
  if (!hole) return [];
  const [from, to] = [hole.fromS, hole.toS].map((atS) => fixed(clockTimeS(halts, atS), 2));
  return [
    notice("gap", msg`A gap from ${from} to ${to} s hides over a revolution of the cut. The fitted curve bridges it.`),
  ];
}

/** While the torque stands high, as a share of it. */
const MOST_DRIFT = 0.2;
/** In revolutions. The steepest chamfer takes twice as long. */
const SHORTEST_EXIT = 0.3;
/** In revolutions, between the cutting teeth and the sizing turns. */
const LONGEST_PAUSE = 5;

const TRY_STEADY = msg`If this is drilling, turning or another steady cut, choose that operation, or use --operation steady.`;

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
