// What the order of cutting does to the response: a steady drift, and what the cuts of one block share.

import { mean } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import { sumOfSquares, type Variance } from "../../statistics/replicates.ts";
import { columnsOf, type ModelTerm, regressorsOf } from "./regressors.ts";
import type { Observations, Row } from "./rows.ts";

const blocksIn = (rows: Row[]): number[][] => groupedBy([...rows.keys()], (place) => rows[place].stretch);

/** In place of each value, the mean of its block. One that is only rounding is zero. */
function blockMeans(blocks: number[][], values: number[]): number[] {
  const means = values.map(() => 0);
  for (const block of blocks) {
    const middle = mean(block.map((place) => values[place]));
    for (const place of block) means[place] = Math.abs(middle) < 1e-12 ? 0 : middle;
  }
  return means;
}

/** The least share of the order that the settings must leave unexplained. */
const LEAST_FREE = 0.05;

/**
 * Whether a drift can be told from these columns, and an error be left. It takes a level that is cut again later: a
 * slope within the blocks alone may as well be the run-in after each change.
 */
export function tellsDrift(observations: Observations, terms: ModelTerm[]): boolean {
  const { rows } = observations;
  const columns = columnsOf(regressorsOf(observations, terms), rows);
  const times = rows.map(({ time }) => time);
  const { residualSs, residualDf } = leastSquares(columns, blockMeans(blocksIn(rows), times));
  return residualDf > 1 && residualSs > LEAST_FREE * sumOfSquares(times);
}

/** Blocks that do not differ pass this ratio of mean squares about three times in ten. */
const CHANCE_RATIO = 1.25;

/**
 * The error of a comparison of blocks, if they differ by more than their cuts scatter; else null. As the excess grows, it
 * passes from the residual to the blocks' own mean square and degrees of freedom: without a jump, and the sooner the more
 * blocks there are to show it. The constants were set by simulation, for the coverage that docs/statistics.md gives.
 */
export function errorOfBlocks(
  rows: Row[],
  columns: number[][],
  response: number[],
  residual: Variance,
): Variance | null {
  const blocks = blocksIn(rows);
  const between = leastSquares(
    columns.map((column) => blockMeans(blocks, column)),
    blockMeans(blocks, response),
  );
  const df = between.residualDf - (rows.length - blocks.length);
  const variance = between.residualSs / df;
  const within = Math.max(0, residual.variance * residual.df - between.residualSs) / (residual.df - df);
  if (df < 1 || df >= residual.df || residual.variance === 0 || variance <= CHANCE_RATIO * within) return null;
  const pooled = ((CHANCE_RATIO * within) / variance) ** (df * df);
  return {
    variance: pooled * residual.variance + (1 - pooled) * variance,
    // On one degree of freedom, an interval would be too wide to say anything.
    df: 1 / (pooled / residual.df + (1 - pooled) / Math.max(2, df)),
  };
}
