import { cutSectionOf, grooveOf, kcOf } from "../../die/groove.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Cut } from "./cut.ts";
import type { Levels } from "./levels.ts";

/** The standard uncertainty of a blank's diameter, measured with a micrometer. */
export const BLANK_UNCERTAINTY_MM = 0.01;

/** k_c from M_cut, with the standard uncertainty that each cause gives it. They are independent, and add in squares. */
export function specificForceOf(
  { cuttingNm, cuttingUncertaintyNm }: Levels,
  conditions: Conditions,
  calibrationUncertaintyNm: number | null,
): Pick<Cut, "kc" | "kcUncertainty" | "areaMm2"> {
  const section = cutSectionOf(conditions);
  if (section === null) return { kc: null, kcUncertainty: null, areaMm2: null };
  const fit = kcOf(cuttingUncertaintyNm, section);
  const calibration = calibrationUncertaintyNm === null ? null : kcOf(calibrationUncertaintyNm, section);
  const kc = kcOf(cuttingNm, section);
  const blank = kc * BLANK_UNCERTAINTY_MM * (1 / section.blankMm + areaGrowthPerMm(conditions));
  const combined = Math.hypot(fit, calibration ?? 0, blank);
  return { kc, kcUncertainty: { fit, calibration, blank, combined }, areaMm2: section.areaMm2 };
}

/** A thicker blank adds a strip as wide as the groove's top, and half as high as the diameter grows. */
function areaGrowthPerMm({ thread, blankMm, areaMm2 }: Conditions): number {
  if (thread === undefined || areaMm2 !== undefined) return 0;
  const groove = grooveOf({ thread, blankMm });
  return Math.max(...groove.outline.map(([xMm]) => xMm)) / groove.areaMm2;
}
