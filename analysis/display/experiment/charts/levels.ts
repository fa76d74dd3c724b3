import { mean } from "simple-statistics";
import { actualLevel, codedLevel, type Factor, isCategory, type Level, levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { levelMeans, meanAt, separableFactors } from "../../../experiment/level-means.ts";
import { equationAt } from "../../../experiment/model.ts";
import { settingsOf } from "../../../experiment/observations.ts";
import { inResponseUnits } from "../../../experiment/prediction.ts";
import { signalToNoise } from "../../../experiment/signal-to-noise.ts";
import type { Axis, Chart, Mark, Point } from "../../chart.ts";
import { axisLabel } from "../sections/cells.ts";
import { sourceText } from "../sections/equations.ts";
import { strongestFactors } from "./effects.ts";

const MOST_CHARTS = 8;
const MOST_INTERACTIONS = 3;
const MOST_LINES = 8;
const MOST_POINTS = 500;
const SMALL_PX = 220;
const BREAK: Point = [Number.NaN, Number.NaN];

const placeOf = (factor: Factor, level: Level): number | string =>
  isCategory(factor) ? levelText(factor, level) : level;

/** A factor's axis, with a tick at each value that was tested. */
function axisOf({ factors, rows }: Fit, place: number): Axis {
  const factor = factors[place];
  if (isCategory(factor))
    return { label: factor.label, categories: factor.labels.map((level) => levelText(factor, level)) };
  const values = [...new Set(rows.map(({ levels }) => Number(levels[place])))].sort((first, second) => first - second);
  const room = (values[values.length - 1] - values[0]) / 10;
  const isSpread = values.every((value, at) => at === 0 || value - values[at - 1] > 0.9 * room);
  return {
    label: axisLabel(factor),
    ...(isSpread && { ticks: values }),
    domain: [values[0] - room, values[values.length - 1] + room],
  };
}

/** The full model along a factor. Only a parabola or a power is drawn as a curve; higher ones swing between the levels. */
function lineAlong(fit: Fit, place: number, fixed: Record<number, number> = {}): Point[] {
  const factor = fit.factors[place];
  const degree = Math.max(...fit.full.terms.map(({ powers }) => powers[place]));
  const steps =
    !isCategory(factor) && (degree === 2 || (degree === 1 && fit.log))
      ? Array.from({ length: 33 }, (_, step) => step / 16 - 1)
      : fit.levels[place].map((level) => codedLevel(factor, level));
  return steps.map((coded) => [
    placeOf(factor, actualLevel(factor, coded)),
    meanAt(fit, fit.full, { ...fixed, [place]: coded }),
  ]);
}

/** One scale for all, so that their slopes can be compared. */
function onOneScale(charts: Chart[]): Chart[] {
  const values = charts
    .flatMap(({ marks }) => marks.flatMap((mark) => ("points" in mark ? mark.points.map(([, y]) => Number(y)) : [])))
    .filter(Number.isFinite);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const domain: Axis["domain"] = high > low ? [low - (high - low) / 12, high + (high - low) / 12] : undefined;
  return charts.map((chart) => ({ ...chart, y: { ...chart.y, domain } }));
}

const shownFactors = (fit: Fit): number[] =>
  strongestFactors(fit)
    .filter((place) => separableFactors(fit).includes(place))
    .slice(0, MOST_CHARTS)
    .sort((first, second) => first - second);

function measuredDots(fit: Fit, place: number): Mark[] {
  const points = fit.rows.map(({ levels, measured }): Point => [placeOf(fit.factors[place], levels[place]), measured]);
  return points.length > MOST_POINTS ? [] : [{ kind: "dots", name: "measured", tone: "muted", hollow: true, points }];
}

function meanMarks(fit: Fit, place: number): Mark[] {
  const factor = fit.factors[place];
  const means = levelMeans(fit, place);
  const bars = means.flatMap(({ level, interval }): Mark[] =>
    interval && interval[1] > interval[0]
      ? [{ kind: "line", thin: true, points: interval.map((end) => [placeOf(factor, level), end]) }]
      : [],
  );
  const points = means.map(({ level, mean }): Point => [placeOf(factor, level), mean]);
  return [...bars, { kind: "dots", name: bars.length > 0 ? "mean, 95% interval" : "mean", points }];
}

/** The centre runs at their actual level. The other factors may be off their middle there, so the equation is marked too. */
function centreMarks(fit: Fit, place: number): Mark[] {
  const factor = fit.factors[place];
  const settings = fit.curvature && factor.curved ? settingsOf(fit.rows.filter(({ kind }) => kind === "centre")) : [];
  if (settings.length === 0) return [];
  const measured = settings.map((rows): Point => [rows[0].levels[place], mean(rows.map((row) => row.measured))]);
  const expected = settings.map(
    ([{ levels, coded }]): Point => [levels[place], inResponseUnits(fit, equationAt(fit.full, coded))],
  );
  return [
    {
      kind: "line",
      tone: "muted",
      thin: true,
      dashed: true,
      points: measured.flatMap((point, at) => [point, expected[at], BREAK]),
    },
    { kind: "dots", name: "centre runs", tone: "ink", hollow: true, points: measured },
    { kind: "dots", name: "corners predict", tone: "muted", points: expected },
  ];
}

/** A chart for each factor, with its levels in their own units. */
export function mainEffectCharts(fit: Fit): Chart[] {
  const isAlone = fit.factors.length === 1;
  return onOneScale(
    shownFactors(fit).map((place) => ({
      title: `Main effect of ${fit.factors[place].label}`,
      x: axisOf(fit, place),
      y: { label: axisLabel(fit.response) },
      heightPx: isAlone ? undefined : SMALL_PX,
      marks: [
        ...(isAlone && fit.rows.length > fit.factors[place].labels.length ? measuredDots(fit, place) : []),
        ...(fit.factors[place].scale === "category"
          ? []
          : [{ kind: "line", points: lineAlong(fit, place) } satisfies Mark]),
        ...meanMarks(fit, place),
        ...centreMarks(fit, place),
      ],
    })),
  );
}

/** Every measurement in its group, for each category. That of a lone factor is its main effect's chart. */
export function groupCharts(fit: Fit): Chart[] {
  if (fit.factors.length === 1 || fit.rows.length > MOST_POINTS) return [];
  return shownFactors(fit)
    .filter((place) => isCategory(fit.factors[place]))
    .map((place) => ({
      title: `The measurements by ${fit.factors[place].label}, at all levels of the other factors`,
      x: axisOf(fit, place),
      y: { label: axisLabel(fit.response) },
      heightPx: SMALL_PX,
      marks: [...measuredDots(fit, place), ...meanMarks(fit, place)],
    }));
}

/** The strongest interactions of two factors. Parallel lines mean none. */
export function interactionCharts(fit: Fit): Chart[] {
  const pairs = fit.anova.filter(({ factors }) => factors.length === 2).sort((first, second) => second.ss - first.ss);
  const breadth = (place: number): number =>
    isCategory(fit.factors[place]) && fit.levels[place].length <= MOST_LINES ? 0 : fit.levels[place].length;
  return onOneScale(
    pairs.slice(0, MOST_INTERACTIONS).map((source): Chart => {
      const [along, by] = source.factors.toSorted((first, second) => breadth(second) - breadth(first));
      const [factor, other] = [fit.factors[along], fit.factors[by]];
      return {
        title: `Interaction ${sourceText(fit, source)}${source.significant ? "" : ", not significant"}`,
        x: axisOf(fit, along),
        y: { label: axisLabel(fit.response) },
        marks: fit.levels[by].slice(0, MOST_LINES).flatMap((level, tone): Mark[] => {
          const fixed = { [by]: codedLevel(other, level) };
          const points = fit.levels[along].map(
            (at): Point => [placeOf(factor, at), meanAt(fit, fit.full, { ...fixed, [along]: codedLevel(factor, at) })],
          );
          return [
            {
              kind: "line",
              name: `${other.symbol} = ${levelText(other, level)}`,
              tone,
              points: lineAlong(fit, along, fixed),
            },
            { kind: "dots", tone, points },
          ];
        }),
      };
    }),
  );
}

export function signalToNoiseCharts(fit: Fit): Chart[] {
  return onOneScale(
    (signalToNoise(fit)?.factors ?? []).slice(0, MOST_CHARTS).map(({ factor: place, means }) => {
      const points = means.map(({ level, ratio }): Point => [placeOf(fit.factors[place], level), ratio]);
      return {
        title: `Mean S/N by ${fit.factors[place].label}`,
        x: axisOf(fit, place),
        y: { label: "S/N, dB" },
        heightPx: SMALL_PX,
        marks: [
          { kind: "line", points, thin: true },
          { kind: "dots", points },
        ],
      };
    }),
  );
}

export function groupTorqueCharts(fit: Fit): Chart[] {
  const bars = (title: string, label: string, key: "kc" | "torqueRatio"): Chart => ({
    title,
    x: { label },
    y: { ...axisOf(fit, 0), label: "" },
    marks: [{ kind: "bars", points: fit.groups.map((group) => [group[key], placeOf(fit.factors[0], group.level)]) }],
  });
  const { label } = fit.factors[0];
  return fit.groups.length > 0
    ? [bars(`k_c by ${label}`, "k_c, N/mm²", "kc"), bars(`K_M by ${label}`, "K_M", "torqueRatio")]
    : [];
}
