import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { equationFit, finalModel } from "../../../experiment/fit/prediction.ts";
import { isInEquation, type Model } from "../../../experiment/model/model.ts";
import { significant } from "../../../quantities/numbers.ts";
import { withUnit } from "../../../quantities/wording.ts";
import { ALPHA, type FisherTest } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, tableBlocks, textOf } from "../../blocks.ts";
import { cellsLike, paragraphOf, pCell } from "./cells.ts";

/** The tests of the equation and of the scatter, each with what it means. One that fails has a warning too. */
export function checkBlocks(fit: Fit): Block[] {
  const { cochran, curvature, equation } = fit;
  const model = finalModel(equationFit(fit));
  const adequacy = (name: string, lackOfFit: Model["lackOfFit"]): Cell[][] =>
    fisherLines(
      name,
      lackOfFit?.test,
      "Adequate: it misses by no more than repeats differ",
      "Not adequate: it misses by more than repeats differ",
    );
  const lines = [
    ...adequacy("Adequacy (Fisher)", equation.lackOfFit),
    // With centre runs, this is the thesis's test.
    ...adequacy(
      fit.block ? "Adequacy within the blocks" : "Adequacy at the corners",
      model.terms.every(isInEquation) ? null : model.lackOfFit,
    ),
    ...fisherLines(
      "Curvature",
      curvature?.test,
      "Not significant",
      "Significant: the response bends between the levels",
    ),
    ...(cochran
      ? [
          [
            "Equal scatter (Cochran)",
            ...figures("G", cochran.g, cochran.critical),
            String(cochran.df),
            pCell(cochran.p),
            cochran.p < ALPHA ? "The repeats of one setting scatter more" : "The repeats scatter alike",
          ],
        ]
      : []),
    ...grubbsLines(fit),
  ];
  return [
    ...tableBlocks(
      "Tests of the equation and of the scatter",
      ["Test", "Value", "Critical", "df", "p", "Result"],
      lines,
    ),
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

function fisherLines(name: string, test: FisherTest | null | undefined, passed: string, failed: string): Cell[][] {
  if (!test) return [];
  const { f, critical, df, p } = test;
  return [
    [name, ...figures("F", f, critical), df.join(", "), pCell(p), p < ALPHA ? { text: failed, strong: true } : passed],
  ];
}

function grubbsLines({ grubbs }: Fit): Cell[][] {
  const [worst] = grubbs.toSorted(
    (a, b) => Number(b.flagged) - Number(a.flagged) || b.g / b.critical - a.g / a.critical,
  );
  if (!worst) return [];
  const { g, critical, count, flagged } = worst;
  const result = flagged
    ? { text: "A repeat lies far from the others", strong: true }
    : g > critical
      ? "None; G is high only as the other repeats are all but equal"
      : count === 3
        ? "None, though three repeats say little"
        : "None";
  return [["Outliers (Grubbs)", ...figures("G", g, critical), "", "", result]];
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
