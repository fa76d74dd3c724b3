import { sum } from "simple-statistics";
import { type Fit, finalModel, usesFactor } from "../../../experiment/fit/fit-result.ts";
import { type Constant, type FittedLaw, powerLawConstants } from "../../../experiment/fit/power-law.ts";
import type { Effect } from "../../../experiment/model/anova.ts";
import { type Factor, isCategory, scaleOf } from "../../../experiment/model/factor.ts";
import { equationAt, isInEquation, type Model } from "../../../experiment/model/model.ts";
import { type Monomial, naturalValue } from "../../../experiment/model/natural.ts";
import { termWords } from "../../../experiment/model/regressors.ts";
import { responseOf } from "../../../experiment/model/rows.ts";
import { factorsIn, orderOf, type Product } from "../../../experiment/model/terms.ts";
import { levelText, settingText } from "../../../experiment/model/variables.ts";
import { parseTyped, significant, subscript, superscript, unitText } from "../../../quantities/wording.ts";
import { joined, listed, msg, type Sentence, type Words } from "../../../wording/message.ts";
import { english } from "../../../wording/word.ts";
import { asBlocks, type Block, type Cell, itemTable, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { cellsLike, intervalText } from "./cells.ts";

const LONGEST_EQUATION = 32;

const codedSymbol = (index: number): string => `x${subscript(index + 1)}`;

/** `symbolOf` is given a factor's place, and the level if the product holds one of a category. */
function productText(
  { factors }: Fit,
  { powers, contrasts }: Product,
  symbolOf: (index: number, level: Words | null) => Words,
  sign: string,
): Words {
  const parts = factorsIn(powers).map((index) => {
    const level = contrasts[index] > 0 ? levelText(factors[index], factors[index].labels[contrasts[index] - 1]) : null;
    return joined([symbolOf(index, level), powers[index] > 1 && superscript(powers[index])], "");
  });
  return joined(parts, sign);
}

const atLevel = (symbol: Words, level: Words | null): Words => (level ? joined([symbol, "[", level, "]"], "") : symbol);

/** "x₁x₂", or "x₁[oil]x₂". */
export function codedTermText(fit: Fit, product: Product): Words {
  return productText(fit, product, (index, level) => atLevel(codedSymbol(index), level), "");
}

/** "z × κ_r", "intercept" or "curvature". */
export function termText(fit: Fit, { term, ...product }: Product & { term: string }): Words {
  return productText(fit, product, (at, level) => atLevel(fit.factors[at].symbol, level), " × ") || termWords(term);
}

export function effectText({ factors }: Fit, effect: Effect): Words {
  const symbols = effect.factors.map((index) => factors[index].symbol);
  return joined(symbols, " × ");
}

/** What was fitted: "k_c" or "ln k_c". */
export const fittedSymbol = ({ response, log }: Fit): Words => joined([log && "ln", response.symbol]);

/** Writes coded coefficients and their standard errors, all with the decimals that their precision earns. */
export function coefficientCells({ full }: Fit): (value: number | null) => Cell {
  const [{ standardError, coefficient }] = full.terms;
  if (standardError) return cellsLike(standardError, 2);
  return cellsLike(Math.sqrt(full.totalSs) / full.rows.length || Math.abs(coefficient), 3);
}

/**
 * The digits of a coefficient that multiplies values as large as `reach`: so many that rounding it is lost in the
 * scatter. Large terms that cancel, in a polynomial of high order or far from zero, thus get more.
 */
function supported(model: Model, coefficient: number, reach: number, isCoarse = false): number {
  const { residual, totalSs, rows, terms } = model;
  const spread = Math.sqrt(totalSs / rows.length);
  const scatter = Math.max(Math.sqrt(residual?.variance ?? 0), spread / 400);
  // An equation that leaves out blocks or curvature is no least-squares one, so rounding can move its R² far more.
  const safe = terms.every(isInEquation) ? 25 : 250;
  const step = Math.min(scatter / 5, spread / ((isCoarse ? 10 : safe) * terms.length)) / reach;
  const digits = 1 + Math.floor(Math.log10(Math.abs(coefficient))) - Math.floor(Math.log10(step));
  return Number.isFinite(digits) ? Math.min(15, Math.max(3, digits)) : 6;
}

/** `textsOf` gives a term's size and its symbols. */
function equationText(fit: Fit, monomials: Monomial[], textsOf: (monomial: Monomial) => Words[]): Words {
  const shown = monomials.filter(({ coefficient }, index) => index === 0 || coefficient !== 0);
  const parts = shown.slice(0, LONGEST_EQUATION).map((monomial, index) => {
    const [size, symbols] = textsOf(monomial);
    const sign = monomial.coefficient < 0 ? "−" : index > 0 && "+";
    return joined([joined([sign, size], index > 0 ? " " : ""), symbols]);
  });
  return joined([fittedSymbol(fit), "=", ...parts, shown.length > parts.length && "+ …"]);
}

/** The largest size of a factor as it enters the equation. */
function reachOf(factor: Factor): number {
  const { middle, half } = scaleOf(factor);
  return isCategory(factor) ? 1 : Math.abs(middle) + half;
}

const multiplierSymbol = (index: number): string => `K${subscript(index + 1)}`;

/** As handbooks write it: "M = 0.27131 · v^−0.1052 · P^1.4913". */
function powerLawText(fit: Fit, { coefficient, exponents, multipliers }: FittedLaw): Words {
  const { response, factors } = fit;
  const text = (value: number, reach: number): Words => {
    const digits = supported(finalModel(fit), value, reach);
    return significant(Number(value.toPrecision(digits)), digits);
  };
  const parts = [
    text(coefficient.value, 1 / coefficient.value),
    ...exponents.map(({ factor, value }) =>
      joined([factors[factor].symbol, text(value, reachOf(factors[factor]))], "^"),
    ),
    ...new Set(multipliers.map(({ factor }) => multiplierSymbol(factor))),
  ];
  return msg`${response.symbol} = ${joined(parts, " · ")}`;
}

/** An equation of categories would only repeat their means, so it waits in the appendix. A power law has multipliers for them. */
export function hasEquation(fit: Fit): boolean {
  if (fit.recast) return hasEquation(fit.recast);
  const used = fit.factors.filter((_, index) => usesFactor(finalModel(fit), index));
  return !used.every(isCategory) && (fit.layout === "power" || used.every(({ scale }) => scale !== "category"));
}

/** The fit that tells how large these factors' effects are: the tested one, unless another form follows them better. */
export function sizedBy(fit: Fit, ...places: number[]): Fit {
  // Where factors go together, the full model's idle terms take a part of the others' effects by chance.
  const isTangled = fit.warnings.some(({ code }) => code === "factors-go-together");
  const form = fit.recast ?? (isTangled ? { ...fit, full: finalModel(fit) } : fit);
  return places.every((place) => usesFactor(finalModel(form), place)) ? form : fit;
}

/** Whether the equation still has the R² that is quoted, to 0.1%, if its coefficients are rounded to these sizes. */
function keepsR2(fit: Fit, sizeOf: (term: Monomial) => number): boolean {
  const model = finalModel(fit);
  const errorOf = (term: Monomial): number => Math.sign(term.coefficient) * sizeOf(term) - term.coefficient;
  const errors = model.natural.map((term) => ({ ...term, coefficient: errorOf(term) }));
  const changes = responseOf(fit).map((value, place) => {
    const miss = value - equationAt(model, fit.rows[place].coded);
    return (miss - naturalValue(errors, fit.factors, fit.rows[place])) ** 2 - miss ** 2;
  });
  return Math.abs(sum(changes)) < 0.0004 * model.totalSs;
}

/** The equation that the conclusion describes, in the factors' own units. */
export function naturalEquationBlock(fit: Fit): { kind: "equation"; text: Words } {
  if (fit.recast) return naturalEquationBlock(fit.recast);
  const law = powerLawConstants(fit);
  if (law) return { kind: "equation", text: powerLawText(fit, law) };
  const model = finalModel(fit);
  const symbolOf = (index: number, level: Words | null): Words => {
    const { scale, symbol } = fit.factors[index];
    return level ? msg`[${symbol} = ${level}]` : scale === "sign" ? codedSymbol(index) : symbol;
  };
  const sizeOf = ({ coefficient, powers }: Monomial, isCoarse: boolean): Words => {
    const reach = powers.reduce((product, power, index) => product * reachOf(fit.factors[index]) ** power, 1);
    return significant(Math.abs(coefficient), supported(model, coefficient, reach, isCoarse));
  };
  const coarseSize = (term: Monomial): number => Number(parseTyped(english(sizeOf(term, true))));
  const isCoarse = !model.terms.every(isInEquation) && keepsR2(fit, coarseSize);
  const text = equationText(fit, model.natural, (term) => [
    sizeOf(term, isCoarse),
    productText(fit, term, symbolOf, "·"),
  ]);
  return { kind: "equation", text };
}

/** The units of the equation's symbols, and what those of its categories stand for. */
export function legendSentences(fit: Fit): Sentence[] {
  const used = [...fit.factors.keys()].filter((index) => usesFactor(finalModel(fit), index));
  const quantities = [fit.response, ...used.map((index) => fit.factors[index]).filter((each) => !isCategory(each))];
  const units = [...new Set(quantities.flatMap(({ unit }) => unit ?? []))].map((unit) => {
    const symbols = quantities.filter((each) => each.unit === unit).map(({ symbol }) => symbol);
    return unit === "°" ? msg`${listed(symbols)} in degrees` : msg`${listed(symbols)} in ${unitText(unit)} @@ a unit`;
  });
  const multipliers = powerLawConstants(fit)?.multipliers;
  const categories = used.flatMap((index) => {
    const factor = fit.factors[index];
    const [low, high] = [factor.low, factor.high].map((level) => levelText(factor, level));
    if (!isCategory(factor)) return [];
    if (multipliers) {
      const values = multipliers
        .filter((each) => each.factor === index)
        .map(({ level, value }) => msg`${significant(value)} for ${levelText(factor, level)} @@ a level`);
      return msg`${multiplierSymbol(index)} stands for ${factor.label}, and is ${listed(values, 30)}.`;
    }
    return factor.scale === "sign"
      ? msg`${codedSymbol(index)} stands for ${factor.label}, and is −1 for ${low} and +1 for ${high}.`
      : [];
  });
  const named = used.map((index) => fit.factors[index]).find(({ scale }) => scale === "category" && !multipliers);
  return [
    units.length > 0 && msg`Units: ${joined(units, "; ")}.`,
    ...categories,
    named && msg`A bracket such as [${settingText([named], [named.high])}] is 1 at that level and 0 at any other.`,
  ];
}

/** What lies behind the conclusion's equation. It was chosen after the tests, so it has none of its own. */
export function equationSection(fit: Fit): Section {
  const law = powerLawConstants(fit);
  return law
    ? { heading: msg`The power law`, blocks: powerLawBlocks(fit, law) }
    : { heading: msg`The equation in coded units`, blocks: codedBlocks(fit), appendix: !hasEquation(fit) };
}

function powerLawBlocks({ factors }: Fit, { coefficient, exponents, multipliers }: FittedLaw): Block[] {
  const line = (name: Words, { value, interval }: Constant): Cell[] => {
    const cellOf =
      interval && interval[1] > interval[0] ? cellsLike(interval[1] - interval[0], 2) : cellsLike(Math.abs(value), 5);
    return [name, cellOf(value), intervalText(interval, cellOf)];
  };
  const nameOf = ({ factor, level }: FittedLaw["multipliers"][number]): Words =>
    msg`${multiplierSymbol(factor)} for ${levelText(factors[factor], level)} @@ a level`;
  return tableBlocks(
    msg`The constants, fitted in logarithms. They hold only in these units, and within the tested levels`,
    [msg`Constant`, msg`Value`, msg`95% interval`],
    [
      line(msg`Coefficient`, coefficient),
      ...exponents.map((each) => line(msg`Exponent of ${factors[each.factor].label}`, each)),
      ...multipliers.filter((each) => each.level !== factors[each.factor].low).map((each) => line(nameOf(each), each)),
    ],
  );
}

function codedBlocks(fit: Fit): Block[] {
  const { terms, natural } = finalModel(fit);
  const cellOf = coefficientCells(fit);
  const textsOf = (term: Monomial): Words[] => [textOf(cellOf(Math.abs(term.coefficient))), codedTermText(fit, term)];
  const levelTexts = (factor: Factor): Words[] =>
    (factor.scale === "category" ? factor.labels : [factor.low, factor.high]).map((level) => levelText(factor, level));
  // Readers take this for a mistake.
  const turned = terms.flatMap(({ term, powers, coefficient }) => {
    const factor = fit.factors[powers.indexOf(1)];
    const own = natural.find((each) => each.term === term)?.coefficient ?? 0;
    return orderOf(powers) === 1 && factor.scale !== "category" && own * coefficient < 0 ? [factor.label] : [];
  });
  return asBlocks(
    itemTable(msg`The factors' coding`, fit.factors, [
      [msg`Factor`, ({ label }) => label],
      [msg`Low (−1)`, (factor) => levelTexts(factor)[0]],
      [msg`High (+1)`, (factor) => listed(levelTexts(factor).slice(1), 8)],
      [msg`Coded value`, (factor, index) => msg`${codedSymbol(index)} = ${codingText(factor)}`],
    ]),
    { kind: "equation", text: equationText(fit, terms.filter(isInEquation), textsOf) },
    !hasEquation(fit) && [naturalEquationBlock(fit), joined(legendSentences(fit))],
    turned.length > 0 &&
      msg`For ${listed(turned)}, the coefficient has one sign in coded units and the other in natural ones. Both are right: the first is the slope in the middle of the plan, and the second where every quantity is zero.`,
  );
}

function codingText(factor: Factor): Words {
  if (isCategory(factor))
    return factor.scale === "sign" ? msg`−1 or +1` : msg`+1 at the level in brackets, −1 at the first`;
  const { middle, half } = scaleOf(factor);
  const shifted = joined([factor.symbol, middle !== 0 && significant(Math.abs(middle), 8)], middle > 0 ? " − " : " + ");
  return half === 1 ? shifted : joined([middle === 0 ? shifted : msg`(${shifted})`, significant(half, 8)], "/");
}
