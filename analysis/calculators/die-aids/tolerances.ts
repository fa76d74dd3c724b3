import type { Thread } from "../../die/thread.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { msg } from "../../wording/message.ts";

export type Limits = [leastMm: number, mostMm: number];

/** ISO 965-1, in µm by pitch: the grade 6 tolerance of d, and how far positions g, f and e lie under the basic size. */
// biome-ignore format: a table
const BY_PITCH: Record<number, [major: number, g: number, f?: number, e?: number]> = {
  0.2: [56, 17], 0.25: [67, 18], 0.3: [75, 18], 0.35: [85, 19, 34], 0.4: [95, 19, 34], 0.45: [100, 20, 35],
  0.5: [106, 20, 36, 50], 0.6: [125, 21, 36, 53], 0.7: [140, 22, 38, 56], 0.75: [140, 22, 38, 56],
  0.8: [150, 24, 38, 60], 1: [180, 26, 40, 60], 1.25: [212, 28, 42, 63], 1.5: [236, 32, 45, 67],
  1.75: [265, 34, 48, 71], 2: [280, 38, 52, 71], 2.5: [335, 42, 58, 80], 3: [375, 48, 63, 85],
  3.5: [425, 53, 70, 90], 4: [475, 60, 75, 95], 4.5: [500, 63, 80, 100], 5: [530, 71, 85, 106],
  5.5: [560, 75, 90, 112], 6: [600, 80, 95, 118],
};

/** ISO 965-1: the grade 6 tolerance of d2 in µm, by diameter and pitch. */
// biome-ignore format: a table
const PITCH_DIAMETER: { upToMm: number; byPitch: Record<number, number> }[] = [
  { upToMm: 0.99, byPitch: {} },
  { upToMm: 1.4, byPitch: { 0.2: 48, 0.25: 53, 0.3: 56 } },
  { upToMm: 2.8, byPitch: { 0.2: 50, 0.25: 56, 0.35: 63, 0.4: 67, 0.45: 71 } },
  { upToMm: 5.6, byPitch: { 0.35: 67, 0.5: 75, 0.6: 85, 0.7: 90, 0.75: 90, 0.8: 95 } },
  { upToMm: 11.2, byPitch: { 0.75: 100, 1: 112, 1.25: 118, 1.5: 132 } },
  { upToMm: 22.4, byPitch: { 1: 118, 1.25: 132, 1.5: 140, 1.75: 150, 2: 160, 2.5: 170 } },
  { upToMm: 45, byPitch: { 1: 125, 1.5: 150, 2: 170, 3: 200, 3.5: 212, 4: 224, 4.5: 236 } },
  { upToMm: 90, byPitch: { 1.5: 160, 2: 180, 3: 212, 4: 236, 5: 250, 5.5: 265, 6: 280 } },
  { upToMm: 180, byPitch: { 2: 190, 3: 224, 4: 250, 6: 300 } },
];

/** The R40 preferred numbers, to whole micrometres. One grade is four of them from the next. */
// biome-ignore format: a table
const R40 = [
  24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45, 48, 50, 53, 56, 60, 63, 67, 71, 75, 80, 85, 90, 95, 100, 106, 112,
  118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300, 315, 335, 355, 375, 400, 425,
  450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950,
];

/** The limits of a class such as 6g, or 5g6g where d2 and d differ in grade. Fine pitches have no coarse grades. */
export function limitsOf(thread: Thread, toleranceClass: string): { major: Limits; pitchDiameter: Limits } {
  const [, pitchGrade, position, majorGrade = pitchGrade] =
    /^([3-9])([efgh])(?:([468])\2)?$/.exec(toleranceClass) ?? [];
  if (!position || !"468".includes(majorGrade)) {
    const text = msg`"${toleranceClass}" is not a tolerance class of an external thread. Write one such as 6g, 4h, 8g or 5g6g.`;
    refuseAt("class", text);
  }
  const [majorUm, g, f, e] = BY_PITCH[thread.pitchMm] ?? [];
  const underUm = { h: 0, g, f, e }[position];
  const pitchUm = PITCH_DIAMETER.find(({ upToMm }) => thread.nominalMm <= upToMm)?.byPitch[thread.pitchMm];
  const highestGrade = thread.pitchMm >= 0.8 ? 9 : thread.pitchMm >= 0.35 ? 7 : 6;
  const isListed = Math.max(Number(pitchGrade), Number(majorGrade)) <= highestGrade;
  if (underUm === undefined || pitchUm === undefined || !isListed)
    refuseAt("class", msg`The tolerance tables have no ${thread.name}-${toleranceClass}. Type the limits instead.`);
  const limits = (basicMm: number, sixthGradeUm: number, grade: string): Limits => {
    const mostUm = Math.round(1000 * basicMm) - underUm;
    return [(mostUm - R40[R40.indexOf(sixthGradeUm) + 4 * (Number(grade) - 6)]) / 1000, mostUm / 1000];
  };
  return {
    major: limits(thread.nominalMm, majorUm, majorGrade),
    pitchDiameter: limits(thread.pitchDiameterMm, pitchUm, pitchGrade),
  };
}
