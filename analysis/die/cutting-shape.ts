import { sum } from "simple-statistics";
import { radians } from "../quantities/angles.ts";
import { clipped, measure, type SectionPoint } from "./polygon.ts";
import { chamferLengthMm, type Die, teethOf } from "./teeth.ts";

/** How the cutting torque builds up as the teeth pass one face of the blank. */
export interface CuttingShape {
  /** The travel from first contact until every tooth is wholly past the face. */
  lengthMm: number;
  /** The share of M_cut at a travel from first contact: 0 before it, 1 from `lengthMm` on. Cheap to call. */
  shareAt: (travelMm: number) => number;
  /** How much later first contact comes than it would on a square face at the blank's very end. */
  delayMm: number;
}

const STEPS = 128;

/** The face is square, or chamfered down to the minor diameter at an angle to the axis. */
export function cuttingShape(die: Die, blankChamferDeg: number = 90): CuttingShape {
  const { blankMm, minorDiameterMm } = die.groove;
  const slope = Math.tan(radians(die.chamferDeg));
  const faceAtMm = (radiusMm: number): number => (radiusMm - minorDiameterMm / 2) / Math.tan(radians(blankChamferDeg));
  // The cone first touches the face's outer rim, or its inner one if the face is the flatter of the two.
  const delayMm = Math.min(faceAtMm(blankMm / 2), chamferLengthMm(die));

  const teeth = teethOf(die).map(({ section, lineMm, areaMm2, radiusMm }) => {
    const behindRimMm = (blankMm / 2 - lineMm) / slope;
    const arrivalMm = (point: SectionPoint): number => behindRimMm - point[0] + faceAtMm(point[1]) - delayMm;
    const arrivalsMm = section.map(arrivalMm);
    const [firstMm, lastMm] = [Math.min(...arrivalsMm), Math.max(...arrivalsMm)];
    return { section, arrivalMm, firstMm, lastMm, momentMm3: areaMm2 * radiusMm };
  });
  const lengthMm = Math.max(...teeth.map(({ lastMm }) => lastMm));
  const wholeMm3 = sum(teeth.map(({ momentMm3 }) => momentMm3));
  const shares = Float64Array.from({ length: STEPS + 1 }, (_, step) => {
    const travelMm = (lengthMm * step) / STEPS;
    let engagedMm3 = 0;
    for (const { section, arrivalMm, firstMm, lastMm, momentMm3 } of teeth) {
      if (travelMm >= lastMm) engagedMm3 += momentMm3;
      else if (travelMm > firstMm)
        engagedMm3 += measure(clipped(section, (point) => travelMm - arrivalMm(point))).momentMm3;
    }
    return Math.min(1, engagedMm3 / wholeMm3);
  });

  function shareAt(travelMm: number): number {
    const at = (travelMm / lengthMm) * STEPS;
    if (at <= 0) return 0;
    if (at >= STEPS) return 1;
    const step = Math.floor(at);
    return shares[step] + (at - step) * (shares[step + 1] - shares[step]);
  }
  return { lengthMm, shareAt, delayMm };
}
