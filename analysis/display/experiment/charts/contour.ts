import { type Fit, finalModel, responseAt, usesFactor } from "../../../experiment/fit/fit-result.ts";
import { actualLevel, codedLevel, isCategory } from "../../../experiment/model/factor.ts";
import { settingText } from "../../../experiment/model/variables.ts";
import { significant } from "../../../quantities/wording.ts";
import { msg } from "../../../wording/message.ts";
import { BREAK, type Chart, type Mark, type Point } from "../../chart.ts";
import { roundValues } from "../../chart-frame.ts";
import { axisLabel } from "../sections/cells.ts";
import { strongestFactors } from "./effects.ts";

type Place = [x: number, y: number];

const CELLS = 24;
/** Round a cell: the corner at which each side starts, and its step to the next. */
// biome-ignore format: a table
const CELL_SIDES = [[0, 0, 1, 0], [1, 0, 0, 1], [1, 1, -1, 0], [0, 1, 0, -1]];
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
  const grid = steps.map((x) => steps.map((y) => responseAt(fit, middle.with(axes[0], x).with(axes[1], y))));
  const [low, high] = [Math.min(...grid.flat()), Math.max(...grid.flat())];
  if (!(high - low > 1e-9 * Math.abs(high))) return null;
  const levels = roundValues([low, high], 8, false).filter((level) => level > low && level < high);

  const actual = ([x, y]: Place): Point => [actualLevel(across, x), actualLevel(up, y)];
  const marks = levels.flatMap((level): Mark[] => {
    const segments = segmentsAt(grid, level);
    const inner = segments.map(([start]) => start).filter(([x, y]) => Math.abs(x) < 0.88 && Math.abs(y) < 0.9);
    const label = inner.at(Math.floor(inner.length / 2));
    const isClear = ([x, y]: Place): boolean => !label || Math.abs(x - label[0]) > 0.1 || Math.abs(y - label[1]) > 0.07;
    const points = segments
      .filter((ends) => ends.every(isClear))
      .flatMap((ends): Point[] => [...ends.map(actual), BREAK]);
    return [
      { kind: "line", heading: significant(level, 8), points, thin: true },
      ...(label ? [{ kind: "text", points: [actual(label)], labels: [significant(level, 8)] } satisfies Mark] : []),
    ];
  });
  const isHeld = (index: number): boolean => !axes.includes(index) && usesFactor(model, index);
  const setting = fit.factors.map((factor, index) => (isHeld(index) ? actualLevel(factor, middle[index]) : null));
  const [response, held] = [axisLabel(fit.response), settingText(fit.factors, setting)];
  return {
    title: held ? msg`Contours of ${response}, at ${held}` : msg`Contours of ${response}`,
    x: { label: axisLabel(across), domain: [Number(across.low), Number(across.high)] },
    y: { label: axisLabel(up), domain: [Number(up.low), Number(up.high)] },
    marks,
  };
}

/** Marching squares: where the level crosses the sides of each cell, joined in pairs. */
function segmentsAt(grid: number[][], level: number): Place[][] {
  const segments: Place[][] = [];
  for (let column = 0; column < CELLS; column++) {
    for (let row = 0; row < CELLS; row++) {
      const crossings = CELL_SIDES.flatMap(([x, y, dx, dy]): Place[] => {
        const [from, to] = [grid[column + x][row + y] - level, grid[column + x + dx][row + y + dy] - level];
        const share = from / (from - to);
        return from < 0 === to < 0 ? [] : [[codedAt(column + x + share * dx), codedAt(row + y + share * dy)]];
      });
      while (crossings.length > 0) segments.push(crossings.splice(0, 2));
    }
  }
  return segments;
}
