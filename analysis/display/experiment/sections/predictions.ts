import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { Prediction } from "../../../experiment/fit/prediction.ts";
import { settingText } from "../../../experiment/model/factor.ts";
import { listed } from "../../../quantities/wording.ts";
import { type Section, tableBlocks } from "../../blocks.ts";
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

export function predictionSection(fit: Fit, chosen: Prediction): Section {
  const { levels, value, confidence, prediction } = chosen;
  return {
    heading: "Prediction",
    blocks: [
      ...tableBlocks(
        "At the chosen setting",
        ["Setting", axisLabel(fit.response), "The mean there, 95%", "One new measurement, 95%"],
        [
          [
            settingText(fit.factors, levels) || "any",
            responseCells(fit)(value),
            rangeText(fit, confidence),
            rangeText(fit, prediction),
          ],
        ],
      ),
      ...paragraphOf(...predictionDoubts(fit, chosen)),
    ],
  };
}
