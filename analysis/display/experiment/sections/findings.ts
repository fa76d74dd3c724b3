import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { type LevelMean, largestUnseen, levelMeans, tukeyPairs } from "../../../experiment/fit/level-means.ts";
import { finalModel, isImpossible } from "../../../experiment/fit/prediction.ts";
import type { Source } from "../../../experiment/model/anova.ts";
import { isCategory, levelText } from "../../../experiment/model/factor.ts";
import type { Finding } from "../../../experiment/model/significance.ts";
import { groupedBy } from "../../../quantities/grouped.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, pText } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { responseText, shareText } from "./cells.ts";
import { sizedBy, sourceText } from "./equations.ts";

const MOST_NAMED = 8;
const LEAST_SHARE = 0.01;

const bySize = (sources: Source[]): Source[] => sources.toSorted((first, second) => second.share - first.share);

const isSaturated = ({ full, lenth }: Fit): boolean => full.residualDf === 0 && !lenth;

const mainSource = ({ anova }: Fit, factor: number): Source | undefined =>
  anova.find(({ factors }) => factors.length === 1 && factors[0] === factor);

/** The places of the factors with this finding, the most influential first. */
function factorsFound(fit: Fit, ...findings: Finding[]): number[] {
  const ranked = [...bySize(fit.anova).flatMap(({ factors }) => factors), ...fit.factors.keys()];
  return [...new Set(ranked)].filter((factor) => findings.includes(fit.findings[factor]));
}

const labelsOf = ({ factors }: Fit, places: number[]): string =>
  listed(
    places.map((place) => factors[place].label),
    MOST_NAMED,
  );

/** A difference as it was fitted, in the response's unit, or as a share if it is of logarithms. */
function sizeText(fit: Fit, difference: number): string {
  return fit.log ? percentOf(Math.expm1(difference)) : responseText(fit, Math.abs(difference));
}

const percentOf = (share: number): string => `${significant(100 * Math.abs(share), 2)}%`;

/** What the response depends on and by how much, and what the experiment cannot tell: paragraphs of whole sentences. */
export function findings(fit: Fit): string[][] {
  const described = factorsFound(fit, fit.findings.includes("significant") ? "significant" : "untested");
  return [
    [...headline(fit), ...shares(fit), ...interactions(fit)],
    described.slice(0, MOST_NAMED).flatMap((factor) => effectOf(fit, factor)),
    doubts(fit),
  ].filter((sentences) => sentences.length > 0);
}

/** A warning tells why, where there is no error to test against. */
function headline(fit: Fit): string[] {
  const { label } = fit.response;
  const active = labelsOf(fit, factorsFound(fit, "significant"));
  if (fit.anova.length === 0) return [`The model holds no factor, so it says nothing of what ${label} depends on.`];
  if (isSaturated(fit)) {
    return [
      active
        ? `Judged against the small effects (Lenth's method), ${label} depends on ${active}.`
        : "Nothing can be tested, so the differences below are as measured, and may be partly chance.",
    ];
  }
  return [
    active
      ? `${label} depends on ${active} (α = ${ALPHA}).`
      : `The experiment does not show which factor ${label} depends on (α = ${ALPHA}).`,
  ];
}

function shares(fit: Fit): string[] {
  const items = bySize(fit.anova)
    .filter(
      ({ significant, factors }) =>
        significant && factors.every((factor) => isSaturated(fit) || fit.findings[factor] === "significant"),
    )
    .filter(({ share }) => share >= LEAST_SHARE)
    .map((source) => `${sourceText(fit, source)} ${shareText(source.share)}`);
  return items.length > 1 ? [`The shares of the variation are ${listed(items, MOST_NAMED)}.`] : [];
}

/** A factor's effect on average over the other factors. */
function effectOf(fit: Fit, place: number): string[] {
  const factor = fit.factors[place];
  const { label } = fit.response;
  const means = mainSource(fit, place)?.significant ? levelMeans(sizedBy(fit, place), place) : [];
  if (means.length === 0 || means.some(({ mean }) => isImpossible(fit, mean))) return [];
  const ranked = means.toSorted((first, second) => first.mean - second.mean);
  const item = ({ level, mean }: LevelMean): string => `${levelText(factor, level)} (${responseText(fit, mean)})`;
  if (isCategory(factor) && means.length > 2) {
    return [
      `From the lowest ${label} to the highest, the levels of ${factor.label} are ${listed(ranked.map(item), 12)}.`,
      ...pairsSentence(fit, place),
    ];
  }
  const [first, last, least, most] = [means[0], means[means.length - 1], ranked[0], ranked[ranked.length - 1]];
  const isStraight = finalModel(fit).terms.every(({ powers }) => powers[place] <= 1);
  // The best setting of a lone factor says it all.
  if (!isStraight && fit.factors.length === 1 && sizedBy(fit, place).layout !== "power") return [];
  if (!isStraight && [least, most].some((each) => each !== first && each !== last))
    return [`Of the levels of ${factor.label}, ${label} is lowest at ${item(least)} and highest at ${item(most)}.`];
  const [from, to, ratio] = [levelText(factor, first.level), levelText(factor, last.level), last.mean / first.mean];
  const hasRatio = fit.log || (fit.response.unit !== "%" && fit.rows.every(({ measured }) => measured > 0));
  if (hasRatio && ratio > 2)
    return [`Changing ${factor.label} from ${from} to ${to} multiplies ${label} by ${significant(ratio, 3)}.`];
  const change = sizeText(fit, fit.log ? Math.log(ratio) : last.mean - first.mean);
  const size = hasRatio && !fit.log ? `${change} (${percentOf(ratio - 1)})` : change;
  return [
    last.mean > first.mean
      ? `Changing ${factor.label} from ${from} to ${to} raises ${label} by ${size}.`
      : `Changing ${factor.label} from ${from} to ${to} lowers ${label} by ${size}.`,
  ];
}

