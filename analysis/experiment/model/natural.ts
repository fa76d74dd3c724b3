import { sum } from "simple-statistics";
import { refuseAt } from "../../quantities/input-error.ts";
import { msg } from "../../wording/message.ts";
import { type Factor, isCategory, scaleOf } from "./factor.ts";
import type { Row } from "./rows.ts";
import { everyChoice, orderOf, type Product, productName } from "./terms.ts";

/** In a natural equation, a category's place holds 1 at the level that `contrasts` names, and 0 at the others. */
export interface Monomial extends Product {
  term: string;
  coefficient: number;
}

type FactorPart = { power: number; contrast: number; weight: number };

const MOST_PARTS = 4096;

/** Puts x = (value − middle)/half into a coded equation and multiplies it out. A category counts from its first level. */
export function naturalEquation(coded: Monomial[], factors: Factor[]): Monomial[] {
  const sums = new Map(coded.map(({ term, powers, contrasts }) => [term, { term, powers, contrasts, coefficient: 0 }]));
  for (const monomial of coded) {
    const choices = factors.map((factor, at) =>
      monomial.contrasts[at] > 0
        ? contrastParts(monomial.contrasts[at], factor)
        : powerParts(monomial.powers[at], factor),
    );
    if (choices.reduce((count, { length }) => count * length, 1) > MOST_PARTS) {
      const text = msg`The term ${monomial.term} is of too high an order to write in natural units. Leave it out.`;
      refuseAt("terms", text);
    }
    for (const parts of everyChoice(choices)) {
      const product = { powers: parts.map(({ power }) => power), contrasts: parts.map(({ contrast }) => contrast) };
      const term = productName(product, factors);
      const added = parts.reduce((value, { weight }) => value * weight, monomial.coefficient);
      sums.set(term, { ...product, term, coefficient: (sums.get(term)?.coefficient ?? 0) + added });
    }
  }
  return [...sums.values()].sort((first, second) => orderOf(first.powers) - orderOf(second.powers));
}

/** A natural equation at a row's levels. */
export function naturalValue(equation: Monomial[], factors: Factor[], { levels, coded }: Row): number {
  const partAt = ({ powers, contrasts }: Product, at: number): number => {
    if (contrasts[at] > 0) return Number(coded[at] === contrasts[at]);
    return (isCategory(factors[at]) ? coded[at] : Number(levels[at])) ** powers[at];
  };
  return sum(equation.map((term) => factors.reduce((product, _, at) => product * partAt(term, at), term.coefficient)));
}

/** ((value − middle)/half)^power, by the power of the value. */
function powerParts(power: number, factor: Factor): FactorPart[] {
  const { middle, half } = scaleOf(factor);
  let binomial = 1;
  return Array.from({ length: power + 1 }, (_, kept) => {
    if (kept > 0) binomial = (binomial * (power - kept + 1)) / kept;
    return { power: kept, contrast: 0, weight: (binomial * (-middle / half) ** (power - kept)) / half ** kept };
  }).filter(({ weight }) => weight !== 0);
}

/** A contrast is its level less the first, and the first is 1 less all the others. */
function contrastParts(contrast: number, { labels }: Factor): FactorPart[] {
  return labels.map((_, place) =>
    place === 0
      ? { power: 0, contrast: 0, weight: -1 }
      : { power: 1, contrast: place + 1, weight: place + 1 === contrast ? 2 : 1 },
  );
}
