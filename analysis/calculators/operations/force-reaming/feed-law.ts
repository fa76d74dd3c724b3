import { radians } from "../../../quantities/angles.ts";
import { evenlySpaced } from "../../../statistics/interpolate.ts";

/** Travel is counted from where the cone's small end meets the hole. Numbers in brackets are Mitkevich's formulas. */
export interface Reamer {
  /** C of the force on a tooth, C·aᵐ·b in N, with a and b in mm (1). */
  coefficient: number;
  exponent: number;
  teeth: number;
  radiusMm: number;
  taperDeg: number;
  holeMm: number;
  coneMm: number;
}

export interface FeedLaw extends Reamer {
  maxChipMm: number;
  torqueNm: number;
}

type Geometry = Pick<Reamer, "radiusMm" | "taperDeg" | "holeMm" | "coneMm">;

/** The length of cone inside the hole, times its mean radius. */
export function engagedMm2({ radiusMm, taperDeg, holeMm, coneMm }: Geometry, travelMm: number): number {
  const [from, to] = [travelMm - holeMm, travelMm].map((mm) => Math.min(Math.max(mm, 0), coneMm));
  return (to - from) * (radiusMm + ((from + to) / 2) * Math.tan(radians(taperDeg)));
}

/** (2). */
export function feedOfChip({ teeth, taperDeg }: Pick<Reamer, "teeth" | "taperDeg">, chipMm: number): number {
  return (chipMm * teeth) / Math.sin(radians(taperDeg));
}

export function torqueAt(reamer: Reamer, travelMm: number, chipMm: number): number {
  return (reamer.coefficient * reamer.teeth * chipMm ** reamer.exponent * engagedMm2(reamer, travelMm)) / 1000;
}

/** The chip that gives the wanted torque, (4) and (6). Once the cone starts to leave, it stays as it was. */
export function chipAt(law: FeedLaw, travelMm: number): number {
  const atThickest = torqueAt(law, Math.min(travelMm, law.coneMm), law.maxChipMm);
  return law.maxChipMm * Math.min(1, law.torqueNm / atThickest) ** (1 / law.exponent);
}

/** The travel at which the thickest chip reaches the torque: (5), or past the hole's length, the same from (6). */
export function entryMm(law: FeedLaw): number {
  const { radiusMm, holeMm, coneMm } = law;
  const slope = Math.tan(radians(law.taperDeg));
  const wantedMm2 = (1000 * law.torqueNm) / (law.coefficient * law.teeth * law.maxChipMm ** law.exponent);
  // The root of (5), written so that it does not subtract two nearly equal numbers.
  const entering = (2 * wantedMm2) / (radiusMm + Math.sqrt(radiusMm ** 2 + 2 * slope * wantedMm2));
  return entering <= holeMm ? entering : Math.min(coneMm, holeMm / 2 + (wantedMm2 / holeMm - radiusMm) / slope);
}

/** ∫ dS / feed (7) by Simpson's rule. Both ends must lie in one phase, where the feed is smooth. */
export function revolutions(law: FeedLaw, fromMm: number, toMm: number): number {
  const intervals = 2 * Math.min(64, 1 + Math.ceil((32 * (toMm - fromMm)) / law.holeMm));
  const weight = (index: number): number => (index % intervals === 0 ? 1 : 2 + 2 * (index % 2));
  const sum = evenlySpaced(fromMm, toMm, intervals).reduce(
    (total, travelMm, index) => total + weight(index) / feedOfChip(law, chipAt(law, travelMm)),
    0,
  );
  return (sum * (toMm - fromMm)) / (3 * intervals);
}

/** Phase II by the five terms of the printed series (11). */
export function seriesRevolutions(law: FeedLaw, fromMm: number): number {
  const { coefficient, teeth, radiusMm, holeMm } = law;
  const α = 1 / law.exponent;
  const A = ((coefficient * teeth * radiusMm) / (1000 * law.torqueNm)) ** α / feedOfChip(law, 1);
  const B = Math.tan(radians(law.taperDeg)) / (2 * radiusMm);
  let [binomial, sum] = [1, 0];
  for (let k = 0; k < 5; k++) {
    sum += (binomial * B ** k * (holeMm ** (α + k + 1) - fromMm ** (α + k + 1))) / (α + k + 1);
    binomial *= (α - k) / (k + 1);
  }
  return A * sum;
}

/** Phase III by the printed closed form (13). */
export function closedFormRevolutions(law: FeedLaw, fromMm: number): number {
  const { coefficient, teeth, radiusMm, holeMm, coneMm } = law;
  const α = 1 / law.exponent;
  const taper = radians(law.taperDeg);
  const meanRadius = (travelMm: number): number => radiusMm + (travelMm - holeMm / 2) * Math.tan(taper);
  const factor = (((coefficient * teeth * holeMm) / (1000 * law.torqueNm)) ** α * Math.cos(taper)) / (teeth * (α + 1));
  return factor * (meanRadius(coneMm) ** (α + 1) - meanRadius(fromMm) ** (α + 1));
}
