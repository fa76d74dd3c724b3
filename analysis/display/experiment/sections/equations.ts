import type { Source } from "../../../experiment/anova.ts";
import { type Factor, isCategory, levelText, scaleOf, settingText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { isInEquation, type Model } from "../../../experiment/model.ts";
import type { Monomial } from "../../../experiment/natural.ts";
import { type Constant, type PowerLaw, powerLaw } from "../../../experiment/power-law.ts";
import { finalModel, usesFactor } from "../../../experiment/prediction.ts";
import { factorsIn, orderOf, type Product } from "../../../experiment/terms.ts";
import { fixed, significant } from "../../../quantities/numbers.ts";
import { listed, subscript, superscript } from "../../../quantities/wording.ts";
import { type Block, type Cell, figure, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { cellsLike, paragraphOf } from "./cells.ts";

const LONGEST_EQUATION = 32;

const EVERY_EFFECT = "The full model, with every effect that the plan can estimate, in coded units:";
const FULL_MODELS: Record<Fit["layout"], string> = {
  factorial: EVERY_EFFECT,
  crossed: "The full model, with every effect that the plan can estimate and test, in coded units:",
  array: "The full model, with the effects that the array keeps apart, in coded units:",
  quadratic: "The full model, with curves and with the interactions of two factors, in coded units:",
  linear: "The full model, with no interactions, in coded units:",
  power: EVERY_EFFECT,
};

const codedSymbol = (index: number): string => `x${subscript(index + 1)}`;

/** `symbolOf` is given a factor's place, and the level if the product holds one of a category. */
function productText(
  { factors }: Fit,
  { powers, contrasts }: Product,
  symbolOf: (index: number, level: string | null) => string,
  sign: string,
): string {
  return factorsIn(powers)
    .map((index) => {
      const level =
        contrasts[index] > 0 ? levelText(factors[index], factors[index].labels[contrasts[index] - 1]) : null;
      return symbolOf(index, level) + (powers[index] > 1 ? superscript(powers[index]) : "");
    })
    .join(sign);
}

const atLevel = (symbol: string, level: string | null): string => (level === null ? symbol : `${symbol}[${level}]`);

/** "x₁x₂", or "x₁[oil]x₂". */
export function codedTermText(fit: Fit, product: Product): string {
  return productText(fit, product, (index, level) => atLevel(codedSymbol(index), level), "");
}

/** "z × κ_r", "intercept" or "curvature". */
export function termText(fit: Fit, term: Product & { term: string }): string {
  return productText(fit, term, (index, level) => atLevel(fit.factors[index].symbol, level), " × ") || term.term;
}

export function sourceText({ factors }: Fit, source: Source): string {
  return source.factors.map((index) => factors[index].symbol).join(" × ");
}

/** What was fitted: "k_c" or "ln k_c". */
export function fittedSymbol({ response, log }: Fit): string {
  return `${log ? "ln " : ""}${response.symbol}`;
}

/** Writes coded coefficients and their standard errors, all with the decimals that their precision earns. */
export function coefficientCells({ full }: Fit): (value: number | null) => Cell {
  const size =
    full.terms[0].standardError || Math.sqrt(full.totalSs) / full.rows.length || Math.abs(full.terms[0].coefficient);
  return size >= 1 && size < 100 ? cellsLike(1, 4) : cellsLike(size, 3);
}

function equationText(
  fit: Fit,
  monomials: Monomial[],
  number: (size: number) => string,
  product: (monomial: Monomial) => string,
): string {
  const shown = monomials.filter(({ coefficient }, index) => index === 0 || coefficient !== 0);
  const parts = shown.slice(0, LONGEST_EQUATION).map((monomial, index) => {
    const { coefficient } = monomial;
    const sign = index === 0 ? (coefficient < 0 ? "−" : "") : coefficient < 0 ? "− " : "+ ";
    return `${sign}${number(Math.abs(coefficient))} ${product(monomial)}`.trimEnd();
  });
  return `${fittedSymbol(fit)} = ${parts.join(" ")}${shown.length > parts.length ? " + …" : ""}`;
}

function codedEquation(fit: Fit, { terms }: Model): Block {
  const cellOf = coefficientCells(fit);
  const number = (size: number): string => textOf(cellOf(size)).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
  return {
    kind: "equation",
    text: equationText(fit, terms.filter(isInEquation), number, (term) => codedTermText(fit, term)),
  };
}

/** Large terms cancel in a polynomial of high order, or far from zero, and it then needs more digits. */
function naturalDigits(fit: Fit): number {
  const { natural, totalSs, rows } = finalModel(fit);
  const reaches = fit.factors.map(scaleOf).map(({ middle, half }) => Math.abs(middle) + half);
  const largest = natural.reduce(
    (most, { coefficient, powers }) =>
      Math.max(
        most,
        Math.abs(powers.reduce((product, power, index) => product * reaches[index] ** power, coefficient)),
      ),
    0,
  );
  return totalSs === 0
    ? 6
    : Math.min(15, Math.max(6, 4 + Math.ceil(Math.log10(largest / Math.sqrt(totalSs / rows.length)))));
}

const multiplierSymbol = (index: number): string => `K${subscript(index + 1)}`;

/** As handbooks write it: "M = 0.27131 · v^−0.1052 · P^1.4913". */
function powerLawText({ response, factors }: Fit, { coefficient, exponents, multipliers }: PowerLaw): string {
  const parts = [
    significant(coefficient.value, 5),
    ...exponents.map(({ factor, value }) => `${factors[factor].symbol}^${fixed(value, 4)}`),
    ...new Set(multipliers.map(({ factor }) => multiplierSymbol(factor))),
  ];
  return `${response.symbol} = ${parts.join(" · ")}`;
}

/** The equation that the conclusion describes, in the factors' own units. */
export function naturalEquationBlock(fit: Fit): { kind: "equation"; text: string } {
  const law = powerLaw(fit);
  if (law) return { kind: "equation", text: powerLawText(fit, law) };
  const symbolOf = (index: number, level: string | null): string => {
    const { scale, symbol } = fit.factors[index];
    return level !== null ? `[${symbol} = ${level}]` : scale === "sign" ? codedSymbol(index) : symbol;
  };
  const digits = naturalDigits(fit);
  return {
    kind: "equation",
    text: equationText(
      fit,
      finalModel(fit).natural,
      (size) => significant(size, digits),
      (monomial) => productText(fit, monomial, symbolOf, "·"),
    ),
  };
}

/** The units of the equation's symbols, and what those of its categories stand for. */
export function legendSentences(fit: Fit): string[] {
  const used = [...fit.factors.keys()].filter((index) => usesFactor(finalModel(fit), index));
  const quantities = [fit.response, ...used.map((index) => fit.factors[index]).filter((each) => !isCategory(each))];
  const units = [...new Set(quantities.flatMap(({ unit }) => unit ?? []))].map((unit) => {
    const symbols = quantities.filter((each) => each.unit === unit).map(({ symbol }) => symbol);
    return `${listed(symbols)} in ${unit === "°" ? "degrees" : unit}`;
  });
  const multipliers = powerLaw(fit)?.multipliers;
  const categories = used.flatMap((index) => {
    const factor = fit.factors[index];
    const [low, high] = [factor.low, factor.high].map((level) => levelText(factor, level));
    if (!isCategory(factor)) return [];
    if (multipliers) {
      const values = multipliers
        .filter((each) => each.factor === index)
        .map(({ level, value }) => `${significant(value, 5)} for ${levelText(factor, level)}`);
      return `${multiplierSymbol(index)} stands for ${factor.label}, and is ${listed(values, 30)}.`;
    }
    return factor.scale === "sign"
      ? `${codedSymbol(index)} stands for ${factor.label}, and is −1 for ${low} and +1 for ${high}.`
      : [];
  });
  const named = used.map((index) => fit.factors[index]).filter(({ scale }) => scale === "category" && !multipliers);
  const [first] = named;
  const brackets = first && [
    `A bracket such as [${settingText([first], [first.high])}] is 1 at that level and 0 at any other.`,
    `All brackets are 0 at ${settingText(
      named,
      named.map(({ low }) => low),
    )}.`,
  ];
  return [...(units.length > 0 ? [`Units: ${units.join("; ")}.`] : []), ...categories, ...(brackets ?? [])];
}

/** A factor's own coefficient can change its sign between the two equations, which readers take for a mistake. */
export function signSentences(fit: Fit): string[] {
  const { terms, natural } = finalModel(fit);
  const turned = terms.flatMap(({ term, powers, coefficient }) => {
    const factor = fit.factors[powers.indexOf(1)];
    const own = natural.find((each) => each.term === term)?.coefficient ?? 0;
    return orderOf(powers) === 1 && factor.scale !== "category" && own * coefficient < 0 ? [factor.label] : [];
  });
  if (turned.length === 0) return [];
  return [
    turned.length === 1
      ? `The coefficient of ${turned[0]} has one sign here and the other in coded units.`
      : `The coefficients of ${listed(turned)} each have one sign here and the other in coded units.`,
    "Both are right: a coded one is the slope in the middle of the plan, and one here the slope where every quantity is zero, which the terms with products and squares then correct.",
  ];
}

function codingText(factor: Factor): string {
  if (isCategory(factor)) return factor.scale === "sign" ? "−1 or +1" : "+1 at the level in brackets, −1 at the first";
  const { middle, half } = scaleOf(factor);
  const shifted =
    middle === 0 ? factor.symbol : `${factor.symbol} ${middle > 0 ? "−" : "+"} ${significant(Math.abs(middle), 8)}`;
  return half === 1 ? shifted : `${middle === 0 ? shifted : `(${shifted})`}/${significant(half, 8)}`;
}

function powerLawSection(fit: Fit, law: PowerLaw): Section {
  const line = (name: string, { value, interval }: Constant): Cell[] => [
    name,
    { text: significant(value, 6), value },
    interval ? interval.map((end) => significant(end, 4)).join(" to ") : "–",
  ];
  const blocks: Block[] = [
    naturalEquationBlock(fit),
    ...tableBlocks(
      "The constants of the power law",
      ["Constant", "Value", "95% interval"],
      [
        line("Coefficient C", law.coefficient),
        ...law.exponents.map((each) => line(`Exponent of ${fit.factors[each.factor].label}`, each)),
        ...law.multipliers
          .filter(({ factor, level }) => level !== fit.factors[factor].low)
          .map((each) =>
            line(`${multiplierSymbol(each.factor)} for ${levelText(fit.factors[each.factor], each.level)}`, each),
          ),
      ],
    ),
    ...paragraphOf(
      ...legendSentences(fit),
      `The law is fitted in logarithms, where its R² is ${textOf(figure(fit.full.r2, 5))}.`,
      "C holds only for the units of the table, and the law only within the tested levels.",
    ),
  ];
  return { heading: "Equations", blocks };
}

export function equationsSection(fit: Fit): Section {
  const law = powerLaw(fit);
  if (law) return powerLawSection(fit, law);
  const { factors, rows, full, reduced } = fit;
  const centres = factors.map((factor, index) =>
    [
      ...new Map(
        rows
          .filter(({ kind }) => kind === "centre" && factor.curved)
          .map(({ levels, coded }) => [levels[index], coded[index]]),
      ),
    ].map(([level, coded]) => `${levelText(factor, level)} (${significant(Number(coded.toFixed(4)))})`),
  );
  const hasCentre = fit.curvature !== null;
  const { natural } = finalModel(fit);
  const isShortened = reduced && reduced.terms.length < full.terms.length;
  const blocks: Block[] = [
    {
      kind: "table",
      caption: "Factors and their coding",
      columns: ["Factor", "Low (−1)", ...(hasCentre ? ["Centre (coded)"] : []), "High (+1)", "Coded value"],
      rows: factors.map((factor, index) => [
        factor.label,
        levelText(factor, factor.low),
        ...(hasCentre ? [listed(centres[index], 3) || "–"] : []),
        factor.scale === "category"
          ? listed(
              factor.labels.slice(1).map((level) => levelText(factor, level)),
              8,
            )
          : levelText(factor, factor.high),
        `${codedSymbol(index)} = ${codingText(factor)}`,
      ]),
    },
    ...paragraphOf(reduced ? FULL_MODELS[fit.layout] : "The chosen terms, fitted by least squares, in coded units:"),
    codedEquation(fit, full),
    ...(isShortened
      ? [
          ...paragraphOf("The reduced model, with the significant terms and their parents, fitted again:"),
          codedEquation(fit, reduced),
        ]
      : []),
    ...paragraphOf("The same in natural units:"),
    naturalEquationBlock(fit),
    ...paragraphOf(
      ...legendSentences(fit),
      full.terms.some(({ kind }) => kind === "curvature") &&
        "The fit includes the curvature term; the equations do not.",
      fit.block && "The fit includes the blocks; the equations are their average.",
    ),
  ];
  if (
    natural.length > LONGEST_EQUATION ||
    natural.some(({ powers }) => Math.max(...powers) > 3 || factorsIn(powers).length > 3)
  ) {
    blocks.push({
      kind: "table",
      caption: "Coefficients in natural units",
      columns: ["Term", "Coefficient"],
      rows: natural.map((each) => [
        termText(fit, each),
        { text: significant(each.coefficient, 12), value: each.coefficient },
      ]),
    });
  }
  return { heading: "Equations", blocks };
}
