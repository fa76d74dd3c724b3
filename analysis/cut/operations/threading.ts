import { cutSectionOf, DIE_SIZES, grooveIn, kcOf } from "../../die/groove.ts";
import type { Material } from "../../die/materials.ts";
import { predictFromConditions } from "../../die/predict.ts";
import { simulateCut } from "../../die/simulate-cut.ts";
import { parseThread, threadOrNull } from "../../die/thread.ts";
import { feedMmS } from "../../die/torque-curve.ts";
import { EXAMPLE_CONDITIONS } from "../../quantities/conditions.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { LOAD_UNITS } from "../../quantities/units.ts";
import { fixed } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { advancingS, type Cut, noKc, type SpecificForce } from "../model/cut.ts";
import { FIVE_STAGES } from "../threading/five-stages.ts";
import type { CutBasis, Operation, PredictedCut } from "./operation.ts";

/** The standard uncertainty of a blank's diameter, measured with a micrometer. */
const BLANK_UNCERTAINTY_MM = 0.01;

/** The usual chamfer of a blank, for one that the curve shows and the conditions do not give. */
const BLANK_CHAMFER_DEG = 30;

export const THREADING: Operation = {
  label: msg`Threading`,
  // biome-ignore format: a list
  conditions: ["thread", "lands", "chamferDeg", "rakeDeg", "blankLengthMm", "fluidFactor", "blankChamferDeg", ...DIE_SIZES],
  geometry: ["thread", "lands", "chamferDeg", "rakeDeg"],
  check(conditions) {
    if (conditions.thread !== undefined) parseThread(conditions.thread);
    cutSectionOf(conditions);
  },
  sizes: cutSectionOf,
  staging: FIVE_STAGES,
  measures: ["kc", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "peakTorqueNm", "torqueRatio"],
  loads: ["torque"],
  equations: [msg`k_c = 2000 · M_cut / (d · f)`],
  symbols: msg`Here d is the blank's diameter in mm, and f the area of the thread's groove in mm².`,
  mostKc: 30_000,
  specificForce,
  lengthMm(cut, { blankLengthMm, thread = "", rpm }) {
    const pitchMm = threadOrNull(thread)?.pitchMm;
    const untilS = (cut.stages[2] ?? cut.stages.at(-1))?.toS;
    return (
      blankLengthMm ?? (pitchMm && rpm && untilS ? advancingS(cut, cut.fromS, untilS) * feedMmS(pitchMm, rpm) : null)
    );
  },
  makesThread: true,
  wayBack: "apart",
  predict,
  example: EXAMPLE_CONDITIONS,
  simulate(conditions, options) {
    const { torqueNm, truth } = simulateCut(conditions, options);
    const summary = `Simulated cut of ${conditions.thread} in ${conditions.material}: M_cut ${truth.cuttingTorqueNm.toFixed(2)} N·m, k_c ${truth.kc.toFixed(0)} N/mm².`;
    return { torqueNm, truth, summary };
  },
};

/** The standard uncertainties that each cause gives k_c are independent, and add in squares. */
function specificForce(cuttingNm: number, uncertaintyNm: number, basis: CutBasis): SpecificForce {
  const { conditions, unit, calibrationUncertainty = null } = basis;
  if (unit !== LOAD_UNITS.torque) return noKc(msg`k_c needs the torque in N·m. Give the run a calibration.`);
  const section = cutSectionOf(conditions);
  if (section === null) return noKc(msg`k_c needs the thread. Give it in the conditions.`);
  const [kc, fit] = [kcOf(cuttingNm, section), kcOf(uncertaintyNm, section)];
  const calibration = calibrationUncertainty === null ? null : kcOf(calibrationUncertainty, section);
  const { blankMm, note } = blankUncertainty(conditions);
  const blank = kc * blankMm * (1 / section.blankMm + areaGrowthPerMm(conditions));
  return {
    kc,
    kcUncertainty: Math.hypot(fit, calibration ?? 0, blank),
    kcBudget: { fit, calibration, blank, blankMm },
    kcNote: note,
    whyNoKc: null,
    areaMm2: section.areaMm2,
  };
}

/** A blank that was not measured is taken at the nominal diameter, and may be as thin as a thread of class 6g allows. */
function blankUncertainty({ thread, blankMm }: Conditions): { blankMm: number; note: Words | null } {
  if (thread === undefined || blankMm !== undefined) return { blankMm: BLANK_UNCERTAINTY_MM, note: null };
  const { nominalMm, pitchMm } = parseThread(thread);
  // ISO 965-1: the fundamental deviation of position g, and the major diameter's tolerance of grade 6.
  const thinnerMm = (15 + 11 * pitchMm + 180 * pitchMm ** (2 / 3) - 3.15 / Math.sqrt(pitchMm)) / 1000;
  return {
    blankMm: thinnerMm / Math.sqrt(3),
    note: msg`The blank was not measured: it is taken at ${nominalMm} mm, and the ± allows for one down to ${fixed(nominalMm - thinnerMm, 2)} mm, which gives a higher k_c. Measuring the blank would narrow it.`,
  };
}

/** A thicker blank adds a strip as wide as the groove's top, and half as high as the diameter grows. */
function areaGrowthPerMm(conditions: Conditions): number {
  const groove = conditions.areaMm2 === undefined && grooveIn(conditions);
  if (!groove) return 0;
  return Math.max(...groove.outline.map(([xMm]) => xMm)) / groove.areaMm2;
}

/** The die model's cut for the same conditions. A blank's length that was not given is taken from the measured cut. */
function predict(cut: Cut, conditions: Conditions, materials?: Material[]): PredictedCut | null {
  if (cut.kc === null || conditions.rpm === undefined) return null;
  const blankChamferDeg = cut.chamferedBlank ? BLANK_CHAMFER_DEG : undefined;
  const model = predictFromConditions(
    { blankLengthMm: cut.lengthMm ?? undefined, blankChamferDeg, ...conditions },
    materials,
  );
  if (!model) return null;
  const curve = { timeS: [...model.curve.timeS], values: [...model.curve.torqueNm] };
  return { kind: "prediction", ...model, curve, basis: null };
}
