import { groupedBy } from "../../quantities/grouped.ts";
import { type Scatter, scatterAmong } from "../../statistics/replicates.ts";
import { listed, msg, type Words } from "../../wording/message.ts";
import { codedLevel, type Factor } from "./factor.ts";
import type { Level, Variable } from "./variables.ts";

export const MOST_ROWS = 10_000;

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
  /** The logarithm of the response is fitted, as it is for a power law and against a reference. */
  log: boolean;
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

export const blockCount = (rows: Row[]): number => new Set(rows.map(({ block }) => block)).size;

/** Whether most of these settings have repeats. */
export const isRepeated = (settings: Row[][]): boolean =>
  2 * settings.filter(({ length }) => length > 1).length > settings.length;

export const isPositive = ({ rows }: Observations): boolean => rows.every(({ measured }) => measured > 0);

/** On the scale of the fit. */
export const responseOf = ({ rows, log }: Pick<Observations, "rows" | "log">): number[] =>
  rows.map(({ measured }) => (log ? Math.log(measured) : measured));

/** Less a `drift` from the first cut to the last. */
export function scatterOf(fit: Observations, drift = 0): Scatter {
  const values = responseOf(fit).map((value, place) => value - drift * fit.rows[place].time);
  return scatterAmong(values, repeatsOf(fit.rows));
}

/** "row 4", or "runs 2 and 7". A translation sets it in brackets or after a colon, since it is not declined. */
export function rowLabels(rows: Row[], noun: Observations["rowNoun"]): Words {
  const labels = rows.toSorted((first, second) => first.index - second.index).map(({ label }) => label);
  const list = listed(labels, 12);
  if (noun === "run") return rows.length > 1 ? msg`runs ${list} @@ of a plan` : msg`run ${list} @@ of a plan`;
  return rows.length > 1 ? msg`rows ${list}` : msg`row ${list}`;
}
