import { settingText } from "../../../experiment/factor.ts";
import type { Goal } from "../../../experiment/fit-options.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import {
  bestSetting,
  finalModel,
  missesCurve,
  type Prediction,
  rowsAt,
  usesFactor,
} from "../../../experiment/prediction.ts";
import { fixed } from "../../../quantities/numbers.ts";
import { listed } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { type Section, warningBlocks } from "../../blocks.ts";
import { paragraphOf, rangeText, responseText, shareText } from "./cells.ts";
import { legendSentences, naturalEquationBlock, signSentences } from "./equations.ts";
import { findings } from "./findings.ts";
import { torqueRatioSentence } from "./levels.ts";
import { adequacyVerdict, curvatureVerdict } from "./verdicts.ts";

/** One value for each level of one category. An equation would only repeat them, and nothing can be tested. */
export const isListing = ({ factors, full }: Fit): boolean =>
  factors.length === 1 && factors[0].scale === "category" && full.residualDf === 0;

export function conclusionSection(fit: Fit): Section {
  const blocks =
    fit.full.totalSs === 0
      ? [...paragraphOf(`${fit.response.label} does not vary.`), naturalEquationBlock(fit)]
      : isListing(fit)
        ? findings(fit).flatMap((sentences) => paragraphOf(...sentences))
        : [
            ...findings(fit).flatMap((sentences) => paragraphOf(...sentences)),
            ...paragraphOf(fit.layout === "power" ? "The fitted power law:" : "The fitted equation:"),
            naturalEquationBlock(fit),
            ...paragraphOf(...legendSentences(fit), ...signSentences(fit)),
            ...paragraphOf(...fitSentences(fit), curvatureVerdict(fit)?.sentence),
            ...paragraphOf(...bestSentences(fit)),
          ];
  return {
    heading: "Conclusion",
    blocks: [...blocks, ...paragraphOf(torqueRatioSentence(fit)), ...warningBlocks(fit.warnings)],
  };
}

/** How the printed equation meets the rows. */
function fitSentences(fit: Fit): string[] {
  const model = finalModel(fit);
  const r2 = fit.equation.r2 ?? 0;
  const count = `${fit.rows.length} ${fit.rowNoun}s`;
  if (model.residualDf === 0 && r2 === 1) {
    return [
      `The equation has a coefficient for each of the ${count}, so it passes through them all, and its R² of 1 proves nothing.`,
    ];
  }
  if (model.natural.length === 1 && !fit.block && !fit.curvature) {
    return [`It has no factor, so it is only the mean of the ${count}, and explains none of their variation (R² = 0).`];
  }
  return [
    r2 > 0
      ? `The equation explains ${shareText(r2)} of the variation in ${count} (R² = ${fixed(r2, 5)}).`
      : `The equation explains none of the variation in ${count} (R² = ${fixed(r2, 5)}).`,
    ...(fit.block && model.r2 !== null
      ? [
          `It is the average of the blocks; with a level of its own for each block, the fit reaches an R² of ${fixed(model.r2, 5)}.`,
        ]
      : []),
    adequacyVerdict(fit).sentence,
  ];
}

function bestSentences(fit: Fit): string[] {
  const goals: Goal[] = fit.goal === null ? ["lowest", "highest"] : [fit.goal];
  const sentences = goals.flatMap((goal) => {
    const best = bestSetting(fit, goal);
    return best ? [placeSentence(fit, goal, best), ...valueSentences(fit, best)] : [];
  });
  if (typeof fit.goal === "number" && sentences.length > 0) sentences.push("Other settings may come as near.");
  const open = fit.factors.filter((_, index) => !usesFactor(finalModel(fit), index)).map(({ label }) => label);
  if (sentences.length === 0 || open.length === 0) return sentences;
  return [...sentences, `The equation has no term for ${listed(open, 8)}, so it cannot say which level is best there.`];
}

function placeSentence(fit: Fit, goal: Goal, { levels }: Prediction): string {
  const [label, setting] = [fit.response.label, settingText(fit.factors, levels)];
  if (goal === "lowest") return `Within what was tested, ${label} is lowest at ${setting}.`;
  if (goal === "highest") return `Within what was tested, ${label} is highest at ${setting}.`;
  return `Within what was tested, ${label} is nearest to its target of ${responseText(fit, goal)} at ${setting}.`;
}

function valueSentences(fit: Fit, { levels, value, confidence, measured }: Prediction): string[] {
  const figures =
    confidence && finalModel(fit).residualSs > 0
      ? `${responseText(fit, value)} (95% confidence: ${rangeText(fit, confidence)})`
      : responseText(fit, value);
  const isBeyond = fit.rows.every((row) => row.measured < value) || fit.rows.every((row) => row.measured > value);
  const isPoor = (finalModel(fit).r2 ?? 1) < 0.9 || (finalModel(fit).lackOfFit?.test?.p ?? 1) < ALPHA;
  if (measured) return [`The equation does not hold there; the measurements give ${figures}.`];
  return [
    `There the equation gives ${figures}.`,
    ...(isBeyond && isPoor
      ? ["No measurement went so far, and the equation meets the rows poorly, so doubt that figure."]
      : []),
    ...(fit.block ? ["That is the average of the blocks."] : []),
    ...(missesCurve(fit) ? ["Since the response is curved, a better setting may lie between the levels."] : []),
    ...(rowsAt(fit, levels).length === 0 ? ["That setting was not itself cut, so confirm it with a cut."] : []),
  ];
}
