// Taguchi's orthogonal arrays. Columns are numbered as in his tables.

import { InputError } from "../../quantities/input-error.ts";
import { listed } from "../../quantities/wording.ts";
import { lengthOf } from "../model/aliases.ts";
import type { ARRAY_NAMES } from "./plan-options.ts";

export type ArrayName = (typeof ARRAY_NAMES)[number];

/** A place for a factor: one column, or several that are merged into more levels. */
export interface Slot {
  columns: number[];
  levelCount: number;
  /** By run, from 0. */
  levels: number[];
}

const slotOf = (columns: number[], levels: number[]): Slot => ({ columns, levels, levelCount: new Set(levels).size });

/** Two columns and that of their interaction make one of four levels. */
function twoLevelSlots(bits: number, order: number[], pairs: [number, number][]): Slot[] {
  const runs = Array.from({ length: 2 ** bits }, (_, run) =>
    Number.parseInt([...run.toString(2).padStart(bits, "0")].reverse().join(""), 2),
  );
  const at = (column: number, run: number): number => lengthOf(column & run) % 2;
  return [
    ...order.map((column) =>
      slotOf(
        [column],
        runs.map((run) => at(column, run)),
      ),
    ),
    ...pairs.map(([p, q]) =>
      slotOf(
        [p, q, p ^ q],
        runs.map((run) => 2 * at(p, run) + at(q, run)),
      ),
    ),
  ];
}

/** Each column is a sum, modulo 3, of these multiples of the digits of the run's number. */
const THREE_LEVEL_COLUMNS = "100 010 110 210 001 101 201 011 111 211 021 121 221".split(" ");

function threeLevelSlots(digits: number, order: number[]): Slot[] {
  const runs = Array.from({ length: 3 ** digits }, (_, run) => [...run.toString(3).padStart(digits, "0")].map(Number));
  const at = (column: number, run: number[]): number =>
    run.reduce((sum, digit, place) => sum + digit * Number(THREE_LEVEL_COLUMNS[column - 1][place]), 0) % 3;
  return order.map((column) =>
    slotOf(
      [column],
      runs.map((run) => at(column, run)),
    ),
  );
}

const L18_RUNS = `11111111 11222222 11333333 12112233 12223311 12331122 13121323 13232131 13313212
  21133221 21211332 21322113 22123132 22231213 22312321 23132312 23213123 23321231`.split(/\s+/);

function l18Slots(): Slot[] {
  const at = (column: number, run: string): number => Number(run[column - 1]) - 1;
  return [
    ...[1, 2, 3, 4, 5, 6, 7, 8].map((column) =>
      slotOf(
        [column],
        L18_RUNS.map((run) => at(column, run)),
      ),
    ),
    slotOf(
      [1, 2],
      L18_RUNS.map((run) => 3 * at(1, run) + at(2, run)),
    ),
  ];
}

/** The slots are in the order that keeps the factors clear of each other's interactions for longest. */
// biome-ignore format: a table
const ARRAYS: Record<ArrayName, { takes: string; slots: (factorCount: number) => Slot[] }> = {
  L4: { takes: "up to 3 factors of two levels", slots: () => twoLevelSlots(2, [1, 2, 3], []) },
  L8: { takes: "up to 7 factors of two levels, or one of four levels and 4 of two",
    slots: () => twoLevelSlots(3, [1, 2, 4, 7, 3, 5, 6], [[1, 2]]) },
  L9: { takes: "up to 4 factors of three levels", slots: () => threeLevelSlots(2, [1, 2, 3, 4]) },
  L16: { takes: "up to 15 factors of two levels, where one of four levels counts as 3",
    slots: (count) => twoLevelSlots(4, [1, 2, 4, 8, ...(count === 5 ? [15, 7, 11, 13, 14] : [7, 11, 13, 14, 15]), 3, 5, 6, 9, 10, 12],
      [[1, 2], [4, 8], [5, 10], [7, 9], [6, 11]]) },
  L18: { takes: "one factor of two levels and up to 7 of three, or one of six levels and 6 of three", slots: l18Slots },
  L27: { takes: "up to 13 factors of three levels",
    slots: () => threeLevelSlots(3, [1, 2, 5, 9, 10, 12, 13, 3, 4, 6, 7, 8, 11]) },
};

/** A slot for each factor. Among factors of more levels, one may take a slot with a level to spare. */
export function slotsFor(name: ArrayName, levelCounts: number[]): Slot[] {
  const { takes, slots } = ARRAYS[name];
  const all = slots(levelCounts.length);
  const chosen: Slot[] = [];
  const free = (levelCount: number): Slot | undefined =>
    all.find(
      (slot) =>
        slot.levelCount === levelCount &&
        levelCounts.includes(levelCount) &&
        !chosen.some(({ columns }) => columns.some((column) => slot.columns.includes(column))),
    );
  for (const factor of [...levelCounts.keys()].sort((first, second) => levelCounts[second] - levelCounts[first])) {
    const slot = free(levelCounts[factor]) ?? free(levelCounts[factor] + 1);
    if (!slot) {
      throw new InputError(
        `${name} takes ${takes}, and these have ${listed(levelCounts.map(String), 15)} levels. Choose another design, or change the levels.`,
        { field: "design" },
      );
    }
    chosen[factor] = slot;
  }
  return chosen;
}
