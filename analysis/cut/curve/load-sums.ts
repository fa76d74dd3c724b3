import { BLOCK } from "../../signal/scan.ts";
import { indexAt } from "../../signal/trace.ts";
import type { Span } from "../model/span.ts";
import type { ChannelTrace } from "./bins.ts";

/** A channel's load is size · (value − zero − drift · the time since `fromS`). */
export interface LoadLine {
  zero: number;
  drift: number;
  fromS: number;
  size: number;
}

/** All that a mean, a peak and a scatter need of the loads in some stretches, of which NaN is none. */
interface LoadSums {
  mean: number | null;
  /** The furthest from zero. */
  peak: number | null;
  /** The RMS about the least-squares line. */
  scatter: number | null;
}

/** One pass over millions of samples, with no copy. */
export function sumLoads({ timeS, values }: ChannelTrace, stretches: Span[], line: LoadLine): LoadSums {
  const sums = new Float64Array(7);
  const terms = Float64Array.of(line.zero, line.drift, line.fromS, line.size);
  for (const [fromS, toS] of stretches) {
    const end = indexAt(timeS, toS + 1e-9);
    for (let from = indexAt(timeS, fromS); from < end; from += BLOCK)
      addBlock(timeS, values, from, Math.min(end, from + BLOCK), terms, sums);
  }
  const [count, times, timeSquares, loads, loadSquares, products, peak] = sums;
  if (count === 0) return { mean: null, peak: null, scatter: null };
  const ofSlope = (products - (times * loads) / count) ** 2 / (timeSquares - times ** 2 / count) || 0;
  const scatter = Math.sqrt(Math.max(0, loadSquares - loads ** 2 / count - ofSlope) / count);
  return { mean: loads / count, peak, scatter };
}

type Column = Float64Array;

function addBlock(timeS: Column, values: Column, from: number, to: number, terms: Column, sums: Column): void {
  for (let at = from; at < to; at++) {
    const sinceS = timeS[at] - terms[2];
    const load = terms[3] * (values[at] - terms[0] - terms[1] * sinceS);
    if (Number.isNaN(load)) continue;
    sums[0]++;
    sums[1] += sinceS;
    sums[2] += sinceS * sinceS;
    sums[3] += load;
    sums[4] += load * load;
    sums[5] += load * sinceS;
    if (load * load > sums[6] * sums[6]) sums[6] = load;
  }
}

/** Of two or three forces, sample by sample, so that forces which turn with the cutter do not cancel. */
export function resultantOf(forces: { samples: ChannelTrace; line: LoadLine }[]): ChannelTrace {
  const { timeS } = forces[0].samples;
  const [x, y, z = x] = forces.map(({ samples }) => samples.values);
  const terms = new Float64Array(9);
  terms.set(forces.flatMap(({ line }) => [line.size, line.zero - line.drift * line.fromS, line.drift]));
  const values = new Float64Array(timeS.length);
  const fill = (from: number, to: number): void => {
    for (let at = from; at < to; at++) {
      const first = terms[0] * (x[at] - terms[1] - terms[2] * timeS[at]);
      const second = terms[3] * (y[at] - terms[4] - terms[5] * timeS[at]);
      const third = terms[6] * (z[at] - terms[7] - terms[8] * timeS[at]);
      values[at] = Math.sqrt(first * first + second * second + third * third);
    }
  };
  for (let from = 0; from < values.length; from += BLOCK) fill(from, Math.min(values.length, from + BLOCK));
  return { timeS, values, gaps: [] };
}
