// The tables of the handbook's chapter 3.

import { type Message, msg, type Words } from "../../../wording/message.ts";
import { worked } from "../../working/working.ts";
import type { FactorLaw } from "../handbook.ts";

const CORE_DRILL = { tool: msg`Core drill`, allowance: (D: number) => worked("0.3·√D", { D }, 0.3 * Math.sqrt(D)) };
const reamer = (tool: Message, share: number, leastMm: number): typeof CORE_DRILL => ({
  tool,
  allowance: (D) => worked(`${share}·D + ${leastMm}`, { D }, share * D + leastMm),
});

/** Table 15: the tools that follow the drill, from the coarsest tolerance grade that needs them. */
export const SEQUENCES = [
  { fromIt: 14, tools: [] },
  { fromIt: 10, tools: [CORE_DRILL] },
  { fromIt: 8, tools: [CORE_DRILL, reamer(msg`Reamer`, 0.002, 0.1)] },
  { fromIt: 7, tools: [CORE_DRILL, reamer(msg`Rough reamer`, 0.001, 0.08), reamer(msg`Finish reamer`, 0.001, 0.03)] },
];

/** Section 3.1, after GOST 10903-77. */
export const DRILL_SIZES_MM = [
  8, 8.2, 8.5, 8.8, 9, 9.2, 9.5, 9.8, 10, 10.2, 10.5, 10.8, 11, 11.2, 11.5, 11.8, 12, 12.2, 12.5, 12.8, 13, 13.2, 13.5,
  13.8, 14, 14.25, 14.5, 14.75, 15, 15.25, 15.5, 15.75, 16, 16.25, 16.5, 16.75, 17, 17.25, 17.5, 17.75, 18, 18.25, 18.5,
  18.75, 19, 19.25, 19.5, 19.75, 20, 20.25, 20.5, 20.75, 21, 21.25, 21.5, 22, 22.25, 22.5, 22.75, 23, 23.25, 23.5,
  23.75, 24, 24.25, 24.5, 24.75, 25, 25.25, 25.5, 25.75, 26, 26.25, 26.5, 26.75, 27, 27.25, 27.5, 27.75, 28, 28.25,
  28.5, 28.75, 29, 29.25, 29.5, 30, 30.25, 30.5, 30.75,
];

/** Section 3.3: the steps of an upright drilling machine. */
export const FEED_STEPS_MM_REV = [0.1, 0.14, 0.2, 0.28, 0.4, 0.56, 0.8];
export const SPINDLE_STEPS_RPM = [63, 90, 125, 180, 250, 350, 500, 700, 1000, 1400, 2000, 2800];

const STEEL = {
  /** Table 17: the factors (reference / HB)ⁿ, and C·(d/l)ⁿ. */
  referenceHB: 200,
  feedHardness: 1.2,
  speedHardness: 0.9,
  feedDepth: [1.4, 0.3] as FactorLaw,
  speedDepth: [1.7, 0.5] as FactorLaw,
  /** Section 3.4: v = C·d^q / (T^m·S^y). */
  speed: { constant: 9.8, q: 0.4, m: 0.2, y: 0.5 },
  /** Table 18: T = C·dⁿ, for ground drills (A1) and for the others. */
  life: { ground: [10, 0.6], milled: [6, 0.7] },
  /** Section 3.7: thrust and power both go as d·S^y·(HB/200)ⁿ. */
  load: { thrust: 904, power: 0.0114, y: 0.7, n: 0.75 },
};

const IRON: typeof STEEL = {
  referenceHB: 190,
  feedHardness: 1.5,
  speedHardness: 1,
  feedDepth: [1.2, 0.2],
  speedDepth: [1.5, 0.4],
  speed: { constant: 8.3, q: 0.35, m: 0.125, y: 0.475 },
  life: { ground: [24, 0.6], milled: [17, 0.5] },
  load: { thrust: 568, power: 0.0069, y: 0.8, n: 0.6 },
};

