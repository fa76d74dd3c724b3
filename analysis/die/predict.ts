import { DEFAULT_RAKE_DEG, EXAMPLE_CONDITIONS } from "../quantities/conditions.ts";
import { unlessRefused } from "../quantities/input-error.ts";
import { type Notice, notice, noticesOf } from "../quantities/notice.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { significant } from "../quantities/wording.ts";
import { RIG_LIMIT_NM } from "../signal/channel.ts";
import { listed, msg } from "../wording/message.ts";
import { cuttingTorqueNmOf } from "./groove.ts";
import { findMaterial, type Material, PUBLISHED_MATERIALS } from "./materials.ts";
import { predictKc } from "./predict-kc.ts";
import { type Die, dieOf } from "./teeth.ts";
import { feedMmS, type TorqueCurve, torqueCurve } from "./torque-curve.ts";

export type Torques = Record<"cuttingTorqueNm" | "sizingTorqueNm" | "totalTorqueNm", number>;

export interface CutPrediction extends Torques {
  kc: number;
  /** From first contact. */
  curve: { timeS: Float64Array; torqueNm: Float64Array };
  /** The time from first contact at which each of the five stages ends. */
  stageEndsS: number[];
  warnings: Notice[];
}

const CURVE_STEPS = 400;

export function torquesOf(cuttingTorqueNm: number, kM: number): Torques {
  return { cuttingTorqueNm, sizingTorqueNm: (kM - 1) * cuttingTorqueNm, totalTorqueNm: kM * cuttingTorqueNm };
}

export function overloadWarnings(torqueNm: number): Notice[] {
  const text = msg`The predicted ${significant(torqueNm)} N·m would overload the dynamometer, whose range is ${RIG_LIMIT_NM} N·m.`;
  return torqueNm > RIG_LIMIT_NM ? [notice("would-overload", text)] : [];
}

/** Points of a curve: each stage gets its share of them, so that a long blank does not blur the entry. */
export function travelsMm({ stageEndsMm }: TorqueCurve): number[] {
  const steps = CURVE_STEPS / stageEndsMm.length;
  const inStages = stageEndsMm.flatMap((endMm, stage) => {
    const startMm = stageEndsMm[stage - 1] ?? 0;
    if (endMm <= startMm) return [];
    return Array.from({ length: steps }, (_, step) => endMm - ((endMm - startMm) * (steps - 1 - step)) / steps);
  });
  return [0, ...inStages];
}

/** The cut that a die makes in a material. The conditions may leave out the rake, the spindle's speed and the length. */
export function predictCut(die: Die, material: Material, conditions: Conditions): CutPrediction {
  const { rakeDeg = DEFAULT_RAKE_DEG, areaMm2 = die.groove.areaMm2, blankChamferDeg } = conditions;
  const { rpm = EXAMPLE_CONDITIONS.rpm, blankLengthMm = usualBlankLengthMm(die) } = conditions;
  const { kc, warnings } = predictKc(material, { ...conditions, ...die, pitchMm: die.groove.pitchMm, rakeDeg });
  const torques = torquesOf(cuttingTorqueNmOf(kc, { blankMm: die.groove.blankMm, areaMm2 }), material.kM);
  const curve = torqueCurve(die, { ...torques, blankLengthMm, blankChamferDeg });
  const travels = travelsMm(curve);
  const secondsAt = (travelMm: number): number => travelMm / feedMmS(die.groove.pitchMm, rpm);
  const assumed = [
    conditions.rakeDeg === undefined && msg`a rake of ${rakeDeg}°`,
    conditions.rpm === undefined && msg`${rpm} rpm`,
    conditions.blankLengthMm === undefined && msg`a blank ${significant(blankLengthMm)} mm long`,
  ].filter((each) => each !== false);
  return {
    kc,
    ...torques,
    curve: {
      timeS: Float64Array.from(travels, secondsAt),
      torqueNm: Float64Array.from(travels, curve.totalNmAt),
    },
    stageEndsS: curve.stageEndsMm.map(secondsAt),
    warnings: [
      ...overloadWarnings(torques.totalTorqueNm),
      ...warnings,
      ...curve.warnings,
      ...noticesOf({ "conditions-assumed": assumed.length > 0 && msg`The prediction assumes ${listed(assumed)}.` }),
    ],
  };
}

/** Ten pitches are enough for all five stages of a usual die. */
export function usualBlankLengthMm({ groove }: Die): number {
  return 10 * groove.pitchMm;
}

/** Null unless the conditions give a possible thread and blank, lands, a chamfer and a material of the library. */
export function predictFromConditions(
  conditions: Conditions,
  materials: Material[] = PUBLISHED_MATERIALS,
): CutPrediction | null {
  const [die, material] = [unlessRefused(() => dieOf(conditions)), findMaterial(conditions.material ?? "", materials)];
  return die && material ? unlessRefused(() => predictCut(die, material, conditions)) : null;
}
