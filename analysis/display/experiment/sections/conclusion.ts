import { mean } from "simple-statistics";
import type { Fit } from "../../../experiment/fit/fit-result.ts";
import {
  bestSetting,
  equationFit,
  finalModel,
  missesCurve,
  type Prediction,
  rowsAt,
  shownModel,
  usesFactor,
} from "../../../experiment/fit/prediction.ts";
import type { Goal } from "../../../experiment/table/fit-options.ts";
import type { Notice } from "../../../quantities/notice.ts";
import { listed, pText } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { chartBlocks, type Section, warningBlocks } from "../../blocks.ts";
import type { Chart } from "../../chart.ts";
import { foundText, paragraphOf, rangeText, responseText, shareText } from "./cells.ts";
import { hasEquation, legendSentences, naturalEquationBlock } from "./equations.ts";
import { findings } from "./findings.ts";
import { torqueRatioSentence } from "./levels.ts";

/** One value for each level of one category, so nothing can be tested. */
export const isListing = ({ factors, full }: Fit): boolean =>
  factors.length === 1 && factors[0].scale === "category" && full.residualDf === 0;

/** All that a reader in a hurry needs, and all that they must not miss. */
export function conclusionSection(fit: Fit, chart: Chart | null = null): Section {
  const printed = equationFit(fit);
  const blocks = [
    ...findings(fit).flatMap((sentences) => paragraphOf(...sentences)),
    ...paragraphOf(...(isListing(fit) ? [] : bestSentences(printed)), torqueRatioSentence(fit)),
    ...(hasEquation(fit)
      ? [naturalEquationBlock(fit), ...paragraphOf(...legendSentences(printed), ...fitSentences(printed, fit.warnings))]
      : []),
    ...chartBlocks([chart]),
  ];
  if (finalModel(fit).natural.length === 1) {
    const middle = responseText(fit, mean(fit.rows.map(({ measured }) => measured)));
    blocks.splice(1, 0, ...paragraphOf(`The mean of the ${fit.rows.length} ${fit.rowNoun}s is ${middle}.`));
  }
  // A warning says so where the response does not vary.
  return { heading: "Conclusion", blocks: [...(fit.full.totalSs > 0 ? blocks : []), ...warningBlocks(fit.warnings)] };
}

/** How the printed equation meets the rows. */
function fitSentences(fit: Fit, warnings: Notice[]): string[] {
  const model = finalModel(fit);
  const r2 = Math.max(0, fit.equation.r2 ?? 0);
  const count = `${fit.rows.length} ${fit.rowNoun}s`;
  if (model.residualDf === 0 && r2 === 1) {
    return [`The equation has a coefficient for each of the ${count}, so that it meets them all proves nothing.`];
  }
  const p = fit.equation.lackOfFit?.test?.p;
  return [
    `The equation explains ${shareText(r2)} of the variation in ${count}.`,
    ...(fit.block ? ["It is the average of the blocks."] : []),
    ...(p === undefined || warnings.some(({ code }) => code === "not-adequate")
      ? []
      : [
          p < ALPHA
            ? `It is not adequate by Fisher's test (${pText(p)}).`
            : `It is adequate by Fisher's test (${pText(p)}).`,
        ]),
  ];
}

function bestSentences(fit: Fit): string[] {
  const goals: Goal[] = fit.goal === null ? ["lowest", "highest"] : [fit.goal];
  const sentences = goals.flatMap((goal) => {
    const best = bestSetting(fit, goal);
    return best ? [bestSentence(fit, goal, best), ...doubtsOfBest(fit, best)] : [];
  });
  const open = fit.factors.filter((_, index) => !usesFactor(shownModel(fit), index)).map(({ label }) => label);
  if (sentences.length === 0 || open.length === 0) return sentences;
  return [...sentences, `The best level of ${listed(open, 8)} is not settled.`];
}

function bestSentence(fit: Fit, goal: Goal, { levels, value, confidence }: Prediction): string {
  const [label, setting] = [fit.response.label, foundText(fit, levels)];
  const figures =
    confidence && finalModel(fit).residualSs > 0
      ? `${responseText(fit, value)} (95% confidence: ${rangeText(fit, confidence)})`
      : responseText(fit, value);
  if (goal === "lowest") return `Within what was tested, ${label} is lowest at ${setting}: ${figures}.`;
  if (fit.goal === null) return `${label} is highest at ${setting}: ${figures}.`;
  if (goal === "highest") return `Within what was tested, ${label} is highest at ${setting}: ${figures}.`;
  return `Within what was tested, ${label} is nearest to its target of ${responseText(fit, goal)} at ${setting}: ${figures}. Other settings may come as near.`;
}

function doubtsOfBest(fit: Fit, { levels, value, measured }: Prediction): string[] {
  const isBeyond = fit.rows.every((row) => row.measured < value) || fit.rows.every((row) => row.measured > value);
  const isPoor = (finalModel(fit).r2 ?? 1) < 0.9 || (finalModel(fit).lackOfFit?.test?.p ?? 1) < ALPHA;
  if (measured) return ["The equation does not hold there, so that value is as measured."];
  return [
    isBeyond && isPoor && "No measurement went so far, and the equation misses some, so doubt that figure.",
    missesCurve(fit) && "Since the response is curved, a better setting may lie between the levels.",
    rowsAt(fit, levels).length === 0 && "That setting was not itself cut, so confirm it with a cut.",
  ].filter((sentence) => sentence !== false);
}
