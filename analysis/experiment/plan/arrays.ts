// Taguchi's orthogonal arrays. Columns are numbered as in his tables.

import { refuseAt } from "../../quantities/input-error.ts";
import { dot } from "../../statistics/least-squares.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { everyChoice } from "../model/terms.ts";
import type { ARRAY_NAMES } from "./plan-options.ts";

export type ArrayName = (typeof ARRAY_NAMES)[number];

/** A place for a factor: one column, or several that are merged into more levels. */
interface Slot {
  columns: number[];
  /** By run, from 0. */
  levels: number[];
}

export const levelCountOf = ({ levels }: Slot): number => new Set(levels).size;

/** Every run is a number of so many digits, and each column is a sum of these multiples of them, modulo the base. */
function sumsOfDigits(base: number, digits: number, columns: string[]): number[][] {
  const runs = everyChoice(Array<number[]>(digits).fill([...Array(base).keys()]));
  return columns.map((multiples) => runs.map((run) => dot(run, [...multiples].map(Number)) % base));
}

const TWO_LEVELS = "1000 0100 1100 0010 1010 0110 1110 0001 1001 0101 1101 0011 1011 0111 1111".split(" ");
const THREE_LEVELS = "100 010 110 210 001 101 201 011 111 211 021 121 221".split(" ");
const L18_RUNS = `11111111 11222222 11333333 12112233 12223311 12331122 13121323 13232131 13313212
  21133221 21211332 21322113 22123132 22231213 22312321 23132312 23213123 23321231`.split(/\s+/);
const L18 = [...L18_RUNS[0]].map((_, column) => L18_RUNS.map((run) => Number(run[column]) - 1));

/** Two columns can be `merged` into one of more levels, which also takes the column of their interaction. */
function slotsOf(array: number[][], order: number[], merged: number[][] = []): Slot[] {
  return [...order.map((column) => [column]), ...merged].map((columns) => {
    const [first, second] = columns.map((column) => array[column - 1]);
    const width = new Set(second).size;
    return { columns, levels: second ? first.map((level, run) => width * level + second[run]) : first };
  });
}

/** The slots are in the order that keeps the factors clear of each other's interactions for longest. */
// biome-ignore format: a table
const ARRAYS: Record<ArrayName, { takes: Words; slots: (factorCount: number) => Slot[] }> = {
  L4: { takes: msg`up to 3 factors of two levels`, slots: () => slotsOf(sumsOfDigits(2, 2, TWO_LEVELS), [1, 2, 3]) },
  L8: { takes: msg`up to 7 factors of two levels, or one of four levels and 4 of two`,
    slots: () => slotsOf(sumsOfDigits(2, 3, TWO_LEVELS), [1, 2, 4, 7, 3, 5, 6], [[1, 2, 3]]) },
  L9: { takes: msg`up to 4 factors of three levels`, slots: () => slotsOf(sumsOfDigits(3, 2, THREE_LEVELS), [1, 2, 3, 4]) },
  L16: { takes: msg`up to 15 factors of two levels, where one of four levels counts as 3`,
    slots: (count) => slotsOf(sumsOfDigits(2, 4, TWO_LEVELS),
      [1, 2, 4, 8, ...(count === 5 ? [15, 7, 11, 13, 14] : [7, 11, 13, 14, 15]), 3, 5, 6, 9, 10, 12],
      [[1, 2, 3], [4, 8, 12], [5, 10, 15], [7, 9, 14], [6, 11, 13]]) },
  L18: { takes: msg`one factor of two levels and up to 7 of three, or one of six levels and 6 of three`,
    slots: () => slotsOf(L18, [1, 2, 3, 4, 5, 6, 7, 8], [[1, 2]]) },
  L27: { takes: msg`up to 13 factors of three levels`,
    slots: () => slotsOf(sumsOfDigits(3, 3, THREE_LEVELS), [1, 2, 5, 9, 10, 12, 13, 3, 4, 6, 7, 8, 11]) },
};

/** A slot for each factor. Among factors of more levels, one may take a slot with a level to spare. */
export function slotsFor(name: ArrayName, levelCounts: number[]): Slot[] {
  const { takes, slots } = ARRAYS[name];
  const all = slots(levelCounts.length);
  const chosen: Slot[] = [];
  const isFree = (slot: Slot): boolean =>
    !chosen.some(({ columns }) => columns.some((at) => slot.columns.includes(at)));
  const free = (count: number): Slot | undefined =>
    all.find((slot) => levelCountOf(slot) === count && levelCounts.includes(count) && isFree(slot));
  for (const factor of [...levelCounts.keys()].sort((first, second) => levelCounts[second] - levelCounts[first])) {
    const slot = free(levelCounts[factor]) ?? free(levelCounts[factor] + 1);
    if (!slot) {
      const text = msg`${name} takes ${takes}, and these have ${listed(levelCounts.map(String), 15)} levels. Choose another design, or change the levels.`;
      refuseAt("design", text);
    }
    chosen[factor] = slot;
  }
  return chosen;
}
