import { mean, sampleCorrelation, sum } from "simple-statistics";
import { studentP } from "../statistics/distributions.ts";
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
 * 5% or more and significant at the 5% level.
 */
export function riseAmongRepeats(rows: WornRow[]): number | null {
  const ages = agesOf(rows);
  const aged = valuedCuts(rows.map((row, index) => ({ ...row, age: ages[index] })));
  const repeats = likeGroups(aged.map((row) => ({ ...row, kind: JSON.stringify([row.kind, row.grind, row.levels]) })));
  const points = repeats.flatMap((group) => {
    const [meanAge, meanLog] = [mean(group.map(({ age }) => age)), mean(group.map(({ value }) => Math.log(value)))];
    return group.map(({ age, value }) => [age - meanAge, Math.log(value) - meanLog]);
  });
  const df = points.length - repeats.length - 1;
  if (df < 1) return null;
  const spread = sum(points.map(([x]) => x * x));
  const slope = sum(points.map(([x, y]) => x * y)) / spread;
  const error = Math.sqrt(sum(points.map(([x, y]) => (y - slope * x) ** 2)) / df / spread);
  const rise = Math.expm1(slope * Math.max(...ages));
  return rise >= LEAST_RISE && (error === 0 || studentP(slope / error, df) < 0.05) ? rise : null;
}
