import { fisherTest } from "../statistics/distributions.ts";
import { dot } from "../statistics/least-squares.ts";
import { estimateOf, type Model } from "./model.ts";
import type { Observations } from "./observations.ts";

/** A straight trend with the run's number. `change` is from the first run to the last, as the response was fitted. */
export interface Drift {
  change: number;
  p: number;
}

/** The test of the run's number as one more term of the model, whose `columns` these are. Null where there is none. */
export function driftTest({ rows, rowNoun }: Observations, model: Model, columns: number[][]): Drift | null {
  const numbers = rows.map(({ label }) => Number(label));
  if (rowNoun !== "run" || numbers.some(Number.isNaN) || model.residualDf < 2) return null;
  const [first, last] = [Math.min(...numbers), Math.max(...numbers)];
  const times = numbers.map((number) => (number - first) / (last - first));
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
