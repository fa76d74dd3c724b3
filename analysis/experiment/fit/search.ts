import { groupedBy } from "../../quantities/grouped.ts";
import { quantity } from "../../quantities/quantity.ts";
import { evenlySpaced } from "../../statistics/evenly-spaced.ts";
import { normalFrom, seededRandom } from "../../statistics/random.ts";
import { codedLevel, type Factor, isCategory, isNumbered, rising } from "../model/factor.ts";
import type { Model } from "../model/model.ts";
import { everyChoice } from "../model/terms.ts";
import type { Fit } from "./fit-result.ts";

/** The coded levels that a factor may take along its axis. One that slides may also lie between them. */
interface Leeway {
  stops: number[];
  slides: boolean;
  /** Where it stood while another factor was at a star point. Null if it has no middle to draw in to. */
  middle: number | null;
}

type TriedSetting = { coded: number[]; cost: number };

const MOST_STARTS = 2048;
const POLISHED_STARTS = 8;
const SLANTING_STEPS = 60;
const GRID = evenlySpaced(-1, 1, 8);

/**
 * The coded setting of least cost within all that was tested: between the factors' levels, and out towards each star
 * point as far as the others draw in to their middle. Factors that no model holds stay at 0.
 */
export function searchTested(fit: Fit, models: Model[], costOf: (coded: number[]) => number): number[] {
  const degrees = fit.factors.map((_, index) => degreeIn(models, index));
  // An array that gives only the numbers of its levels has nothing between them.
  const isStepped =
    fit.layout === "array" &&
    fit.factors.every((factor, at) => isCategory(factor) || isNumbered(factor, fit.levels[at]));
  const isStar = (coded: number[], index: number): boolean => fit.factors[index].curved && Math.abs(coded[index]) > 1;
  const axes = fit.factors.map((factor, index): Leeway => {
    const star = fit.rows.find(({ coded }) => coded.some((_, other) => other !== index && isStar(coded, other)));
    return {
      ...stopsOf(factor, rising(fit.rows.map(({ coded }) => coded[index])), degrees[index], isStepped),
      middle: factor.curved && degrees[index] > 0 ? (star?.coded[index] ?? 0) : null,
    };
  });
  const nested = nestedRanges(fit, models);
  const tested = (coded: number[]): number[] => nested.reduce(heldInRange, drawnIn(coded, axes));
  const tried = (coded: number[]): TriedSetting => ({ coded, cost: costOf(tested(coded)) });
  const byCost = (first: TriedSetting, second: TriedSetting): number => first.cost - second.cost;
  const hasRidges = models.length > 1;
  const isSimple =
    !hasRidges && Math.max(...degrees) < 2 && axes.every(({ stops }) => stops.every((at) => Math.abs(at) <= 1));
  // Starts that are drawn in to the same setting cost the same, and count once.
  const [best] = startsOf(axes, isSimple)
    .map(tried)
    .sort(byCost)
    .filter(({ cost }, place, all) => cost !== all[place - 1]?.cost)
    .slice(0, isSimple ? 1 : POLISHED_STARTS)
    .map((start) => polish(start, axes, tried, hasRidges))
    .sort(byCost);
  return tested(best.coded);
}

const degreeIn = (models: Model[], factor: number): number =>
  Math.max(...models.flatMap(({ terms }) => terms.map((term) => (term.coefficient === 0 ? 0 : term.powers[factor]))));

/** A quantity that was set apart for the levels of a category, as speeds are for steel and aluminium. All is coded. */
interface Nesting {
  category: number;
  quantity: number;
  ranges: { level: number; least: number; most: number }[];
}

/** Among the factors that these models hold. */
export function nestedRanges({ factors, rows }: Fit, models: Model[]): Nesting[] {
  const held = [...factors.keys()].filter((index) => degreeIn(models, index) > 0);
  const [categories, quantities] = [true, false].map((is) => held.filter((index) => isCategory(factors[index]) === is));
  return categories.flatMap((category) =>
    quantities.flatMap((quantity) => {
      const ranges = groupedBy(rows, ({ coded }) => coded[category]).map((group) => {
        const values = group.map(({ coded }) => coded[quantity]);
        return { level: group[0].coded[category], least: Math.min(...values), most: Math.max(...values) };
      });
      const spans = ranges.filter(({ least, most }) => least < most);
      const isApart = spans.some(({ most }) => spans.some(({ least }) => most < least));
      return isApart ? [{ category, quantity, ranges }] : [];
    }),
  );
}

