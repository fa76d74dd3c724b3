import { sum } from "simple-statistics";
import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { powerLaw } from "../../../experiment/fit/power-law.ts";
import { equationFit, finalModel } from "../../../experiment/fit/prediction.ts";
import type { Source } from "../../../experiment/model/anova.ts";
import { isInEquation, type Model, type Term } from "../../../experiment/model/model.ts";
import { factorsIn } from "../../../experiment/model/terms.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, withUnit } from "../../../quantities/wording.ts";
import { ALPHA, type FisherTest, studentCritical } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, type Section, tableBlocks, textOf } from "../../blocks.ts";
import { cellsLike, paragraphOf, pCell } from "./cells.ts";
import { codedTermText, coefficientCells, sourceText, termText } from "./equations.ts";

/** Past this, Student's table leaves the interactions that are not significant to the appendix. */
const MOST_EFFECTS = 15;

/** Each effect is one coefficient, which Student's t or Lenth's margin can judge. */
export const isOfCoefficients = ({ anova, full, lenth, against }: Fit): boolean =>
  anova.every(({ df }) => df === 1) && (full.residualSs > 0 || lenth !== null) && !against;

export const termOf = ({ full }: Fit, source: Source): Term =>
  full.terms.filter(({ powers }) => String(factorsIn(powers)) === String(source.factors))[0];

/** Every verdict here is that of `fit.anova`. */
export function testsSection(fit: Fit): Section {
  const effects = isOfCoefficients(fit)
    ? studentTable(fit)
    : [anovaTable(fit, fit.full, fit.anova, "Analysis of variance")];
  return { heading: "Tests", blocks: [...effects, ...(fit.against ? [] : checkBlocks(fit))] };
}

function studentTable(fit: Fit): Block[] {
  const { anova, lenth, full } = fit;
  const cellOf = coefficientCells(fit);
  const df = full.residual?.df ?? 0;
  const shown = anova.filter(
    (source) => anova.length <= MOST_EFFECTS || source.significant || source.factors.length === 1,
  );
  const caption = lenth
    ? `Lenth's test of the coded coefficients: an effect is significant above ${significant(lenth.margin, 3)}`
    : `Student's test of the coded coefficients: the critical t is ${significant(studentCritical(df), 3)} on ${significant(df, 3)} df, at α = ${ALPHA}`;
  const lines = shown.map((source): Cell[] => {
    const term = termOf(fit, source);
    const t = source.test && Math.sign(term.coefficient) * Math.sqrt(source.test.f);
    return [
      sourceText(fit, source),
      codedTermText(fit, term),
      cellOf(term.coefficient),
      ...(lenth
        ? [cellOf(2 * term.coefficient)]
        : [cellOf(term.standardError), figure(t, Math.abs(t ?? 0) < 1e6 ? 2 : undefined), pCell(source.test?.p)]),
      verdictCell(source),
    ];
  });
  const columns = ["Effect", "Coded", "b", ...(lenth ? ["Effect, 2b"] : ["Std. error", "t", "p"]), "Result"];
  if (shown.length < anova.length) {
    const blanks = columns.slice(2).map(() => "");
    lines.push([`${anova.length - shown.length} other interactions`, ...blanks, verdictCell({ significant: false })]);
  }
  return tableBlocks(caption, columns, lines);
}

export const verdictCell = ({ significant }: Pick<Source, "significant">): Cell =>
  significant ? { text: "Significant", strong: true } : "Not significant";

/** Only the sources are tested here. Blocks, drift and curvature have what they explain, so that the rest adds up. */
export function anovaTable(fit: Fit, model: Model, sources: Source[], title: string): Block {
  const { terms, residualSs, residualDf, totalSs } = model;
  const cellOf = cellsLike(totalSs, 5);
  const isTested = sources.some(({ test }) => test);
  const line = (name: string, ss: number, df: number, source?: Source): Cell[] => [
    name,
    figure(df, 0),
    cellOf(ss),
    figure(100 * (source?.share ?? ss / totalSs), 1),
    ...(!isTested
      ? []
      : source?.test
        ? [{ text: significant(source.test.f, 3), value: source.test.f }, pCell(source.test.p), verdictCell(source)]
        : ["", "", ""]),
  ];
  const others = Object.entries({ block: "Blocks", drift: "Drift", curvature: "Curvature" }).flatMap(([kind, name]) => {
    const squares = terms
      .filter((term) => term.kind === kind)
      .map((term) => (kind === "block" ? term.sequentialSs : term.adjustedSs));
    return squares.length > 0 ? [line(name, sum(squares), squares.length)] : [];
  });
  return {
    kind: "table",
    caption: `${title}, by Type III sums of squares`,
    columns: ["Source", "df", "Sum of squares", "Share, %", ...(isTested ? ["F", "p", "Result"] : [])],
    rows: [
      ...sources.map((source) => line(sourceText(fit, source), source.ss, source.df, source)),
      ...others,
      line("Residual", residualSs, residualDf),
      line("Total", totalSs, model.rows.length - 1),
    ],
  };
}

