import { meanBetween } from "../../cut/curve/bins.ts";
import { advancingS, type Cut } from "../../cut/model/cut.ts";
import type { PredictedCut } from "../../cut/operations/operation.ts";
import type { Refusal } from "../../quantities/notice.ts";
import type { Measure } from "../../quantities/quantity.ts";
import { labelWithUnit } from "../../quantities/wording.ts";
import { msg, type Words } from "../../wording/message.ts";
import { asBlocks, type Block, type Cell, figure, tableBlocks } from "../blocks.ts";
import { loadLabel } from "./charts.ts";
import { type Curve, plotChart } from "./plot-chart.ts";
import { figureLabel } from "./result-facts.ts";

const PREDICTED: Measure[] = ["steadyLevel", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "kc"];

const sides = (unit: string | null): Words[] =>
  [msg`Measured`, msg`Predicted`].map((side) => labelWithUnit(side, unit));

export function predictionBlocks(cut: Cut, prediction: PredictedCut | Refusal | null): Block[] {
  const { curve, unit, fromS: contactS } = cut;
  // An error against a clipped level would be unknown too.
  if (!prediction || !curve || cut.isClipped) return [];
  if (prediction.kind === "refused") return asBlocks(prediction.text);
  // The tool advances with the spindle's turns, so its halts are taken out of the measured time.
  const sinceS = (atS: number): number => advancingS(cut, contactS, atS);
  const halts = cut.leftOut.filter(({ kind }) => kind === "pause" || kind === "reversal");
  const bins = [...curve.timeS.keys()].filter(
    (bin) => !halts.some(({ fromS, toS }) => fromS <= curve.timeS[bin] && curve.timeS[bin] <= toS),
  );
  const measured = {
    timeS: bins.map((bin) => sinceS(curve.timeS[bin])),
    values: bins.map((bin) => curve.measured[bin]),
  };
  const predicted = prediction.curve;
  const byStage = cut.stages.slice(0, prediction.stageEndsS.length).map(({ stage, name, fromS, toS }): Cell[] => {
    const [startS, endS] = [prediction.stageEndsS[stage - 2] ?? 0, prediction.stageEndsS[stage - 1]];
    return [
      msg`${stage}. ${name}`,
      figure(sinceS(toS) - sinceS(fromS), 1),
      figure(endS - startS, 1),
      ...compared(meanBetween(measured, sinceS(fromS), sinceS(toS)), meanBetween(predicted, startS, endS), 2),
    ];
  });
  const curves: Curve[] = [
    { name: msg`Measured`, x: measured.timeS, y: measured.values, thin: true },
    { name: msg`Predicted`, x: predicted.timeS, y: predicted.values, tone: 1, dashed: true },
  ];
  const xLabel =
    halts.length > 0 ? msg`Time from first contact, without the halts, s` : msg`Time from first contact, s`;
  const levels = PREDICTED.flatMap((measure) => {
    const [seen, expected] = [cut[measure], prediction[measure]];
    return seen && expected ? [[figureLabel(cut, measure), ...compared(seen, expected, measure === "kc" ? 0 : 2)]] : [];
  });
  return asBlocks(
    prediction.warnings,
    prediction.basis,
    plotChart(msg`Measured and predicted`, { curves, xLabel, yLabel: loadLabel(unit) }),
    tableBlocks(
      msg`Levels. The error is the prediction less the measurement, as a share of the measurement.`,
      [msg`Quantity`, msg`Measured`, msg`Predicted`, msg`Error, %`],
      levels,
    ),
    tableBlocks(
      msg`Each stage's length and mean load`,
      [msg`Stage`, ...sides("s"), ...sides(unit), msg`Error, %`],
      byStage,
    ),
  );
}

function compared(measured: number, predicted: number, decimals: number): Cell[] {
  return [figure(measured, decimals), figure(predicted, decimals), figure(100 * (predicted / measured - 1), 1)];
}
