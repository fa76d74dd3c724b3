import { mean } from "simple-statistics";
import { equationFit, type Fit, finalModel, mainEffect, usesFactor } from "../../../experiment/fit/fit-result.ts";
import { type LevelMean, largestUnseen, levelMeans, tukeyPairs } from "../../../experiment/fit/level-means.ts";
import {
  bestSetting,
  isImpossible,
  missesCurve,
  type Prediction,
  rowsAt,
  shownModel,
} from "../../../experiment/fit/prediction.ts";
import type { Effect } from "../../../experiment/model/anova.ts";
import { isCategory } from "../../../experiment/model/factor.ts";
import type { Finding } from "../../../experiment/model/significance.ts";
import { levelText } from "../../../experiment/model/variables.ts";
import type { Goal } from "../../../experiment/table/fit-options.ts";
import { groupedBy } from "../../../quantities/grouped.ts";
import type { Notice } from "../../../quantities/notice.ts";
import { pText, significant } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { counted, joined, listed, msg, type Sentence, type Words } from "../../../wording/message.ts";
import { type Section, sectionOf } from "../../blocks.ts";
import type { Chart } from "../../chart.ts";
import { foundText, responseRange, responseText, shareText } from "./cells.ts";
import { effectText, hasEquation, legendSentences, naturalEquationBlock, sizedBy } from "./equations.ts";
import { torqueRatioSentence } from "./levels.ts";

/** One value for each level of one category, so nothing can be tested. */
export const isListing = ({ factors, full }: Fit): boolean =>
  factors.length === 1 && factors[0].scale === "category" && full.residualDf === 0;

/** All that a reader in a hurry needs, and all that they must not miss. */
export function conclusionSection(fit: Fit, chart: Chart | null = null): Section {
  // A warning says so where the response does not vary.
  if (fit.full.totalSs === 0) return sectionOf(msg`Conclusion`, fit.warnings);
  const printed = equationFit(fit);
  return sectionOf(
    msg`Conclusion`,
    joined([headline(fit), shares(fit), interactions(fit)]),
    finalModel(fit).natural.length === 1 && meanSentence(fit),
    joined(effectSentences(fit)),
    joined(doubts(fit)),
    joined([...(isListing(fit) ? [] : bestSentences(printed)), torqueRatioSentence(fit)]),
    hasEquation(fit) && naturalEquationBlock(fit),
    hasEquation(fit) && joined([...legendSentences(printed), ...fitSentences(printed, fit.warnings)]),
    chart,
    fit.warnings,
  );
}

function meanSentence(fit: Fit): Words {
  const middle = responseText(fit, mean(fit.rows.map(({ measured }) => measured)));
  return fit.rowNoun === "run"
    ? msg`The mean of the ${counted(fit.rows.length, "run")} is ${middle}.`
    : msg`The mean of the ${counted(fit.rows.length, "row")} is ${middle}.`;
}

/** How the printed equation meets the rows. */
function fitSentences(fit: Fit, warnings: Notice[]): Sentence[] {
  const model = finalModel(fit);
  const r2 = Math.max(0, fit.equation.r2 ?? 0);
  const [count, ofRuns] = [fit.rows.length, fit.rowNoun === "run"];
  if (model.residualDf === 0 && r2 === 1)
    return ofRuns
      ? [msg`The equation has a coefficient for each of the ${count} runs, so that it meets them all proves nothing.`]
      : [msg`The equation has a coefficient for each of the ${count} rows, so that it meets them all proves nothing.`];
  const p = warnings.some(({ code }) => code === "not-adequate") ? undefined : fit.equation.lackOfFit?.test?.p;
  return [
    ofRuns
      ? msg`The equation explains ${shareText(r2)} of the variation in ${counted(count, "run")}.`
      : msg`The equation explains ${shareText(r2)} of the variation in ${counted(count, "row")}.`,
    fit.block &&
      msg`It is the average of the blocks; with each block's own level the fit explains ${shareText(model.r2 ?? r2)}.`,
    p !== undefined && p < ALPHA && msg`It is not adequate by Fisher's test (${pText(p)}).`,
    p !== undefined && p >= ALPHA && msg`It is adequate by Fisher's test (${pText(p)}).`,
  ];
}

