import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { equationFit, type Fit, mainEffect, responseAt } from "../../../experiment/fit/fit-result.ts";
import { type LevelMean, levelMeans, meanAt, separableFactors } from "../../../experiment/fit/level-means.ts";
import type { Effect } from "../../../experiment/model/anova.ts";
import { actualLevel, codedLevel, type Factor, isCategory, rising } from "../../../experiment/model/factor.ts";
import { factorAtText, type Level, levelText } from "../../../experiment/model/variables.ts";
import { groupedBy } from "../../../quantities/grouped.ts";
import { significant } from "../../../quantities/wording.ts";
import { studentCritical } from "../../../statistics/distributions.ts";
import { evenlySpaced } from "../../../statistics/evenly-spaced.ts";
import { msg, type Words } from "../../../wording/message.ts";
import { english } from "../../../wording/word.ts";
import { type Axis, BREAK, type Chart, drawnMarks, type Mark, type Point } from "../../chart.ts";
import { axisLabel } from "../sections/cells.ts";
import { codedTermText, effectText, hasEquation, sizedBy } from "../sections/equations.ts";
import { termOf } from "../sections/tests.ts";

const MOST_LEVELS = 24;
const MOST_INTERACTIONS = 3;
const MOST_LINES = 8;
const MOST_POINTS = 500;
const CURVE_STEPS = 48;

const placeOf = (factor: Factor, level: Level): number | Words =>
  isCategory(factor) ? levelText(factor, level) : level;

/** A factor's axis, with a tick at each value that was tested. */
function axisOf({ factors, rows }: Fit, place: number): Axis {
  const factor = factors[place];
  if (isCategory(factor))
    return { label: factor.label, categories: factor.labels.map((level) => levelText(factor, level)) };
  const values = rising(rows.map(({ levels }) => Number(levels[place])));
  const room = (values[values.length - 1] - values[0]) / 10;
  const isSpread = values.every((value, at) => at === 0 || value - values[at - 1] > 0.9 * room);
  return {
    label: axisLabel(factor),
    ...(isSpread && { ticks: values }),
    domain: [values[0] - room, values[values.length - 1] + room],
  };
}

const intervalBars = (means: LevelMean[], placeAt: (level: Level) => Point[0]): Point[] =>
  means.flatMap(({ level, interval }) =>
    interval && interval[1] > interval[0] ? [...interval.map((end): Point => [placeAt(level), end]), BREAK] : [],
  );

/** The one chart that shows the conclusion. */
export function answerChart(fit: Fit): Chart | null {
  if (fit.factors.length === 1) return loneFactorChart(equationFit(fit));
  const interacts = fit.anova.some(({ factors, significant, test }) => factors.length === 2 && significant && test);
  return fit.factors.length === 2 && interacts ? interactionCharts(fit)[0] : mainEffectsChart(fit);
}

/** Every measurement, with the equation, or else with the levels' means. */
function loneFactorChart(fit: Fit): Chart {
  const [factor] = fit.factors;
  const isCurve = hasEquation(fit);
  const means = isCurve || fit.rows.length === fit.levels[0].length ? [] : levelMeans(fit, 0);
  const curve = (isCurve ? evenlySpaced(-1, 1, CURVE_STEPS) : []).map(
    (coded): Point => [actualLevel(factor, coded), responseAt(fit, [coded])],
  );
  const placeAt = (level: Level): Point[0] => placeOf(factor, level);
  const rows = fit.rows.length > MOST_POINTS ? [] : fit.rows;
  const measured = rows.map((row): Point => [placeAt(row.levels[0]), row.measured]);
  return {
    title: msg`${fit.response.label} against ${factor.label} @@ one factor`,
    x: axisOf(fit, 0),
    y: { label: axisLabel(fit.response) },
    marks: drawnMarks([
      { kind: "dots", name: msg`measured`, tone: "ink", hollow: true, points: measured },
      { kind: "line", name: msg`equation`, points: curve },
      { kind: "dots", name: msg`mean`, points: means.map(({ level, mean }) => [placeAt(level), mean]) },
      { kind: "line", name: msg`95% interval`, thin: true, points: intervalBars(means, placeAt) },
    ]),
  };
}

