import type { Chart, Mark, Point } from "../../analysis/display/chart.ts";
import { bandMark } from "../../analysis/display/cut/charts.ts";
import type { Curve, PlotContent, PlotRange } from "../components/time-plot.tsx";

/** What a TimePlot shows, as a chart that can be saved. */
export function plotChart(title: string, { curves, bands = [], xRange, yRange, xLabel, yLabel }: PlotContent): Chart {
  const [bottom, top] = yRange;
  const shown = bands
    .map((band) => ({ ...band, from: Math.max(band.from, xRange[0]), to: Math.min(band.to, xRange[1]) }))
    .filter(({ from, to }) => from < to);
  const named = shown.filter(({ from, to }) => to - from > (xRange[1] - xRange[0]) / 60);
  return {
    title,
    x: { label: xLabel, domain: xRange },
    y: { label: yLabel, domain: yRange },
    marks: [
      ...shown.map(({ from, to, tone }, index) =>
        bandMark(from, to, yRange, tone ?? "muted", tone ? 0.3 : index % 2 ? 0.07 : 0.2),
      ),
      ...curves.map(
        ({ name, tone, thin, dashed, ...curve }): Mark => ({
          kind: "line",
          name,
          tone,
          thin,
          dashed,
          points: pointsWithin(curve, xRange),
        }),
      ),
      {
        kind: "text",
        points: named.map(({ from, to, tone }) => [(from + to) / 2, top - (tone ? 0.11 : 0.04) * (top - bottom)]),
        labels: named.map(({ label, shortLabel }) => shortLabel ?? label),
      },
    ],
  };
}

function pointsWithin({ x, y, gaps = [] }: Pick<Curve, "x" | "y" | "gaps">, [from, to]: PlotRange): Point[] {
  return Array.from(x).flatMap((at, index): Point[] => {
    if (at < from || at > to) return [];
    const isAfterGap = gaps.some(({ fromS, toS }) => x[index - 1] <= fromS && at >= toS);
    return [...(isAfterGap ? [[at, Number.NaN] as Point] : []), [at, y[index]]];
  });
}