function bestSentences(fit: Fit): Sentence[] {
  const goals: Goal[] = fit.goal === null ? ["lowest", "highest"] : [fit.goal];
  const sentences = goals.flatMap((goal) => {
    const best = bestSetting(fit, goal);
    return best ? [bestSentence(fit, goal, best), ...doubtsOfBest(fit, best)] : [];
  });
  const open = fit.factors.filter((_, index) => !usesFactor(shownModel(fit), index)).map(({ label }) => label);
  if (sentences.length === 0 || open.length === 0) return sentences;
  return [...sentences, msg`No best level is settled for ${listed(open, 8)}.`];
}

function bestSentence(fit: Fit, goal: Goal, { levels, value, confidence }: Prediction): Words {
  const [label, setting] = [fit.response.label, foundText(fit, levels)];
  const figures =
    confidence && finalModel(fit).residualSs > 0
      ? msg`${responseText(fit, value)} (95% confidence: ${responseRange(fit, confidence)})`
      : responseText(fit, value);
  if (goal === "lowest") return msg`Within what was tested, ${label} is lowest at ${setting}: ${figures}.`;
  if (fit.goal === null) return msg`${label} is highest at ${setting}: ${figures}.`;
  if (goal === "highest") return msg`Within what was tested, ${label} is highest at ${setting}: ${figures}.`;
  return msg`Within what was tested, ${label} is nearest to its target of ${responseText(fit, goal)} at ${setting}: ${figures}. Other settings may come as near.`;
}

function doubtsOfBest(fit: Fit, { levels, value, measured }: Prediction): Sentence[] {
  const isBeyond = fit.rows.every((row) => row.measured < value) || fit.rows.every((row) => row.measured > value);
  const isPoor = (finalModel(fit).r2 ?? 1) < 0.9 || (finalModel(fit).lackOfFit?.test?.p ?? 1) < ALPHA;
  if (measured) return [msg`The equation does not hold there, so that value is as measured.`];
  return [
    isBeyond && isPoor && msg`No measurement went so far, and the equation misses some, so doubt that figure.`,
    missesCurve(fit) && msg`Since the response is curved, a better setting may lie between the levels.`,
    rowsAt(fit, levels).length === 0 && msg`That setting was not itself cut, so confirm it with a cut.`,
  ];
}

const MOST_NAMED = 8;
const LEAST_SHARE = 0.01;

const bySize = (effects: Effect[]): Effect[] => effects.toSorted((first, second) => second.share - first.share);

const isSaturated = ({ full, lenth }: Fit): boolean => full.residualDf === 0 && !lenth;

/** The places of the factors with this finding, the most influential first. */
function factorsFound(fit: Fit, ...findings: Finding[]): number[] {
  const ranked = [...bySize(fit.anova).flatMap(({ factors }) => factors), ...fit.factors.keys()];
  return [...new Set(ranked)].filter((factor) => findings.includes(fit.findings[factor]));
}

function labelsOf({ factors }: Fit, places: number[]): Words {
  const labels = places.map((place) => factors[place].label);
  return listed(labels, MOST_NAMED);
}

/** A difference as it was fitted, in the response's unit, or as a share if it is of logarithms. */
function sizeText(fit: Fit, difference: number): Words {
  return fit.log ? percentOf(Math.expm1(difference)) : responseText(fit, Math.abs(difference));
}

const percentOf = (share: number): Words => msg`${significant(100 * Math.abs(share), 2)}%`;

/** By how much the response depends on each factor. */
function effectSentences(fit: Fit): Sentence[] {
  const described = factorsFound(fit, fit.findings.includes("significant") ? "significant" : "untested");
  const sizes = described.slice(0, MOST_NAMED).map((factor) => effectSentence(fit, factor));
  const isAveraged = sizes.some(Boolean) && fit.anova.some((each) => each.significant && isLargeInteraction(each));
  return [...sizes, isAveraged && msg`Each effect is an average over the other factors' levels.`];
}

const isLargeInteraction = ({ factors, share }: Effect): boolean => factors.length > 1 && share >= LEAST_SHARE;

