import { refuseAt, unlessRefused } from "../quantities/input-error.ts";
import { significant } from "../quantities/wording.ts";
import { msg, type Words } from "../wording/message.ts";
import { type InchThread, inchThread } from "./inch-threads.ts";

export interface Thread {
  /** In one spelling: "M20×1.5". */
  name: string;
  nominalMm: number;
  pitchMm: number;
  angleDeg: number;
  pitchDiameterMm: number;
  /** The diameter that the die cuts down to. */
  minorDiameterMm: number;
  /** As written after the size: "6g". */
  toleranceClass?: string;
}

/** ISO 261: the coarse pitch of each diameter. */
// biome-ignore format: a table
const COARSE_PITCH_MM: Record<number, number> = {
  1: 0.25, 1.1: 0.25, 1.2: 0.25, 1.4: 0.3, 1.6: 0.35, 1.8: 0.35, 2: 0.4, 2.2: 0.45, 2.5: 0.45, 3: 0.5, 3.5: 0.6,
  4: 0.7, 4.5: 0.75, 5: 0.8, 6: 1, 7: 1, 8: 1.25, 9: 1.25, 10: 1.5, 11: 1.5, 12: 1.75, 14: 2, 16: 2, 18: 2.5,
  20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5, 33: 3.5, 36: 4, 39: 4, 42: 4.5, 45: 4.5, 48: 5, 52: 5, 56: 5.5,
  60: 5.5, 64: 6, 68: 6,
};

const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
const LEFT_HAND = String.raw`(?:[\s-]*LH)?`;
// The second M and the second x are Cyrillic.
const METRIC = new RegExp(
  String.raw`^[MМ]\s*(${NUMBER})(?:\s*[xх×*]\s*(${NUMBER}))?${LEFT_HAND}(?:[\s–—-]+((?:\d[a-h]){1,2}))?${LEFT_HAND}$`,
  "iu",
);

const LARGEST_MM = 1000;
const FINEST_PITCH_MM = 0.05;

function refuse(message: Words): never {
  refuseAt("thread", message);
}

/** How far the pitch and the minor diameter lie under the nominal one, in pitches, by the thread's angle. */
const DEPTHS = { 60: [0.649519, 1.226869], 55: [0.640327, 1.280654] };

function metricThread(designation: string): (InchThread & Pick<Thread, "toleranceClass">) | null {
  const [, diameter, pitch, toleranceClass] = METRIC.exec(designation.trim()) ?? [];
  if (!diameter) return null;
  const nominalMm = Number(diameter.replace(",", "."));
  const pitchMm = pitch ? Number(pitch.replace(",", ".")) : COARSE_PITCH_MM[nominalMm];
  if (pitchMm === undefined) refuse(msg`M${nominalMm} has no coarse pitch. Give the pitch, as in M${nominalMm}x1.5.`);
  return { name: `M${nominalMm}×${pitchMm}`, nominalMm, pitchMm, angleDeg: 60, toleranceClass };
}

/** Reads `M20x1.5`, `M20×1,5-6g`, the same in Cyrillic, `M20`, which has the coarse pitch, and inch and pipe threads. */
export function parseThread(designation: string): Thread {
  if (/NPT|BSPT|^\s*Rc?\s*\d/i.test(designation))
    refuse(
      msg`"${designation}" is a taper thread, whose load never holds a level. Only parallel threads can be given.`,
    );
  const thread =
    metricThread(designation) ??
    inchThread(designation) ??
    refuse(msg`"${designation}" is not a thread designation. Write it as M20x1.5, M20, 1/2-13 UNC, 1/2 BSW or G1/2.`);
  const { name, nominalMm, pitchMm, angleDeg } = thread;
  if (pitchMm === undefined)
    refuse(msg`${name} has no standard pitch. Give the threads to the inch, as in 1/2-13 UNC.`);
  if (nominalMm > LARGEST_MM) refuse(msg`${name} is too large: the diameter may be up to ${LARGEST_MM} mm.`);
  if (pitchMm < FINEST_PITCH_MM) refuse(msg`${name} is too fine: the pitch must be at least ${FINEST_PITCH_MM} mm.`);
  const [pitchDiameterMm, minorDiameterMm] = DEPTHS[angleDeg].map((pitches) => nominalMm - pitches * pitchMm);
  if (!(minorDiameterMm > 0)) {
    refuse(msg`${name} cannot be cut: a pitch of ${significant(pitchMm)} mm leaves no core. Check the pitch.`);
  }
  return { ...thread, pitchMm, pitchDiameterMm, minorDiameterMm };
}

export const threadOrNull = (designation: string): Thread | null => unlessRefused(() => parseThread(designation));
