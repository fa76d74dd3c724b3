import { significant } from "../quantities/numbers.ts";
import { withUnit } from "../quantities/wording.ts";
import type { Variable } from "./variables.ts";
import { variableOf } from "./variables.ts";

/** `low` codes to −1 and `high` to +1. Both are numbers, or both are text. */
export interface Factor extends Variable {
  low: Level;
  high: Level;
  /** It has values between its levels, so it can show a curve. */
  curved: boolean;
  /** From this coded distance a value counts as a level: under 1 where levels were measured, as 15.9° and 16.1°. */
  levelFrom: number;
}

export const isText = ({ low }: Factor): boolean => typeof low === "string";

/** A text factor has no natural units, so it stays coded. */
export function scaleOf({ low, high }: Factor): { middle: number; half: number } {
  if (typeof low === "string" || typeof high === "string") return { middle: 0, half: 1 };
  return { middle: (low + high) / 2, half: (high - low) / 2 };
}

export function codedLevel(factor: Factor, level: Level): number {
  if (level === factor.low) return -1;
  if (level === factor.high) return 1;
  const { middle, half } = scaleOf(factor);
  return (Number(level) - middle) / half;
}

export function actualLevel(factor: Factor, coded: number): Level {
  if (isText(factor) || Math.abs(coded) === 1) return coded < 0 ? factor.low : factor.high;
  const { middle, half } = scaleOf(factor);
  return Number((middle + coded * half).toPrecision(12));
}

export function levelText({ unit }: Pick<Variable, "unit">, level: Level): string {
  return typeof level === "string" ? level : withUnit(significant(level, 5), unit);
}

/** "z = 4, κ_r = 30°". A factor whose level is null is passed over. */
export function settingText(factors: Factor[], levels: (Level | null)[]): string {
  return factors
    .flatMap((factor, index) =>
      levels[index] === null ? [] : [`${factor.symbol} = ${levelText(factor, levels[index])}`],
    )
    .join(", ");
}

const LOW_WORD = /^(low|no|none|off|without)$/i;

/** Finds each factor's two levels from its values. Star points lie outside them. */
export function factorsOf(columns: { name: string; unit: string | null }[], settings: Level[][]): Factor[] {
  const sorted = columns.map((_, index) =>
    [...new Set(settings.map((setting) => setting[index]))].sort((first, second) =>
      typeof first === "number" && typeof second === "number"
        ? first - second
        : Number(LOW_WORD.test(`${second}`)) - Number(LOW_WORD.test(`${first}`)) || (first < second ? -1 : 1),
    ),
  );
  const isStar = (index: number, level: Level): boolean => {
    const others = sorted.flatMap((levels, other) => (other !== index && levels.length > 2 ? [other] : []));
    const rows = settings.filter((setting) => setting[index] === level);
    const staysInside = (other: number): boolean => {
      const at = sorted[other].indexOf(rows[0][other]);
      return at > 0 && at < sorted[other].length - 1 && rows.every((row) => row[other] === rows[0][other]);
    };
    return others.length > 0 && others.every(staysInside);
  };
  return columns.map((column, index) => {
    const levels = [...sorted[index]];
    if (levels.length <= 5) {
      if (levels.length > 3 && isStar(index, levels[0])) levels.shift();
      if (levels.length > 3 && isStar(index, levels[levels.length - 1])) levels.pop();
    }
    const factor = {
      ...variableOf(column, levels),
      low: levels[0],
      high: levels[levels.length - 1],
      levelFrom: levels.length > 3 ? 0.8 : 1,
      curved: false,
    };
    return { ...factor, curved: levels.some((level) => Math.abs(codedLevel(factor, level)) < factor.levelFrom) };
  });
}

export type Level = number | string;
