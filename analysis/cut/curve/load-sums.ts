import { sampleStandardDeviation } from "simple-statistics";
import { inBlocks } from "../../signal/scan.ts";
import { indexAt } from "../../signal/trace.ts";
import type { Span } from "../model/span.ts";
import { binned, type ChannelTrace, samplesBetween } from "./bins.ts";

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
  /** The sum of squares about the mean. */
  squares: number;
}

/** One pass over millions of samples, with no copy. */
export function sumLoads({ timeS, values }: ChannelTrace, stretches: Span[], line: LoadLine): LoadSums {
  const sums = new Float64Array(7);
  const terms = Float64Array.of(line.zero, line.drift, line.fromS, line.size);
  for (const [fromS, toS] of stretches)
    inBlocks(indexAt(timeS, fromS), indexAt(timeS, toS + 1e-9), (from, to) =>
      addLoads(timeS, values, from, to, terms, sums),
    );
  const [count, times, timeSquares, loads, loadSquares, products, peak] = sums;
  if (count === 0) return { mean: null, peak: null, scatter: null, squares: 0 };
  const ofSlope = (products - (times * loads) / count) ** 2 / (timeSquares - times ** 2 / count) || 0;
  const squares = Math.max(0, loadSquares - loads ** 2 / count);
  return { mean: loads / count, peak, scatter: Math.sqrt(Math.max(0, squares - ofSlope) / count), squares };
}

type Numbers = Float64Array;

function addLoads(timeS: Numbers, values: Numbers, from: number, to: number, terms: Numbers, sums: Numbers): void {
  // In variables of their own, the sums take half the time.
  let count = 0;
  let times = 0;
  let timeSquares = 0;
  let loads = 0;
  let loadSquares = 0;
  let products = 0;
  let peak = sums[6];
  for (let at = from; at < to; at++) {
    const sinceS = timeS[at] - terms[2];
    const load = terms[3] * (values[at] - terms[0] - terms[1] * sinceS);
    if (Number.isNaN(load)) continue;
    count++;
    times += sinceS;
    timeSquares += sinceS * sinceS;
    loads += load;
    loadSquares += load * load;
    products += load * sinceS;
    if (load * load > peak * peak) peak = load;
  }
  sums[0] += count;
  sums[1] += times;
  sums[2] += timeSquares;
  sums[3] += loads;
  sums[4] += loadSquares;
  sums[5] += products;
  sums[6] = peak;
}

export function loadsAbove(
  { timeS, values, gaps }: ChannelTrace,
  { zero, drift, fromS, size }: LoadLine,
): ChannelTrace {
  const loads = new Float64Array(values.length);
  inBlocks(0, loads.length, (from, to) => {
    for (let at = from; at < to; at++) loads[at] = size * (values[at] - zero - drift * (timeS[at] - fromS));
  });
  return { timeS, values: loads, gaps };
}

/** Of two or three forces, sample by sample, so that forces which turn with the cutter do not cancel. */
export function resultantOf(forces: { samples: ChannelTrace; line: LoadLine }[]): ChannelTrace {
  const { timeS } = forces[0].samples;
  const [x, y, z = x] = forces.map(({ samples }) => samples.values);
  const terms = new Float64Array(9);
  terms.set(forces.flatMap(({ line }) => [line.size, line.zero - line.drift * line.fromS, line.drift]));
  const values = new Float64Array(timeS.length);
  inBlocks(0, values.length, (from, to) => {
    for (let at = from; at < to; at++) {
      const first = terms[0] * (x[at] - terms[1] - terms[2] * timeS[at]);
      const second = terms[3] * (y[at] - terms[4] - terms[5] * timeS[at]);
      const third = terms[6] * (z[at] - terms[7] - terms[8] * timeS[at]);
      values[at] = Math.sqrt(first * first + second * second + third * third);
    }
  });
  return { timeS, values, gaps: [] };
}

/** The samples of a stretch, as a ruler would read them. */
export interface SpanMean {
  samples: number;
  mean: number;
  /** The standard deviation of the samples. */
  spread: number;
  /** The standard uncertainty of the mean. */
  uncertainty: number;
}

const PARTS = 8;

/** Null without samples. Neighbouring samples are not independent, so the uncertainty is from the means of eight parts. */
export function meanOfSpan(trace: ChannelTrace, fromS: number, toS: number): SpanMean | null {
  const span = samplesBetween(trace, fromS, toS);
  const samples = span.values.length;
  if (samples === 0) return null;
  // Counted from the first value, the squares lose no digits to a large offset.
  const [zero] = span.values;
  const { mean, squares } = sumLoads(span, [[fromS, toS]], { zero, drift: 0, fromS, size: 1 });
  const parts = binned(span, 0, Math.min(PARTS, samples)).values.slice(0, PARTS);
  const uncertainty = parts.length > 1 ? sampleStandardDeviation(parts) / Math.sqrt(parts.length) : 0;
  return { samples, mean: zero + Number(mean), spread: Math.sqrt(squares / Math.max(1, samples - 1)), uncertainty };
}
