import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Source } from "../../../experiment/anova.ts";
import { levelText } from "../../../experiment/factor.ts";
import type { Fit } from "../../../experiment/fit-result.ts";
import { meanAt } from "../../../experiment/level-means.ts";
import { significant } from "../../../quantities/numbers.ts";
import { studentCritical } from "../../../statistics/distributions.ts";
import { textOf } from "../../blocks.ts";
import type { Chart, Mark, Point } from "../../chart.ts";
import { axisLabel, responseCells } from "../sections/cells.ts";
import { codedTermText, sourceText } from "../sections/equations.ts";
import { termOf } from "../sections/tests.ts";

const MOST_BARS = 15;
const MOST_LABELS = 6;
const LONGEST_LABEL = 20;

/** The places of the factors that the model holds, the most influential first. */
export function strongestFactors({ anova }: Fit): number[] {
  return [...new Set(anova.toSorted((first, second) => second.ss - first.ss).flatMap(({ factors }) => factors))];
}

/** A name that would be cut short, and so look like its neighbours, gives way to the coded symbols. */
function labelOf(fit: Fit, source: Source): string {
  const text = sourceText(fit, source);
  return text.length > LONGEST_LABEL ? codedTermText(fit, termOf(fit, source)) : text;
}

/** The Pareto chart and the half-normal plot, where each effect is one coefficient. */
export function effectCharts(fit: Fit): Chart[] {
  const limit = fit.lenth?.margin ?? studentCritical(fit.full.residual?.df ?? 1);
  const x = { label: fit.lenth ? "Size of the effect, |2b|" : "Standardised effect, |t|" };
  const effects = fit.anova
    .map((source) => ({
      label: labelOf(fit, source),
      size: source.test ? Math.sqrt(source.test.f) : Math.abs(2 * termOf(fit, source).coefficient),
      stands: source.significant,
    }))
    .sort((first, second) => second.size - first.size)
    .map((effect, rank, { length }) => ({
      ...effect,
      rank,
      score: normalQuantile(1 - (rank + 0.5) / (2 * length), 0, 1),
    }));
  if (effects.length < 3) return [];
  const byVerdict = (some: typeof effects, markOf: (own: typeof effects) => Mark): Mark[] =>
    [true, false].flatMap((stands) => {
      const own = some.filter((effect) => effect.stands === stands);
      const look = stands ? { name: "significant" } : ({ name: "not significant", tone: "muted" } as const);
      return own.length > 0 ? { ...markOf(own), ...look } : [];
    });
  const shown = effects.slice(0, MOST_BARS);
  const [{ score: top }] = effects;
  return [
    {
      title:
        shown.length < effects.length
          ? `Pareto chart of the ${MOST_BARS} largest effects`
          : "Pareto chart of the effects",
      x,
      y: { label: "", categories: shown.map(({ label }) => label) },
      marks: [
        ...byVerdict(shown, (own) => ({ kind: "bars", points: own.map(({ size, label }) => [size, label]) })),
        { kind: "rule", axis: "x", at: limit, tone: "danger", name: `limit ${significant(limit, 3)}` },
      ],
    },
    {
      title: "Half-normal plot of the effects",
      x,
      y: { label: "Half-normal score" },
      marks: [
        ...byVerdict(effects, (own) => ({
          kind: "dots",
          points: own.map(({ size, score }) => [size, score]),
          labels: own.map(({ stands, rank, label }) => (stands && rank < MOST_LABELS ? label : "")),
        })),
        {
          kind: "line",
          name: "chance",
          points: [0, top].map((score) => [(fit.lenth?.pseudoStandardError ?? 1) * score, score]),
          tone: "muted",
          dashed: true,
          thin: true,
        },
      ],
    },
  ];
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
    {
      kind: "text",
      heading: "Corner",
      points: labelPlaces,
      labels: corners.map((corner) => textOf(cellOf(valueAt(corner)))),
    },
  );
  return {
    title: `${axisLabel(fit.response)} at the corners`,
    x: { label: "", hidden: true, domain: [-0.6, 1.6 + depthX] },
    y: { label: "", hidden: true, domain: [-0.15, 1.15 + depthY] },
    marks,
  };
}
