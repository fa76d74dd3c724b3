import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import { median } from "simple-statistics";
import { levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { meanAt } from "../../../experiment/level-means.ts";
import type { Term } from "../../../experiment/model.ts";
import { significant } from "../../../quantities/numbers.ts";
import { studentCritical } from "../../../statistics/distributions.ts";
import { textOf } from "../../blocks.ts";
import type { Chart, Mark, Point, Tone } from "../../chart.ts";
import { axisLabel, responseCells } from "../sections/cells.ts";
import { codedTermText, sourceText, termText } from "../sections/equations.ts";
import { effectsOf } from "../sections/verdicts.ts";

const MOST_BARS = 15;
const LONGEST_LABEL = 20;

const effectSize = ({ coefficient }: Term): number => Math.abs(2 * coefficient);

/** A name that would be cut short, and so look like its neighbours, gives way to the coded symbols. */
function labelOf(fit: Fit, term: Term): string {
  const text = termText(fit, term);
  return text.length > LONGEST_LABEL ? codedTermText(fit, term) : text;
}

/** The places of the factors that the model holds, the most influential first. */
export function strongestFactors({ anova }: Fit): number[] {
  return [...new Set(anova.toSorted((first, second) => second.ss - first.ss).flatMap(({ factors }) => factors))];
}

export function paretoChart(fit: Fit): Chart {
  const effects = effectsOf(fit);
  const hasT = fit.full.residualSs > 0;
  const sizeOf = (term: Term): number => (hasT ? Math.abs(term.t ?? 0) : effectSize(term));
  const shown = effects.toSorted((first, second) => sizeOf(second) - sizeOf(first)).slice(0, MOST_BARS);
  const limit = hasT ? studentCritical(fit.full.residualDf) : fit.lenth?.margin;
  const bars = (name: string, terms: Term[], tone: "accent" | "muted"): Mark[] =>
    terms.length > 0
      ? [{ kind: "bars", name, tone, points: terms.map((term) => [sizeOf(term), labelOf(fit, term)]) }]
      : [];
  return {
    title: `Pareto chart of the ${shown.length < effects.length ? `${MOST_BARS} largest ` : ""}effects`,
    x: { label: hasT ? "Standardised effect, |t|" : "Size of the effect, |2b|" },
    y: { label: "", categories: shown.map((term) => labelOf(fit, term)) },
    heightPx: Math.max(260, 20 * shown.length + 60),
    marks: [
      ...bars(
        "significant",
        shown.filter((term) => term.significant),
        "accent",
      ),
      ...bars(
        "not significant",
        shown.filter((term) => !term.significant),
        "muted",
      ),
      ...(limit
        ? [
            {
              kind: "rule",
              axis: "x",
              at: limit,
              tone: "danger",
              name: `limit ${significant(limit, 3)}`,
            } satisfies Mark,
          ]
        : []),
    ],
  };
}

export function halfNormalChart(fit: Fit): Chart | null {
  const effects = effectsOf(fit).sort((first, second) => effectSize(first) - effectSize(second));
  if (effects.length < 3) return null;
  const scores = effects.map((_, rank) => normalQuantile(0.5 + (0.5 * (rank + 0.5)) / effects.length, 0, 1));
  const error = fit.lenth?.pseudoStandardError ?? 2 * median(effects.map(({ standardError }) => standardError ?? 0));
  const top = scores[scores.length - 1];
  const dots = (isSignificant: boolean): Mark[] => {
    const ranks = [...effects.keys()].filter((rank) => effects[rank].significant === isSignificant);
    const points = ranks.map((rank): Point => [effectSize(effects[rank]), scores[rank]]);
    const labels = ranks.map((rank) =>
      isSignificant && rank >= effects.length - 6 ? labelOf(fit, effects[rank]) : "",
    );
    return ranks.length > 0
      ? [
          {
            kind: "dots",
            points,
            labels,
            name: isSignificant ? "significant" : "not significant",
            ...(!isSignificant && { tone: "muted", hollow: true }),
          },
        ]
      : [];
  };
  return {
    title: "Half-normal plot of the effects",
    x: {
      label: "Size of the effect, |2b|",
      domain: [0, 1.15 * Math.max(effectSize(effects[effects.length - 1]), error * top) || 1],
    },
    y: { label: "Half-normal score", domain: [0, 1.15 * top] },
    marks: [
      ...dots(true),
      ...dots(false),
      {
        kind: "line",
        name: "chance",
        points: [
          [0, 0],
          [error * top, top],
        ],
        tone: "muted",
        dashed: true,
        thin: true,
      },
    ],
  };
}

/** Where a factor has several terms, they count together. */
export function sharesChart(fit: Fit): Chart {
  const { residualSs, totalSs } = fit.full;
  const shown = fit.anova.toSorted((first, second) => second.ss - first.ss).slice(0, MOST_BARS);
  const isTested = residualSs > 0;
  const bars = (name: string, tone: Tone, shares: [string, number][]): Mark[] =>
    shares.length > 0
      ? [
          {
            kind: "bars",
            name: isTested ? name : undefined,
            tone,
            points: shares.map(([label, ss]) => [(100 * ss) / totalSs, label]),
          },
        ]
      : [];
  const sharesOf = (wanted: boolean): [string, number][] =>
    shown.filter((source) => source.significant === wanted).map((source) => [sourceText(fit, source), source.ss]);
  const rest: [string, number][] = isTested ? [["(residual)", residualSs]] : [];
  return {
    title: "Shares of the variation",
    x: { label: "Share of the total sum of squares, %" },
    y: { label: "", categories: [...shown.map((source) => sourceText(fit, source)), ...rest.map(([label]) => label)] },
    heightPx: Math.max(220, 20 * shown.length + 80),
    marks: [
      ...bars("significant", "accent", sharesOf(true)),
      ...bars("not significant, and residual", "muted", [...sharesOf(false), ...rest]),
    ],
  };
}

/** The full model at the corners of the three strongest factors, or of a square if there are two. */
export function cubeChart(fit: Fit): Chart | null {
  const axes = strongestFactors(fit)
    .slice(0, 3)
    .sort((first, second) => first - second);
  if (axes.length < 2) return null;
  const cellOf = responseCells(fit);
  const corners = Array.from({ length: 2 ** axes.length }, (_, corner) => corner);
  const [depthX, depthY] = axes.length === 3 ? [0.5, 0.42] : [0, 0];
  const placeOf = (corner: number): [number, number] => [
    (corner & 1) + (corner >> 2) * depthX,
    ((corner >> 1) & 1) + (corner >> 2) * depthY,
  ];
  const valueAt = (corner: number): number =>
    meanAt(fit, fit.full, Object.fromEntries(axes.map((factor, axis) => [factor, (corner >> axis) & 1 ? 1 : -1])));
  const edges = corners.flatMap((corner) =>
    axes.flatMap((_, axis): Point[] =>
      (corner >> axis) & 1 ? [] : [placeOf(corner), placeOf(corner | (1 << axis)), [Number.NaN, Number.NaN]],
    ),
  );
  const marks: Mark[] = [{ kind: "line", points: edges, tone: "muted", thin: true }];
  axes.forEach((index, axis) => {
    const factor = fit.factors[index];
    const name = `${["→", "↑", "↗"][axis]} ${factor.symbol}: ${levelText(factor, factor.low)} to ${levelText(factor, factor.high)}`;
    marks.push({ kind: "line", name, tone: axis, points: [placeOf(0), placeOf(1 << axis)] });
  });
  const labelPlaces = corners.map((corner): Point => {
    const [x, y] = placeOf(corner);
    return corner & 1 ? [x + 0.17, y - 0.07] : [x - 0.17, y + 0.07];
  });
  marks.push(
    { kind: "dots", tone: "ink", points: corners.map(placeOf) },
    { kind: "text", points: labelPlaces, labels: corners.map((corner) => textOf(cellOf(valueAt(corner)))) },
  );
  return {
    title: `${axes.length === 3 ? "Cube" : "Square"}: the ${fit.reduced ? "full " : ""}model's ${axisLabel(fit.response)} at the corners`,
    x: { label: "", hidden: true, domain: [-0.6, 1.6 + depthX] },
    y: { label: "", hidden: true, domain: [-0.15, 1.15 + depthY] },
    marks,
  };
}
