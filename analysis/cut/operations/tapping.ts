import { simulateSteadyCut } from "../../die/simulate-cut.ts";
import { depthWindowIn, tapFeedMmS, tapGroove } from "../../die/tap.ts";
import { parseThread } from "../../die/thread.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { loadIn } from "../../quantities/units.ts";
import { significant } from "../../quantities/wording.ts";
import { msg } from "../../wording/message.ts";
import { noKc, type SpecificForce } from "../model/cut.ts";
import { TAP_STAGES } from "../steady/tap-stages.ts";
import type { CutBasis, Operation } from "./operation.ts";

/** The standard uncertainty of a bore that was not measured, in pitches. Class 6H allows a range of about a quarter. */
const UNMEASURED_BORE = 0.07;
const EXAMPLE = { thread: "M10x1.5", rpm: 120 };

export const TAPPING: Operation = {
  label: msg`Tapping`,
  conditions: ["thread", "tap", "boreMm", "teeth", "windowMm"],
  geometry: ["thread", "tap", "teeth"],
  check(conditions) {
    const { thread, boreMm } = conditions;
    if (thread !== undefined) parseThread(thread);
    if (thread !== undefined && boreMm !== undefined) tapGroove(parseThread(thread), boreMm);
    if (depthWindowIn(conditions) && !tapFeedMmS(conditions))
      refuseAt("windowMm", msg`A depth window needs the thread and the spindle speed. Give them too.`);
  },
  staging: TAP_STAGES,
  measures: ["cuttingTorqueNm", "kc", "peakTorqueNm"],
  loads: ["torque"],
  equations: ["k_c = 1000 · M / (f · r)"],
  symbols: msg`Here M is a cutting tap's mean torque in N·m, f the area of the basic profile's groove between the bore and the major diameter in mm², and r the radius of its centroid in mm. A forming tap makes no chip, and has no k_c.`,
  mostKc: 30_000,
  specificForce,
  feedMmS: tapFeedMmS,
  // The level part's own end, which a window hides.
  lengthMm({ curve, steadyLevel, fromS }, conditions) {
    const untilS = curve?.timeS[curve.measured.findLastIndex((load) => load > 0.9 * Number(steadyLevel))];
    const feedMmS = tapFeedMmS(conditions);
    return feedMmS && untilS ? feedMmS * (untilS - fromS) : null;
  },
  makesThread: true,
  wayBack: "in-cut",
  example: EXAMPLE,
  simulate(given, options) {
    const { thread: designation, rpm, tap, teeth = 3, boreMm } = { ...EXAMPLE, ...given };
    const thread = parseThread(designation);
    const { nominalMm, pitchMm } = thread;
    const isForming = tap === "forming";
    // A mild steel's k_c. Forming takes about twice the torque, and rubs more as it goes deeper and on its way back.
    const cutNm = 2.7 * tapGroove(thread, (isForming ? undefined : boreMm) ?? nominalMm - pitchMm).momentMm3;
    const [startNm, endNm, backNm] = isForming ? [1.9, 2.1, -0.8] : [1, 1, -0.12];
    const deep = (2.5 * nominalMm) / pitchMm;
    const timeS = [0, 3, deep, deep + 0.3, deep + 1, deep + 1.3, 2 * deep].map((turns) => (60 * turns) / rpm);
    const values = [0, startNm, endNm, 0, 0, backNm, 0].map((share) => share * cutNm);
    const cut = simulateSteadyCut({ timeS, values }, { rpm, teeth }, options);
    return {
      ...cut,
      summary: `Simulated blind hole, tapped ${thread.name} with ${cut.truth.steadyNm.toFixed(2)} N·m.`,
    };
  },
};

function specificForce(level: number, uncertainty: number, basis: CutBasis): SpecificForce {
  const { conditions, unit, calibrationUncertainty } = basis;
  const known = loadIn(unit);
  if (conditions.tap === "forming") return noKc(msg`A forming tap makes no chip, so it has no k_c.`);
  if (known?.load !== "torque") return noKc(msg`k_c needs the torque in N·m. Give the run a calibration.`);
  if (conditions.thread === undefined) return noKc(msg`k_c needs the thread. Give it in the conditions.`);
  const thread = parseThread(conditions.thread);
  const { boreMm = thread.nominalMm - thread.pitchMm } = conditions;
  const { areaMm2, momentMm3 } = tapGroove(thread, boreMm);
  const isMeasured = conditions.boreMm !== undefined;
  const ofBore = isMeasured
    ? 0
    : 1 - tapGroove(thread, boreMm + UNMEASURED_BORE * thread.pitchMm).momentMm3 / momentMm3;
  const perLoad = (1000 * known.size) / momentMm3;
  return {
    ...noKc(null),
    kc: perLoad * level,
    kcUncertainty: perLoad * Math.hypot(uncertainty, calibrationUncertainty ?? 0, ofBore * level),
    kcNote: isMeasured
      ? null
      : msg`The bore was not given: it is taken at the usual drill's ${significant(boreMm)} mm, and the ± allows for another. Measuring the bore would narrow it.`,
    areaMm2,
  };
}
