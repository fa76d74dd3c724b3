import { groupedBy } from "../../quantities/grouped.ts";
import { codedLevel, type Factor, type Level } from "./factor.ts";
import type { Variable } from "./variables.ts";

export interface Row {
  /** Its place in the table, from 0. */
  index: number;
  /** Its run number, else its row in the file. */
  label: string;
  /** By factor. */
  levels: Level[];
  coded: number[];
  /** A centre run lies between the levels of every factor that has values between them. */
  kind: "corner" | "centre" | "other";
  block: string;
  /** Its place in the order of cutting: 0 for the first cut, and 1 for the last. */
  time: number;
  /** Which block of neighbouring cuts it is in. */
  stretch: number;
  measured: number;
}

export interface Observations {
  response: Variable;
  factors: Factor[];
  /** The rows that have a measured value. */
  rows: Row[];
  /** The first cuts of each block, which are left out. */
  runIn: Row[];
  /** The factor whose levels are compared, by its place, and the level that they are compared with. */
  reference: { factor: number; level: Level } | null;
  /** The heading of the column that gives the order of cutting. Without one, it is that of the rows. */
  orderedBy: string | null;
  /** What a row's label is. */
  rowNoun: "run" | "row";
  /** The heading of the blocks' column. */
  block: string | null;
}

export function recoded(rows: Row[], factors: Factor[]): Row[] {
  return rows.map((row) => ({ ...row, coded: row.levels.map((level, at) => codedLevel(factors[at], level)) }));
}

/** The rows of each setting, whatever their block. */
export const settingsOf = (rows: Row[]): Row[][] => groupedBy(rows, ({ levels }) => JSON.stringify(levels));

/** The places of the rows that share a setting and a block: the true repeats. */
export function repeatsOf(rows: Row[]): number[][] {
  return groupedBy([...rows.keys()], (place) => JSON.stringify([rows[place].levels, rows[place].block]));
}
