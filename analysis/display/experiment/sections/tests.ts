import { sum } from "simple-statistics";
import { equationFit, type Fit, finalModel } from "../../../experiment/fit/fit-result.ts";
import { powerLawConstants } from "../../../experiment/fit/power-law.ts";
import type { Effect } from "../../../experiment/model/anova.ts";
import { isInEquation, type Term } from "../../../experiment/model/model.ts";
import { termWords } from "../../../experiment/model/regressors.ts";
import { factorsIn } from "../../../experiment/model/terms.ts";
import { significant, withUnit } from "../../../quantities/wording.ts";
import { ALPHA, type FisherTest, studentCritical } from "../../../statistics/distributions.ts";
import { joined, listed, msg, numeral, type Words } from "../../../wording/message.ts";
import {
  asBlocks,
  type Block,
  type Cell,
  digitsCell,
  figure,
  itemTable,
  type Section,
  sectionOf,
  tableBlocks,
  textOf,
} from "../../blocks.ts";
import { cellsLike, pCell } from "./cells.ts";
import { codedTermText, coefficientCells, effectText, termText } from "./equations.ts";

/** Past this, Student's table leaves the interactions that are not significant to the appendix. */
const MOST_EFFECTS = 15;

/** Each effect is one coefficient, which Student's t or Lenth's margin can judge. */
export const isOfCoefficients = ({ anova, full, lenth, against }: Fit): boolean =>
  anova.every(({ df }) => df === 1) && (full.residualSs > 0 || lenth !== null) && !against;

export const termOf = ({ full }: Fit, effect: Effect): Term =>
  full.terms.filter(({ powers }) => String(factorsIn(powers)) === String(effect.factors))[0];

/** Every verdict here is that of `fit.anova`. */
export function testsSection(fit: Fit): Section {
  const effects = isOfCoefficients(fit) ? studentTable(fit) : anovaTable(fit);
  return sectionOf(msg`Tests`, effects, !fit.against && checkBlocks(fit));
}

function studentTable(fit: Fit): Block[] {
  const { anova, lenth, full } = fit;
  const cellOf = coefficientCells(fit);
  const df = full.residual?.df ?? 0;
  const shown = anova.filter(
    (effect) => anova.length <= MOST_EFFECTS || effect.significant || effect.factors.length === 1,
  );
  const caption = lenth
    ? msg`Lenth's test of the coded coefficients: an effect is significant above ${significant(lenth.margin, 3)}`
    : msg`Student's test of the coded coefficients: the critical t is ${significant(studentCritical(df), 3)} on ${significant(df, 3)} df, at α = ${ALPHA}`;
  const lines = shown.map((effect): Cell[] => {
    const term = termOf(fit, effect);
    const t = effect.test && Math.sign(term.coefficient) * Math.sqrt(effect.test.f);
    return [
      effectText(fit, effect),
      codedTermText(fit, term),
      cellOf(term.coefficient),
      ...(lenth
        ? [cellOf(2 * term.coefficient)]
        : [cellOf(term.standardError), figure(t, Math.abs(t ?? 0) < 1e6 ? 2 : undefined), pCell(effect.test?.p)]),
      verdictCell(effect),
    ];
  });
  const figures = lenth ? [msg`Effect, 2b`] : [msg`Std. error`, "t", "p"];
  const columns = [msg`Effect`, msg`Coded`, "b", ...figures, msg`Result`];
  if (shown.length < anova.length) {
    const others = msg`${anova.length - shown.length} other interactions`;
    lines.push([others, ...columns.slice(2).map(() => ""), verdictCell({ significant: false })]);
  }
  return tableBlocks(caption, columns, lines);
}

export const verdictCell = ({ significant }: Pick<Effect, "significant">): Cell =>
  significant ? { text: msg`Significant`, strong: true } : msg`Not significant`;

const UNTESTED = { block: msg`Blocks`, drift: msg`Drift`, curvature: msg`Curvature` };

