import { MEASURES, type Measure } from "../quantities/quantity.ts";
import { LOAD_UNITS } from "../quantities/units.ts";
import type { Cut } from "./model/cut.ts";
import { asRead } from "./model/figures.ts";

/** A cut under the keys that the manual gives for scripts. Its torques are as read where `unit` is no N·m. */
export function cutJson(cut: Cut) {
  const { curve, spectrum, impulse, cuttingLevel, totalLevel, kcBudget, kcNote, isMoved, lacksCalibration, ...rest } =
    cut;
  const { zero, driftPerS, zeroShift, levelUncertainty, pulsation, kcUncertainty, steadyLevel, unit, ...plain } = rest;
  const read = cut.readings.find(({ value }) => value === steadyLevel)?.levelS;
  const [fromS, toS] = read ?? [cut.stages[1]?.fromS, cut.stages[1]?.toS];
  return {
    ...plain,
    ...(Object.fromEntries(MEASURES.map((measure) => [measure, asRead(cut, measure)])) as Record<
      Measure,
      number | null
    >),
    unit,
    steady: steadyLevel === null ? undefined : { mean: steadyLevel, unit, fromS, toS },
    cuttingTorqueIntervalNm:
      cuttingLevel === null || cut.isClipped
        ? null
        : [cuttingLevel - 2 * levelUncertainty, cuttingLevel + 2 * levelUncertainty],
    kcUncertainty:
      kcUncertainty === null ? null : { ...kcBudget, lacksCalibration, combined: kcUncertainty, note: kcNote },
    pulsation: pulsation && {
      ...pulsation,
      rmsNm: unit === LOAD_UNITS.torque || cuttingLevel !== null ? pulsation.rms : null,
    },
    zeroNm: zero,
    driftNmPerS: driftPerS,
    zeroShiftNm: zeroShift,
    corrected: isMoved,
  };
}
