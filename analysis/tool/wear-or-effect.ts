import { mean, sampleCorrelation, sum } from "simple-statistics";
import { ALPHA, studentP } from "../statistics/distributions.ts";
import { likeGroups } from "./like-conditions.ts";
import { type ToolCut, valuedCuts } from "./wear.ts";

/** An experiment's row that one tool cut. */
export interface WornRow extends ToolCut {
  levels: Record<string, number | string>;
}

/** Fewer rows are in the order of some factor by chance alone. */
const LEAST_ROWS = 4;
/** Two levels cut one after the other reach 0.87. */
const IN_STEP = 0.8;
const LEAST_RISE = 0.05;

/** How many of these rows the tool had cut since it was last ground. The rows are in the order of cutting. */
const agesOf = (rows: WornRow[]): number[] =>
  rows.map(({ grind }, index) => index - rows.findIndex((row) => row.grind === grind));

/** The factors whose levels follow the tool's age, so that wear and their effect cannot be told apart. */
export function factorsInStepWithAge(rows: WornRow[]): string[] {
  const ages = agesOf(rows);
  if (rows.length < LEAST_ROWS || Math.max(...ages) < 2) return [];
  return Object.keys(rows[0].levels).filter((factor) => {
    const levels = rows.map((row) => row.levels[factor]);
    const distinct = new Set(levels).size;
    if (distinct < 2) return false;
    if (levels.every((level) => typeof level === "number") && Math.abs(sampleCorrelation(levels, ages)) >= IN_STEP)
      return true;
    // Levels in any order, if each one's repeats were cut together.
    const levelAges = levels.map((level) => mean(ages.filter((_, index) => levels[index] === level)));
    return rows.length >= 2 * distinct && sampleCorrelation(levelAges, ages) >= Math.max(IN_STEP, 1 - 0.3 / distinct);
  });
}

/**
 * By what share the load rose over these rows, from one slope through all sets of repeats. Null unless the rise is
 * 5% or more, and either significant at the one-sided 5% level or past the wear limit among the repeats themselves.
 */
export function riseAmongRepeats(rows: WornRow[], limitPercent: number): number | null {
  const ages = agesOf(rows);
  const aged = valuedCuts(rows.map((row, index) => ({ ...row, age: ages[index] })));
  const repeats = likeGroups(aged.map((row) => ({ ...row, kind: JSON.stringify([row.kind, row.grind, row.levels]) })));
  const points = repeats.flatMap((group) => {
    const [meanAge, meanLog] = [mean(group.map(({ age }) => age)), mean(group.map(({ value }) => Math.log(value)))];
    return group.map(({ age, value }) => [age - meanAge, Math.log(value) - meanLog]);
  });
  const spread = sum(points.map(([x]) => x * x));
  if (spread === 0) return null;
  const df = points.length - repeats.length - 1;
  const slope = sum(points.map(([x, y]) => x * y)) / spread;
  const error = Math.sqrt(sum(points.map(([x, y]) => (y - slope * x) ** 2)) / df / spread);
  const isSignificant = df > 0 && (error === 0 || studentP(slope / error, df) / 2 < ALPHA);
  const repeatedOver = Math.max(...repeats.map((group) => group[group.length - 1].age - group[0].age));
  const isPastLimit = 100 * Math.expm1(slope * repeatedOver) > limitPercent;
  const rise = Math.expm1(slope * Math.max(...ages));
  return rise >= LEAST_RISE && (isSignificant || isPastLimit) ? rise : null;
}
