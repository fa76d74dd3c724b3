import { settingText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { bestSetting, finalModel, type Prediction } from "../../../experiment/prediction.ts";
import { listed } from "../../../quantities/wording.ts";
import type { Block, Section } from "../../blocks.ts";
import { axisLabel, paragraphOf, rangeText, responseCells } from "./cells.ts";

/** What a reader must know of a prediction. */
export function predictionDoubts(fit: Fit, { outside, fault, measured }: Prediction): string[] {
  const labels = fit.factors.filter(({ name }) => outside.includes(name)).map(({ label }) => label);
  const doubts = [
    labels.length > 0 && `Outside the tested range, where the equation may not hold: ${listed(labels)}.`,
    fault === "curve" &&
      !measured &&
      "The response is curved and the equation is not, so between the levels its value may be far off, and has no interval.",
    fault === "impossible" &&
      !measured &&
      "The equation gives zero or less here, which no measurement did, so it does not hold at this setting.",
    measured && "The equation does not hold at this setting, so the value is the mean of what was measured there.",
  ];
  return doubts.filter((doubt) => doubt !== false);
}

export function predictionsSection(fit: Fit, chosen?: Prediction): Section {
  const cases = [
    ["Chosen", chosen],
    ["Lowest", bestSetting(fit, "lowest")],
    ["Highest", bestSetting(fit, "highest")],
    ["On target", typeof fit.goal === "number" ? bestSetting(fit, fit.goal) : null],
  ] as const;
  const predictions = cases.flatMap(([name, prediction]) => (prediction ? [{ name, ...prediction }] : []));
  const cellOf = responseCells(fit);
  const blocks: Block[] = [
    {
      kind: "table",
      caption: "What the equation predicts",
      columns: ["Case", "Setting", axisLabel(fit.response), "Confidence interval", "Prediction interval"],
      rows: predictions.map(({ name, levels, value, confidence, prediction }) => [
        name,
        settingText(fit.factors, levels) || "any",
        cellOf(value),
        rangeText(fit, confidence),
        rangeText(fit, prediction),
      ]),
    },
    ...paragraphOf(
      finalModel(fit).residual
        ? "The confidence interval holds the true mean at that setting, and the prediction interval one new measurement, each with 95% probability."
        : "There are no intervals, since the model leaves no residual degrees of freedom.",
      fit.log && "The figures are carried back from the logarithm, so each value is a median.",
      ...predictions.flatMap((each) => predictionDoubts(fit, each).map((doubt) => `${each.name}: ${doubt}`)),
    ),
  ];
  return { heading: "Predictions", blocks: predictions.length > 0 ? blocks : [] };
}
