import type { DieInputs } from "./die-inputs.ts";
import { parseThread } from "./thread.ts";

export type DiePreset = (typeof DIE_PRESETS)[number];

// biome-ignore format: a table
const ROWS: [string, ...number[]][] = [
  // thread, z, κr, γp, outer diameter, width, chamfer length, sizing length
  ["M32x1.5", 4, 16, 0, 65, 18, 4.26, 4.13],
  ["M32x1.5", 8, 16, 0, 65, 18, 4.26, 4.13],
  ["M32x1.5", 4, 30, 0, 65, 18, 2.11, 4.13],
  ["M32x1.5", 8, 30, 0, 65, 18, 2.11, 4.13],
  ["M32x1.5", 6, 20, 0, 65, 18, 3.35, 4.13],
  ["M32x1.5", 4, 16, 10, 65, 18, 4.26, 4.13],
  ["M32x1.5", 8, 16, 10, 65, 18, 4.26, 4.13],
  ["M32x1.5", 4, 30, 10, 65, 18, 2.11, 4.13],
  ["M32x1.5", 8, 30, 10, 65, 18, 2.11, 4.13],
  ["M32x1.5", 6, 20, 10, 65, 18, 3.35, 4.13],
  ["M32x1.5", 4, 16, 20, 65, 18, 4.26, 4.13],
  ["M32x1.5", 8, 16, 20, 65, 18, 4.26, 4.13],
  ["M32x1.5", 4, 30, 20, 65, 18, 2.11, 4.13],
  ["M32x1.5", 8, 30, 20, 65, 18, 2.11, 4.13],
  ["M32x1.5", 6, 20, 20, 65, 18, 3.35, 4.13],
  ["M16x1.5", 5, 25, 10, 45, 14, 2.62, 5.63],
  ["M20x1.5", 5, 25, 22, 45, 14, 2.62, 5.63],
  ["M25x1.5", 6, 23, 22, 55, 16, 2.87, 5.38],
  ["M32x1.5", 7, 23, 22, 65, 18, 2.87, 5.38],
  ["M40x1.5", 7, 20, 22, 75, 20, 3.35, 4.9],
  ["M50x1.5", 8, 20, 22, 90, 22, 3.35, 4.9],
  ["M63x1.5", 10, 20, 22, 106, 24, 3.35, 4.9],
];

/** The 22 test dies of Ivanov 2010, table 5.3, all of class 6g. */
export const DIE_PRESETS = ROWS.map(
  ([thread, lands, chamferDeg, rakeDeg, outerDiameterMm, widthMm, chamferLengthMm, sizingLengthMm], index) => ({
    number: index + 1,
    thread,
    lands,
    chamferDeg,
    rakeDeg,
    outerDiameterMm,
    widthMm,
    /** As ground, which reaches beyond the blank. */
    chamferLengthMm,
    sizingLengthMm,
  }),
);

/** A preset as the model's inputs. A part of a sizing turn counts as a turn. */
export function presetInputs({ thread, lands, chamferDeg, rakeDeg, sizingLengthMm }: DiePreset): Partial<DieInputs> {
  return { thread, lands, chamferDeg, rakeDeg, sizingTurns: Math.ceil(sizingLengthMm / parseThread(thread).pitchMm) };
}
