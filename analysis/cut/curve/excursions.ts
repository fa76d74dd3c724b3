import type { TorqueTrace } from "./bins.ts";
import { binned, medianOf, noiseOf, robustSpread, runningMedian, samplesBetween } from "./bins.ts";

/** A stretch in which the torque stands clear of its idle level. It may be a cut. */
export interface Excursion {
  sign: 1 | -1;
  /** Above the trace's rough zero. */
  heightNm: number;
  idleNm: number;
  /** Where it first and last stands above a third of its height. */
  fromS: number;
  toS: number;
  /** A little before it begins to rise. */
  footS: number;
  /** A guess at the spindle's period, good to a factor of two. */
  likelyRevolutionS: number;
  /** Its height as a share of the trace's highest. */
  share: number;
}

interface Hill {
  first: number;
  last: number;
  height: number;
  /** What it stands on, above the rough zero. */
  base: number;
}

const BINS_IN_REV = 12;
/** Where the speed is unknown. */
const BIN_S = 0.2;
const FEWEST_BINS = 200;
const MOST_BINS = 200_000;
const SPIKE_REACH = 4;
/** An excursion this much lower than the highest is measured from its own surroundings: the rough zero is too rough. */
const LOW_SHARE = 0.25;
/** How far the idle level may lie from the rough zero, as a share of the highest excursion. */
const ZERO_ERROR = 0.06;
const FEWEST_LOW_BINS = 12;
const LEAST_SIGNAL_TO_NOISE = 8;

export function findExcursions(trace: TorqueTrace, revolutionS: number | null): Excursion[] {
  if (trace.timeS.length < 4 * SPIKE_REACH) return [];
  const durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  const { timeS, values } = binned(
    trace,
    Math.min(revolutionS === null ? BIN_S : revolutionS / BINS_IN_REV, durationS / FEWEST_BINS),
    MOST_BINS,
  );
  if (values.length < 4 * SPIKE_REACH) return [];
  const smooth = runningMedian(values, values.length < 100 ? 1 : SPIKE_REACH);
  const idleAt = idleLine(timeS, smooth);
  const heights = smooth.map((value, index) => value - idleAt(timeS[index]));
  const extreme = heights.reduce((most, height) => (Math.abs(height) > Math.abs(most) ? height : most));
  const noise = noiseOf(values);
  if (!(Math.abs(extreme) > LEAST_SIGNAL_TO_NOISE * noise + 1e-9 * Math.abs(smooth[0]))) return [];

  const least = Math.max(LOW_SHARE * Math.abs(extreme), LEAST_SIGNAL_TO_NOISE * noise);
  const sides = ([1, -1] as const).map((sign) => {
    const signed = heights.map((height) => sign * height);
    return { sign, signed, high: hills(signed, least) };
  });
  const highest = sides.flatMap(({ high }) => high).sort((a, b) => a.first - b.first);
  const between = [{ last: -1 }, ...highest].map(({ last }, index) => {
    const [first, end] = [last + 1, highest[index]?.first ?? heights.length];
    const least = Math.max(LEAST_SIGNAL_TO_NOISE * noiseOf(values.slice(first, end)), 1e-4 * Math.abs(extreme));
    return { first, end, least };
  });
  return sides
    .flatMap(({ sign, signed, high }) => {
      // The idle time between two stretches of the other sign stands out from them, but not from the zero.
      const zeroError = (sign * extreme > 0 ? ZERO_ERROR : 0) * Math.abs(extreme);
      const low = between
        .flatMap(({ first, end, least }) => lowHills(signed, first, end, least))
        .filter(({ base, height }) => base > -height / 2 - zeroError && base < ZERO_ERROR * Math.abs(extreme));
      return [...high, ...low].map((hill) => {
        const [fromS, toS] = [hill.first === 0 ? trace.timeS[0] : timeS[hill.first], timeS[hill.last]];
        const likelyRevolutionS = likelyRevolution(timeS, signed, hill);
        return {
          sign,
          heightNm: hill.height,
          idleNm: idleAt(fromS) + sign * hill.base,
          fromS,
          toS,
          footS: fromS - likelyRevolutionS,
          likelyRevolutionS,
          share: hill.height / Math.abs(extreme),
        };
      });
    })
    .sort((a, b) => a.fromS - b.fromS);
}

/** The guess at the spindle's period for an excursion, from samples that have changed since it was found. */
export function likelyRevolutionIn(samples: TorqueTrace, { sign, idleNm, heightNm, fromS, toS }: Excursion): number {
  const { timeS, values } = binned(samplesBetween(samples, fromS, toS), (toS - fromS) / FEWEST_BINS);
  const heights = runningMedian(values, SPIKE_REACH).map((value) => sign * (value - idleNm));
  return likelyRevolution(timeS, heights, { first: 0, last: timeS.length - 1, height: heightNm, base: 0 });
}

