// The tables of the handbook's chapter 2. A dash in a table is a missing key here.

import { msg, type Words } from "../../../wording/message.ts";
import type { FactorLaw } from "../handbook.ts";

/**
 * Table 1's heading and section 2.8. `blankIt` is the finest blank that needs the stage. Only the first two stages have
 * a feed formula, and the last has no limits of sag, in mm for the tool and the blank.
 */
export const STAGES = {
  rough: { name: msg`Rough`, blankIt: 15, partIt: [14], raUm: "12.5–50", sagsMm: [0.3, 0.1] },
  "semi-finish": { name: msg`Semi-finish`, blankIt: 14, partIt: [12, 13], raUm: "3.2–12.5", sagsMm: [0.17, 0.07] },
  finish: { name: msg`Finish`, blankIt: 12, partIt: [9, 11], raUm: "1.6–3.2", sagsMm: [0.12, 0.05] },
  fine: { name: msg`Fine`, blankIt: 9, partIt: [7, 8], raUm: "0.2–1.6", sagsMm: null },
};

/** Table 1: the least depth of cut at each stage. The row for 400 mm is printed as 100. */
export const ALLOWANCES = [
  { upToMm: 18, depthsMm: [2.0, 0.9, 0.5, 0.2] },
  { upToMm: 30, depthsMm: [2.5, 1.0, 0.6, 0.2] },
  { upToMm: 50, depthsMm: [3.0, 1.3, 0.7, 0.3] },
  { upToMm: 80, depthsMm: [3.5, 1.5, 0.8, 0.3] },
  { upToMm: 120, depthsMm: [4.5, 1.7, 0.9, 0.3] },
  { upToMm: 180, depthsMm: [5.0, 2.0, 1.0, 0.4] },
  { upToMm: 250, depthsMm: [5.5, 2.2, 1.1, 0.4] },
  { upToMm: 320, depthsMm: [6.5, 2.4, 1.2, 0.5] },
  { upToMm: 400, depthsMm: [7.5, 2.6, 1.4, 0.5] },
  { upToMm: 500, depthsMm: [8.5, 2.8, 1.6, 0.6] },
];

/** Table 2: C_s, z_s and x_s are the same for every material. */
export const FEED_LAWS = { rough: [0.042, 0.6, 0.25], "semi-finish": [0.031, 0.57, 0.35] };

export const TURNING_GRADES = ["T15K6", "T14K8", "T5K10", "VK6", "VK6M", "VK6-OM", "VK8"] as const;

export type Carbide = (typeof TURNING_GRADES)[number];
type ByGrade = Partial<Record<Carbide, number>>;

export interface TurningMaterial {
  name: Words;
  /** Its factors go by the tensile strength, not by the hardness. */
  byStrength?: boolean;
  /** The grades that section 2.3 advises. */
  usualGrade: { rough: Carbide; later: Carbide };
  /** K_m of table 2 and K_mS of table 3. */
  feed?: Record<keyof typeof FEED_LAWS, { factor: number; grades: ByGrade }>;
  /** Table 4. */
  feedHardness: FactorLaw;
  /** Table 9: C_v and Y_v for feeds up to and over 0.4 mm/rev. */
  speed: { light: FactorLaw; heavy: FactorLaw };
  /** Table 10. */
  speedHardness: FactorLaw;
  /** Table 11. */
  speedGrades?: { crust: ByGrade; clean: ByGrade };
  /** Table 13: C_p and Y_p, then C_H and n_p. X_p is 1. Only steel's modulus is given (2.8). */
  force?: { feed: FactorLaw; hardness: FactorLaw; modulusGpa?: number };
}

const STEEL: Omit<TurningMaterial, "name"> = {
  usualGrade: { rough: "T15K6", later: "T15K6" },
  feed: {
    rough: { factor: 1, grades: { T15K6: 1, T14K8: 1.1, T5K10: 1.15 } },
    "semi-finish": { factor: 1, grades: { T15K6: 1, T14K8: 1, T5K10: 0.95 } },
  },
  feedHardness: [59, 0.77],
  speed: { light: [548, 0.25], heavy: [478, 0.4] },
  speedHardness: [1000, 1.3],
  speedGrades: { crust: { T15K6: 1, T14K8: 1.1, T5K10: 1.1 }, clean: { T15K6: 1, T14K8: 0.95, T5K10: 0.9 } },
  force: { feed: [1950, 0.81], hardness: [0.04, 0.61], modulusGpa: 210 },
};

