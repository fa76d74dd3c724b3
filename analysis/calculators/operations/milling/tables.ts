// The tables of the handbook's chapter 4. A dash in a table is a missing key here.

import { msg, type Words } from "../../../wording/message.ts";
import type { FactorLaw } from "../handbook.ts";

export const MILLING_GRADES = {
  R6M5: { name: msg`R6M5, high-speed`, carbide: false },
  R6M3: { name: msg`R6M3, high-speed`, carbide: false },
  T15K6: { name: msg`T15K6, carbide`, carbide: true },
  T5K10: { name: msg`T5K10, carbide`, carbide: true },
  VK6: { name: msg`VK6, carbide`, carbide: true },
  VK8: { name: msg`VK8, carbide`, carbide: true },
};

/** A constant, then the exponents of the diameter, of the depth (in a slot, the width), and of the feed. */
type Law = readonly [constant: number, diameter: number, size: number, feed: number];

interface MillingFamily {
  /** Section 4.1: one pass takes t·B under C·D^1.6, with high-speed steel and with carbide. */
  passLimit: { open: number[]; blind: number[] };
  /** Table 28: the constant, and the exponents of D, Ra and B. */
  slotFeed: readonly [number, number, number, number];
  /** Table 28. */
  speed: { shoulder: Law; slot: Law; hardness?: FactorLaw };
  /** Table 31. */
  power: { shoulder: Law; slot: Law; hardness?: FactorLaw };
  /** Tables 28 and 31, which agree. */
  life: FactorLaw;
  /** Table 30. */
  grades: Partial<Record<keyof typeof MILLING_GRADES, number>>;
  crust: number;
}

const FERROUS = { passLimit: { open: [1.65, 1.16], blind: [0.8, 0.6] }, crust: 0.8 };

const STEEL: MillingFamily = {
  ...FERROUS,
  slotFeed: [0.0043, 0.962, 0.339, 0.618],
  speed: { shoulder: [5.88, 0.48, 0.23, 0.21], slot: [4.82, 0.31, 0.07, 0.22], hardness: [1952, 1.42] },
  power: { shoulder: [0.12, 0.65, 0.64, 0.51], slot: [0.086, 0.51, 0.95, 0.52], hardness: [980, 1.3] },
  life: [5.78, 0.436],
  grades: { R6M5: 1, T15K6: 2.8, T5K10: 2.3 },
};

const IRON: MillingFamily = {
  ...FERROUS,
  slotFeed: [0.0042, 0.977, 0.38, 0.652],
  speed: { shoulder: [16.8, 0.26, 0.37, 0.23], slot: [8.44, 0.1, 0.12, 0.31], hardness: [32, 0.66] },
  power: { shoulder: [0.18, 0.47, 0.45, 0.41], slot: [0.106, 0.22, 0.86, 0.36], hardness: [10, 0.44] },
  life: [3.1, 0.276],
  grades: { R6M5: 1, VK6: 2.5, VK8: 2.1 },
};

const NON_FERROUS: MillingFamily = {
  passLimit: { open: [2.32, 2.32], blind: [1.16, 1.16] },
  slotFeed: [0.005, 0.946, 0.398, 0.716],
  speed: { shoulder: [21.5, 0.5, 0.31, 0.21], slot: [17.04, 0.25, 0.07, 0.23] },
  power: { shoulder: [0.17, 0.69, 0.54, 0.51], slot: [0.118, 0.51, 0.88, 0.52] },
  life: [4.5, 0.372],
  grades: { R6M5: 1, R6M3: 1.9 },
  crust: 0.85,
};

/** The rows of table 25. */
export const DEPTH_SHARES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1];

interface MillingMaterial {
  name: Words;
  family: MillingFamily;
  /** Table 24. */
  accuracy?: FactorLaw;
  /** Table 25: the least index at which one stage is enough. */
  oneStage?: number[];
  /** Table 26: the constant, and the exponents of D, t and B. */
  feed: Record<"rough" | "finish", readonly [number, number, number, number]>;
  /** Table 27. */
  feedHardness: FactorLaw;
  /** Table 29: one factor for speed and power, or one for each alloy. */
  machinability: number | Record<string, number>;
  /** Table 33. */
  force: { factor: number; hardness: FactorLaw };
}