/** A warning tells why, where there is no error to test against. */
function headline(fit: Fit): Words {
  const { label } = fit.response;
  const active = labelsOf(fit, factorsFound(fit, "significant"));
  if (fit.anova.length === 0) return msg`The model holds no factor, so it says nothing of what ${label} depends on.`;
  if (isSaturated(fit) && active)
    return msg`Judged against the small effects (Lenth's method), ${label} depends on ${active}.`;
  if (isSaturated(fit))
    return msg`Nothing can be tested, so the differences below are as measured, and may be partly chance.`;
  if (!active) return msg`The experiment does not show which factor ${label} depends on (α = ${ALPHA}).`;
  return msg`${label} depends on ${active} (α = ${ALPHA}).`;
}

function shares(fit: Fit): Sentence {
  const items = bySize(fit.anova)
    .filter(
      ({ significant, factors }) =>
        significant && factors.every((factor) => isSaturated(fit) || fit.findings[factor] === "significant"),
    )
    .filter(({ share }) => share >= LEAST_SHARE)
    .map((effect) => msg`${effectText(fit, effect)} ${shareText(effect.share)} @@ a source and its share`);
  return items.length > 1 && msg`The shares of the variation are ${listed(items, MOST_NAMED)}.`;
}

/** A factor's effect on average over the other factors. */
function effectSentence(fit: Fit, place: number): Sentence {
  const factor = fit.factors[place];
  const { label } = fit.response;
  const means = mainEffect(fit, place)?.significant ? levelMeans(sizedBy(fit, place), place) : [];
  if (means.length === 0 || means.some(({ mean }) => isImpossible(fit, mean))) return null;
  const ranked = means.toSorted((first, second) => first.mean - second.mean);
  const item = ({ level, mean }: LevelMean): Words => msg`${levelText(factor, level)} (${responseText(fit, mean)})`;
  if (isCategory(factor) && means.length > 2) {
    const order = msg`From the lowest ${label} to the highest, the levels of ${factor.label} are ${listed(ranked.map(item), 12)}.`;
    return joined([order, pairsSentence(fit, place)]);
  }
  const [first, last, least, most] = [means[0], means[means.length - 1], ranked[0], ranked[ranked.length - 1]];
  const isStraight = finalModel(fit).terms.every(({ powers }) => powers[place] <= 1);
  // The best setting of a lone factor says it all.
  if (!isStraight && fit.factors.length === 1 && sizedBy(fit, place).layout !== "power") return null;
  if (!isStraight && [least, most].some((each) => each !== first && each !== last))
    return msg`Of the levels of ${factor.label}, ${label} is lowest at ${item(least)} and highest at ${item(most)}.`;
  const [from, to, ratio] = [levelText(factor, first.level), levelText(factor, last.level), last.mean / first.mean];
  const hasRatio = fit.log || (fit.response.unit !== "%" && fit.rows.every(({ measured }) => measured > 0));
  if (hasRatio && ratio > 2)
    return msg`Changing ${factor.label} from ${from} to ${to} multiplies ${label} by ${significant(ratio, 3)}.`;
  const change = sizeText(fit, fit.log ? Math.log(ratio) : last.mean - first.mean);
  const size = hasRatio && !fit.log ? msg`${change} (${percentOf(ratio - 1)})` : change;
  return last.mean > first.mean
    ? msg`Changing ${factor.label} from ${from} to ${to} raises ${label} by ${size}.`
    : msg`Changing ${factor.label} from ${from} to ${to} lowers ${label} by ${size}.`;
}

function pairsSentence(fit: Fit, place: number): Words {
  const factor = fit.factors[place];
  const pairs = tukeyPairs(fit, [place]).filter(({ p }) => p !== null);
  const alike = pairs
    .filter(({ p }) => Number(p) >= ALPHA)
    .map(({ a, b }) => msg`${levelText(factor, b)} from ${levelText(factor, a)} @@ two levels that are alike`);
  if (pairs.length === 0) return "";
  if (alike.length === 0) return msg`Tukey's test tells each of them from every other.`;
  if (alike.length === pairs.length) return msg`Tukey's test cannot tell any two of them apart.`;
  return msg`Tukey's test cannot tell ${listed(alike, 6)}.`;
}

