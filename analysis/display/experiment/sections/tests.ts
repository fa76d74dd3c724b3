import type { Fit } from "../../../experiment/fit-result.ts";
import type { Model } from "../../../experiment/model.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { counted, significant } from "../../../quantities/numbers.ts";
import { listed } from "../../../quantities/wording.ts";
import { fisherTest, studentCritical } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, type Section, textOf } from "../../blocks.ts";
import { cellsLike, pCell } from "./cells.ts";
import { codedTermText, coefficientCells, termText } from "./equations.ts";
import { verdictsOf } from "./verdicts.ts";

export function testsSection(fit: Fit): Section {
  const verdicts = verdictsOf(fit);
  const rows = verdicts.flatMap(({ name, figures }): Cell[][] =>
    figures
      ? [
          [
            name,
            figures.symbol,
            figure(figures.value, figures.value < 0.01 ? undefined : 3),
            figure(figures.critical, figures.critical < 0.01 ? undefined : 3),
            figures.df,
            pCell(figures.p),
            { text: figures.outcome, strong: true },
          ],
        ]
      : [],
  );
  const columns = ["Test", "Statistic", "Value", "Critical", "df", "p", "Result"];
  return {
    heading: "Tests",
    blocks: [
      ...(rows.length > 0
        ? [{ kind: "table", caption: "Tests at the significance level α = 0.05", columns, rows } satisfies Block]
        : []),
      ...verdicts.map(({ name, sentence }): Block => ({ kind: "paragraph", text: `${name}. ${sentence}` })),
      { kind: "facts", facts: errorFacts(fit) },
      coefficientTable(fit, fit.full, fit.reduced ? "Coefficients of the full model" : "Coefficients"),
      ...(fit.reduced ? [coefficientTable(fit, fit.reduced, "Coefficients of the reduced model")] : []),
      ...(fit.full.totalSs > 0 ? [anovaTable(fit)] : []),
    ].filter((block) => block.kind !== "facts" || block.facts.length > 0) as Block[],
  };
}

function errorFacts(fit: Fit): Extract<Block, { kind: "facts" }>["facts"] {
  const { pureError, full, lenth } = fit;
  const { lackOfFit } = finalModel(fit);
  const fact = (
    label: string,
    value: number,
    digits: number,
    df?: number,
  ): { label: string; cell: Cell; unit?: string } => ({
    label,
    cell: { text: significant(value, digits), value },
    ...(df !== undefined && { unit: `on ${significant(df, 3)} df` }),
  });
  return [
    ...(pureError ? [fact("Pure error variance", pureError.variance, 6, pureError.df)] : []),
    ...(lackOfFit?.df ? [fact("Adequacy variance", lackOfFit.ss / lackOfFit.df, 6, lackOfFit.df)] : []),
    ...(full.residualSs > 0 ? [fact("Critical t", studentCritical(full.residualDf), 5, full.residualDf)] : []),
    ...(lenth
      ? [
          fact("Lenth's pseudo standard error", lenth.pseudoStandardError, 4, lenth.df),
          fact("Margin for one effect", lenth.margin, 4),
          fact("Margin for all at once", lenth.simultaneousMargin, 4),
        ]
      : []),
  ];
}

function coefficientTable(fit: Fit, model: Model, caption: string): Block {
  const cellOf = coefficientCells(fit);
  const isTested = model.residualSs > 0;
  const aliasesOf = (term: string): string[] =>
    fit.full.inestimable.flatMap((each) =>
      each.with.length === 1 && each.with[0] === term ? [codedTermText(each.powers) || each.term] : [],
    );
  const hasAliases = model.terms.some(({ term }) => aliasesOf(term).length > 0);
  const hasEffects = !isTested && fit.lenth !== null;
  return {
    kind: "table",
    caption: `${caption}, in coded units (* significant)`,
    columns: [
      "Term",
      "Coded",
      "b",
      ...(hasEffects ? ["Effect, 2b"] : []),
      ...(isTested ? ["Std. error", "t", "p"] : []),
      "VIF",
      ...(hasAliases ? ["Aliased with"] : []),
    ],
    rows: model.terms.map((term) => {
      const strong = term.significant && term.kind !== "intercept" && (isTested || hasEffects);
      return [
        { text: `${termText(fit, term)}${strong ? " *" : ""}`, strong },
        codedTermText(term.powers),
        cellOf(term.coefficient),
        ...(hasEffects ? [cellOf(term.kind === "effect" ? 2 * term.coefficient : null)] : []),
        ...(isTested
          ? [cellOf(term.standardError), figure(term.t, Math.abs(term.t ?? 0) < 1e6 ? 3 : undefined), pCell(term.p)]
          : []),
        figure(term.vif, (term.vif ?? 0) < 1e4 ? 2 : undefined),
        ...(hasAliases ? [listed(aliasesOf(term.term), 4)] : []),
      ];
    }),
  };
}

function anovaTable(fit: Fit): Block {
  const model = finalModel(fit);
  const { terms, residual, residualSs, totalSs, lackOfFit } = model;
  const cellOf = cellsLike(totalSs, totalSs >= 1e5 ? 8 : 6);
  const line = (source: string, ss: number, df: number, error: Fit["pureError"] = null): Cell[] => {
    const test = fisherTest(ss, df, error);
    return [
      source,
      figure(df, 0),
      cellOf(ss),
      cellOf(source === "Total" ? null : ss / df),
      figure(test?.f, (test?.f ?? 0) < 1e6 ? 2 : undefined),
      pCell(test?.p),
    ].map((cell) => (textOf(cell) === "–" ? "" : cell));
  };
  const blocks = terms.filter(({ kind }) => kind === "block");
  return {
    kind: "table",
    caption: `Analysis of variance of the ${fit.reduced ? "reduced " : ""}model; each term is adjusted for the others`,
    columns: ["Source", "df", "Sum of squares", "Mean square", "F", "p"],
    rows: [
      ...(terms.length > 1
        ? [
            line(
              `Model, ${counted(terms.length - 1, "term")}`,
              Math.max(0, totalSs - residualSs),
              terms.length - 1,
              residual,
            ),
          ]
        : []),
      ...(blocks.length > 0
        ? [
            line(
              "– blocks, taken first",
              blocks.reduce((sum, { sequentialSs }) => sum + sequentialSs, 0),
              blocks.length,
              residual,
            ),
          ]
        : []),
      ...terms
        .filter(({ kind }) => kind === "effect" || kind === "curvature")
        .map((term) => line(`– ${termText(fit, term)}`, term.adjustedSs, 1, residual)),
      line("Residual", residualSs, model.residualDf),
      ...(lackOfFit?.df && fit.pureError
        ? [
            line("– lack of fit", lackOfFit.ss, lackOfFit.df, fit.pureError),
            line("– pure error", fit.pureError.variance * fit.pureError.df, fit.pureError.df),
          ]
        : []),
      line("Total", totalSs, fit.rows.length - 1),
    ],
  };
}
