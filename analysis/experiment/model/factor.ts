import { type Level, type Variable, variableOf } from "./variables.ts";

/**
 * A quantity codes from −1 at `low` to +1 at `high`, on a plain or a logarithmic scale, and so do the two levels of a
 * category ("sign"). The levels of a larger one ("category") code to 1, 2, 3 and so on. For all, 0 is the average.
 */
export interface Factor extends Variable {
  scale: "plain" | "log" | "sign" | "category";
  low: Level;
  high: Level;
  /** A category's levels, from `low` to `high`. A quantity has none. */
  labels: Level[];
  /** It has values between its levels, so it can show a curve. */
  curved: boolean;
  /** From this coded distance a value counts as a level: under 1 where levels were measured, as 15.9° and 16.1°. */
  levelFrom: number;
}

export const isCategory = ({ labels }: Factor): boolean => labels.length > 0;

/** Its levels are 1, 2, 3 and have no unit, as Taguchi's tables write them. */
export const isNumbered = (factor: Factor, levels: Level[]): boolean =>
  !factor.unit && !isCategory(factor) && levels.every((level, place) => level === place + 1);

/** A category has no natural units, so it stays coded. */
export function scaleOf(factor: Factor): { middle: number; half: number } {
  if (isCategory(factor)) return { middle: 0, half: 1 };
  const [low, high] = [factor.low, factor.high].map((level) => onScale(factor, level));
  return { middle: (low + high) / 2, half: (high - low) / 2 };
}

const onScale = ({ scale }: Factor, level: Level): number =>
  scale === "log" ? Math.log(Number(level)) : Number(level);

export function codedLevel(factor: Factor, level: Level): number {
  if (factor.scale === "category") return factor.labels.indexOf(level) + 1;
  if (level === factor.low) return -1;
  if (level === factor.high) return 1;
  const { middle, half } = scaleOf(factor);
  return (onScale(factor, level) - middle) / half;
}

export function actualLevel(factor: Factor, coded: number): Level {
  if (factor.scale === "category") return factor.labels[Math.max(0, coded - 1)];
  if (factor.scale === "sign" || Math.abs(coded) === 1) return coded < 0 ? factor.low : factor.high;
  const { middle, half } = scaleOf(factor);
  const value = middle + coded * half;
  return Number((factor.scale === "log" ? Math.exp(value) : value).toPrecision(12));
}

const LOW_WORD = /^(low|no|none|off|without)$/i;

function sortedLevels(levels: Level[]): Level[] {
  const distinct = [...new Set(levels)];
  const rank = (level: Level): number =>
    LOW_WORD.test(`${level}`) ? -1 : Number(distinct.length > 2 && /^high$/i.test(`${level}`));
  return distinct.sort(
    (first, second) => Number(first) - Number(second) || rank(first) - rank(second) || (first < second ? -1 : 1),
  );
}

/** Finds each factor's levels from its values. Star points lie outside them. `power` puts quantities on a log scale. */
export function factorsOf(
  columns: { name: string; unit: string | null; category?: boolean }[],
  settings: Level[][],
  power: boolean = false,
): Factor[] {
  const sorted = columns.map((_, index) => sortedLevels(settings.map((setting) => setting[index])));
  const areNames = columns.map(({ category }, index) => category || typeof sorted[index][0] === "string");
  const isStar = (index: number, level: Level): boolean => {
    const others = sorted.flatMap((levels, other) =>
      other !== index && levels.length > 2 && !areNames[other] ? [other] : [],
    );
    const rows = settings.filter((setting) => setting[index] === level);
    const staysInside = (other: number): boolean => {
      const at = sorted[other].indexOf(rows[0][other]);
      return at > 0 && at < sorted[other].length - 1 && rows.every((row) => row[other] === rows[0][other]);
    };
    return others.length > 0 && others.every(staysInside);
  };
  return columns.map((heading, index) => {
    const levels = [...sorted[index]];
    const isQuantity = !areNames[index];
    if (isQuantity && levels.length <= 5) {
      if (levels.length > 3 && isStar(index, levels[0])) levels.shift();
      if (levels.length > 3 && isStar(index, levels[levels.length - 1])) levels.pop();
    }
    const factor: Factor = {
      ...variableOf(heading, levels),
      scale: isQuantity ? (power ? "log" : "plain") : levels.length > 2 || power ? "category" : "sign",
      low: levels[0],
      high: levels[levels.length - 1],
      labels: isQuantity ? [] : levels,
      levelFrom: isQuantity && levels.length > 3 ? 0.8 : 1,
      curved: false,
    };
    return { ...factor, curved: levels.some((level) => Math.abs(codedLevel(factor, level)) < factor.levelFrom) };
  });
}

/** The coded levels of a layout. */
export function codedLevels(factors: Factor[], levels: Level[][]): number[][] {
  return factors.map((factor, index) => levels[index].map((level) => codedLevel(factor, level)));
}

/** Each value once, from the least. */
export const rising = (values: number[]): number[] => [...new Set(values)].sort((first, second) => first - second);
