import { radians } from "../quantities/angles.ts";
import { refuseAt } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { parseTyped, significant } from "../quantities/wording.ts";
import { msg } from "../wording/message.ts";
import { measure } from "./polygon.ts";
import { type Thread, threadOrNull } from "./thread.ts";
import { feedMmS } from "./torque-curve.ts";

/** What a cutting tap removes: the basic profile's groove, from the bore out to the major diameter. */
export function tapGroove(thread: Thread, boreMm: number): ReturnType<typeof measure> {
  const { name, nominalMm, pitchMm, pitchDiameterMm, angleDeg } = thread;
  const flankSlope = Math.tan(radians(angleDeg / 2));
  const sharpCrestMm = pitchDiameterMm - pitchMm / (2 * flankSlope);
  if (boreMm >= nominalMm || boreMm < sharpCrestMm) {
    const text = msg`A bore of ${boreMm} mm cannot be tapped ${name}. It must lie between ${significant(sharpCrestMm)} and ${significant(nominalMm)} mm.`;
    refuseAt("boreMm", text);
  }
  const [inner, outer] = [boreMm, nominalMm].map((atMm) => pitchMm / 4 - ((atMm - pitchDiameterMm) / 2) * flankSlope);
  return measure([
    [-inner, boreMm / 2],
    [inner, boreMm / 2],
    [outer, nominalMm / 2],
    [-outer, nominalMm / 2],
  ]);
}

/** Null without the thread and the spindle's speed. */
export function tapFeedMmS({ thread = "", rpm }: Conditions): number | null {
  const pitchMm = threadOrNull(thread)?.pitchMm;
  return pitchMm && rpm ? feedMmS(pitchMm, rpm) : null;
}

/** The two depths of "4:10". Null where there is no window. */
export function depthWindowIn({ windowMm }: Conditions): number[] | null {
  if (windowMm === undefined) return null;
  const depthsMm = windowMm
    .replace(/mm\s*$/, "")
    .split(/[:–-]/)
    .map((text) => parseTyped(text) ?? Number.NaN);
  if (depthsMm.length === 2 && depthsMm[0] < depthsMm[1]) return depthsMm;
  refuseAt("windowMm", msg`"${windowMm}" is no depth window. Give two depths in mm, the lesser first, as in 4:10.`);
}
