// What the order of cutting does to the response: a steady drift, and what the cuts of one block share.

import { mean } from "simple-statistics";
import { groupedBy } from "../../quantities/grouped.ts";
import { fisherTest } from "../../statistics/distributions.ts";
import { dot, leastSquares } from "../../statistics/least-squares.ts";
import { sumOfSquares, type Variance } from "../../statistics/replicates.ts";
import { estimateOf, type Model, type Regressor } from "./model.ts";
import type { Observations, Row } from "./rows.ts";

/** A straight trend along the order of cutting. `change` is from the first cut to the last, as the response was fitted. */
export interface Drift {
  change: number;
  p: number;
}

/** The test of the order as one more term of the model, whose `columns` these are. Null where there is none. */
export function driftTest({ rows, orderedBy }: Observations, model: Model, columns: number[][]): Drift | null {
  if (orderedBy === null || model.residualDf < 2) return null;
  const times = rows.map(({ time }) => time);
  // What the model's own terms leave of the times. Nothing is left where the order follows from the settings.
  const left =
    dot(times, times) -
    estimateOf(
      model,
      columns.map((column) => dot(column, times)),
    ).share;
  if (!(left > 1e-6)) return null;
  const change =
    dot(
      times,
      model.rows.map(({ residual }) => residual),
    ) / left;
  const [ss, df] = [change ** 2 * left, model.residualDf - 1];
  const test = fisherTest(ss, 1, { variance: Math.max(0, model.residualSs - ss) / df, df });
  return test && { change, p: test.p };
}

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
export function tellsDrift(rows: Row[], regressors: Regressor[]): boolean {
  const columns = regressors.map(({ column }) => column);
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
