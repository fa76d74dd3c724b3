import { sum } from "simple-statistics";
import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { Source } from "../../../experiment/model/anova.ts";
import type { Model } from "../../../experiment/model/model.ts";
import { significant } from "../../../quantities/numbers.ts";
import { type Block, type Cell, figure } from "../../blocks.ts";
import { cellsLike, pCell } from "./cells.ts";
import { sourceText } from "./equations.ts";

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