const VERDICTS = { significant: msg`significant`, unseen: msg`not significant`, untested: msg`not tested` };

/** The strongest factors that there is room for. A factor's colour is its verdict. */
export function mainEffectsChart(fit: Fit): Chart | null {
  let room = MOST_LEVELS;
  const series = strongestFactors(fit)
    .filter((factor) => separableFactors(fit).includes(factor))
    .filter((factor, rank) => {
      room -= fit.levels[factor].length;
      return room >= 0 || rank === 0;
    })
    .map((factor) => ({ factor, means: levelMeans(sizedBy(fit, factor), factor) }));
  if (series.length === 0) return null;
  // A word that no other factor has as a level tells its own factor, and is short enough to stay whole.
  const isOwnWord = (level: Level): boolean =>
    /\p{L}/u.test(String(level)) && fit.levels.filter((levels) => levels.includes(level)).length === 1;
  const placeOf = (factor: number, level: Level): Words =>
    (isOwnWord(level) ? levelText : factorAtText)(fit.factors[factor], level);
  const pointsOf = ({ factor, means }: (typeof series)[number]): Point[] =>
    means.map(({ level, mean }) => [placeOf(factor, level), mean]);
  const marks = groupedBy(series, ({ factor }) => mainVerdict(fit, factor)).flatMap((own): Mark[] => {
    const verdict = mainVerdict(fit, own[0].factor);
    const [name, tone] = [VERDICTS[verdict], verdict === "significant" ? "accent" : "muted"] as const;
    const ordered = own.filter(({ factor }) => fit.factors[factor].scale !== "category");
    const bars = own.flatMap(({ factor, means }) => intervalBars(means, (level) => placeOf(factor, level)));
    return [
      { kind: "dots", name, tone, points: own.flatMap(pointsOf) },
      { kind: "line", tone, points: ordered.flatMap((each) => [...pointsOf(each), BREAK]) },
      { kind: "line", heading: msg`95% interval, ${name}`, tone, thin: true, points: bars },
    ];
  });
  const names = series.flatMap(({ factor, means }) => means.map(({ level }) => placeOf(factor, level)));
  const centre = msg`centre @@ point of a plan`;
  const centres = fit.curvature
    ? fit.rows.filter(({ kind }) => kind === "centre").map(({ measured }): Point => [centre, measured])
    : [];
  return {
    title:
      fit.full.residualSs > 0
        ? msg`Mean ${fit.response.label} at each level, with its 95% interval`
        : msg`Mean ${fit.response.label} at each level`,
    x: { label: "", categories: centres.length > 0 ? [...names, centre] : names },
    y: { label: axisLabel(fit.response) },
    marks: drawnMarks([...marks, { kind: "dots", name: msg`centre runs`, tone: "ink", hollow: true, points: centres }]),
  };
}

/** A factor that acts only through an interaction has a main effect that is not significant. */
function mainVerdict(fit: Fit, factor: number): keyof typeof VERDICTS {
  if (fit.findings[factor] === "untested") return "untested";
  return mainEffect(fit, factor)?.significant ? "significant" : "unseen";
}

