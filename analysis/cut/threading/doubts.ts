import { rootMeanSquare } from "simple-statistics";
import type { Notice } from "../../quantities/notice.ts";
import { notice } from "../../quantities/notice.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import type { TorqueTrace } from "../curve/bins.ts";
import { runningMedian, samplesBetween } from "../curve/bins.ts";
import type { Expectations } from "./expectations.ts";
import type { StageFit } from "./fit-stages.ts";
import { isLaggedStep } from "./lagged-step.ts";
import type { Levels } from "./levels.ts";
import type { CutWindow } from "./window.ts";

export interface Evidence {
  window: CutWindow;
  fit: StageFit;
  levels: Levels;
}

/** The curve's lasting distance from the fit, as a share of M_total. */
const MISFIT = { doubtful: 0.02, impossible: 0.04 };
/** Published values of K_M run from 1.08 to 1.81. */
const TORQUE_RATIO = { least: 1.015, withoutLevel: 1.5, doubtful: 2.1, impossible: 2.6 };
/** While the torque stands high, as a share of it. */
const MOST_DRIFT = 0.2;
/** In revolutions. The steepest chamfer takes twice as long. */
const SHORTEST_EXIT = 0.3;
/** In revolutions, between the cutting teeth and the sizing turns. */
const LONGEST_PAUSE = 5;
/** Fitted torque, as a share of M_total, that is no longer idle. */
const STARTED = 0.03;
const SHORTEST_USUAL_S = 2;
const DOUBTFUL_UNCERTAINTY = 0.025;

const percent = (share: number): string => `${fixed(100 * share, 1)}%`;

/** Why an excursion is no cut at all, else null. */
export function objectionTo(evidence: Evidence): Notice | null {
  const { window, fit, levels } = evidence;
  const { boundariesS, cuttingNm, totalNm, ending } = levels;
  const ratio = totalNm / cuttingNm;
  const { fromS, toS } = window.excursion;
  if (boundariesS.length < 3 || ratio > TORQUE_RATIO.impossible)
    return notice("no-bend", "It does not bend over to a level.");
  const misfit = misfitOf(evidence);
  if (misfit > (fit.ending === "cut-off" ? MISFIT.doubtful : MISFIT.impossible))
    return notice("not-five-stages", "It does not follow the five stages.");
  if (ratio < TORQUE_RATIO.least) return notice("one-level", "It is one level, with no sign of sizing turns.");
  if (ending === "stopped" && !levelsOff(levels) && ratio > TORQUE_RATIO.withoutLevel) {
    return notice("screw-like", "It rises until it stops, as when a screw is tightened.");
  }
  if (Math.abs(fit.model.drift * (toS - fromS)) / fit.revolutionS > MOST_DRIFT)
    return notice("no-steady-zero", "It has no steady zero.");
  if (ending === "cut-off" && fit.fitted[0] > STARTED)
    return notice("both-ends-cut-off", "Both of its ends are cut off.");
  const { entry, exit } = fit.model;
  const hasIdleEnds =
    boundariesS[0] - window.timeS[0] > levels.turnS / 3 && fit.fitted[fit.fitted.length - 1] < STARTED;
  const isUnsure = !hasIdleEnds || misfit > MISFIT.doubtful;
  if (fit.ending !== "cut-off" && (entry.start + entry.length > exit.start || (isUnsure && !levelsOff(levels)))) {
    return notice("no-level", "It falls before it has levelled.");
  }
  const leavesInSteps = exit.length < SHORTEST_EXIT * entry.turn || exit.pause > LONGEST_PAUSE * entry.turn;
  if ((fit.ending === "exit" && leavesInSteps) || isLaggedStep(window, fit)) {
    return notice("steps", "It goes in steps, as when a weight is hung.");
  }
  return null;
}

