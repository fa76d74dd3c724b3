import type { Words } from "../wording/message.ts";
import type { Channel } from "./channel.ts";

/** Samples as columns, one a channel. Time never decreases. NaN marks a reading that is absent. */
export interface Batch {
  timeS: Float64Array;
  columns: Float64Array[];
}

/** A stretch of time for which samples are known to be missing. */
export interface Gap {
  fromS: number;
  toS: number;
  reason: Words;
}

/** Raw samples in memory. Cuts are found on the first channel, which has no absent readings. */
export interface Trace extends Batch {
  channels: Channel[];
  gaps: Gap[];
}

export const MAX_CHANNELS = 32;

/** The index of the first sample at or after a time; the length, if there is none. d3's would slow `trace` by 2%. */
export function indexAt(timeS: ArrayLike<number>, atS: number): number {
  let low = 0;
  for (let high = timeS.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (timeS[middle] < atS) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Reads a table or a curve between its points, along straight lines. Past either end it gives that end's value. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const above = indexAt(xs, x);
  if (above === 0 || above === xs.length) return ys[Math.min(above, xs.length - 1)];
  const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + share * (ys[above] - ys[above - 1]);
}

/** Without the rounding, a difference of two short decimals would be written with seventeen digits. */
export function allSince(originS: number, timeS: Float64Array, into?: Float64Array): Float64Array {
  const sinceS = into ?? new Float64Array(timeS.length);
  const ticksPerS = Math.abs(originS) > 1e6 ? 1e6 : 1e9;
  for (let at = 0; at < timeS.length; at++) sinceS[at] = Math.round((timeS[at] - originS) * ticksPerS) / ticksPerS;
  return sinceS;
}

export const secondsSince = (originS: number, atS: number): number => allSince(originS, Float64Array.of(atS))[0];

/** A view of some of the samples, without a copy. */
export function sliceBatch({ timeS, columns }: Batch, start: number, end?: number): Batch {
  return { timeS: timeS.subarray(start, end), columns: columns.map((column) => column.subarray(start, end)) };
}

export function joinBatches(batches: Batch[]): Batch {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.timeS.length, 0);
  const join = (pick: (batch: Batch) => Float64Array): Float64Array => {
    const joined = new Float64Array(length);
    let at = 0;
    for (const batch of batches) {
      joined.set(pick(batch), at);
      at += batch.timeS.length;
    }
    return joined;
  };
  return {
    timeS: join((batch) => batch.timeS),
    columns: (batches[0]?.columns ?? []).map((_, index) => join((batch) => batch.columns[index])),
  };
}