/** The strongest interactions of two factors. Parallel lines mean none. */
export function interactionCharts(fit: Fit): Chart[] {
  const pairs = fit.anova.filter(({ factors }) => factors.length === 2).sort((first, second) => second.ss - first.ss);
  const breadth = (place: number): number =>
    isCategory(fit.factors[place]) && fit.levels[place].length <= MOST_LINES ? 0 : fit.levels[place].length;
  return pairs.slice(0, MOST_INTERACTIONS).map((effect): Chart => {
    const [along, by] = effect.factors.toSorted((first, second) => breadth(second) - breadth(first));
    const sized = sizedBy(fit, along, by);
    const [factor, other] = [sized.factors[along], sized.factors[by]];
    return {
      title: effect.significant
        ? msg`Interaction ${effectText(fit, effect)}`
        : msg`Interaction ${effectText(fit, effect)}, not significant`,
      x: axisOf(sized, along),
      y: { label: axisLabel(fit.response) },
      marks: sized.levels[by].slice(0, MOST_LINES).flatMap((level, tone): Mark[] => {
        const meanOf = (at: Level): number =>
          meanAt(sized, sized.full, { [by]: codedLevel(other, level), [along]: codedLevel(factor, at) });
        const points = sized.levels[along].map((at): Point => [placeOf(factor, at), meanOf(at)]);
        return [
          { kind: "line", name: factorAtText(other, level), tone, points },
          { kind: "dots", tone, points },
        ];
      }),
    };
  });
}

const MOST_BARS = 15;
const MOST_LABELS = 6;
const LONGEST_LABEL = 20;

/** The places of the factors that the model holds, the most influential first. */
export function strongestFactors({ anova }: Fit): number[] {
  return [...new Set(anova.toSorted((first, second) => second.ss - first.ss).flatMap(({ factors }) => factors))];
}

/** A name that would be cut short, and so look like its neighbours, gives way to the coded symbols. */
function levelLabel(fit: Fit, effect: Effect): Words {
  const text = effectText(fit, effect);
  return english(text).length > LONGEST_LABEL ? codedTermText(fit, termOf(fit, effect)) : text;
}

/** The Pareto chart and the half-normal plot, where each effect is one coefficient. */
export function effectCharts(fit: Fit): Chart[] {
  const limit = fit.lenth?.margin ?? studentCritical(fit.full.residual?.df ?? 1);
  const x = { label: fit.lenth ? msg`Size of the effect, |2b|` : msg`Standardised effect, |t|` };
  const effects = fit.anova
    .map((effect) => ({
      label: levelLabel(fit, effect),
      size: effect.test ? Math.sqrt(effect.test.f) : Math.abs(2 * termOf(fit, effect).coefficient),
      stands: effect.significant,
    }))
    .sort((first, second) => second.size - first.size)
    .map((effect, rank, { length }) => ({
      ...effect,
      rank,
      score: normalQuantile(1 - (rank + 0.5) / (2 * length), 0, 1),
    }));
  if (effects.length < 3) return [];
  const byVerdict = (some: typeof effects, markOf: (own: typeof effects) => Mark): Mark[] =>
    drawnMarks([
      { ...markOf(some.filter(({ stands }) => stands)), name: VERDICTS.significant },
      { ...markOf(some.filter(({ stands }) => !stands)), name: VERDICTS.unseen, tone: "muted" },
    ]);
  const shown = effects.slice(0, MOST_BARS);
  const chance = [0, effects[0].score].map((score): Point => [(fit.lenth?.pseudoStandardError ?? 1) * score, score]);
  return [
    {
      title:
        shown.length < effects.length
          ? msg`Pareto chart of the ${MOST_BARS} largest effects`
          : msg`Pareto chart of the effects`,
      x,
      y: { label: "", categories: shown.map(({ label }) => label) },
      marks: [
        ...byVerdict(shown, (own) => ({ kind: "bars", points: own.map(({ size, label }) => [size, label]) })),
        { kind: "rule", axis: "x", at: limit, tone: "danger", name: msg`limit ${significant(limit, 3)}` },
      ],
    },
    {
      title: msg`Half-normal plot of the effects`,
      x,
      y: { label: msg`Half-normal score` },
      marks: [
        ...byVerdict(effects, (own) => ({
          kind: "dots",
          points: own.map(({ size, score }) => [size, score]),
          labels: own.map(({ stands, rank, label }) => (stands && rank < MOST_LABELS ? label : "")),
        })),
        { kind: "line", name: msg`chance`, points: chance, tone: "muted", dashed: true, thin: true },
      ],
    },
  ];
}
