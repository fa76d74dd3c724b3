import { isDieFactor } from "../../die/materials.ts";
import { columnQuantity, readHeading } from "../../quantities/headings.ts";
import { refuseAt } from "../../quantities/input-error.ts";
import { quantity } from "../../quantities/quantity.ts";
import { asCondition } from "../../quantities/row-conditions.ts";
import { parseTyped } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { isNeverAFactor, type Level, type Variable, variableOf } from "../model/variables.ts";
import type { PlanFactor } from "./plan-options.ts";

/** Numbers in rising order; a category's levels as they were given. */
export function plannedLevels(factor: PlanFactor): Level[] {
  const { levels, low, high } = factor;
  if (!levels) return [low, high].filter((level) => level !== undefined);
  return isPlanCategory(factor) ? levels : levels.toSorted((first, second) => Number(first) - Number(second));
}

/** "Oil" is "oil", as people type them. */
export const isSameLevel = (one: Level, other: Level): boolean =>
  String(one).trim().toLowerCase() === String(other).trim().toLowerCase();

export function isPlanCategory({ category, levels, low, high }: PlanFactor): boolean {
  return category === true || (levels ?? [low, high]).some((level) => typeof level === "string");
}

/** Its `role` says which of a die's conditions the factor sets, if any. */
export function variableOfFactor(factor: PlanFactor): Variable {
  return variableOf(readHeading(factor.name), plannedLevels(factor));
}

/** Reads "16, 23, 30" or "dry, oil". Numbers with a decimal comma are parted by semicolons or by a comma and a space. */
export function parseLevels(text: string, field?: string): Level[] {
  const separator = text.includes(";")
    ? ";"
    : /^\s*([-−]?\d+([.,]\d+)?(,\s+|\s*$))+$/.test(text) && /,\s+\S/.test(text)
      ? /,\s/
      : ",";
  const cells = text.split(separator).map((cell) => cell.trim());
  return typedLevels(cells.at(-1) === "" ? cells.slice(0, -1) : cells, field);
}

/** Beside a number, "30°" or "2O" is a slip, where "D16T" or "40Kh" beside "5086" is a name. */
export function typedLevels(cells: string[], field?: string): Level[] {
  if (cells.includes("")) refuseAt(field, msg`One of the levels is empty. Give a number or a word.`);
  const levels = cells.map((cell) => parseTyped(cell) ?? cell);
  const words = levels.filter((level) => typeof level === "string");
  if (
    words.length > 0 &&
    words.length < levels.length &&
    words.every((word) => /^[-−]?\d/.test(word)) &&
    !words.some(isAlloyName)
  )
    refuseAt(field, msg`The level "${words[0]}" is not a number. Write it without a unit.`);
  return levels;
}

const isAlloyName = (word: string): boolean => /^\d+-?\p{Lu}/u.test(word) && !/^\d+(O\d*|HB|HRC)$/.test(word);

const refuseFactor = (name: string, at: string, fault: Words): void => refuseAt(at, msg`Factor "${name}": ${fault}`);

export function checkFactorName(name: string, others: string[], field: string): void {
  const isReserved = isNeverAFactor(columnQuantity({ name, unit: null })) || ["intercept", "curvature"].includes(name);
  if (others.includes(name)) refuseFactor(name, field, msg`two factors have this name. Rename one.`);
  if (isReserved) refuseFactor(name, field, msg`a fit gives this name a meaning of its own. Choose another.`);
}

