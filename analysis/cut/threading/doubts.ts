import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { fixed, percentText, significant } from "../../quantities/wording.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { clockTimeS, spindleTimeS } from "../curve/spindle-time.ts";
import { overlapS } from "../model/span.ts";
import { hasTail, levelsOff, MISFIT, misfitOf, risesEvenly, STARTED, TORQUE_RATIO, TRY_STEADY } from "./evidence.ts";
import { OTHER_PACE } from "./expectations.ts";
import type { Evidence } from "./levels.ts";
import type { StageModel } from "./stage-model.ts";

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

/** In revolutions. */
const LONGEST_STOP = 0.4;
const QUICK_ENTRY = 0.65;
/** A hole's torque creeps up from the start. A die's may hold this long before its sizing turns enter. */
const LONG_PAUSE = 2;
const FAINTEST_RATIO = 1.04;

/** Why a curve that the five stages fit may yet be another operation's. */
function shapeDoubt(evidence: Evidence): Words | false {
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

function isSluggish({ entry, exit }: StageModel): boolean {
  return Math.max(entry.bend, exit.bend) < -0.25 && entry.pause < entry.turn / 3;
}
