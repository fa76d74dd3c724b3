import { sum } from "simple-statistics";
import { anovaOf, type Source } from "../../../experiment/anova.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { codedLevels } from "../../../experiment/layout.ts";
import type { Model } from "../../../experiment/model.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed } from "../../../quantities/wording.ts";
import { ALPHA, studentCritical } from "../../../statistics/distributions.ts";
import { type Block, type Cell, figure, type Section } from "../../blocks.ts";
import { anovaTable } from "./anova-table.ts";
import { paragraphOf, pCell } from "./cells.ts";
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
        ? [{ kind: "table", caption: `Tests at the significance level α = ${ALPHA}`, columns, rows } satisfies Block]
        : []),
      ...verdicts.map(({ name, sentence }): Block => ({ kind: "paragraph", text: `${name}. ${sentence}` })),
      { kind: "facts", facts: errorFacts(fit) },
      ...(fit.full.totalSs > 0 ? anovaBlocks(fit) : []),
      ...(fit.layout === "power"
        ? []
        : [coefficientTable(fit, fit.full, fit.reduced ? "Coefficients of the full model" : "Coefficients")]),
      ...(fit.reduced && fit.reduced.terms.length < fit.full.terms.length
        ? [coefficientTable(fit, fit.reduced, "Coefficients of the reduced model")]
        : []),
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
      each.with.length === 1 && each.with[0] === term ? [codedTermText(fit, each) || each.term] : [],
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
        codedTermText(fit, term),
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

function anovaBlocks(fit: Fit): Block[] {
  const { full, reduced, anova, factors, levels } = fit;
  const table = (model: Model, sources: Source[], name: string): Block =>
    anovaTable(
      fit,
      model,
      sources,
      `Analysis of variance of ${name}; Type III sums of squares, each adjusted for all others`,
    );
  const told = sum(anova.map(({ ss }) => ss)) + full.residualSs;
  const isUneven = !fit.block && !fit.curvature && Math.abs(told / full.totalSs - 1) > 0.001;
  return [
    table(full, anova, reduced ? "the full model" : "the model"),
    ...paragraphOf(
      isUneven && "The shares do not add up to 100%, since the rows do not vary the factors quite independently.",
    ),
    ...(reduced && fit.layout === "factorial" && reduced.terms.length < full.terms.length
      ? [table(reduced, anovaOf(reduced, factors, codedLevels(factors, levels)), "the reduced model")]
      : []),
  ];
}