const IRON = {
  usualGrade: { rough: "VK8", later: "VK6" },
  speed: { light: [436, 0.4], heavy: [405, 0.4] },
  speedHardness: [1720, 1.42],
  force: { feed: [1200, 0.7], hardness: [0.0065, 0.96] },
} satisfies Partial<TurningMaterial>;

const NON_FERROUS = {
  byStrength: true,
  usualGrade: { rough: "VK6", later: "VK6" },
  feed: {
    rough: { factor: 1.3, grades: { VK6: 0.95, VK6M: 1, VK8: 1.1 } },
    "semi-finish": { factor: 1.3, grades: { VK6: 1, VK6M: 1.1, VK8: 0.95 } },
  },
  speed: IRON.speed,
  speedGrades: { crust: { VK6: 1, VK6M: 1.1 }, clean: { VK6: 1, VK6M: 1.1 } },
} satisfies Partial<TurningMaterial>;

const materials = {
  "carbon-steel": { name: msg`Carbon steel`, ...STEEL },
  "alloy-steel": { name: msg`Alloy steel`, ...STEEL },
  "stainless-steel": {
    name: msg`Stainless or heat-resistant steel`,
    usualGrade: { rough: "VK6", later: "VK6" },
    feed: {
      rough: { factor: 0.5, grades: { VK6: 1, VK6M: 1.1, "VK6-OM": 1.2, VK8: 1.1 } },
      "semi-finish": { factor: 0.52, grades: { VK6: 1.1, VK6M: 1.1, "VK6-OM": 1.2, VK8: 1 } },
    },
    feedHardness: STEEL.feedHardness,
    speed: { light: [345, 0.4], heavy: [301, 0.4] },
    speedHardness: STEEL.speedHardness,
    speedGrades: {
      crust: { VK6: 1, VK6M: 1.1, "VK6-OM": 1.1, VK8: 1.1 },
      clean: { VK6: 1, VK6M: 1.1, "VK6-OM": 1.2, VK8: 0.9 },
    },
  },
  "grey-iron": {
    name: msg`Grey iron`,
    ...IRON,
    feed: {
      rough: { factor: 1.75, grades: { VK6: 0.95, VK6M: 1, VK8: 1 } },
      "semi-finish": { factor: 2.4, grades: { VK6: 1, VK6M: 1.1, VK8: 0.95 } },
    },
    feedHardness: [70, 0.81],
    speedGrades: {
      crust: { VK6: 1, VK6M: 1.1, "VK6-OM": 1.2, VK8: 1.2 },
      clean: { VK6: 1, VK6M: 1.2, "VK6-OM": 1.2, VK8: 1.1 },
    },
  },
  "malleable-iron": { name: msg`Malleable iron`, ...IRON, feedHardness: [63, 0.81] },
  aluminium: { name: msg`Aluminium alloy`, ...NON_FERROUS, feedHardness: [2.45, 0.14], speedHardness: [8.9, 0.36] },
  copper: { name: msg`Copper alloy`, ...NON_FERROUS, feedHardness: [4, 0.21], speedHardness: [6.5, 0.29] },
} satisfies Record<string, TurningMaterial>;

export const TURNING_MATERIALS: Record<keyof typeof materials, TurningMaterial> = materials;

export type Insert = (typeof INSERTS)["triangle"];

const THIN = [3.7, 5.2, 5.7];
const THICK = [4.7, 5.7, 6.7];

