import { sum } from "simple-statistics";
import type { Source } from "../../../experiment/anova.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import type { Model } from "../../../experiment/model.ts";
import { fisherTest } from "../../../statistics/distributions.ts";
import type { Variance } from "../../../statistics/replicates.ts";
import { type Block, type Cell, figure, textOf } from "../../blocks.ts";
import { cellsLike, pCell } from "./cells.ts";
import { sourceText } from "./equations.ts";

export function anovaTable(fit: Fit, model: Model, sources: Source[], caption: string): Block {
  const { terms, residual, residualSs, residualDf, totalSs, lackOfFit } = model;
  const cellOf = cellsLike(totalSs, totalSs >= 1e5 ? 8 : 6);
  const line = (source: string, ss: number, df: number, error: Variance | null = null): Cell[] => {
    const test = fisherTest(ss, df, error);
    return [
      source,
      figure(df, 0),
      cellOf(ss),
      cellOf(ss / df),
      figure(test?.f, (test?.f ?? 0) < 1e6 ? 2 : undefined),
      pCell(test?.p),
      figure((100 * ss) / totalSs, 2),
    ].map((cell) => (textOf(cell) === "–" ? "" : cell));
  };
  const blocks = terms.filter(({ kind }) => kind === "block").map(({ sequentialSs }) => sequentialSs);
  return {
    kind: "table",
    caption,
    columns: ["Source", "df", "Sum of squares", "Mean square", "F", "p", "Share, %"],
    rows: [
      ...(blocks.length > 0 ? [line("Blocks, taken first", sum(blocks), blocks.length, residual)] : []),
      ...sources.map((source) => line(sourceText(fit, source), source.ss, source.df, residual)),
      ...terms
        .filter(({ kind }) => kind === "curvature")
        .map(({ adjustedSs }) => line("Curvature", adjustedSs, 1, residual)),
      line("Residual", residualSs, residualDf),
      ...(lackOfFit?.df && fit.pureError
        ? [
            line("– lack of fit", lackOfFit.ss, lackOfFit.df, fit.pureError),
            line("– pure error", fit.pureError.variance * fit.pureError.df, fit.pureError.df),
          ]
        : []),
      line("Total", totalSs, model.rows.length - 1).with(3, ""),
    ],
  };
}
