import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { finalModel } from "../../../experiment/fit/prediction.ts";
import { significant } from "../../../quantities/numbers.ts";
import { capitalised } from "../../../quantities/wording.ts";
import { chartBlocks, figure, type Section, tableBlocks } from "../../blocks.ts";
import type { Chart } from "../../chart.ts";
import { cellsLike, paragraphOf } from "./cells.ts";
import { fittedSymbol } from "./equations.ts";

const MOST_LISTED_ROWS = 48;

/** A row that the model misses by far has a warning in the conclusion. */
export function residualsSection(fit: Fit, charts: Chart[]): Section {
  const model = finalModel(fit);
  const heading = "Residuals";
  if (model.residualSs === 0) return { heading, blocks: [] };
  const deviation = Math.sqrt(model.residualSs / model.residualDf);
  const cellOf = cellsLike(deviation, 2);
  const rows = model.rows.map((row, place) => ({ ...row, label: fit.rows[place].label }));
  const isLong = rows.length > MOST_LISTED_ROWS;
  if (isLong) rows.sort((first, second) => Math.abs(second.studentised ?? 0) - Math.abs(first.studentised ?? 0));
  return {
    heading,
    blocks: [
      ...paragraphOf(
        "These are of the equation as it was fitted, with any curvature, blocks, drift and logarithm.",
        boxCoxSentence(fit),
      ),
      {
        kind: "facts",
        facts: [
          { label: "R²", cell: figure(model.r2, 3) },
          { label: "Adjusted R²", cell: figure(model.adjustedR2, 3) },
          {
            label: "Predicted R²",
            cell: model.predictedR2 === null ? "undefined, as a leverage is 1" : figure(model.predictedR2, 3),
          },
          {
            label: "Residual standard deviation",
            cell: cellOf(deviation),
            unit: fit.log ? undefined : (fit.response.unit ?? undefined),
          },
        ],
      },
      ...chartBlocks(charts),
      ...tableBlocks(
        isLong
          ? `The ${MOST_LISTED_ROWS} largest residuals of ${fittedSymbol(fit)}`
          : `Residuals of ${fittedSymbol(fit)}`,
        [capitalised(fit.rowNoun), "Fitted", "Residual", "Studentised", "Leverage", "Cook's distance"],
        rows
          .slice(0, MOST_LISTED_ROWS)
          .map(({ label, fitted, residual, studentised, leverage, cook }) => [
            label,
            cellOf(fitted),
            cellOf(residual),
            ...[studentised, leverage, cook].map((value) => figure(value, 2)),
          ]),
      ),
    ],
  };
}

function boxCoxSentence({ boxCox, log }: Fit): string | null {
  if (!boxCox) return null;
  const [suits, otherSuits] = log ? [boxCox.logSuits, boxCox.plainSuits] : [boxCox.plainSuits, boxCox.logSuits];
  const lambda = significant(boxCox.lambda, 2);
  if (suits) return `By Box and Cox (λ = ${lambda}), no power of the response would fit significantly better.`;
  if (!otherSuits)
    return `By Box and Cox (λ = ${lambda}), neither the plain values nor their logarithm suit the model, so it may lack a term.`;
  return log
    ? `By Box and Cox (λ = ${lambda}), the plain values would fit better than the logarithm.`
    : `By Box and Cox (λ = ${lambda}), the logarithm would fit better than the plain values.`;
}