/** Why a cut's figures may be wrong. */
export function doubtsAbout(
  evidence: Evidence,
  { cuttingRevs, revolutionS }: Expectations,
  trace: TorqueTrace,
): Notice[] {
  const { window, fit, levels } = evidence;
  const { boundariesS, cuttingNm, totalNm, cuttingUncertaintyNm, ending } = levels;
  const [contactS, endS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];
  const misfit = misfitOf(evidence);
  const { entry, exit } = fit.model;
  const doubts = [
    isClipped(samplesBetween(trace, contactS, endS).torqueNm, window.sign) &&
      notice(
        "clipped",
        "The curve is clipped: many readings share its highest value, so the torques may be too low. Check the amplifier's and the converter's range.",
      ),
    ending === "cut-off" &&
      notice(
        "end-cut-off",
        "The recording is cut off before the torque is back at zero, so the levels and the drift could not be checked against the exit.",
      ),
    revolutionS === null &&
      endS - contactS < SHORTEST_USUAL_S &&
      notice(
        "too-brief",
        `It lasts only ${significant(endS - contactS, 2)} s, which would take several hundred rpm. Check that this is a die's cut, and give the speed.`,
      ),
    fit.fitted[0] > STARTED &&
      notice(
        "start-cut-off",
        "The recording is cut off at its start, after first contact, so its zero is a guess. Start recording before the die touches the blank.",
      ),
    ending !== "cut-off" &&
      !levelsOff(levels) &&
      notice(
        "no-level",
        "The torque never levels: the cut ends before all the sizing turns are in, so M_total is not measured directly. Use a longer blank.",
      ),
    misfit > MISFIT.doubtful &&
      notice(
        "misfit",
        `The curve strays from the five stages by ${percent(misfit)} of M_total. Check that this is a die's cut, and where the stage boundaries lie.`,
      ),
    totalNm / cuttingNm > TORQUE_RATIO.doubtful &&
      notice(
        "torque-ratio-high",
        `K_M is ${significant(totalNm / cuttingNm, 3)}, far above the published 1.08 to 1.81. Check the end of stage 1.`,
      ),
    cuttingUncertaintyNm > DOUBTFUL_UNCERTAINTY * cuttingNm &&
      notice(
        "faint-bend",
        `The bend that marks M_cut is too faint for this curve's scatter: M_cut is uncertain by ${percent(cuttingUncertaintyNm / cuttingNm)}.`,
      ),
    cuttingRevs !== null &&
      revolutionS !== null &&
      fit.ending === "exit" &&
      Math.min(...[entry, exit].map(({ length }) => Math.abs(Math.log(length / cuttingRevs)))) > 0.4 &&
      notice(
        "exit-length",
        `The cutting teeth take ${significant(exit.length, 2)} revolutions to leave, where this die should take ${significant(cuttingRevs, 2)}. Check the speed, the chamfer angle and the blank's diameter.`,
      ),
    ...gapDoubts(evidence, trace),
  ];
  return doubts.filter((doubt) => doubt !== false);
}

function levelsOff({ boundariesS, turnS }: Levels): boolean {
  return boundariesS[3] - boundariesS[2] > turnS / 10;
}

/** Pulsation and spikes do not count: only what stays for about a tenth of the cut. */
function misfitOf({ window: { timeS }, fit: { measured, fitted }, levels }: Evidence): number {
  const residuals = measured.map((value, bin) => value - fitted[bin]);
  const lasting = runningMedian(residuals, Math.ceil(fitted.filter((level) => level > 0.3).length / 25));
  const [fromS, toS] = [levels.boundariesS[0], levels.boundariesS[levels.boundariesS.length - 1]];
  const inCut = lasting.filter((_, bin) => timeS[bin] >= fromS && timeS[bin] <= toS);
  return Math.max(rootMeanSquare(lasting), inCut.length > 0 ? rootMeanSquare(inCut) : 0);
}

function isClipped(torqueNm: Float64Array, sign: number): boolean {
  let [highest, count] = [-Infinity, 0];
  for (let index = 0; index < torqueNm.length; index++) {
    const torque = sign * torqueNm[index];
    if (torque > highest) [highest, count] = [torque, 0];
    if (torque === highest) count++;
  }
  return count >= 8 && count > 0.02 * torqueNm.length;
}

/** Only holes long enough to hide the curve's shape, whether or not the source has marked them. */
function gapDoubts({ window: { timeS }, levels: { boundariesS, turnS } }: Evidence, { gaps }: TorqueTrace): Notice[] {
  const holes = timeS.slice(1).map((toS, bin) => ({ fromS: timeS[bin], toS }));
  const [contactS, endS] = [boundariesS[0], boundariesS[boundariesS.length - 1]];
  const hole = [...gaps, ...holes].find(({ fromS, toS }) => Math.min(toS, endS) - Math.max(fromS, contactS) > turnS);
  return hole
    ? [
        notice(
          "gap",
          `A gap from ${fixed(hole.fromS, 2)} to ${fixed(hole.toS, 2)} s hides over a revolution of the cut. The fitted curve bridges it.`,
        ),
      ]
    : [];
}
