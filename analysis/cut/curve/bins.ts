import { sumBetween } from "../../signal/scan.ts";
import { type Gap, indexAt, interpolate } from "../../signal/trace.ts";

const CROWD = 32;
const LONG_TRACE = 100_000;
const WIDEST_MEAN_S = 0.005;
const MEANS_IN_REV = 200;
const FASTEST_RPM = 150;

/** Means of neighbouring samples. Where samples are missing there is no bin. */
export interface Bins {
  timeS: number[];
  values: number[];
}

export function samplesBetween(trace: ChannelTrace, fromS: number, toS: number): ChannelTrace {
  const start = indexAt(trace.timeS, fromS);
  let end = indexAt(trace.timeS, toS);
  while (trace.timeS[end] === toS) end++;
  return { ...trace, timeS: trace.timeS.subarray(start, end), values: trace.values.subarray(start, end) };
}

/** One pass. A bin takes the samples of `widthS`, or more of them where there would be over `mostBins`. */
export function binned({ timeS, values }: ChannelTrace, widthS: number, mostBins: number = Infinity): Bins {
  const bins: Bins = { timeS: [], values: [] };
  const fewest = Math.max(1, Math.floor(timeS.length / mostBins));
  for (let start = 0, end = 0; start < timeS.length; start = end) {
    end = Math.min(timeS.length, endOfBin(timeS, start, start + fewest, widthS));
    const count = end - start;
    // The times of a crowd are as good as even.
    const middleS = (timeS[(start + end - 1) >> 1] + timeS[(start + end) >> 1]) / 2;
    bins.timeS.push(count > CROWD ? middleS : sumBetween(timeS, start, end) / count);
    bins.values.push(sumBetween(values, start, end) / count);
  }
  return bins;
}

/** A trace of many kilohertz as means of a few milliseconds, which show all of a cut, and spare every later pass. */
export function withoutCrowding(trace: ChannelTrace, rpm: number = FASTEST_RPM): ChannelTrace {
  const count = trace.timeS.length;
  const widthS = Math.min(WIDEST_MEAN_S, 60 / rpm / MEANS_IN_REV);
  if (count < LONG_TRACE || !(trace.timeS[count >> 1] - trace.timeS[(count >> 1) - 4] < widthS)) return trace;
  const { timeS, values } = binned(trace, widthS);
  return { ...trace, timeS: new Float64Array(timeS), values: new Float64Array(values) };
}

function endOfBin(timeS: Float64Array, start: number, earliest: number, widthS: number): number {
  let end = earliest;
  while (end + CROWD < timeS.length && timeS[end + CROWD] - timeS[start] < widthS) end += CROWD;
  while (end < timeS.length && timeS[end] - timeS[start] < widthS) end++;
  return end;
}

/** The median of each value and `reach` neighbours on either side. It drops spikes, and keeps ramps and steps. */
export function runningMedian(values: number[], reach: number): number[] {
  const window: number[] = [];
  return values.map((_, index) => {
    // The window narrows towards the ends, where a short lead-in would otherwise be lost.
    const near = Math.max(1, Math.min(reach, index, values.length - 1 - index));
    const size = Math.min(values.length, 2 * near + 1);
    const first = Math.min(Math.max(0, index - near), values.length - size);
    for (let count = 0; count < size; count++) {
      const value = values[first + count];
      let at = count;
      for (; at > 0 && window[at - 1] > value; at--) window[at] = window[at - 1];
      window[at] = value;
    }
    return window[size >> 1];
  });
}

/** A curve with its dents filled, as by water, up to `top`. It then rises once and falls once. */
export function withDentsFilled(values: number[], top: number): number[] {
  const [rising, falling] = [[...values], [...values]];
  for (let bin = 1; bin < values.length; bin++) rising[bin] = Math.max(rising[bin], rising[bin - 1]);
  for (let bin = values.length - 2; bin >= 0; bin--) falling[bin] = Math.max(falling[bin], falling[bin + 1]);
  return rising.map((level, bin) => Math.min(level, falling[bin], top));
}

/** A standard deviation about zero that outliers do not move. */
export function robustSpread(values: number[]): number {
  return values.length === 0 ? 0 : 1.4826 * medianOf(values.map(Math.abs));
}

/** The scatter from one value to the next, which a slope does not raise. */
export function noiseOf(values: number[]): number {
  return (
    robustSpread(values.slice(2).map((next, index) => next - 2 * values[index + 1] + values[index])) / Math.sqrt(6)
  );
}

/** The first and last index of each unbroken row of trues. */
export function stretchesOf(flags: boolean[]): [first: number, last: number][] {
  const stretches: [number, number][] = [];
  flags.forEach((flag, index) => {
    if (flag && flags[index - 1]) stretches[stretches.length - 1][1] = index;
    else if (flag) stretches.push([index, index]);
  });
  return stretches;
}

export function medianOf(values: number[]): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const valueAt = ({ timeS, values }: Bins, atS: number): number => interpolate(timeS, values, atS);

export function valuesBetween({ timeS, values }: Bins, fromS: number, toS: number): number[] {
  return values.slice(indexAt(timeS, fromS), indexAt(timeS, toS));
}

/** The mean over time, which bridges gaps and uneven bins. */
export function meanBetween(curve: Bins, fromS: number, toS: number): number {
  const steps = 1000;
  let sum = 0;
  for (let step = 0.5; step < steps; step++) sum += valueAt(curve, fromS + (step / steps) * (toS - fromS));
  return sum / steps;
}

/** One channel's unfiltered values. Time never decreases. */
export interface ChannelTrace {
  timeS: Float64Array;
  values: Float64Array;
  gaps: Gap[];
}