function pairsSentence(fit: Fit, place: number): string[] {
  const factor = fit.factors[place];
  const pairs = tukeyPairs(fit, [place]).filter(({ p }) => p !== null);
  const alike = pairs
    .filter(({ p }) => Number(p) >= ALPHA)
    .map(({ a, b }) => `${levelText(factor, b)} from ${levelText(factor, a)}`);
  if (pairs.length === 0) return [];
  if (alike.length === 0) return ["Tukey's test tells each of them from every other."];
  return alike.length === pairs.length
    ? ["Tukey's test cannot tell any two of them apart."]
    : [`Tukey's test cannot tell ${listed(alike, 6)}.`];
}

function interactions(fit: Fit): string[] {
  const tested = fit.anova.filter(({ factors }) => factors.length > 1);
  if (isSaturated(fit)) return [];
  if (tested.length === 0) {
    // An array says so in a warning, and a power law has no interactions by its nature.
    const isUntested = fit.reduced && fit.layout !== "array" && factorsFound(fit, "significant").length > 1;
    return isUntested
      ? ["These rows cannot test whether the factors interact, so the equation takes it that they do not."]
      : [];
  }
  const found = bySize(tested.filter((source) => source.significant));
  if (found.length === 0 && fit.resolution === 3)
    return ["In this fraction an interaction can pass for a factor's effect."];
  if (found.length === 0) return fit.findings.includes("significant") ? ["No interaction is significant."] : [];
  const sure = found.filter(({ factors }) => factors.every((factor) => fit.findings[factor] === "significant"));
  if (sure.length === 0) return [];
  const [first, ...others] = sure[0].factors;
  return sure.length === 1 && others.length === 1
    ? [
        `The effect of ${fit.factors[first].label} depends on the level of ${labelsOf(fit, others)}, so choose the two together.`,
      ]
    : [
        `The effect of one factor depends on the level of another in ${listed(
          sure.map((source) => sourceText(fit, source)),
          MOST_NAMED,
        )}, so choose those levels together.`,
      ];
}

/**
 * "Not significant" is no proof of no effect, so each such factor comes with the effect that it could still have.
 * Confounded factors have a warning of their own.
 */
function doubts(fit: Fit): string[] {
  const { factors, response, full } = fit;
  const unseen = factorsFound(fit, "unseen");
  const bounded = unseen.slice(0, MOST_NAMED).map((place) => {
    const { label } = factors[place];
    const [bound, p] = [largestUnseen(fit, place), mainSource(fit, place)?.test?.p];
    if (!bound || !mainSource(fit, place)) return `The model shows no change of ${response.label} with ${label}.`;
    return `The effect of ${label} is not significant${p === undefined ? "" : ` (${pText(p)})`}, but the data allow a change of up to ${sizeText(fit, bound)} between its levels.`;
  });
  const hintOf = (place: number): Source =>
    bySize(fit.anova.filter((each) => each.significant && each.factors.includes(place)))[0];
  const hinted = groupedBy(factorsFound(fit, "hinted"), hintOf).map((places) => {
    const source = hintOf(places[0]);
    return `The effect of ${labelsOf(fit, places)} is in doubt: only the interaction ${sourceText(fit, source)} passes a test${source.test ? ` (${pText(source.test.p)})` : ""}, as one of several tests may by chance.`;
  });
  const joint = fit.confounded
    .filter(
      ({ blocks, factors: others }) =>
        !blocks && others.some((other) => (mainSource(fit, other)?.test?.p ?? 1) < ALPHA),
    )
    .map(
      ({ factor, factors: others }) =>
        `Taken together, ${labelsOf(fit, [...others, factor])} have a significant effect.`,
    );
  const untested = factorsFound(fit, "untested");
  const absent = factorsFound(fit, "absent");
  return [
    ...joint,
    ...(untested.length > 0 && fit.findings.includes("significant")
      ? [`What the equation gives to ${labelsOf(fit, untested)} may be chance. Repeat some runs to test it.`]
      : []),
    ...hinted,
    ...bounded,
    ...(unseen.length > MOST_NAMED ? [`Nor are these significant: ${labelsOf(fit, unseen.slice(MOST_NAMED))}.`] : []),
    ...(unseen.length > 0 && full.residualDf < 3 && (full.residualSs > 0 || fit.lenth)
      ? ["With so few repeats only large effects show, so repeat some runs before ruling a factor out."]
      : []),
    ...(absent.length > 0 && fit.anova.length > 0
      ? [`The model has no term for ${labelsOf(fit, absent)}, and so makes no test there.`]
      : []),
  ];
}
