import { InputError } from "../../quantities/input-error.ts";
import { type Factor, scaleOf } from "./factor.ts";
import { orderOf, type Product, productName } from "./terms.ts";

/** In a natural equation, a category's place holds 1 at the level that `contrasts` names, and 0 at the others. */
export interface Monomial extends Product {
  term: string;
  coefficient: number;
}

type Part = { power: number; contrast: number; weight: number };

const MOST_PARTS = 4096;

/** Puts x = (value − middle)/half into a coded equation and multiplies it out. A category counts from its first level. */
export function naturalEquation(coded: Monomial[], factors: Factor[]): Monomial[] {
  const sums = new Map(coded.map(({ term, powers, contrasts }) => [term, { term, powers, contrasts, coefficient: 0 }]));
  for (const monomial of coded) {
    let products: Omit<Monomial, "term">[] = [{ powers: [], contrasts: [], coefficient: monomial.coefficient }];
    factors.forEach((factor, index) => {
      const contrast = monomial.contrasts[index];
      const parts = contrast > 0 ? contrastParts(contrast, factor) : powerParts(monomial.powers[index], factor);
      products = products.flatMap(({ powers, contrasts, coefficient }) =>
        parts
          .filter(({ weight }) => weight !== 0)
          .map((part) => ({
            powers: [...powers, part.power],
            contrasts: [...contrasts, part.contrast],
            coefficient: coefficient * part.weight,
          })),
      );
      if (products.length > MOST_PARTS) {
        throw new InputError(
          `The term ${monomial.term} is of too high an order to write in natural units. Leave it out.`,
          { field: "terms" },
        );
      }
    });
    for (const product of products) {
      const term = productName(product, factors);
      sums.set(term, { ...product, term, coefficient: (sums.get(term)?.coefficient ?? 0) + product.coefficient });
    }
  }
  return [...sums.values()].sort((first, second) => orderOf(first.powers) - orderOf(second.powers));
}

/** ((value − middle)/half)^power, by the power of the value. */
function powerParts(power: number, factor: Factor): Part[] {
  const { middle, half } = scaleOf(factor);
  let binomial = 1;
  return Array.from({ length: power + 1 }, (_, kept) => {
    if (kept > 0) binomial = (binomial * (power - kept + 1)) / kept;
    return { power: kept, contrast: 0, weight: (binomial * (-middle / half) ** (power - kept)) / half ** kept };
  });
}

/** A contrast is its level less the first, and the first is 1 less all the others. */
function contrastParts(contrast: number, { labels }: Factor): Part[] {
  return labels.map((_, place) =>
    place === 0
      ? { power: 0, contrast: 0, weight: -1 }
      : { power: 1, contrast: place + 1, weight: place + 1 === contrast ? 2 : 1 },
  );
}