export function checkFactor(factor: PlanFactor, index: number, factors: PlanFactor[]): void {
  const { name, centre } = factor;
  const refuse = (key: keyof PlanFactor, fault: Words): void => refuseFactor(name, `factors.${index}.${key}`, fault);
  const earlier = factors.slice(0, index).map((other) => other.name);
  checkFactorName(name, earlier, `factors.${index}.name`);
  const key = factor.levels ? "levels" : "high";
  if (factor.levels && (factor.low ?? factor.high) !== undefined)
    refuse(key, msg`give either its levels, or low and high.`);
  const levels = plannedLevels(factor);
  if (levels.length < 2) refuse(key, msg`it needs two levels or more.`);
  const twice = levels.find((level, at) => levels.findIndex((other) => isSameLevel(level, other)) < at);
  if (twice !== undefined && levels.length === 2) refuse(key, msg`both levels are ${twice}. Make them differ.`);
  if (twice !== undefined)
    refuse(key, msg`the level ${twice} is given twice. With decimal commas, part the levels by semicolons: 0,1;0,2.`);
  if (isPlanCategory(factor)) {
    if (centre !== undefined) refuse("centre", msg`it is a text factor or a category, which has no centre.`);
    return;
  }
  const [low, high] = [Number(levels[0]), Number(levels.at(-1))];
  if (low > high) refuse("high", msg`the low level ${low} is above the high level ${high}. Swap them.`);
  if (centre !== undefined && !(centre > low && centre < high))
    refuse("centre", msg`the centre ${centre} must lie between ${low} and ${high}.`);
  if (centre !== undefined && hasWholeLevels(factor) && !Number.isInteger(centre))
    refuse("centre", msg`a tool cannot have ${centre} of them. Use a whole number.`);
}

function hasWholeLevels(factor: PlanFactor): boolean {
  const { role } = variableOfFactor(factor);
  return role !== null && quantity(role).range?.whole === true;
}

/** Undefined for a category, and for lands with no whole number between the levels. */
export function centreOf(factor: PlanFactor): number | undefined {
  if (isPlanCategory(factor)) return undefined;
  const levels = plannedLevels(factor).map(Number);
  const [low, high] = [levels[0], levels[levels.length - 1]];
  const middle = factor.centre ?? levels[(levels.length - 1) / 2] ?? Number(((low + high) / 2).toPrecision(14));
  const level = hasWholeLevels(factor) ? Math.round(middle) : middle;
  return level < high ? level : undefined;
}

/** Every combination, with the first list changing fastest. */
export function combinationsOf<Item>(lists: Item[][]): Item[][] {
  return lists.reduce<Item[][]>((rows, items) => items.flatMap((item) => rows.map((row) => [...row, item])), [[]]);
}

/** One centre for each combination of the factors that have none. */
export function centresOf(factors: PlanFactor[]): Level[][] {
  if (factors.every((factor) => centreOf(factor) === undefined))
    refuseAt("centreRuns", msg`No factor has a value between its levels, so there can be no centre runs.`);
  const lists = factors.map((factor) => {
    const centre = centreOf(factor);
    return centre === undefined ? plannedLevels(factor) : [centre];
  });
  return combinationsOf(lists);
}

export function starsOf(factors: PlanFactor[], distance: number): Level[][] {
  const curved = factors.filter((factor) => centreOf(factor) !== undefined);
  if (curved.length < 2) {
    const text = msg`Star points need two factors that have a centre. With one, centre runs already show its curve.`;
    refuseAt("star", text);
  }
  return curved.flatMap((factor) =>
    [-1, 1].flatMap((side) =>
      centresOf(factors).map((centre) => centre.with(factors.indexOf(factor), starLevel(factor, side * distance))),
    ),
  );
}

function starLevel(factor: PlanFactor, coded: number): number {
  const [low, high] = plannedLevels(factor).map(Number);
  if (Math.abs(coded) === 1) return coded < 0 ? low : high;
  const exact = (low + high) / 2 + (coded * (high - low)) / 2;
  // No one can set a level finer than a thousandth of its range.
  const decimals = hasWholeLevels(factor) ? 0 : Math.ceil(3 - Math.log10(high - low));
  const level = Number(exact.toFixed(Math.min(100, Math.max(0, decimals)))) + 0;
  const { role } = variableOfFactor(factor);
  if (isDieFactor(role) && asCondition(role, readHeading(factor.name), level) === undefined) {
    const text = msg`A rotatable star point would need ${factor.name} = ${level}, which no die has. Put the star points on the faces.`;
    refuseAt("star", text);
  }
  return level;
}
