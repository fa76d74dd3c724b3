import type { Against, Contrast, Fit } from "../../experiment/fit/fit-result.ts";
import { type Level, levelText } from "../../experiment/model/factor.ts";
import type { Chart, Mark, Point } from "../chart.ts";

const MOST_CUTS = 2000;
const BREAK: Point = [Number.NaN, Number.NaN];

/** The best first. Without a goal, that is the lowest. */
export function ranked<Item extends Pick<Contrast, "percent">>({ goal }: Fit, items: Item[]): Item[] {
  return items.toSorted((first, second) => (goal === "highest" ? -1 : 1) * (first.percent - second.percent));
}

export function againstChart(fit: Fit, { factor, reference, overall, cuts, drift }: Against): Chart {
  const nameOf = (level: Level): string => levelText(fit.factors[factor], level);
  const pointsOf = (items: { level: Level; percent: number }[]): Point[] =>
    items.map(({ level, percent }) => [percent, nameOf(level)]);
  const levels = ranked(fit, [...overall, { level: reference, percent: 0 }]);
  const shown = cuts.length > MOST_CUTS ? [] : cuts;
  const marks: Mark[] = [
    {
      kind: "dots",
      name: drift ? "cut, less the drift" : "cut",
      tone: "muted",
      hollow: true,
      points: pointsOf(shown.filter(({ isRunIn }) => !isRunIn)),
    },
    {
      kind: "dots",
      name: "run-in, left out",
      tone: "warning",
      hollow: true,
      points: pointsOf(shown.filter(({ isRunIn }) => isRunIn)),
    },
    {
      kind: "line",
      name: "95% interval",
      points: overall.flatMap(({ level, interval }) =>
        interval ? [...pointsOf(interval.map((percent) => ({ level, percent }))), BREAK] : [],
      ),
    },
    { kind: "dots", name: "difference", points: pointsOf(overall) },
  ];
  return {
    title: `${fit.response.label} against ${nameOf(reference)}, with every cut`,
    x: { label: "Difference from the reference, %" },
    y: { label: "", categories: levels.map(({ level }) => nameOf(level)) },
    heightPx: 80 + 26 * levels.length,
    marks: [
      { kind: "rule", axis: "x", at: 0, tone: "muted" },
      ...marks.filter((mark) => "points" in mark && mark.points.length > 0),
    ],
  };
}
