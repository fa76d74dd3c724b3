import type { Fit } from "../../../experiment/fit-result.ts";
import { isInEquation, type RowFit } from "../../../experiment/model.ts";
import { finalModel } from "../../../experiment/prediction.ts";
import { farRows, rowsText } from "../../../experiment/row-warnings.ts";
import { significant } from "../../../quantities/numbers.ts";
import { capitalised } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { type Block, figure, type Section } from "../../blocks.ts";
import { cellsLike, paragraphOf } from "./cells.ts";
import { fittedSymbol } from "./equations.ts";
import { boxCoxSentences } from "./verdicts.ts";

const MOST_LISTED_ROWS = 48;
const LARGEST_SHOWN = 20;

export function residualsSection(fit: Fit, charts: Block[]): Section {
  const model = finalModel(fit);
  const heading = "Residuals";
  if (model.totalSs === 0) return { heading, blocks: [] };
  if (model.residualSs === 0) {
    return {
      heading,
      blocks: [
        {
          kind: "paragraph",
          text: "The model passes through every measurement, so R² is 1 and there are no residuals to examine.",
        },
      ],
    };
  }
  const deviation = Math.sqrt(model.residual?.variance ?? 0);
  const cellOf = cellsLike(deviation, 3);
  const rows = model.rows.map((row, place) => ({ ...row, label: fit.rows[place].label }));
  const placesOf = (test: (row: RowFit) => boolean): number[] => [...rows.keys()].filter((place) => test(rows[place]));
  const pinned = placesOf(({ leverage }) => leverage === 1);
  const far = farRows(fit, ALPHA);
  const influential = placesOf(({ cook }) => (cook ?? 0) > 1);
  const sentences = [
    pinned.length > 0 &&
      `Predicted R² is undefined, since the other rows cannot predict ${rowsText(fit, pinned)}, where the leverage is 1.`,
    far.length > 0
      ? `The model misses ${rowsText(fit, far)} by far more than the others: check the measurement.`
      : "No residual is larger than chance would explain among this many rows.",
    influential.length > 0 &&
      `Cook's distance is above 1 for ${rowsText(fit, influential)}, on which the coefficients therefore lean heavily.`,
    ...boxCoxSentences(fit),
  ];
  const isLong = rows.length > MOST_LISTED_ROWS;
  const shown = isLong
    ? rows
        .toSorted((first, second) => Math.abs(second.studentised ?? 0) - Math.abs(first.studentised ?? 0))
        .slice(0, LARGEST_SHOWN)
    : rows;
  return {
    heading,
    blocks: [
      ...paragraphOf(
        (!model.terms.every(isInEquation) || fit.layout === "power") &&
          "These figures are of the model as it was fitted, with any curvature term, blocks and logarithms. The conclusion gives those of the printed equation.",
      ),
      {
        kind: "facts",
        facts: [
          { label: "R²", cell: figure(model.r2, 4) },
          { label: "Adjusted R²", cell: figure(model.adjustedR2, 4) },
          { label: "Predicted R²", cell: model.predictedR2 === null ? "undefined" : figure(model.predictedR2, 4) },
          {
            label: "Residual standard deviation",
            cell: { text: significant(deviation), value: deviation },
            unit: fit.log ? undefined : (fit.response.unit ?? undefined),
          },
        ],
      },
      { kind: "paragraph", text: sentences.filter(Boolean).join(" ") },
      ...charts,
      {
        kind: "table",
        caption: `${isLong ? `The ${LARGEST_SHOWN} largest residuals` : "Residuals"} of ${fittedSymbol(fit)}${model.terms.some(({ kind }) => kind === "curvature") ? "; the centre runs' fitted value includes the curvature" : ""}`,
        columns: [
          capitalised(fit.rowNoun),
          "Measured",
          "Fitted",
          "Residual",
          "Studentised",
          "Leverage",
          "Cook's distance",
        ],
        rows: shown.map(({ label, fitted, residual, studentised, leverage, cook }) => [
          label,
          cellOf(fitted + residual),
          cellOf(fitted),
          cellOf(residual),
          figure(studentised, 2),
          figure(leverage, 3),
          figure(cook, 3),
        ]),
      },
    ],
  };
}
