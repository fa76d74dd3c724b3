// Passes over millions of samples, a block at a time: the engine makes much better code of a function that is called
// again than of a loop that is already running.

export const BLOCK = 512;

export function inBlocks(start: number, end: number, work: (from: number, to: number) => void): void {
  for (let from = start; from < end; from += BLOCK) work(from, Math.min(end, from + BLOCK));
}

export interface Spread {
  min: number;
  max: number;
  mean: number;
}

/** A NaN among the values shows in the mean alone, as does there being none. */
export function spreadOf(values: Float64Array): Spread {
  return tallied(values, values.length, 0);
}

/** Of the steps from each value to the next. */
export function stepRangeOf(values: Float64Array): Spread {
  return tallied(values, values.length - 1, 1);
}

function tallied(values: Float64Array, count: number, lag: 0 | 1): Spread {
  const tally = Float64Array.of(Infinity, -Infinity, 0);
  inBlocks(0, count, (from, to) => addBlock(values, from, to, lag, tally));
  return { min: tally[0], max: tally[1], mean: tally[2] / count };
}

/** One loop serves values and steps, since each further one would wait for the engine anew. */
function addBlock(values: Float64Array, from: number, to: number, lag: 0 | 1, tally: Float64Array): void {
  let min = tally[0];
  let max = tally[1];
  let sum = 0;
  for (let index = from; index < to; index++) {
    const value = values[index + lag] - lag * values[index];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
  }
  tally[0] = min;
  tally[1] = max;
  tally[2] += sum;
}

export function sumBetween(values: Float64Array, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  for (let index = from + ((to - from) & 1); index < to; index += 2) {
    even += values[index];
    odd += values[index + 1];
  }
  return even + odd + ((to - from) & 1) * values[from];
}
