import type { Formula } from "./working.ts";

/** By symbol: a value, or a value with its exponent. */
export type Terms = Record<string, number | readonly [value: number, exponent: number]>;

function productOf(terms: Terms): { texts: string[]; values: Formula["values"]; result: number } {
  const powers = Object.entries(terms).map(([symbol, term]) => {
    const [value, exponent] = typeof term === "number" ? [term, 1] : term;
    const base = symbol.includes("/") ? `(${symbol})` : symbol;
    return { symbol, value, exponent, text: exponent === 1 ? base : `${base}^${exponent}` };
  });
  return {
    texts: powers.map(({ text }) => text),
    values: Object.fromEntries(powers.map(({ symbol, value }) => [symbol, value])),
    result: powers.reduce((all, { value, exponent }) => all * value ** exponent, 1),
  };
}

/**
 * A constant times some powers and over others, as most handbook formulas are. Its text and its result come from the
 * one statement, so what is shown is what was computed.
 */
export function powerLaw(symbol: string, constant: number, times: Terms, over: Terms = {}): Formula {
  const [above, below] = [productOf(times), productOf(over)];
  const numerator = [...(constant === 1 && above.texts.length > 0 ? [] : [constant]), ...above.texts].join("·");
  const denominator = below.texts.length > 1 ? `(${below.texts.join("·")})` : below.texts[0];
  return {
    formula: `${symbol} = ${numerator}${denominator ? ` / ${denominator}` : ""}`,
    values: { ...above.values, ...below.values },
    result: (constant * above.result) / below.result,
  };
}
