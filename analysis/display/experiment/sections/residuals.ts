import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { extent } from "simple-statistics";
import { type Fit, finalModel, inResponseUnits } from "../../../experiment/fit/fit-result.ts";
import { significant, unitText } from "../../../quantities/wording.ts";
import { joined, msg, type Words } from "../../../wording/message.ts";
import { figure, itemTable, type Section, sectionOf } from "../../blocks.ts";
import type { Chart, Mark, Point } from "../../chart.ts";
import { axisLabel, cellsLike, rowHeading } from "./cells.ts";
import { fittedSymbol } from "./equations.ts";

const MOST_LISTED_ROWS = 48;

/** A row that the model misses by far has a warning in the conclusion. */
export function residualsSection(fit: Fit): Section {
  const model = finalModel(fit);
  const heading = msg`Residuals`;
  if (model.residualSs === 0) return { heading, blocks: [] };
  const deviation = Math.sqrt(model.residualSs / model.residualDf);
  const cellOf = cellsLike(deviation, 2);
  const rows = model.rows.map((row, place) => ({ ...row, label: fit.rows[place].label }));
  const isLong = rows.length > MOST_LISTED_ROWS;
  if (isLong) rows.sort((first, second) => Math.abs(second.studentised ?? 0) - Math.abs(first.studentised ?? 0));
  const symbol = fittedSymbol(fit);
  const caption = isLong ? msg`The ${MOST_LISTED_ROWS} largest residuals of ${symbol}` : msg`Residuals of ${symbol}`;
  const unit = !fit.log && fit.response.unit ? unitText(fit.response.unit) : undefined;
  const predicted = model.predictedR2 === null ? msg`undefined, as a leverage is 1` : figure(model.predictedR2, 3);
  return sectionOf(
    heading,
    joined([
      msg`These are of the equation as it was fitted, with any curvature, blocks, drift and logarithm.`,
      boxCoxSentence(fit),
    ]),
    { label: "R²", cell: figure(model.r2, 3) },
    { label: msg`Adjusted R²`, cell: figure(model.adjustedR2, 3) },
    { label: msg`Predicted R²`, cell: predicted },
    { label: msg`Residual standard deviation`, cell: cellOf(deviation), unit },
    residualCharts(fit),
    itemTable(caption, rows.slice(0, MOST_LISTED_ROWS), [
      [rowHeading(fit), ({ label }) => label],
      [msg`Fitted`, ({ fitted }) => cellOf(fitted)],
      [msg`Residual`, ({ residual }) => cellOf(residual)],
      [msg`Studentised`, ({ studentised }) => figure(studentised, 2)],
      [msg`Leverage`, ({ leverage }) => figure(leverage, 2)],
      [msg`Cook's distance`, ({ cook }) => figure(cook, 2)],
    ]),
  );
}

function boxCoxSentence({ boxCox, log }: Fit): Words | null {
  if (!boxCox) return null;
  const [suits, otherSuits] = log ? [boxCox.logSuits, boxCox.plainSuits] : [boxCox.plainSuits, boxCox.logSuits];
  const lambda = significant(boxCox.lambda, 2);
  if (suits) return msg`By Box and Cox (λ = ${lambda}), no power of the response would fit significantly better.`;
  if (!otherSuits)
    return msg`By Box and Cox (λ = ${lambda}), neither the plain values nor their logarithm suit the model, so it may lack a term.`;
  return log
    ? msg`By Box and Cox (λ = ${lambda}), the plain values would fit better than the logarithm.`
    : msg`By Box and Cox (λ = ${lambda}), the logarithm would fit better than the plain values.`;
}

/** The line on which a model's value equals the measured one. */
function parityLine(values: number[]): Mark {
  return { kind: "line", points: extent(values).map((end) => [end, end]), tone: "muted", dashed: true, thin: true };
}

function residualCharts(fit: Fit): Chart[] {
  const { rows } = finalModel(fit);
  const zero: Mark = { kind: "rule", axis: "y", at: 0, tone: "muted" };
  const fittedHeading = fit.log ? fittedSymbol(fit) : axisLabel(fit.response);
  const residualAxis = { label: msg`Residual of ${fittedHeading}` };
  const parity = rows.map(({ fitted }, at): [number, number] => [inResponseUnits(fit, fitted), fit.rows[at].measured]);
  const studentised = rows.flatMap((row) => row.studentised ?? []).sort((first, second) => first - second);
  const scores = studentised.map((_, rank) => normalQuantile((rank + 0.625) / (studentised.length + 0.25), 0, 1));
  const numbers = fit.rows.map(({ label }) => Number(label));
  const order = numbers.every(Number.isFinite) ? numbers : fit.rows.map(({ index }) => index + 1);
  const inOrder = rows
    .map(({ residual }, place): Point => [order[place], residual])
    .sort(([first], [second]) => Number(first) - Number(second));
  return [
    {
      title: msg`Measured against predicted`,
      x: { label: msg`Predicted ${axisLabel(fit.response)}` },
      y: { label: msg`Measured ${axisLabel(fit.response)}` },
      marks: [parityLine(parity.flat()), { kind: "dots", points: parity }],
    },
    {
      title: msg`Residuals against fitted values`,
      x: { label: msg`Fitted ${fittedHeading}` },
      y: residualAxis,
      marks: [zero, { kind: "dots", points: rows.map(({ fitted, residual }) => [fitted, residual]) }],
    },
    {
      title: msg`Normal plot of the residuals`,
      x: { label: msg`Normal score` },
      y: { label: msg`Studentised residual` },
      marks: [
        parityLine([0, ...scores]),
        { kind: "dots", points: studentised.map((value, rank) => [scores[rank], value]) },
      ],
    },
    {
      title: fit.rowNoun === "run" ? msg`Residuals in run order` : msg`Residuals in row order`,
      x: { label: rowHeading(fit), ...(rows.length <= 12 && { ticks: order }) },
      y: residualAxis,
      marks: [zero, { kind: "line", points: inOrder, thin: true, tone: "muted" }, { kind: "dots", points: inOrder }],
    },
  ];
}
