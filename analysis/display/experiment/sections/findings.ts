import type { Source } from "../../../experiment/anova.ts";
import { isCategory, levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { largestUnseen, levelMeans } from "../../../experiment/level-means.ts";
import { tukeyPairs } from "../../../experiment/pairs.ts";
import { finalModel, isImpossible, missesCurve } from "../../../experiment/prediction.ts";
import type { Finding } from "../../../experiment/significance.ts";
import { groupedBy } from "../../../quantities/grouped.ts";
import { significant } from "../../../quantities/numbers.ts";
import { listed, percentText, pText, withUnit } from "../../../quantities/wording.ts";
import { ALPHA } from "../../../statistics/distributions.ts";
import { responseText, shareText } from "./cells.ts";
import { sourceText } from "./equations.ts";

const MOST_NAMED = 8;

const bySize = (sources: Source[]): Source[] => sources.toSorted((first, second) => second.ss - first.ss);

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
function sizeText({ log, response }: Fit, difference: number): string {
  return log
    ? percentText(Math.abs(Math.expm1(difference)))
    : withUnit(significant(Math.abs(difference), 3), response.unit);
}

/** What the response depends on and by how much, and what the experiment cannot tell: paragraphs of whole sentences. */
export function findings(fit: Fit): string[][] {
  const described = factorsFound(fit, fit.findings.includes("significant") ? "significant" : "untested");
  return [
    [...headline(fit), ...shares(fit)],
    [...described.slice(0, MOST_NAMED).flatMap((factor) => effectOf(fit, factor)), ...interactions(fit)],
    doubts(fit),
  ].filter((sentences) => sentences.length > 0);
}

function headline(fit: Fit): string[] {
  const { response, full, anova } = fit;
  const active = factorsFound(fit, "significant");
  if (anova.length === 0)
    return [`The model holds no factor, so it says nothing of what ${response.label} depends on.`];
  if (isSaturated(fit) && active.length > 0) {
    return [
      "No setting is repeated and the model leaves no error, so its small effects stand in for one (Lenth's method).",
      `Against them, ${response.label} depends on ${labelsOf(fit, active)}, at the significance level α = ${ALPHA}.`,
    ];
  }
  if (isSaturated(fit)) {
    return [
      "Nothing can be tested, since no setting is repeated and the model leaves no error. The differences below are as measured, and may be partly chance.",
    ];
  }
  if (full.residualSs === 0 && !fit.lenth) {
    const untestable = "No test is possible, since the model meets every row exactly.";
    return active.length > 0 ? [`${response.label} depends on ${labelsOf(fit, active)}.`, untestable] : [untestable];
  }
  if (active.length > 0)
    return [`${response.label} depends on ${labelsOf(fit, active)}, at the significance level α = ${ALPHA}.`];
  return [
    `The experiment does not show which factor ${response.label} depends on, at the significance level α = ${ALPHA}.`,
  ];
}

function shares(fit: Fit): string[] {
  const isUntested = isSaturated(fit);
  const sources = bySize(fit.anova).filter(
    (source) =>
      source.significant && source.factors.every((factor) => isUntested || fit.findings[factor] === "significant"),
  );
  if (sources.length === 0 || (isUntested && fit.anova.length === 1)) return [];
  const { terms, totalSs } = fit.full;
  const curve = missesCurve(fit) ? terms.filter(({ kind }) => kind === "curvature") : [];
  const parts = [
    ...sources.map((source) => ({ name: sourceText(fit, source), ss: source.ss })),
    ...curve.map(({ adjustedSs }) => ({ name: "curvature", ss: adjustedSs })),
  ].sort((first, second) => second.ss - first.ss);
  if (parts.length === 1)
    return [`The share of ${parts[0].name} in the variation is ${shareText(parts[0].ss / totalSs)}.`];
  const items = parts.map(({ name, ss }) => `${name} ${shareText(ss / totalSs)}`);
  return [`The shares of the variation are ${listed(items, MOST_NAMED)}.`];
}

/** A factor's effect by the printed equation, on average over the other factors. */
function effectOf(fit: Fit, place: number): string[] {
  const factor = fit.factors[place];
  const { response } = fit;
  if (!mainSource(fit, place)?.significant) return [];
  const model = finalModel(fit);
  const means = levelMeans(fit, place, model);
  if (means.some(({ mean }) => isImpossible(fit, mean))) return [];
  const isStraight = model.terms.every(({ powers }) => powers[place] <= 1);
  if (isStraight && (!isCategory(factor) || means.length === 2)) {
    const [first, last] = [means[0], means[means.length - 1]];
    const change = fit.log ? Math.log(last.mean / first.mean) : last.mean - first.mean;
    const [from, to, size] = [levelText(factor, first.level), levelText(factor, last.level), sizeText(fit, change)];
    if (fit.log && change > Math.LN2) {
      return [
        `Changing ${factor.label} from ${from} to ${to} multiplies ${response.label} by ${significant(Math.exp(change), 3)}.`,
      ];
    }
    return [
      change > 0
        ? `Changing ${factor.label} from ${from} to ${to} raises ${response.label} by ${size} on average.`
        : `Changing ${factor.label} from ${from} to ${to} lowers ${response.label} by ${size} on average.`,
    ];
  }
  const item = ({ level, mean }: (typeof means)[number]): string =>
    `${levelText(factor, level)} (${responseText(fit, mean)})`;
  if (!isCategory(factor)) {
    const values = listed(
      means.map(({ level, mean }) => `${responseText(fit, mean)} at ${levelText(factor, level)}`),
      12,
    );
    return [
      isSaturated(fit)
        ? `Along ${factor.label}, the mean ${response.label} is ${values}.`
        : `Along ${factor.label} the equation is curved, and gives a mean ${response.label} of ${values}.`,
    ];
  }
  const ranked = means.toSorted((first, second) => first.mean - second.mean);
  return [
    `From the lowest ${response.label} to the highest, the levels of ${factor.label} are ${listed(ranked.map(item), 12)}.`,
    ...pairsSentence(fit, place),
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

/** "Not significant" is no proof of no effect, so each such factor comes with the effect that it could still have. */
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
    return `The effect of ${labelsOf(fit, places)} is in doubt: only the interaction ${sourceText(fit, source)} passes a test${source.test ? ` (${pText(source.test.p)})` : ""}, as one of several tests may by chance. The equation keeps that term.`;
  });
  const confounded = fit.confounded.map(({ factor, factors: others, blocks }) =>
    blocks
      ? `The effect of ${factors[factor].label} cannot be told from that of the blocks, so it is unknown, and may be large.`
      : `The effects of ${labelsOf(fit, [...others, factor])} cannot be told apart. What the equation gives to ${labelsOf(fit, others)} may belong to ${factors[factor].label}.`,
  );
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
    ...confounded,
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