/** Table 5: each shape with its approaches, and the thicknesses in which it comes. */
export const INSERTS = {
  triangle: { name: msg`Triangle, 60°`, cornerDeg: 60, corners: 3, approachesDeg: [93, 90, 60], sizesMm: THIN },
  trigon: { name: msg`Trigon, 80°`, cornerDeg: 80, corners: 3, approachesDeg: [92], sizesMm: [...THIN, 6.4] },
  square: { name: msg`Square, 90°`, cornerDeg: 90, corners: 4, approachesDeg: [45, 75], sizesMm: [3.7, 4.7, 5.7] },
  pentagon: { name: msg`Pentagon, 108°`, cornerDeg: 108, corners: 5, approachesDeg: [60], sizesMm: THICK },
  hexagon: { name: msg`Hexagon, 120°`, cornerDeg: 120, corners: 6, approachesDeg: [45], sizesMm: THICK },
  rhombus: { name: msg`Rhombus, 80°`, cornerDeg: 80, corners: 2, approachesDeg: [95, 63], sizesMm: THICK },
};

/** Table 5, by the insert's thickness, whatever its shape. */
export const NOSE_RADII_MM: Record<number, number> = { 3.7: 0.6, 4.7: 0.8, 5.2: 0.8, 5.7: 1, 6.4: 1, 6.7: 1 };

/** Table 6, and the k of the blank's sag P·L³ / (k·E·I) in 2.8. */
export const HOLDINGS = {
  chuck: { name: msg`Chuck alone`, feedConstant: 1.1, beamConstant: 3 },
  centres: { name: msg`Between centres`, feedConstant: 1.38, beamConstant: 48 },
  "chuck-and-centre": { name: msg`Chuck and centre`, feedConstant: 1.66, beamConstant: 102 },
};

/** Table 7: the least shank and insert for a depth of cut. */
export const SHANKS = [
  { upToDepthMm: 1, widthMm: 10, heightMm: 16, insertMm: 3.7 },
  { upToDepthMm: 3, widthMm: 16, heightMm: 20, insertMm: 5.2 },
  { upToDepthMm: 5, widthMm: 20, heightMm: 25, insertMm: 5.7 },
  { upToDepthMm: 6, widthMm: 25, heightMm: 32, insertMm: 6.7 },
];

/** Table 8: the largest feed by nose radius. The roughest surface allows a quarter of the depth of cut. */
export const ROUGHNESSES: Record<"Rz80" | "Rz40" | "Rz20" | "Ra5", { name: Words; feeds?: Record<number, number> }> = {
  Rz80: { name: msg`Rz over 40 µm` },
  Rz40: { name: msg`Rz 20–40 µm`, feeds: { 0.6: 0.4, 0.8: 0.45, 1: 0.5 } },
  Rz20: { name: msg`Rz 10–20 µm`, feeds: { 0.6: 0.25, 0.8: 0.28, 1: 0.3 } },
  Ra5: { name: msg`Ra under 5 µm`, feeds: { 0.6: 0.11, 0.8: 0.12, 1: 0.13 } },
};

export type Lathe = (typeof LATHES)[number];

/** Table 12, by rising power. The feed is in mm/min, unless `perRev`. */
export const LATHES = [
  { name: "16B16T1", diameterMm: 125, lengthMm: 750, rpm: [40, 2000], feed: [2, 1200], powerKw: 7.1 },
  { name: "16K20F3", diameterMm: 220, lengthMm: 1000, rpm: [12.5, 2000], feed: [3, 1200], powerKw: 10 },
  { name: "16K20T1", diameterMm: 215, lengthMm: 900, rpm: [10, 2000], feed: [0.01, 2.8], perRev: true, powerKw: 11 },
  { name: "16K20F3S32", diameterMm: 215, lengthMm: 1000, rpm: [10, 2000], feed: [0.05, 2800], powerKw: 11 },
  { name: "1713F3", diameterMm: 250, lengthMm: 205, rpm: [12.5, 1250], feed: [5, 6000], powerKw: 22 },
  { name: "16K30F305", diameterMm: 320, lengthMm: 1400, rpm: [6.3, 1250], feed: [1, 1200], powerKw: 22 },
  { name: "1740F3", diameterMm: 400, lengthMm: 1400, rpm: [16, 1600], feed: [0.01, 10_000], powerKw: 37 },
  { name: "1B732F3", diameterMm: 320, lengthMm: 1400, rpm: [25, 1250], feed: [5, 512], powerKw: 40 },
  { name: "RT755F301", diameterMm: 570, lengthMm: 2800, rpm: [5, 500], feed: [1, 1200], powerKw: 45 },
];