/** Only the effects are tested here. Blocks, drift and curvature have what they explain, so that the rest adds up. */
export function anovaTable(
  fit: Fit,
  title = msg`Analysis of variance`,
  model = fit.full,
  effects = fit.anova,
): Block[] {
  const { terms, residualSs, residualDf, totalSs } = model;
  const cellOf = cellsLike(totalSs, 5);
  const isTested = effects.some(({ test }) => test);
  const others = Object.entries(UNTESTED).flatMap(([kind, name]) => {
    const own = terms.filter((term) => term.kind === kind);
    const ss = sum(own.map((term) => (kind === "block" ? term.sequentialSs : term.adjustedSs)));
    return own.length > 0 ? { name, ss, df: own.length } : [];
  });
  const lines: { name: Words; ss: number; df: number; effect?: Effect }[] = [
    ...effects.map((effect) => ({ name: effectText(fit, effect), ss: effect.ss, df: effect.df, effect })),
    ...others,
    { name: msg`Residual`, ss: residualSs, df: residualDf },
    { name: msg`Total @@ sum of squares`, ss: totalSs, df: model.rows.length - 1 },
  ];
  return itemTable(msg`${title}, by Type III sums of squares`, lines, [
    [msg`Source @@ of variation`, ({ name }) => name],
    [msg`df`, ({ df }) => figure(df, 0)],
    [msg`Sum of squares`, ({ ss }) => cellOf(ss)],
    [msg`Share, %`, ({ effect, ss }) => figure(100 * (effect?.share ?? ss / totalSs), 1)],
    isTested && ["F", ({ effect }) => (effect?.test ? digitsCell(effect.test.f, 3) : "")],
    isTested && ["p", ({ effect }) => pCell(effect?.test?.p)],
    isTested && [msg`Result`, ({ effect }) => (effect?.test ? verdictCell(effect) : "")],
  ]);
}

const ADEQUACY = [
  msg`Adequate: it misses by no more than repeats differ`,
  msg`Not adequate: it misses by more than repeats differ`,
];
const CURVATURE = [msg`Not significant`, msg`Significant: the response bends between the levels`];

/** The tests of the equation and of the scatter, each with what it means. One that fails has a warning too. */
function checkBlocks(fit: Fit): Block[] {
  const { cochran, curvature, equation } = fit;
  const model = finalModel(equationFit(fit));
  // With centre runs, this is the thesis's test.
  const within = model.terms.every(isInEquation) ? null : model.lackOfFit?.test;
  const lines = [
    fisherLine(msg`Adequacy (Fisher)`, equation.lackOfFit?.test, ADEQUACY),
    fisherLine(fit.block ? msg`Adequacy within the blocks` : msg`Adequacy at the corners`, within, ADEQUACY),
    fisherLine(msg`Curvature`, curvature?.test, CURVATURE),
    cochran && [
      msg`Equal scatter (Cochran)`,
      ...figures("G", cochran.g, cochran.critical),
      numeral(String(cochran.df)),
      pCell(cochran.p),
      cochran.p < ALPHA ? msg`The repeats of one setting scatter more` : msg`The repeats scatter alike`,
    ],
    grubbsLine(fit),
  ].filter((line) => line !== null);
  const columns = [msg`Test @@ statistical`, msg`Value`, msg`Critical`, msg`df`, "p", msg`Result`];
  return asBlocks(
    tableBlocks(msg`Tests of the equation and of the scatter`, columns, lines),
    joined([adequacyNote(equationFit(fit)), curvatureNote(fit)]),
  );
}

function figures(symbol: "F" | "G", value: number, critical: number): Cell[] {
  const digits = symbol === "F" ? 3 : 4;
  return [{ text: msg`${symbol} = ${significant(value, digits)}`, value }, digitsCell(critical, digits)];
}