function heldInRange(coded: number[], { category, quantity, ranges }: Nesting): number[] {
  const range = ranges.find(({ level }) => level === coded[category]);
  return range ? coded.with(quantity, Math.max(range.least, Math.min(range.most, coded[quantity]))) : coded;
}

/** Each axis gets as many starts as the others leave room for. A model with no curve is at its best at their ends. */
function startsOf(axes: Leeway[], isSimple: boolean): number[][] {
  const most = Math.max(2, Math.floor(MOST_STARTS ** (1 / axes.filter(({ stops }) => stops.length > 1).length)));
  let room = MOST_STARTS;
  const some = axes.map(({ stops, slides }) => {
    const count = Math.min(most, slides && isSimple ? 2 : stops.length);
    room /= count;
    return count < 2 || room < 1
      ? [stops[0]]
      : evenlySpaced(0, stops.length - 1, count - 1).map((at) => stops[Math.round(at)]);
  });
  return everyChoice(some);
}

/** Steps along each axis, ever shorter. A desirability has slanting ridges, which only slanting steps can follow. */
function polish(
  start: TriedSetting,
  axes: Leeway[],
  tried: (coded: number[]) => TriedSetting,
  hasRidges: boolean,
): TriedSetting {
  const random = seededRandom(1);
  let best = start;
  const attempt = (coded: number[]): void => {
    const trial = tried(coded);
    if (trial.cost < best.cost) best = trial;
  };
  const moved = (index: number, step: number): number => {
    const { stops, slides } = axes[index];
    return slides ? Math.max(stops[0], Math.min(stops[stops.length - 1], best.coded[index] + step)) : best.coded[index];
  };
  for (let step = 0.25, sweeps = 0; step > 1e-7 && sweeps < 300; sweeps++) {
    const before = best;
    axes.forEach(({ stops, slides }, index) => {
      for (const stop of step === 0.25 || !slides ? stops : []) attempt(best.coded.with(index, stop));
      for (const sign of slides ? [-1, 1] : []) attempt(best.coded.with(index, moved(index, sign * step)));
    });
    for (let count = 0; hasRidges && step > 1e-4 && count < SLANTING_STEPS; count++) {
      attempt(axes.map((_, index) => moved(index, step * normalFrom(random))));
    }
    if (best === before) step /= 4;
  }
  return best;
}

/** A die has a whole number of lands, and a curve of the third degree or more cannot be trusted between its levels. */
function stopsOf(factor: Factor, tested: number[], degree: number, isStepped: boolean): Omit<Leeway, "middle"> {
  if (degree === 0) return { stops: [0], slides: false };
  if (isCategory(factor) || degree > 2 || isStepped) return { stops: tested, slides: false };
  const isWhole = factor.role && quantity(factor.role).range?.whole;
  const [low, high] = [Number(factor.low), Number(factor.high)];
  const grid = isWhole ? evenlySpaced(low, high, high - low).map((each) => codedLevel(factor, each)) : GRID;
  const [least, most] = [tested[0], tested[tested.length - 1]];
  const between = grid.filter((at) => at > least && at < most);
  return { stops: rising([...(isWhole ? tested : [least, most]), ...between]), slides: !isWhole };
}

/** Where one factor goes beyond its levels towards a star point, the others go as far towards their middle. */
function drawnIn(coded: number[], axes: Leeway[]): number[] {
  const shares = axes.map(({ stops, middle }, index) => {
    const reach = Math.abs(coded[index] < 0 ? stops[0] : stops[stops.length - 1]);
    return middle !== null && Math.abs(coded[index]) > 1 ? (Math.abs(coded[index]) - 1) / (reach - 1) : 0;
  });
  const share = Math.max(...shares);
  if (share === 0) return coded;
  return coded.map((value, index) => {
    const { stops, slides, middle } = axes[index];
    if (middle === null || index === shares.indexOf(share)) return value;
    const [least, most] = [-1, 1].map((end) => end + share * (middle - end));
    const limited = Math.max(least, Math.min(most, value));
    const excess = (at: number): number => Math.abs(at - limited) + (at < least - 1e-9 || at > most + 1e-9 ? 10 : 0);
    return slides ? limited : stops.reduce((best, at) => (excess(at) < excess(best) ? at : best));
  });
}