/**
 * A rough zero from the two ends. Where they disagree, one of them lies in a cut, and the
 * other is taken alone: the quieter and nearer to zero, or in doubt the first.
 */
function idleLine(timeS: number[], smooth: number[]): (atS: number) => number {
  const [first, last] = [smooth[0], smooth[smooth.length - 1]];
  const range = smooth.reduce((a, b) => Math.max(a, b)) - smooth.reduce((a, b) => Math.min(a, b));
  if (Math.abs(last - first) < range / 4) {
    return (atS) => first + ((last - first) * (atS - timeS[0])) / (timeS[timeS.length - 1] - timeS[0]);
  }
  const unrest = (end: number[]): number => {
    const level = medianOf(end);
    return robustSpread(end.map((value) => value - level)) + Math.abs(level) / 20;
  };
  const count = Math.min(10, Math.ceil(smooth.length / 10));
  const level = unrest(smooth.slice(0, count)) <= 2 * unrest(smooth.slice(-count)) ? first : last;
  return () => level;
}

/** A hill ends where it sinks below a third of its own top, and the next must rise by `lowest` from the valley. */
function hills(heights: number[], lowest: number): Hill[] {
  const found = [];
  let valley = 0;
  let [top, opened] = [-1, -1];
  for (let index = 0; index <= heights.length; index++) {
    const height = heights[index] ?? -Infinity;
    if (top < 0) {
      if (height < heights[valley]) valley = index;
      if (height > lowest + (found.length === 0 ? 0 : Math.max(0, heights[valley]))) [top, opened] = [index, index];
    } else if (height > heights[top]) {
      top = index;
    } else if (height < heights[top] / 3) {
      let first = opened;
      while (first > valley && heights[first - 1] >= heights[top] / 3) first--;
      while (heights[first] < heights[top] / 3) first++;
      found.push({
        first: heights[0] >= heights[top] / 3 && found.length === 0 ? 0 : first,
        last: index - 1,
        height: heights[top],
        base: 0,
      });
      [valley, top] = [index, -1];
    }
  }
  return found;
}

/** What stands out by `least` from the lowest ground on both of its sides, between two bins. */
function lowHills(heights: number[], from: number, end: number, least: number): Hill[] {
  const found: Hill[] = [];
  const spans = [[from, end]];
  for (const [start, stop] of spans) {
    if (stop - start < FEWEST_LOW_BINS) continue;
    const lowestAfter = heights.slice(start, stop);
    for (let at = lowestAfter.length - 2; at >= 0; at--)
      lowestAfter[at] = Math.min(lowestAfter[at], lowestAfter[at + 1]);
    let [top, base, height, lowestBefore] = [start, 0, 0, Infinity];
    for (let index = start; index < stop; index++) {
      lowestBefore = Math.min(lowestBefore, heights[index]);
      const ground = Math.max(lowestBefore, lowestAfter[index - start]);
      if (heights[index] - ground > height) [top, base, height] = [index, ground, heights[index] - ground];
    }
    if (height <= least) continue;
    const extent = (): number[] => {
      let [first, last] = [top, top];
      while (first > start && heights[first - 1] > base + height / 3) first--;
      while (last < stop - 1 && heights[last + 1] > base + height / 3) last++;
      return [first, last];
    };
    // Between two unscrewings, the lowest ground lies under the idle level.
    const idle = Math.min(0, medianOf(heights.slice(start, stop).filter((each) => each < base + 0.9 * height)));
    if (idle > base) [base, height] = [idle, base + height - idle];
    const [first, last] = extent();
    if (last - first >= FEWEST_LOW_BINS && height > least) found.push({ first, last, height, base });
    spans.push([start, first], [last + 1, stop]);
  }
  return found;
}

/** The torque usually stands high for about nine revolutions. On a long blank, its flanks tell better. */
function likelyRevolution(timeS: number[], heights: number[], { first, last, height, base }: Hill): number {
  let [risen, falling] = [first, last];
  while (risen < last && heights[risen] < base + 0.7 * height) risen++;
  while (falling > first && heights[falling] < base + 0.7 * height) falling--;
  const flankS = Math.max(timeS[risen] - timeS[first], timeS[last] - timeS[falling]);
  const lengthS = timeS[last] - timeS[first];
  return Math.min(lengthS / 9, Math.max(2 * flankS, lengthS / 30));
}
