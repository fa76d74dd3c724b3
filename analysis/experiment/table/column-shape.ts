// What a column's values, and its place among the others, tell about its part in an experiment.

import { combinations } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { columnQuantity, nameWithoutUnit } from "../../quantities/headings.ts";
import { quantity } from "../../quantities/quantity.ts";
import { type Column, cellsOf, holdsNumbers, meansNoValue } from "../../quantities/table.ts";
import { unitNamed } from "../../quantities/units.ts";

const FEW_LEVELS = 7;

/** Labels may be numbers among words, as with the alloys D16T and 5086. A word that recurs is no mistyped number. */
export function holdsLabels(column: Column): boolean {
  if (!holdsNumbers(column)) return true;
  if (column.texts.length === 0) return false;
  const cells = cellsOf(column).filter(Boolean);
  const texts = column.texts.filter((text) => text !== undefined);
  const words = texts.filter(
    (text) => /\p{L}.*\p{L}/u.test(text) && !meansNoValue(text) && !unitNamed(text.replace(/^[\d.,\s]+/, "")),
  );
  const levels = new Set(cells).size;
  return levels === 2
    ? texts.length >= Math.max(2, cells.length / 3)
    : new Set(words).size < words.length && 2 * levels <= cells.length;
}

/** Its heading says that its values are names, even if they are numbers: a material, a coating, a machine. */
export function namesThings(column: Column): boolean {
  const id = columnQuantity(column);
  return column.unit === null && (id === "label" || (id !== undefined && quantity(id).letters !== undefined));
}

/** How many rows have each of its values. */
export function levelCounts(column: Column): number[] {
  const cells: (string | number)[] =
    holdsLabels(column) || namesThings(column)
      ? cellsOf(column).filter(Boolean)
      : [...column.values].filter((value) => !Number.isNaN(value));
  return groupedBy(cells, (cell) => cell).map(({ length }) => length);
}

export const levelCount = (column: Column): number => levelCounts(column).length;

/** Each value is in as many rows as any other, but for a lost run or two. */
export function isBalanced(column: Column): boolean {
  const counts = levelCounts(column);
  const most = counts.reduce((largest, count) => Math.max(largest, count), 0);
  return most > 1 && column.values.length >= 0.88 * most * counts.length;
}

/** Whether it has the few, repeated values of something that was set. */
export function hasLevels(column: Column): boolean {
  const count = levelCount(column);
  if (count > Math.max(2, Math.ceil(column.values.length / 2))) return false;
  return count <= FEW_LEVELS || isBalanced(column);
}

export function countsRows({ values }: Column): boolean {
  return values.toSorted().every((value, index) => value === index + 1);
}

/** "y" for a numbered column such as "y2", "y_2" or "y2, mm". */
export function stemOf(column: Column): string | undefined {
  return /^(.*\p{L})[\s_.]?[\d₀-₉]+$/u.exec(nameWithoutUnit(column))?.[1];
}

/** Short enough to be a factor's name as well. */
const SCATTER = /^(s[_^]?[2²]\w?|var|sd|s\/?n)$/i;
const STATISTIC =
  /^(variance|st(d|andard)?\.? ?d(ev\w*)?\.?\d*|s\/?n ?ratios?( .*)?|p?snra?\d+|snr|p?mean\d+|(resi|sres|tres|hi|cook|dfit|p?fits?)\d+|resid?|fits|(studenti[sz]ed |std )?resid(uals?)?( (?!stress).*)?|fitted.*|pred(icted)?( .*)?|leverage|cook'?s d.*|дисперсия)$/i;

/** A figure that a textbook or a statistics package has worked out from the response. */
export function holdsStatistic(column: Column): boolean {
  return [column.name, nameWithoutUnit(column)].some(
    (name) => STATISTIC.test(name) || (SCATTER.test(name) && !isBalanced(column)),
  );
}

/** Whether rows that agree in these columns always agree in `follower`. */
export function determine(leaders: Column[], follower: Column): boolean {
  const cells = leaders.map(cellsOf);
  const seen = new Map<string, string>();
  return cellsOf(follower).every((cell, row) => {
    const key = cells.map((own) => own[row]).join("\0");
    if (!cell || meansNoValue(cell)) return true;
    if (!seen.has(key)) seen.set(key, cell);
    return seen.get(key) === cell;
  });
}

/**
 * The columns that this one is the product of, if any. A fraction's coded column D is A·B·C too, and yet a factor. So a
 * product either says so in its name, as "x1x2", "AB" and "x1^2" do, or has more values than each of its parts.
 */
export function partsOfProduct(column: Column, others: Column[]): Column[] | undefined {
  const spelt = partsOfName(column, others);
  if (spelt && determine(spelt, column)) return spelt;
  const parts = others.filter((other) => holdsNumbers(other) && levelCount(other) < levelCount(column)).slice(0, 12);
  if (!holdsNumbers(column)) return undefined;
  return [2, 3]
    .flatMap((count) => (parts.length < count ? [] : combinations(parts, count)))
    .find((some) => {
      const products = column.values.map((_, row) => some.reduce((product, { values }) => product * values[row], 1));
      const largest = products.reduce((at, value, row) => (Math.abs(value) > Math.abs(products[at]) ? row : at), 0);
      const scale = column.values[largest] / products[largest];
      const slack = 0.002 * Math.abs(column.values[largest]);
      return (
        column.values.every((value, row) => Math.abs(value - scale * products[row]) <= slack) && determine(some, column)
      );
    });
}

function partsOfName({ name }: Column, others: Column[]): Column[] | undefined {
  const plain = (text: string): string =>
    text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_*·×:.'′]/g, "");
  const named = others.map((column) => ({ column, name: plain(nameWithoutUnit(column)) })).filter((each) => each.name);
  const spell = (rest: string): Column[] | undefined => {
    if (rest === "") return [];
    for (const { column, name: start } of named.filter((each) => rest.startsWith(each.name))) {
      const after = rest.slice(start.length);
      const isSquare = /^\^?2/.test(after) && (after[0] === "^" || name.includes("²"));
      const parts =
        spell(isSquare ? after.replace(/^\^?2/, "") : after.replace(/^x(?=\D)/, "")) ??
        (isSquare ? undefined : spell(after));
      if (parts) return [column, ...(isSquare ? [column] : []), ...parts];
    }
    return undefined;
  };
  // "x12" is short for "x1x2".
  const whole = plain(name).slice(0, 60);
  const parts =
    spell(whole) ?? spell(whole.replace(/^(\p{L})(\d{2,})$/u, (_, stem, digits) => digits.replace(/\d/g, `${stem}$&`)));
  return parts && parts.length > 1 ? [...new Set(parts)] : undefined;
}
