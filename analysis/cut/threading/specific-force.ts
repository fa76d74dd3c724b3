import { cutSectionOf, grooveOf, kcOf } from "../../die/groove.ts";
import { parseThread } from "../../die/thread.ts";
import { fixed } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { Cut, KcUncertainty } from "./cut.ts";
import type { Levels } from "./levels.ts";

/** The standard uncertainty of a blank's diameter, measured with a micrometer. */
const BLANK_UNCERTAINTY_MM = 0.01;

/** k_c from M_cut, with the standard uncertainty that each cause gives it. They are independent, and add in squares. */
export function specificForceOf(
  { cuttingNm, cuttingUncertaintyNm }: Pick<Levels, "cuttingNm" | "cuttingUncertaintyNm">,
  conditions: Conditions,
  calibrationUncertaintyNm: number | null,
): Pick<Cut, "kc" | "kcUncertainty" | "areaMm2"> {
  const section = cutSectionOf(conditions);
  if (section === null) return { kc: null, kcUncertainty: null, areaMm2: null };
  const fit = kcOf(cuttingUncertaintyNm, section);
  const calibration = calibrationUncertaintyNm === null ? null : kcOf(calibrationUncertaintyNm, section);
  const kc = kcOf(cuttingNm, section);
  const { blankMm, note } = blankUncertainty(conditions);
  const blank = kc * blankMm * (1 / section.blankMm + areaGrowthPerMm(conditions));
  const combined = Math.hypot(fit, calibration ?? 0, blank);
  return { kc, kcUncertainty: { fit, calibration, blank, combined, blankMm, note }, areaMm2: section.areaMm2 };
}

/** A blank that was not measured is taken at the nominal diameter, and may be as thin as a thread of class 6g allows. */
function blankUncertainty({ thread, blankMm }: Conditions): Pick<KcUncertainty, "blankMm" | "note"> {
  if (thread === undefined || blankMm !== undefined) return { blankMm: BLANK_UNCERTAINTY_MM, note: null };
  const { nominalMm, pitchMm } = parseThread(thread);
  // ISO 965-1: the fundamental deviation of position g, and the major diameter's tolerance of grade 6.
  const thinnerMm = (15 + 11 * pitchMm + 180 * pitchMm ** (2 / 3) - 3.15 / Math.sqrt(pitchMm)) / 1000;
  return {
    blankMm: thinnerMm / Math.sqrt(3),
    note: `The blank was not measured: it is taken at ${nominalMm} mm, and the ± allows for one down to ${fixed(nominalMm - thinnerMm, 2)} mm, which gives a higher k_c. Measuring the blank would narrow it.`,
  };
}

/** A thicker blank adds a strip as wide as the groove's top, and half as high as the diameter grows. */
function areaGrowthPerMm({ thread, blankMm, areaMm2 }: Conditions): number {
  if (thread === undefined || areaMm2 !== undefined) return 0;
  const groove = grooveOf({ thread, blankMm });
  return Math.max(...groove.outline.map(([xMm]) => xMm)) / groove.areaMm2;
}
