import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { type Constant, type PowerLaw, powerLaw } from "../../../experiment/fit/power-law.ts";
import { equationFit, finalModel } from "../../../experiment/fit/prediction.ts";
import { type Factor, isCategory, levelText, scaleOf } from "../../../experiment/model/factor.ts";
import { isInEquation } from "../../../experiment/model/model.ts";
import { orderOf } from "../../../experiment/model/terms.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed } from "../../../quantities/wording.ts";
import { type Block, type Cell, figure, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { cellsLike, paragraphOf } from "./cells.ts";
import {
  codedSymbol,
  codedTermText,
  coefficientCells,
  equationText,
  hasEquation,
  legendSentences,
  multiplierSymbol,
  naturalEquationBlock,
  termText,
} from "./equations.ts";
import { anovaTable, isOfCoefficients } from "./tests.ts";

/** What lies behind the conclusion's equation. It was chosen after the tests, so it has none of its own. */
export function equationSection(fit: Fit): Section {
  const law = powerLaw(fit);
  return law
    ? { heading: "The power law", blocks: powerLawBlocks(fit, law) }
    : { heading: "The equation in coded units", blocks: codedBlocks(fit), appendix: !hasEquation(fit) };
}

/** What the tests and the equation leave out, or round. */
export function coefficientsSection(fit: Fit): Section {
  const printed = equationFit(fit);
  const natural = powerLaw(printed) ? [] : finalModel(printed).natural;
  return {
    heading: "Variance and coefficients",
    blocks: [
      ...(isOfCoefficients(fit) ? [anovaTable(fit, fit.full, fit.anova, "Analysis of variance")] : []),
      ...coefficientTable(fit),
      ...tableBlocks(
        "The equation in natural units, unrounded",
        ["Term", "Coefficient"],
        natural.map((each) => [
          termText(printed, each),
          { text: significant(each.coefficient, 12), value: each.coefficient },
        ]),
      ),
    ],
  };
}

function coefficientTable(fit: Fit): Block[] {
  const cellOf = coefficientCells(fit);
  const { terms, inestimable } = fit.full;
  const aliasesOf = (term: string): string[] =>
    inestimable.filter((each) => String(each.with) === term).map((each) => codedTermText(fit, each) || each.term);
  const hasAliases = terms.some(({ term }) => aliasesOf(term).length > 0);
  return tableBlocks(
    "The model that was tested, in coded units",
    ["Term", "Coded", "b", "Std. error", "VIF", ...(hasAliases ? ["Aliased with"] : [])],
    terms.map((term) => [
      termText(fit, term),
      codedTermText(fit, term),
      cellOf(term.coefficient),
      cellOf(term.standardError),
      figure(term.vif, (term.vif ?? 0) < 1e4 ? 2 : undefined),
      ...(hasAliases ? [listed(aliasesOf(term.term), 4)] : []),
    ]),
  );
}

function powerLawBlocks({ factors }: Fit, { coefficient, exponents, multipliers }: PowerLaw): Block[] {
  const line = (name: string, { value, interval }: Constant): Cell[] => {
    const cellOf =
      interval && interval[1] > interval[0] ? cellsLike(interval[1] - interval[0], 2) : cellsLike(Math.abs(value), 5);
    return [name, cellOf(value), interval?.map((end) => textOf(cellOf(end))).join(" to ") ?? "–"];
  };
  return tableBlocks(
    "The constants, fitted in logarithms. They hold only in these units, and within the tested levels",
    ["Constant", "Value", "95% interval"],
    [
      line("Coefficient", coefficient),
      ...exponents.map((each) => line(`Exponent of ${factors[each.factor].label}`, each)),
      ...multipliers
        .filter(({ factor, level }) => level !== factors[factor].low)
        .map((each) =>
          line(`${multiplierSymbol(each.factor)} for ${levelText(factors[each.factor], each.level)}`, each),
        ),
    ],
  );
}

function codedBlocks(fit: Fit): Block[] {
  const { terms, natural } = finalModel(fit);
  const cellOf = coefficientCells(fit);
  // Readers take this for a mistake.
  const turned = terms.flatMap(({ term, powers, coefficient }) => {
    const factor = fit.factors[powers.indexOf(1)];
    const own = natural.find((each) => each.term === term)?.coefficient ?? 0;
    return orderOf(powers) === 1 && factor.scale !== "category" && own * coefficient < 0 ? [factor.label] : [];
  });
  return [
    ...tableBlocks(
      "The factors' coding",
      ["Factor", "Low (−1)", "High (+1)", "Coded value"],
      fit.factors.map((factor, index) => [
        factor.label,
        levelText(factor, factor.low),
        listed(
          (factor.scale === "category" ? factor.labels.slice(1) : [factor.high]).map((level) =>
            levelText(factor, level),
          ),
          8,
        ),
        `${codedSymbol(index)} = ${codingText(factor)}`,
      ]),
    ),
    {
      kind: "equation",
      text: equationText(fit, terms.filter(isInEquation), (term) => [
        textOf(cellOf(Math.abs(term.coefficient))),
        codedTermText(fit, term),
      ]),
    },
    ...(hasEquation(fit) ? [] : [naturalEquationBlock(fit), ...paragraphOf(...legendSentences(fit))]),
    ...paragraphOf(
      turned.length > 0 &&
        `For ${listed(turned)}, the coefficient has one sign in coded units and the other in natural ones. Both are right: the first is the slope in the middle of the plan, and the second where every quantity is zero.`,
    ),
  ];
}

function codingText(factor: Factor): string {
  if (isCategory(factor)) return factor.scale === "sign" ? "−1 or +1" : "+1 at the level in brackets, −1 at the first";
  const { middle, half } = scaleOf(factor);
  const shifted =
    middle === 0 ? factor.symbol : `${factor.symbol} ${middle > 0 ? "−" : "+"} ${significant(Math.abs(middle), 8)}`;
  return half === 1 ? shifted : `${middle === 0 ? shifted : `(${shifted})`}/${significant(half, 8)}`;
}
