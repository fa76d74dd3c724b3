import { combinations } from "simple-statistics";
import type { Factor } from "./factor.ts";

/** The power of each factor in a product. All zeros is the intercept. */
export type Powers = number[];

/**
 * One column of a model. A category of k levels takes k − 1 of them for each term that it is in. Each is a contrast:
 * +1 at the coded level that `contrasts` names, and −1 at the first. Other factors have a contrast of 0.
 */
export interface Product {
  powers: Powers;
  contrasts: number[];
}

export const MOST_TERMS = 256;

export const orderOf = (powers: Powers): number => powers.reduce((sum, power) => sum + power, 0);

/** The places of the factors that a term holds. */
export const factorsIn = (powers: Powers): number[] => [...powers.keys()].filter((index) => powers[index] > 0);

/** "intercept", "A", "A*B" or "A^2". */
export function termName(powers: Powers, names: string[]): string {
  const parts = powers.flatMap((power, index) =>
    power === 0 ? [] : [power > 1 ? `${names[index]}^${power}` : names[index]],
  );
  return parts.join("*") || "intercept";
}

/** As `termName`, with a category's level in brackets: "fluid[oil]*speed". */
export function productName({ powers, contrasts }: Product, factors: Factor[]): string {
  return termName(
    powers,
    factors.map(({ name, labels }, index) =>
      contrasts[index] > 0 ? `${name}[${labels[contrasts[index] - 1]}]` : name,
    ),
  );
}

export function productsIn(powers: Powers, factors: Factor[]): Product[] {
  const choices = factors.map(({ scale, labels }, index) =>
    scale === "category" && powers[index] > 0 ? labels.slice(1).map((_, place) => place + 2) : [0],
  );
  return everyChoice(choices).map((contrasts) => ({ powers, contrasts }));
}

/** Every way to take one item from each list. */
export function everyChoice<Item>(lists: Item[][]): Item[][] {
  return lists.reduce<Item[][]>((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);
}

export function columnCount(terms: Powers[], factors: Factor[]): number {
  const widthOf = (index: number): number =>
    factors[index].scale === "category" ? factors[index].labels.length - 1 : 1;
  return terms.reduce((sum, powers) => sum + factorsIn(powers).reduce((width, index) => width * widthOf(index), 1), 0);
}

/** What one factor, at a coded level, puts into a product. */
export function partOfTerm({ powers, contrasts }: Product, index: number, coded: number): number {
  return contrasts[index] > 0 ? Number(coded === contrasts[index]) - Number(coded === 1) : coded ** powers[index];
}

export function valueOfTerm(product: Product, setting: number[]): number {
  let value = 1;
  for (let index = 0; index < product.powers.length; index++) {
    if (product.powers[index] > 0) value *= partOfTerm(product, index, setting[index]);
  }
  return value;
}

/** A term's parents divide it: A and B are parents of A*B, and A of A^2. So does the term itself. */
export function divides(parent: Powers, term: Powers): boolean {
  return parent.every((power, index) => power <= term[index]);
}

/**
 * The products of up to `most` factors, each with every power up to its degree. Those of fewer factors come first. It
 * stops at the last whole order within the limit of terms.
 */
export function crossedTerms(degrees: number[], most: number): Powers[] {
  const [factors, { length }] = [[...degrees.keys()], degrees];
  const powersOf = (degree: number): number[] => Array.from({ length: degree }, (_, power) => power + 1);
  const held: number[][] = [];
  for (let order = 1, count = length; order <= Math.min(most, length); count = (count * (length - order)) / ++order) {
    if (order > 1 && held.length + count > MOST_TERMS) break;
    held.push(...combinations(factors, order));
  }
  return held
    .flatMap((own) => everyChoice(degrees.map((degree, index) => (own.includes(index) ? powersOf(degree) : [0]))))
    .sort((first, second) => factorsIn(first).length - factorsIn(second).length || orderOf(first) - orderOf(second));
}

/** The main effects and the interactions up to this order. */
export const factorialTerms = (factorCount: number, highestOrder: number = factorCount): Powers[] =>
  crossedTerms(Array(factorCount).fill(1), highestOrder);

/** Splits a list at its commas, except where a comma belongs to one of the known names, as in "Chamfer, deg". */
export function splitList(text: string, knownNames: string[]): string[] {
  const guarded = knownNames
    .filter((name) => name.includes(","))
    .reduce((list, name) => list.split(name).join(name.replaceAll(",", "\0")), text);
  return guarded
    .split(",")
    .map((item) => item.replaceAll("\0", ",").trim())
    .filter(Boolean);
}
