import { combinations } from "simple-statistics";
import { InputError } from "../quantities/input-error.ts";

/** The power of each factor in a product. All zeros is the intercept. */
export type Powers = number[];

export const MOST_TERMS = 256;
const HIGHEST_POWER = 20;

export const orderOf = (powers: Powers): number => powers.reduce((sum, power) => sum + power, 0);

/** "intercept", "A", "A*B" or "A^2". */
export function termName(powers: Powers, names: string[]): string {
  const parts = powers.flatMap((power, index) =>
    power === 0 ? [] : [power > 1 ? `${names[index]}^${power}` : names[index]],
  );
  return parts.join("*") || "intercept";
}

export function valueOfTerm(powers: Powers, setting: number[]): number {
  let product = 1;
  for (let index = 0; index < powers.length; index++) if (powers[index] > 0) product *= setting[index] ** powers[index];
  return product;
}

/** A term's parents divide it: A and B are parents of A*B, and A of A^2. So does the term itself. */
export function divides(parent: Powers, term: Powers): boolean {
  return parent.every((power, index) => power <= term[index]);
}

/** The main effects and the interactions up to this order, or to the last whole order within the limit of terms. */
export function factorialTerms(factorCount: number, highestOrder: number = factorCount): Powers[] {
  const factors = Array.from({ length: factorCount }, (_, index) => index);
  const terms: Powers[] = [];
  for (let order = 1, count = factorCount; order <= highestOrder; count = (count * (factorCount - order)) / ++order) {
    if (order > 1 && terms.length + count > MOST_TERMS) break;
    for (const chosen of combinations(factors, order))
      terms.push(factors.map((index) => Number(chosen.includes(index))));
  }
  return terms;
}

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

/** Reads "A", "A*B", "A:B" or "A^2*B" into its factors and their powers. `isName` protects names that hold such signs. */
export function parseTerm(text: string, isName: (name: string) => boolean): { name: string; power: number }[] {
  if (isName(text)) return [{ name: text, power: 1 }];
  return text
    .replace(/\*\*(?=\d)/g, "^")
    .split(/[*:·×]/)
    .map((part) => {
      const [, name, exponent = "1"] = isName(part.trim())
        ? ["", part]
        : (part.replace(/²\s*$/, "^2").match(/^(.*?)(?:\^(.*))?$/s) ?? []);
      const power = Number(exponent);
      if (!name?.trim() || !Number.isInteger(power) || power < 1 || power > HIGHEST_POWER) {
        throw new InputError(
          `"${text}" is not a term. Write A, A*B or A^2, with a whole power from 1 to ${HIGHEST_POWER}.`,
          { field: "terms" },
        );
      }
      return { name: name.trim(), power };
    });
}
