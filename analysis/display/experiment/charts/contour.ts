import type { Fit } from "../../../experiment/fit/fit-result.ts";
import { finalModel, inResponseUnits, usesFactor } from "../../../experiment/fit/prediction.ts";
import { actualLevel, codedLevel, isCategory, settingText } from "../../../experiment/model/factor.ts";
import { equationAt } from "../../../experiment/model/model.ts";
import { significant } from "../../../quantities/numbers.ts";
import type { Chart, Mark, Point } from "../../chart.ts";
import { axisLabel } from "../sections/cells.ts";
import { strongestFactors } from "./effects.ts";

type Place = [x: number, y: number];

const CELLS = 24;
const codedAt = (step: number): number => (2 * step) / CELLS - 1;

/** The final equation over its two strongest numeric factors, with the others at their middle. */
export function contourChart(fit: Fit): Chart | null {
  const model = finalModel(fit);
  const axes = strongestFactors(fit)
    .filter((index) => !isCategory(fit.factors[index]) && fit.findings[index] !== "confounded")
    .slice(0, 2)
    .sort((first, second) => first - second);
  if (axes.length < 2) return null;
  const [across, up] = axes.map((index) => fit.factors[index]);
  const middle: number[] = fit.factors.map((factor) => (isCategory(factor) ? codedLevel(factor, factor.low) : 0));
  const steps = Array.from({ length: CELLS + 1 }, (_, step) => codedAt(step));
  const grid = steps.map((x) =>
    steps.map((y) => inResponseUnits(fit, equationAt(model, middle.with(axes[0], x).with(axes[1], y)))),
  );
  const levels = roundLevels(Math.min(...grid.flat()), Math.max(...grid.flat()));
  if (levels.length === 0) return null;

  const actual = ([x, y]: Place): Point => [actualLevel(across, x), actualLevel(up, y)];
  const marks = levels.flatMap((level): Mark[] => {
    const segments = segmentsAt(grid, level);
    const inner = segments.map(([start]) => start).filter(([x, y]) => Math.abs(x) < 0.88 && Math.abs(y) < 0.9);
    const label = inner.at(Math.floor(inner.length / 2));
    const isClear = ([x, y]: Place): boolean => !label || Math.abs(x - label[0]) > 0.1 || Math.abs(y - label[1]) > 0.07;
    const points = segments
      .filter((ends) => ends.every(isClear))
      .flatMap((ends): Point[] => [...ends.map(actual), [Number.NaN, Number.NaN]]);
    return [
      { kind: "line", heading: significant(level, 8), points, thin: true },
      ...(label ? [{ kind: "text", points: [actual(label)], labels: [significant(level, 8)] } satisfies Mark] : []),
    ];
  });
  const held = settingText(
    fit.factors,
    fit.factors.map((factor, index) =>
      axes.includes(index) || !usesFactor(model, index) ? null : actualLevel(factor, middle[index]),
    ),
  );
  return {
    title: `Contours of ${axisLabel(fit.response)}${held && `, at ${held}`}`,
    x: { label: axisLabel(across), domain: [Number(across.low), Number(across.high)] },
    y: { label: axisLabel(up), domain: [Number(up.low), Number(up.high)] },
    marks,
  };
}

/** Five to ten round values strictly between these. */
function roundLevels(low: number, high: number): number[] {
  if (!(high - low > 1e-9 * Math.abs(high)) || !Number.isFinite(high)) return [];
  const rough = (high - low) / 11;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= rough) ?? 10);
  const first = Math.floor(low / step) + 1;
  return Array.from({ length: Math.ceil(high / step) - first }, (_, index) => (first + index) * step);
}

/** Marching squares: where the level crosses the sides of each cell, joined in pairs. */
function segmentsAt(grid: number[][], level: number): Place[][] {
  const segments: Place[][] = [];
  const below = (column: number, row: number): number => Number(grid[column][row] < level);
  const countBelow = (x: number, y: number): number =>
    below(x, y) + below(x + 1, y) + below(x, y + 1) + below(x + 1, y + 1);
  for (let column = 0; column < CELLS; column++) {
    for (let row = 0; row < CELLS; row++) {
      if (countBelow(column, row) % 4 === 0) continue;
      const ring = [
        [column, row],
        [column + 1, row],
        [column + 1, row + 1],
        [column, row + 1],
      ];
      const crossings: Place[] = [];
      for (let side = 0; side < 4; side++) {
        const [start, end] = [ring[side], ring[(side + 1) % 4]];
        const [from, to] = [grid[start[0]][start[1]] - level, grid[end[0]][end[1]] - level];
        if (from < 0 === to < 0) continue;
        const share = from / (from - to);
        crossings.push([
          codedAt(start[0] + share * (end[0] - start[0])),
          codedAt(start[1] + share * (end[1] - start[1])),
        ]);
      }
      while (crossings.length > 0) segments.push(crossings.splice(0, 2));
    }
  }
  return segments;
}
