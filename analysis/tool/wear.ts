import { mean, median, sampleCorrelation, sum } from "simple-statistics";
import type { CutMeasure } from "../cut/model/channel-measure.ts";
import type { Cut } from "../cut/model/cut.ts";
import { figureOf, isAtLeast, leadingFigure } from "../cut/model/figures.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { ALPHA, studentP } from "../statistics/distributions.ts";
import { msg } from "../wording/message.ts";
import { type Comparable, likeGroups } from "./differ-by.ts";

export const BASELINE_CUTS = 3;
export const DEFAULT_LIMIT_PERCENT = 20;

/** A cut in the life of a tool. */
export interface ToolCut {
  /** From 1, over all of the tool's cuts. */
  number: number;
  run: string;
  /** Which of the run's cuts, from 0. */
  cut: number;
  /** How often the tool had been reground by then. */
  grind: number;
  conditions: Conditions;
  result: Cut;
  simulated: boolean;
  /** What keeps it apart from cuts of the same conditions, such as the name of a channel that has no unit. */
  setUp: string | null;
}

export interface WearPoint extends Pick<ToolCut, "number" | "run" | "cut" | "grind"> {
  value: number;
  doubtful: boolean;
  atLeast: boolean;
  byHand: boolean;
}

export interface WearVerdict {
  /** The median of the first three values. Null until there are three. */
  baseline: number | null;
  /** The number of the first cut that is the second in a row over the limit. */
  alarmAt: number | null;
}

/** A tool's cuts under like conditions. The verdict is on those since its last regrind. */
export interface WearSeries extends WearVerdict {
  measure: CutMeasure;
  unit: string | null;
  conditions: Conditions;
  simulated: boolean;
  cuts: WearPoint[];
}

export function judgeWear(points: Pick<WearPoint, "number" | "value">[], limitPercent: number): WearVerdict {
  if (points.length < BASELINE_CUTS) return { baseline: null, alarmAt: null };
  const baseline = median(points.slice(0, BASELINE_CUTS).map(({ value }) => value));
  const over = points.map(({ value }) => 100 * value > (100 + limitPercent) * baseline);
  return { baseline, alarmAt: points.find((_, index) => over[index] && over[index - 1])?.number ?? null };
}

/** A cut with the size of the figure that tells its wear: the chosen one; else k_c, or its level where it has none. */
type ValuedCut<Item> = Item & Comparable & { measure: CutMeasure; unit: string | null; value: number };

function valuedCuts<Item extends ToolCut>(cuts: Item[], chosen: CutMeasure | null = null): ValuedCut<Item>[] {
  return cuts.flatMap((cut) => {
    const measure = chosen ?? leadingFigure(cut.result).measure;
    const { value, unit } = figureOf(cut.result, measure);
    const kind = JSON.stringify([measure, unit, cut.setUp, cut.simulated]);
    return value ? [{ ...cut, measure, unit, value: Math.abs(value), kind }] : [];
  });
}

/** The series that says most comes first: one with an alarm, else the longest since the last regrind, else the latest. */
export function wearSeries(
  cuts: ToolCut[],
  regrinds: number,
  limitPercent: number,
  chosen: CutMeasure | null = null,
): WearSeries[] {
  const current = (points: WearPoint[]): WearPoint[] => points.filter(({ grind }) => grind === regrinds);
  const series = likeGroups(valuedCuts(cuts, chosen)).map((group): WearSeries => {
    const points = group.map(({ number, run, cut, grind, value, result, measure }) => {
      const atLeast = isAtLeast(result, measure);
      const doubtful = atLeast || result.doubts.length > 0;
      return { number, run, value, cut, grind, doubtful, atLeast, byHand: result.byHand !== null };
    });
    const { measure, unit, conditions, simulated } = group[0];
    return { cuts: points, ...judgeWear(current(points), limitPercent), measure, unit, conditions, simulated };
  });
  const last = ({ cuts: points }: WearSeries): number => points[points.length - 1].number;
  return series.sort(
    (a, b) =>
      (a.alarmAt ?? cuts.length + 1) - (b.alarmAt ?? cuts.length + 1) ||
      current(b.cuts).length - current(a.cuts).length ||
      last(b) - last(a),
  );
}

/** The run that ends with the cut of this number. Regrinds and corrections of the order lie between runs. */
export function runEndingAt(cuts: Pick<ToolCut, "run">[], number: number): string {
  const [cut, next] = [cuts[number - 1], cuts[number]];
  if (!cut) throw new InputError(msg`This tool has no cut ${number}. It has made ${cuts.length}.`);
  if (next?.run === cut.run)
    throw new InputError(msg`Cuts ${number} and ${number + 1} are of one run. Give the last cut of a run.`);
  return cut.run;
}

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