function fisherLine(name: Words, test: FisherTest | null | undefined, [passed, failed]: Words[]): Cell[] | null {
  if (!test) return null;
  const result = test.p < ALPHA ? { text: failed, strong: true } : passed;
  const df = msg`${test.df[0]}, ${test.df[1]} @@ two numbers`;
  return [name, ...figures("F", test.f, test.critical), df, pCell(test.p), result];
}

function grubbsLine({ grubbs }: Fit): Cell[] | null {
  const [worst] = grubbs.toSorted(
    (a, b) => Number(b.flagged) - Number(a.flagged) || b.g / b.critical - a.g / a.critical,
  );
  if (!worst) return null;
  const { g, critical, count, flagged } = worst;
  const result = flagged
    ? { text: msg`A repeat lies far from the others`, strong: true }
    : g > critical
      ? msg`None; G is high only as the other repeats are all but equal`
      : count === 3
        ? msg`None, though three repeats say little`
        : msg`None @@ outliers`;
  return [msg`Outliers (Grubbs)`, ...figures("G", g, critical), "", "", result];
}

function adequacyNote({ equation: { lackOfFit }, pureError }: Fit): Words {
  if (!lackOfFit || !pureError) return msg`Adequacy cannot be tested without repeats of a setting.`;
  if (lackOfFit.df === 0)
    return msg`Adequacy cannot be tested, since the equation passes through the mean of every setting.`;
  return lackOfFit.test
    ? msg`Fisher's test divides the lack of fit by the variance of the repeats, ${textOf(figure(pureError.variance))}.`
    : msg`Adequacy cannot be tested, since the repeats are exactly equal.`;
}

function curvatureNote({ curvature, log, response }: Fit): Words | null {
  if (!curvature) return null;
  const { coefficient, standardError } = curvature;
  const cellOf = cellsLike(standardError || Math.abs(coefficient), 2);
  const [gap, error] = [Math.abs(coefficient), standardError].map((value) => textOf(cellOf(value)));
  const size = withUnit(standardError ? joined([gap, error], " ± ") : gap, log ? null : response.unit);
  return coefficient < 0
    ? msg`The centre runs lie ${size} below what the corners predict.`
    : msg`The centre runs lie ${size} above what the corners predict.`;
}

/** What the tests and the equation leave out, or round. */
export function coefficientsSection(fit: Fit): Section {
  const printed = equationFit(fit);
  const natural = powerLawConstants(printed) ? [] : finalModel(printed).natural;
  const unrounded = itemTable(msg`The equation in natural units, unrounded`, natural, [
    [msg`Term`, (term) => termText(printed, term)],
    [msg`Coefficient`, ({ coefficient }) => digitsCell(coefficient, 12)],
  ]);
  const variance = isOfCoefficients(fit) && anovaTable(fit);
  return sectionOf(msg`Variance and coefficients`, variance, coefficientTable(fit), unrounded);
}

function coefficientTable(fit: Fit): Block[] {
  const cellOf = coefficientCells(fit);
  const { terms, inestimable } = fit.full;
  const aliasesOf = (term: string): Words[] =>
    inestimable
      .filter((each) => String(each.with) === term)
      .map((each) => codedTermText(fit, each) || termWords(each.term));
  const hasAliases = terms.some(({ term }) => aliasesOf(term).length > 0);
  return itemTable(msg`The model that was tested, in coded units`, terms, [
    [msg`Term`, (term) => termText(fit, term)],
    [msg`Coded`, (term) => codedTermText(fit, term)],
    ["b", ({ coefficient }) => cellOf(coefficient)],
    [msg`Std. error`, ({ standardError }) => cellOf(standardError)],
    ["VIF", ({ vif }) => figure(vif, (vif ?? 0) < 1e4 ? 2 : undefined)],
    hasAliases && [msg`Aliased with`, ({ term }) => listed(aliasesOf(term), 4)],
  ]);
}
