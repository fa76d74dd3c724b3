import { meanBetween } from "../../cut/curve/bins.ts";
import { advancingS, type Cut } from "../../cut/threading/cut.ts";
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
  // The die advances with the spindle's turns, so its halts are taken out of the measured time.
  const sinceS = (atS: number): number => (atS < contactS ? atS - contactS : advancingS(cut, contactS, atS));
  const halts = cut.leftOut.filter(({ kind }) => kind === "pause" || kind === "reversal");
  const bins = [...cut.curve.timeS.keys()].filter(
    (bin) => !halts.some(({ fromS, toS }) => fromS <= cut.curve.timeS[bin] && cut.curve.timeS[bin] <= toS),
  );
  const measured = {
    timeS: bins.map((bin) => sinceS(cut.curve.timeS[bin])),
    values: bins.map((bin) => cut.curve.measuredNm[bin]),
  };
  const predicted = { timeS: [...prediction.curve.timeS], values: [...prediction.curve.torqueNm] };

  const byStage = cut.stages.map(({ stage, name, fromS, toS }): Cell[] => {
    const [startS, endS] = [prediction.stageEndsS[stage - 2] ?? 0, prediction.stageEndsS[stage - 1]];
    return [
      `${stage}. ${name}`,
      figure(sinceS(toS) - sinceS(fromS), 1),
      figure(endS - startS, 1),
      ...compared(meanBetween(measured, sinceS(fromS), sinceS(toS)), meanBetween(predicted, startS, endS), 2),
    ];
  });
  return [
    ...warningBlocks(prediction.warnings),
    {
      kind: "chart",
      chart: {
        title: "Measured and predicted torque",
        x: { label: `Time from first contact${halts.length > 0 ? ", without the halts" : ""}, s` },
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
