import { median } from "simple-statistics";
import type { CutMeasure } from "../cut/model/channel-measure.ts";
import type { Cut } from "../cut/model/cut.ts";
import { figureOf, isAtLeast, leadingFigure } from "../cut/model/figures.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { msg } from "../wording/message.ts";
import { type Comparable, likeGroups } from "./like-conditions.ts";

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

export interface Verdict {
  /** The median of the first three values. Null until there are three. */
  baseline: number | null;
  /** The number of the first cut that is the second in a row over the limit. */
  alarmAt: number | null;
}

/** A tool's cuts under like conditions. The verdict is on those since its last regrind. */
export interface WearSeries extends Verdict {
  measure: CutMeasure;
  unit: string | null;
  conditions: Conditions;
  simulated: boolean;
  cuts: WearPoint[];
}

export function judgeWear(points: Pick<WearPoint, "number" | "value">[], limitPercent: number): Verdict {
  if (points.length < BASELINE_CUTS) return { baseline: null, alarmAt: null };
  const baseline = median(points.slice(0, BASELINE_CUTS).map(({ value }) => value));
  const over = points.map(({ value }) => 100 * value > (100 + limitPercent) * baseline);
  return { baseline, alarmAt: points.find((_, index) => over[index] && over[index - 1])?.number ?? null };
}

/** A cut with the size of the figure that tells its wear: the chosen one; else k_c, or its level where it has none. */
type ValuedCut<Item> = Item & Comparable & { measure: CutMeasure; unit: string | null; value: number };

export function valuedCuts<Item extends Pick<ToolCut, "conditions" | "result" | "simulated" | "setUp">>(
  cuts: Item[],
  chosen: CutMeasure | null = null,
): ValuedCut<Item>[] {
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
