import type { Notice } from "../../quantities/notice.ts";
import { notice } from "../../quantities/notice.ts";
import {
  type Evidence,
  hasTail,
  isSlow,
  levelsOff,
  MISFIT,
  misfitOf,
  risesEvenly,
  STARTED,
  TORQUE_RATIO,
  TRY_STEADY,
} from "./evidence.ts";
import { isLaggedStep } from "./lagged-step.ts";

/** While the torque stands high, as a share of it. */
const MOST_DRIFT = 0.2;
/** In revolutions. The steepest chamfer takes twice as long. */
const SHORTEST_EXIT = 0.3;
/** In revolutions, between the cutting teeth and the sizing turns. */
const LONGEST_PAUSE = 5;

const otherShape = (code: string, text: string): Notice => notice(code, `${text} ${TRY_STEADY}`);

/** Why an excursion is no cut at all, else null. */
export function objectionTo(evidence: Evidence): Notice | null {
  const { window, fit, levels } = evidence;
  const { boundariesS, cutting, total, ending } = levels;
  const { entry, exit } = fit.model;
  const ratio = total / cutting;
  const { fromS, toS } = window.excursion;
  if (boundariesS.length < 3 || ratio > TORQUE_RATIO.impossible)
    return otherShape("no-bend", "It does not bend over to a level.");
  if (fallsLikeADrill(evidence))
    return otherShape(
      "not-die-shape",
      "It is not of a die's shape: it falls evenly to zero, with no sizing turns left.",
    );
  const misfit = misfitOf(evidence).share;
  const hasIdleEnds =
    boundariesS[0] - window.timeS[0] > levels.turnS / 3 && fit.fitted[fit.fitted.length - 1] < STARTED;
  const hasDiesExit = ending === "exit" && hasIdleEnds && exit.pause > 0 && !risesEvenly(fit);
  const mostMisfit = hasDiesExit ? MISFIT.impossibleWithExit : MISFIT.impossible;
  if (misfit > (fit.ending === "cut-off" ? MISFIT.doubtful : mostMisfit))
    return otherShape("not-five-stages", "It does not follow a die's five stages.");
  if (ratio < TORQUE_RATIO.least && !(hasDiesExit && fit.model.turns[0] > TORQUE_RATIO.least - 1))
    return otherShape("one-level", "It is one level, with no sign of sizing turns.");
  if (ending === "stopped" && !levelsOff(levels) && ratio > TORQUE_RATIO.withoutLevel) {
    return otherShape("screw-like", "It rises until it stops, as when a screw is tightened.");
  }
  if (Math.abs(fit.model.drift * (toS - fromS)) / fit.revolutionS > MOST_DRIFT)
    return notice("no-steady-zero", "It has no steady zero.");
  if (ending === "cut-off" && fit.fitted[0] > STARTED)
    return notice("both-ends-cut-off", "Both of its ends are cut off.");
  const isUnsure = !hasIdleEnds || (misfit > MISFIT.doubtful && !hasDiesExit);
  if (fit.ending !== "cut-off" && (entry.start + entry.length > exit.start || (isUnsure && !levelsOff(levels)))) {
    return otherShape("no-level", "It falls before it has levelled.");
  }
  const leavesInSteps =
    exit.length < SHORTEST_EXIT * Math.min(entry.turn, exit.turn) || exit.pause > LONGEST_PAUSE * exit.turn;
  if ((fit.ending === "exit" && leavesInSteps) || isLaggedStep(window, fit)) {
    return otherShape("steps", "It goes in steps, as when a weight is hung.");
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
