import { radians } from "../quantities/angles.ts";
import { refuseAt } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { significant } from "../quantities/wording.ts";
import { msg, type Words } from "../wording/message.ts";
import { measure, type Polygon } from "./polygon.ts";
import { parseThread, type Thread } from "./thread.ts";

/** What the die removes from the blank, in an axial section. */
export interface Groove extends Thread {
  blankMm: number;
  /** Where the two flanks would meet. */
  apexRadiusMm: number;
  outline: Polygon;
  areaMm2: number;
}

/** The angle and the two diameters replace the standard ones, for a measured die. */
export interface GrooveInput extends Partial<Pick<Thread, "angleDeg" | "pitchDiameterMm" | "minorDiameterMm">> {
  thread: string;
  blankMm?: number;
}

const mm = (lengthMm: number): Words => msg`${significant(lengthMm, 5)} mm`;

export function grooveOf(input: GrooveInput): Groove {
  const thread = parseThread(input.thread);
  const { name, pitchMm, nominalMm } = thread;
  const {
    blankMm = nominalMm,
    angleDeg = thread.angleDeg,
    pitchDiameterMm = thread.pitchDiameterMm,
    minorDiameterMm = thread.minorDiameterMm,
  } = input;
  const flankSlope = Math.tan(radians(angleDeg / 2));
  const apexRadiusMm = pitchDiameterMm / 2 - pitchMm / (4 * flankSlope);
  const sharpCrestMm = pitchDiameterMm + pitchMm / (2 * flankSlope);

  if (pitchDiameterMm >= nominalMm || pitchDiameterMm <= minorDiameterMm) {
    const text = msg`The pitch diameter, ${mm(pitchDiameterMm)}, must lie between the minor diameter, ${mm(minorDiameterMm)}, and the nominal ${mm(nominalMm)}.`;
    refuseAt(input.pitchDiameterMm === undefined ? "minorDiameterMm" : "pitchDiameterMm", text);
  }
  if (minorDiameterMm < 2 * apexRadiusMm) {
    const text = msg`The flanks meet at a diameter of ${mm(2 * apexRadiusMm)}, so the die cannot cut down to ${mm(minorDiameterMm)}. Give a larger minor diameter, or check the thread's angle and pitch diameter.`;
    refuseAt("minorDiameterMm", text);
  }
  if (blankMm <= minorDiameterMm) {
    const text = msg`A blank of ${mm(blankMm)} passes through an ${name} die uncut. It must be thicker than the minor diameter, ${mm(minorDiameterMm)}.`;
    refuseAt("blankMm", text);
  }
  if (blankMm > sharpCrestMm) {
    const text = msg`A blank of ${mm(blankMm)} is too thick for an ${name} die, whose grooves run into each other above ${mm(sharpCrestMm)}. Turn it down, or check the thread.`;
    refuseAt("blankMm", text);
  }

  const [rootMm, topMm] = [minorDiameterMm / 2, blankMm / 2];
  const halfWidthMm = (radiusMm: number): number => (radiusMm - apexRadiusMm) * flankSlope;
  const outline: Polygon = [
    [-halfWidthMm(rootMm), rootMm],
    [halfWidthMm(rootMm), rootMm],
    [halfWidthMm(topMm), topMm],
    [-halfWidthMm(topMm), topMm],
  ];
  const { areaMm2 } = measure(outline);
  return { ...thread, angleDeg, pitchDiameterMm, minorDiameterMm, blankMm, apexRadiusMm, outline, areaMm2 };
}

export const DIE_SIZES = ["blankMm", "areaMm2", "dieAngleDeg", "diePitchDiameterMm", "dieMinorDiameterMm"] as const;

/** Each of these belongs to the thread that it was given for. */
export const THREAD_SIZES = [...DIE_SIZES, "boreMm"] as const;

/** Null without a thread. */
export function grooveIn(conditions: Conditions): Groove | null {
  const { thread, blankMm, dieAngleDeg, diePitchDiameterMm, dieMinorDiameterMm } = conditions;
  const profile = { angleDeg: dieAngleDeg, pitchDiameterMm: diePitchDiameterMm, minorDiameterMm: dieMinorDiameterMm };
  return thread === undefined ? null : grooveOf({ thread, blankMm, ...profile });
}

/** What ties M_cut to k_c: the blank's diameter d and the groove's area f. */
export type CutSection = Pick<Groove, "blankMm" | "areaMm2">;

/** Null if the conditions give neither a thread nor both d and f. An impossible thread or blank is refused. */
export function cutSectionOf(conditions: Conditions): CutSection | null {
  const { blankMm, areaMm2 } = conditions;
  if (blankMm !== undefined && areaMm2 !== undefined) return { blankMm, areaMm2 };
  const groove = grooveIn(conditions);
  return groove && { blankMm: groove.blankMm, areaMm2: areaMm2 ?? groove.areaMm2 };
}

/** k_c = 2000·M_cut / (d·f), in N/mm². */
export function kcOf(cuttingTorqueNm: number, { blankMm, areaMm2 }: CutSection): number {
  return (2000 * cuttingTorqueNm) / (blankMm * areaMm2);
}

export function cuttingTorqueNmOf(kc: number, { blankMm, areaMm2 }: CutSection): number {
  return (kc * areaMm2 * blankMm) / 2000;
}
