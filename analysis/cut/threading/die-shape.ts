import { type Notice, notice } from "../../quantities/notice.ts";
import { type Evidence, hasTail, risesEvenly, TRY_STEADY } from "./evidence.ts";
import { spindleTimeS } from "./spindle-time.ts";
import type { StageModel } from "./stage-model.ts";

/** In revolutions. */
const LONGEST_STOP = 0.4;
const FAINTEST_RATIO = 1.04;

/** Why a curve that the five stages fit may yet be another operation's. */
export function shapeDoubt(evidence: Evidence): Notice | false {
  const text = isTooStraight(evidence)
    ? "The curve is not of a die's shape: its flanks are too straight, and no sizing turns are seen to leave."
    : evidence.levels.ending === "stopped" &&
      lacksDiesMarks(evidence) &&
      "The curve has no exit, and the rest does not show that it is a die's. It may be one or several steady cuts.";
  return text !== false && notice("not-die-shape", `${text} ${TRY_STEADY}`);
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
