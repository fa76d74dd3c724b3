import { settingText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { bestSetting, finalModel, type Prediction, usesFactor } from "../../../experiment/prediction.ts";
import { measureKey } from "../../../quantities/quantity.ts";
import { listed, percentText, withUnit } from "../../../quantities/wording.ts";
import { type Block, type Cell, type Section, textOf, warningBlocks } from "../../blocks.ts";
import { axisLabel, responseCells } from "./cells.ts";
import { naturalEquationBlock, unitsText } from "./equations.ts";
import { findings } from "./findings.ts";
import { adequacyVerdict, curvatureVerdict } from "./verdicts.ts";

/** A cutting force or torque should be low. Of any other response, only the user knows which way is better. */
const wantsLow = ({ response }: Fit): boolean => measureKey(response.role) !== null;

export function conclusionSection(fit: Fit): Section {
  const { r2, totalSs } = finalModel(fit);
  const paragraph = (...sentences: (string | undefined)[]): Block => ({
    kind: "paragraph",
    text: sentences.filter(Boolean).join(" "),
  });
  if (totalSs === 0) {
    return {
      heading: "Conclusion",
      blocks: [
        paragraph(`${fit.response.label} does not vary.`),
        naturalEquationBlock(fit),
        ...warningBlocks(fit.warnings),
      ],
    };
  }
  return {
    heading: "Conclusion",
    blocks: [
      paragraph(...findings(fit)),
      paragraph(`The fitted equation${unitsText(fit)}:`),
      naturalEquationBlock(fit),
      paragraph(
        `The model explains ${percentText(r2 ?? 0)} of the variation in ${fit.rows.length} ${fit.rowNoun}s.`,
        adequacyVerdict(fit).sentence,
        curvatureVerdict(fit)?.sentence,
      ),
      ...bestSentences(fit).map((sentence) => paragraph(sentence)),
      ...warningBlocks(fit.warnings),
    ],
  };
}

function bestSentences(fit: Fit): string[] {
  const cellOf = responseCells(fit);
  const goals = wantsLow(fit) ? (["lowest"] as const) : (["lowest", "highest"] as const);
  const sentences = goals.flatMap((goal) => {
    const best = bestSetting(fit, goal);
    if (!best) return [];
    const interval =
      best.confidence && finalModel(fit).residualSs > 0
        ? ` (95% confidence: ${best.confidence.map((end) => textOf(cellOf(end))).join(" to ")})`
        : "";
    return `${goal} at ${settingText(fit.factors, best.levels)}, where the equation gives ${withUnit(textOf(cellOf(best.value)), fit.response.unit)}${interval}`;
  });
  if (sentences.length === 0) return [];
  const free = fit.factors.filter((_, index) => !usesFactor(finalModel(fit), index)).map(({ symbol }) => symbol);
  const rest = free.length > 0 ? ` The equation leaves ${listed(free, 8)} free to choose.` : "";
  return [`Within the tested levels, ${fit.response.label} is ${sentences.join(", and ")}.${rest}`];
}

/** A table of settings, each with the equation's value and its intervals. */
function predictionBlocks(fit: Fit, caption: string, predictions: [name: string, Prediction][]): Block[] {
  const cellOf = responseCells(fit);
  const rangeOf = (ends: [number, number] | null): Cell =>
    ends ? ends.map((end) => textOf(cellOf(end))).join(" to ") : "–";
  const outside = predictions.flatMap(([, prediction]) => prediction.outside);
  const notes = [
    finalModel(fit).residual
      ? "The confidence interval holds the true mean at that setting, and the prediction interval one new measurement, each with 95% probability."
      : "There are no intervals, since the model leaves no residual degrees of freedom.",
    fit.log ? "Both are carried back from the logarithm, so the value is a median." : "",
    outside.length > 0
      ? `${listed(outside)} ${outside.length === 1 ? "is" : "are"} outside the tested range, where the equation may not hold.`
      : "",
  ];
  return [
    {
      kind: "table",
      caption,
      columns: ["Case", "Setting", axisLabel(fit.response), "Confidence interval", "Prediction interval"],
      rows: predictions.map(([name, { levels, value, confidence, prediction }]) => [
        name,
        settingText(fit.factors, levels) || "any",
        cellOf(value),
        rangeOf(confidence),
        rangeOf(prediction),
      ]),
    },
    { kind: "paragraph", text: notes.filter(Boolean).join(" ") },
  ];
}

export function predictionsSection(fit: Fit, chosen?: Prediction): Section {
  const cases = [
    ["Chosen", chosen],
    ["Lowest", bestSetting(fit, "lowest")],
    ["Highest", bestSetting(fit, "highest")],
  ] as const;
  const predictions = cases.flatMap(([name, prediction]): [string, Prediction][] =>
    prediction ? [[name, prediction]] : [],
  );
  return {
    heading: "Predictions",
    blocks: predictions.length > 0 ? predictionBlocks(fit, "What the equation predicts", predictions) : [],
  };
}