function interactions(fit: Fit): Sentence {
  const tested = fit.anova.filter(({ factors }) => factors.length > 1);
  if (isSaturated(fit)) return null;
  if (tested.length === 0) {
    // An array says so in a warning, and a power law has no interactions by its nature.
    const isUntested = fit.reduced && fit.layout !== "array" && factorsFound(fit, "significant").length > 1;
    return (
      isUntested && msg`These rows cannot test whether the factors interact, so the equation takes it that they do not.`
    );
  }
  const found = bySize(tested.filter((effect) => effect.significant));
  if (found.length === 0 && fit.resolution === 3)
    return msg`In this fraction an interaction can pass for a factor's effect.`;
  if (found.length === 0) return fit.findings.includes("significant") && msg`No interaction is significant.`;
  const sure = found.filter(({ factors }) => factors.every((factor) => fit.findings[factor] === "significant"));
  if (sure.length === 0) return null;
  if (fit.recast?.layout === "power") return msg`The factors interact only in that their effects multiply.`;
  const large = sure.filter(isLargeInteraction);
  const names = (large.length > 0 ? large : sure).map((effect) => effectText(fit, effect));
  if (large.length === 0) return msg`Significant, but under 1% of the variation: ${listed(names, MOST_NAMED)}.`;
  const [first, ...others] = large[0].factors;
  return large.length === 1 && others.length === 1
    ? msg`The effect of ${fit.factors[first].label} depends on the level of ${labelsOf(fit, others)}, so choose the two together.`
    : msg`The effect of one factor depends on the level of another in ${listed(names, MOST_NAMED)}, so choose those levels together.`;
}

/**
 * "Not significant" is no proof of no effect, so each such factor comes with the effect that it could still have.
 * Confounded factors have a warning of their own.
 */
function doubts(fit: Fit): Sentence[] {
  const { factors, response, full } = fit;
  const unseen = factorsFound(fit, "unseen");
  const bounded = unseen.slice(0, MOST_NAMED).map((place) => {
    const { label } = factors[place];
    const [bound, p] = [largestUnseen(fit, place), mainEffect(fit, place)?.test?.p];
    if (!bound || !mainEffect(fit, place)) return msg`The model shows no change of ${response.label} with ${label}.`;
    return p === undefined
      ? msg`The effect of ${label} is not significant, but the data allow a change of up to ${sizeText(fit, bound)} between its levels.`
      : msg`The effect of ${label} is not significant (${pText(p)}), but the data allow a change of up to ${sizeText(fit, bound)} between its levels.`;
  });
  const hintOf = (place: number): Effect =>
    bySize(fit.anova.filter((each) => each.significant && each.factors.includes(place)))[0];
  const hinted = groupedBy(factorsFound(fit, "hinted"), hintOf).map((places) => {
    const effect = hintOf(places[0]);
    return effect.test
      ? msg`The effect of ${labelsOf(fit, places)} is in doubt: only the interaction ${effectText(fit, effect)} passes a test (${pText(effect.test.p)}), as one of several tests may by chance.`
      : msg`The effect of ${labelsOf(fit, places)} is in doubt: only the interaction ${effectText(fit, effect)} passes a test, as one of several tests may by chance.`;
  });
  const joint = fit.confounded.map(({ blocks, factor, factors: others }) => {
    const isShown = !blocks && others.some((other) => (mainEffect(fit, other)?.test?.p ?? 1) < ALPHA);
    return isShown && msg`Taken together, ${labelsOf(fit, [...others, factor])} have a significant effect.`;
  });
  const untested = fit.findings.includes("significant") && labelsOf(fit, factorsFound(fit, "untested"));
  const absent = fit.anova.length > 0 && labelsOf(fit, factorsFound(fit, "absent"));
  const isWeak = unseen.length > 0 && full.residualDf < 3 && (full.residualSs > 0 || fit.lenth);
  return [
    ...joint,
    untested && msg`What the equation gives to ${untested} may be chance. Repeat some runs to test it.`,
    ...hinted,
    ...bounded,
    unseen.length > MOST_NAMED && msg`Nor are these significant: ${labelsOf(fit, unseen.slice(MOST_NAMED))}.`,
    isWeak && msg`With so few repeats only large effects show, so repeat some runs before ruling a factor out.`,
    absent && msg`The model has no term for ${absent}, and so makes no test there.`,
  ];
}