const ADEQUACY = [
  "Adequate: it misses by no more than repeats differ",
  "Not adequate: it misses by more than repeats differ",
];

/** The tests of the equation and of the scatter, each with what it means. One that fails has a warning too. */
function checkBlocks(fit: Fit): Block[] {
  const { cochran, curvature, equation } = fit;
  const model = finalModel(equationFit(fit));
  // With centre runs, this is the thesis's test.
  const within = model.terms.every(isInEquation) ? null : model.lackOfFit?.test;
  const lines = [
    fisherLine("Adequacy (Fisher)", equation.lackOfFit?.test, ADEQUACY),
    fisherLine(fit.block ? "Adequacy within the blocks" : "Adequacy at the corners", within, ADEQUACY),
    fisherLine("Curvature", curvature?.test, ["Not significant", "Significant: the response bends between the levels"]),
    cochran && [
      "Equal scatter (Cochran)",
      ...figures("G", cochran.g, cochran.critical),
      String(cochran.df),
      pCell(cochran.p),
      cochran.p < ALPHA ? "The repeats of one setting scatter more" : "The repeats scatter alike",
    ],
    grubbsLine(fit),
  ].filter((line) => line !== null);
  const columns = ["Test", "Value", "Critical", "df", "p", "Result"];
  return [
    ...tableBlocks("Tests of the equation and of the scatter", columns, lines),
    ...paragraphOf(adequacyNote(equationFit(fit)), curvatureNote(fit)),
  ];
}

function figures(symbol: "F" | "G", value: number, critical: number): Cell[] {
  const digits = symbol === "F" ? 3 : 4;
  return [
    { text: `${symbol} = ${significant(value, digits)}`, value },
    { text: significant(critical, digits), value: critical },
  ];
}

function fisherLine(name: string, test: FisherTest | null | undefined, [passed, failed]: string[]): Cell[] | null {
  if (!test) return null;
  const result = test.p < ALPHA ? { text: failed, strong: true } : passed;
  return [name, ...figures("F", test.f, test.critical), test.df.join(", "), pCell(test.p), result];
}

function grubbsLine({ grubbs }: Fit): Cell[] | null {
  const [worst] = grubbs.toSorted(
    (a, b) => Number(b.flagged) - Number(a.flagged) || b.g / b.critical - a.g / a.critical,
  );
  if (!worst) return null;
  const { g, critical, count, flagged } = worst;
  const result = flagged
    ? { text: "A repeat lies far from the others", strong: true }
    : g > critical
      ? "None; G is high only as the other repeats are all but equal"
      : count === 3
        ? "None, though three repeats say little"
        : "None";
  return ["Outliers (Grubbs)", ...figures("G", g, critical), "", "", result];
}

function adequacyNote({ equation: { lackOfFit }, pureError }: Fit): string {
  if (!lackOfFit || !pureError) return "Adequacy cannot be tested without repeats of a setting.";
  if (lackOfFit.df === 0)
    return "Adequacy cannot be tested, since the equation passes through the mean of every setting.";
  return lackOfFit.test
    ? `Fisher's test divides the lack of fit by the variance of the repeats, ${textOf(figure(pureError.variance))}.`
    : "Adequacy cannot be tested, since the repeats are exactly equal.";
}

function curvatureNote({ curvature, log, response }: Fit): string | null {
  if (!curvature) return null;
  const { coefficient, standardError } = curvature;
  const cellOf = cellsLike(standardError || Math.abs(coefficient), 2);
  const figures = [Math.abs(coefficient), ...(standardError ? [standardError] : [])].map((value) =>
    textOf(cellOf(value)),
  );
  const size = withUnit(figures.join(" ± "), log ? null : response.unit);
  return coefficient < 0
    ? `The centre runs lie ${size} below what the corners predict.`
    : `The centre runs lie ${size} above what the corners predict.`;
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
