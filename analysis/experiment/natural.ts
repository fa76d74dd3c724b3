import { InputError } from "../quantities/input-error.ts";
import { type Factor, scaleOf } from "./factor.ts";
import { orderOf, type Powers, termName } from "./terms.ts";

export interface Monomial {
  term: string;
  powers: Powers;
  coefficient: number;
}

const MOST_PARTS = 4096;

/** Puts x = (value − middle)/half into a coded equation and multiplies it out. */
export function naturalEquation(coded: Monomial[], factors: Factor[]): Monomial[] {
  const names = factors.map(({ name }) => name);
  const scales = factors.map(scaleOf);
  const sums = new Map(coded.map(({ term, powers }) => [term, { term, powers, coefficient: 0 }]));
  for (const monomial of coded) {
    let parts = [{ powers: [] as Powers, coefficient: monomial.coefficient }];
    monomial.powers.forEach((power, index) => {
      const weights = expansionOf(power, scales[index]);
      parts = parts.flatMap(({ powers, coefficient }) =>
        weights.flatMap((weight, kept) =>
          weight === 0 ? [] : [{ powers: [...powers, kept], coefficient: coefficient * weight }],
        ),
      );
      if (parts.length > MOST_PARTS) {
        throw new InputError(
          `The term ${monomial.term} is of too high an order to write in natural units. Leave it out.`,
          { field: "terms" },
        );
      }
    });
    for (const { powers, coefficient } of parts) {
      const term = termName(powers, names);
      sums.set(term, { term, powers, coefficient: (sums.get(term)?.coefficient ?? 0) + coefficient });
    }
  }
  return [...sums.values()].sort((first, second) => orderOf(first.powers) - orderOf(second.powers));
}

/** The coefficients of ((value − middle)/half)^power, by the power of the value. */
function expansionOf(power: number, { middle, half }: { middle: number; half: number }): number[] {
  let binomial = 1;
  return Array.from({ length: power + 1 }, (_, kept) => {
    if (kept > 0) binomial = (binomial * (power - kept + 1)) / kept;
    return (binomial * (-middle / half) ** (power - kept)) / half ** kept;
  });
}