/** Table 19. It prints R9M4K8 as R6M4K8; the text has it right. */
export const DRILLING_GRADES = { R2M5: 0.92, "11R3M3F2": 0.92, R6M5: 1, R6M5K5: 1.06, R9M4K8: 1.17 };

export type DrillSteel = keyof typeof DRILLING_GRADES;

interface DrillingMaterial {
  name: Words;
  family: typeof STEEL;
  /** K_S and K_V of table 16. */
  feed: number;
  speed: number;
  /** Table 23. */
  moderateMMin?: number[];
  /** Section 3.4: the hardness up to which each grade is advised. Past the last, R9M4K8. */
  grades: Partial<Record<DrillSteel, number>>;
}

const PLAIN_STEEL = { family: STEEL, grades: { R2M5: 150, R6M5: 220, R6M5K5: 250 } };

const materials = {
  "free-cutting-steel": {
    name: msg`Free-cutting steel`,
    family: STEEL,
    feed: 1.2,
    speed: 1.2,
    grades: { R2M5: 250 },
  },
  "carbon-steel": { name: msg`Carbon steel`, ...PLAIN_STEEL, feed: 1, speed: 1, moderateMMin: [12, 17] },
  "low-alloy-steel": { name: msg`Low-alloy steel`, ...PLAIN_STEEL, feed: 0.9, speed: 0.9, moderateMMin: [10, 15] },
  "medium-alloy-steel": {
    name: msg`Medium-alloy steel`,
    family: STEEL,
    feed: 0.8,
    speed: 0.75,
    moderateMMin: [8, 12],
    grades: { R6M5K5: 250 },
  },
  "stainless-steel": {
    name: msg`Stainless or high-alloy steel`,
    family: STEEL,
    feed: 0.7,
    speed: 0.6,
    moderateMMin: [6, 9],
    grades: {},
  },
  "grey-iron": {
    name: msg`Grey iron`,
    family: IRON,
    feed: 1.5,
    speed: 1,
    moderateMMin: [12, 15],
    grades: { R2M5: 150, R6M5: 200, R6M5K5: 250 },
  },
} satisfies Record<string, DrillingMaterial>;

export const DRILLING_MATERIALS: Record<keyof typeof materials, DrillingMaterial> = materials;

/** Table 20. */
export const CLASSES = {
  B: { name: msg`B, milled or rolled`, factor: 1, life: "milled" },
  B1: { name: msg`B1, milled or rolled`, factor: 1.05, life: "milled" },
  A1: { name: msg`A1, ground`, factor: 1.15, life: "ground" },
} as const;

/** Table 21, and the approach and entry of 3.8 in diameters. All but the plain point are for drills over 12 mm. */
export const POINTS = {
  plain: { name: msg`Plain @@ drill's point`, factor: 1, entry: 0.4 },
  thinned: { name: msg`Thinned web`, factor: 1, entry: 0.4 },
  double: { name: msg`Double angle`, factor: 1.2, entry: 0.5 },
  "double-thinned": { name: msg`Double, thinned`, factor: 1.2, entry: 0.5 },
};

export const MODES = { moderate: msg`Moderate @@ mode`, normal: msg`Normal @@ mode`, forced: msg`Forced @@ mode` };

/** A_1 of section 3.9. */
export const SERIES = {
  short: { name: msg`Short @@ series of drills`, intensity: 25 },
  medium: { name: msg`Medium @@ series of drills`, intensity: 25 },
  long: { name: msg`Long or extra long`, intensity: 13 },
};

/** Table 22. Each stands for its variants too, such as the 2N118A and 2N118F2. */
export const MACHINES = [
  { name: "2N118", drillMm: 18, thrustN: 5600, powerKw: 1.5 },
  { name: "2N125", drillMm: 25, thrustN: 9000, powerKw: 2.2 },
  { name: "2N135", drillMm: 35, thrustN: 15_000, powerKw: 4 },
  { name: "2N150", drillMm: 50, thrustN: 23_500, powerKw: 7.5 },
  { name: "2G175", drillMm: 75, thrustN: 40_000, powerKw: 10 },
];
