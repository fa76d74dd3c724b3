import { meanBetween } from "../../cut/curve/bins.ts";
import type { Cut } from "../../cut/threading/cut.ts";
import { predictionFor } from "../../cut/threading/predicted-cut.ts";
import type { Material } from "../../die/materials.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { type Block, type Cell, figure, warningBlocks } from "../blocks.ts";
import { pointsOf } from "../chart.ts";

/** Empty unless the conditions give the die, its speed and a material of the library. */
export function predictionBlocks(cut: Cut, conditions: Conditions, materials?: Material[]): Block[] {
  const prediction = cut.kc === null ? null : predictionFor(cut, conditions, materials);
  if (prediction === null) return [];
  const contactS = cut.stages[0].fromS;
  const measured = { timeS: cut.curve.timeS.map((atS) => atS - contactS), values: cut.curve.measuredNm };
  const predicted = { timeS: [...prediction.curve.timeS], values: [...prediction.curve.torqueNm] };

  const byStage = cut.stages.map(({ stage, name, fromS, toS }): Cell[] => {
    const [startS, endS] = [prediction.stageEndsS[stage - 2] ?? 0, prediction.stageEndsS[stage - 1]];
    return [
      `${stage}. ${name}`,
      figure(toS - fromS, 1),
      figure(endS - startS, 1),
      ...compared(meanBetween(measured, fromS - contactS, toS - contactS), meanBetween(predicted, startS, endS), 2),
    ];
  });
  return [
    ...warningBlocks(prediction.warnings),
    {
      kind: "chart",
      chart: {
        title: "Measured and predicted torque",
        x: { label: "Time from first contact, s" },
        y: { label: "Torque, N·m" },
        marks: [
          { kind: "line", name: "Measured", points: pointsOf(measured.timeS, measured.values), thin: true },
          {
            kind: "line",
            name: "Predicted",
            points: pointsOf(predicted.timeS, predicted.values),
            tone: 1,
            dashed: true,
          },
        ],
      },
    },
    {
      kind: "table",
      caption: "Levels. The error is the prediction less the measurement, as a share of the measurement.",
      columns: ["Quantity", "Measured", "Predicted", "Error, %"],
      rows: [
        ["M_cut, N·m", ...compared(cut.cuttingTorqueNm, prediction.cuttingTorqueNm, 2)],
        ["M_sizing, N·m", ...compared(cut.sizingTorqueNm, prediction.sizingTorqueNm, 2)],
        ["M_total, N·m", ...compared(cut.totalTorqueNm, prediction.totalTorqueNm, 2)],
        ["k_c, N/mm²", ...compared(cut.kc ?? 0, prediction.kc, 0)],
      ],
    },
    {
      kind: "table",
      caption: "Each stage's length and mean torque",
      columns: ["Stage", "Measured, s", "Predicted, s", "Measured, N·m", "Predicted, N·m", "Error, %"],
      rows: byStage,
    },
  ];
}

function compared(measured: number, predicted: number, decimals: number): Cell[] {
  return [figure(measured, decimals), figure(predicted, decimals), figure(100 * (predicted / measured - 1), 1)];
}
