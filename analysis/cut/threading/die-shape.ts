import { rootMeanSquare } from "simple-statistics";
import { type Notice, notice } from "../../quantities/notice.ts";
import { spindleTimeS } from "../curve/spindle-time.ts";
import { type Evidence, hasTail, MISFIT, misfitOf, risesEvenly, TRY_STEADY } from "./evidence.ts";
import { OTHER_PACE } from "./expectations.ts";
import { passageEnd, type StageModel } from "./stage-model.ts";

/** In revolutions. */
const LONGEST_STOP = 0.4;
const QUICK_ENTRY = 0.65;
/** A hole's torque creeps up from the start. A die's may hold this long before its sizing turns enter. */
const LONG_PAUSE = 2;
const FAINTEST_RATIO = 1.04;

/** Why a curve that the five stages fit may yet be another operation's. */
export function shapeDoubt(evidence: Evidence, isChamfered: boolean): Notice | false {
  const doubt = (text: string): Notice => notice("not-die-shape", `${text} ${TRY_STEADY}`);
  const { length, pause, turn } = evidence.fit.model.entry;
  if (isTooStraight(evidence))
    return doubt(
      "The curve is not of a die's shape: its flanks are too straight, and no sizing turns are seen to leave.",
    );
  if (evidence.levels.ending !== "stopped") return false;
  if (lacksDiesMarks(evidence))
    return doubt(
      "The curve has no exit, and the rest does not show that it is a die's. It may be one or several steady cuts.",
    );
  return (
    !isChamfered &&
    length < QUICK_ENTRY * turn &&
    pause < LONG_PAUSE * turn &&
    doubt(
      "The curve has neither a die's entry nor its exit. If it is a die's on a chamfered blank, give the blank's chamfer.",
    )
  );
}

/** Whether a curve's flanks are straighter than the die model's, though sizing turns seem to leave. */
export function mayBeDrawn({ fit: { model, ending } }: Evidence): boolean {
  return ending === "exit" && Math.min(model.entry.bend, model.exit.bend) < -0.1 && leavesSlowly(model, 0.5);
}

/** Whether straight lines follow a curve closely, and better than the die model does, with an exit that repeats the entry. */
export function isDrawn(straight: Evidence, curved: Evidence): boolean {
  const { model, ending } = straight.fit;
  const missOf = (fit: Evidence["fit"]): number =>
    rootMeanSquare(fit.measured.map((value, bin) => value - fit.fitted[bin]));
  const isMirrored = Math.abs(Math.log(model.exit.turn / model.entry.turn)) < 2 * OTHER_PACE;
  return (
    ending === "exit" &&
    isMirrored &&
    leavesSlowly(model, 0.8) &&
    misfitOf(straight).share < MISFIT.drawn &&
    missOf(straight.fit) < 0.95 * missOf(curved.fit)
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