const PLAIN_STEEL = {
  family: STEEL,
  accuracy: [3037, 1.5],
  oneStage: [0.1, 0.09, 0.09, 0.08, 0.07, 0.06, 0.05, 0.05, 0.04, 0.04],
  feed: { rough: [0.04, 0.83, 0.41, 0.42], finish: [0.03, 0.75, 0.36, 0.38] },
  feedHardness: [432, 1.135],
  force: { factor: 1, hardness: [0.00056, 1.4] },
} satisfies Partial<MillingMaterial>;

const CAST_IRON = {
  family: IRON,
  accuracy: [2014, 1.45],
  oneStage: [0.1, 0.08, 0.08, 0.07, 0.07, 0.06, 0.05, 0.05, 0.04, 0.04],
  feed: { rough: [0.05, 0.82, 0.4, 0.42], finish: [0.04, 0.73, 0.35, 0.36] },
  feedHardness: [1880, 1.437],
  force: { factor: 0.9, hardness: [0.0016, 1.224] },
} satisfies Partial<MillingMaterial>;

const SOFT_METAL = {
  family: NON_FERROUS,
  oneStage: [0.07, 0.07, 0.06, 0.06, 0.06, 0.05, 0.04, 0.03, 0.02, 0.02],
  feed: { rough: [0.05, 0.85, 0.41, 0.44], finish: [0.036, 0.79, 0.38, 0.4] },
  force: { factor: 0.8, hardness: [0.0063, 1.1] },
} satisfies Partial<MillingMaterial>;

/** The table counts three magnesium alloys (ML5, MA14, MA2) with these. */
const ALUMINIUM_GROUPS: [factor: number, alloys: string[]][] = [
  [0.8, ["AK4", "AK6", "AK8"]],
  [1, ["AL2", "AL4", "AL5"]],
  [1.25, ["D1", "D16", "D20", "AL9"]],
  [1.4, ["V93", "V95", "AL8", "AL19"]],
  [1.7, ["ML5", "MA14", "AMts"]],
  [2.2, ["AMg", "AMg6", "MA2"]],
];
const ALUMINIUM_ALLOYS = Object.fromEntries(
  ALUMINIUM_GROUPS.flatMap(([factor, alloys]) => alloys.map((alloy) => [alloy, factor])),
);
const COPPER_ALLOYS = { "BrAZhN10-4-4": 0.8 };

export const ALLOYS: string[] = Object.keys({ ...ALUMINIUM_ALLOYS, ...COPPER_ALLOYS });

const materials = {
  "carbon-steel": { name: msg`Carbon steel`, ...PLAIN_STEEL, machinability: 1 },
  "alloy-steel": { name: msg`Alloy steel`, ...PLAIN_STEEL, machinability: 0.8 },
  "stainless-steel": {
    name: msg`Stainless or heat-resistant steel`,
    family: STEEL,
    accuracy: [1782, 1.4],
    feed: { rough: [0.024, 0.89, 0.43, 0.46], finish: [0.02, 0.75, 0.36, 0.41] },
    feedHardness: PLAIN_STEEL.feedHardness,
    machinability: 0.5,
    force: { factor: 1, hardness: [0.0002, 1.595] },
  },
  "grey-iron": { name: msg`Grey iron`, ...CAST_IRON, machinability: 1 },
  "malleable-iron": { name: msg`Malleable iron`, ...CAST_IRON, machinability: 1.2 },
  aluminium: {
    name: msg`Aluminium alloy`,
    ...SOFT_METAL,
    accuracy: [51.8, 0.85],
    feedHardness: [9.64, 0.492],
    machinability: ALUMINIUM_ALLOYS,
  },
  copper: { name: msg`Copper alloy`, ...SOFT_METAL, feedHardness: [4.2, 0.286], machinability: COPPER_ALLOYS },
} satisfies Record<string, MillingMaterial>;

export const MILLING_MATERIALS: Record<keyof typeof materials, MillingMaterial> = materials;

/** Table 32, where the size is t/D. */
export const FORCE_LAWS: Record<"radial" | "tangential", Law> = {
  radial: [6725, 0.153, 0.654, 0.829],
  tangential: [25_700, 0.142, 0.663, 0.894],
};
