import type { Gap } from "../../signal/trace.ts";
import { msg, type Words } from "../../wording/message.ts";
import { english } from "../../wording/word.ts";
import type { Chart, Mark, Point, Tone } from "../chart.ts";
import { pointsOf } from "../chart.ts";

/** Each curve has its own x values. */
export interface Curve {
  name: Words;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  tone?: Tone;
  thin?: boolean;
  dashed?: boolean;
  /** The curve is broken at these. */
  gaps?: Gap[];
}

/** A labelled stretch of the x axis, such as a stage. */
export interface Band {
  from: number;
  to: number;
  label: Words;
  /** For where the label does not fit. */
  shortLabel?: Words;
  /** For one that lies over the stages, such as a pause. Its label stands a line lower. */
  tone?: Tone;
}

export type PlotRange = [number, number];

export interface PlotContent {
  curves: Curve[];
  xRange: PlotRange;
  yRange: PlotRange;
  xLabel: Words;
  yLabel: Words;
  bands?: Band[];
}

/** Curves over time as a chart, for a report or a saved figure. With no range, it holds all of them. */
export function plotChart(
  title: Words,
  content: Partial<PlotContent> & Pick<PlotContent, "curves" | "yLabel">,
  over: Mark[] = [],
): Chart {
  const { curves, bands = [], xRange, yRange, xLabel = msg`Time, s`, yLabel } = content;
  const [start, end] = xRange ?? [-Infinity, Infinity];
  const [bottom, top] = yRange ?? [0, 0];
  const shown = bands
    .map((band) => ({ ...band, from: Math.max(band.from, start), to: Math.min(band.to, end) }))
    .filter(({ from, to }) => from < to);
  const numbered = shown.filter(({ from, to, tone }) => tone === undefined && to - from > (end - start) / 100);
  const shades = shown.map(({ from, to, tone, label }, index): Mark => {
    const points = pointsOf([from, to, to, from], [bottom, bottom, top, top]);
    if (tone === undefined) return { kind: "polygon", points, tone: "muted", opacity: index % 2 ? 0.07 : 0.2 };
    const isFirst = shown.findIndex((other) => english(other.label) === english(label)) === index;
    return { kind: "polygon", points, tone, opacity: 0.3, name: isFirst ? label : undefined };
  });
  const lines = curves.map(({ x, y, gaps = [], name, tone, thin, dashed }): Mark => {
    const points = Array.from(x).flatMap((at, index): Point[] => {
      if (at < start || at > end) return [];
      const isAfterGap = gaps.some(({ fromS, toS }) => x[index - 1] <= fromS && at >= toS);
      return [...(isAfterGap ? [[at, Number.NaN] as Point] : []), [at, y[index]]];
    });
    return { kind: "line", name: name || undefined, tone, thin, dashed, points };
  });
  const numbers: Mark = {
    kind: "text",
    points: numbered.map(({ from, to }) => [(from + to) / 2, top - 0.04 * (top - bottom)]),
    labels: numbered.map(({ label, shortLabel }) => shortLabel ?? label),
  };
  const marks = [...shades, ...lines, ...over, numbers];
  return { title, x: { label: xLabel, domain: xRange }, y: { label: yLabel, domain: yRange }, marks };
}
