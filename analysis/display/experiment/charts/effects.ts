import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Fit } from "../../../experiment/fit/fit-result.ts";
import type { Source } from "../../../experiment/model/anova.ts";
import { significant } from "../../../quantities/numbers.ts";
import { studentCritical } from "../../../statistics/distributions.ts";
import type { Chart, Mark } from "../../chart.ts";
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
