import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { finalModel, inResponseUnits } from "../../../experiment/fit/prediction.ts";
import { capitalised } from "../../../quantities/wording.ts";
import type { Chart, Mark, Point } from "../../chart.ts";
import { axisLabel } from "../sections/cells.ts";
import { fittedSymbol } from "../sections/equations.ts";

/** The line on which a model's value equals the measured one. */
function parityLine(values: number[]): Mark {
  const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return { kind: "line", points: ends.map((end) => [end, end]), tone: "muted", dashed: true, thin: true };
}

export function residualCharts(fit: Fit): Chart[] {
  const { rows } = finalModel(fit);
  const zero: Mark = { kind: "rule", axis: "y", at: 0, tone: "muted" };
  const fittedHeading = fit.log ? fittedSymbol(fit) : axisLabel(fit.response);
  const residualAxis = { label: `Residual of ${fittedHeading}` };
  const parity = rows.map(({ fitted }, place): [number, number] => [
    inResponseUnits(fit, fitted),
    fit.rows[place].measured,
  ]);
  const studentised = rows.flatMap((row) => row.studentised ?? []).sort((first, second) => first - second);
  const scores = studentised.map((_, rank) => normalQuantile((rank + 0.625) / (studentised.length + 0.25), 0, 1));
  const numbers = fit.rows.map(({ label }) => Number(label));
  const order = numbers.every(Number.isFinite) ? numbers : fit.rows.map(({ index }) => index + 1);
  const inOrder = rows
    .map(({ residual }, place): Point => [order[place], residual])
    .sort(([first], [second]) => Number(first) - Number(second));
  return [
    {
      title: "Measured against predicted",
      x: { label: `Predicted ${axisLabel(fit.response)}` },
      y: { label: `Measured ${axisLabel(fit.response)}` },
      marks: [parityLine(parity.flat()), { kind: "dots", points: parity }],
    },
    {
      title: "Residuals against fitted values",
      x: { label: `Fitted ${fittedHeading}` },
      y: residualAxis,
      marks: [zero, { kind: "dots", points: rows.map(({ fitted, residual }) => [fitted, residual]) }],
    },
    {
      title: "Normal plot of the residuals",
      x: { label: "Normal score" },
      y: { label: "Studentised residual" },
      marks: [
        parityLine([0, ...scores]),
        { kind: "dots", points: studentised.map((value, rank) => [scores[rank], value]) },
      ],
    },
    {
      title: `Residuals in ${fit.rowNoun} order`,
      x: { label: capitalised(fit.rowNoun), ...(rows.length <= 12 && { ticks: order }) },
      y: residualAxis,
      marks: [zero, { kind: "line", points: inOrder, thin: true, tone: "muted" }, { kind: "dots", points: inOrder }],
    },
  ];
}
