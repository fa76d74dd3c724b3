import type { TorqueTrace } from "./bins.ts";
import { binned, medianOf, robustSpread, runningMedian } from "./bins.ts";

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
}

interface Hill {
  first: number;
  last: number;
  height: number;
}

const BINS_IN_REV = 12;
/** Where the speed is unknown. */
const BIN_S = 0.2;
const FEWEST_BINS = 200;
const MOST_BINS = 200_000;
const SPIKE_REACH = 4;
/** An excursion this much lower than the highest is not looked at. */
const LOWEST_SHARE = 0.1;
/** Against the highest one's direction, anything below this is the die being unscrewed. */
const LOWEST_REVERSED_SHARE = 0.7;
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
  const noise = robustSpread(values.slice(2).map((next, index) => next - 2 * values[index + 1] + values[index])) / 2.45;
  if (!(Math.abs(extreme) > LEAST_SIGNAL_TO_NOISE * noise + 1e-9 * Math.abs(smooth[0]))) return [];

  const forward = extreme > 0 ? 1 : -1;
  return ([1, -1] as const)
    .flatMap((sign) => {
      const lowest = Math.abs(extreme) * (sign === forward ? LOWEST_SHARE : LOWEST_REVERSED_SHARE);
      const signed = heights.map((height) => sign * height);
      return hills(signed, Math.max(lowest, LEAST_SIGNAL_TO_NOISE * noise)).map((hill) => {
        const [fromS, toS] = [hill.first === 0 ? trace.timeS[0] : timeS[hill.first], timeS[hill.last]];
        const likelyRevolutionS = likelyRevolution(timeS, signed, hill);
        return {
          sign,
          heightNm: hill.height,
          idleNm: idleAt(fromS),
          fromS,
          toS,
          footS: fromS - likelyRevolutionS,
          likelyRevolutionS,
        };
      });
    })
    .sort((a, b) => a.fromS - b.fromS)
    .filter(
      (excursion, index, all) => !all.slice(Math.max(0, index - 6), index + 6).some((cut) => isJamOf(cut, excursion)),
    );
}

/** A brief excursion close to a long one is a jammed chip, most often among the sizing turns as they leave. */
function isJamOf(cut: Excursion, { fromS, toS }: Excursion): boolean {
  const lengthS = cut.toS - cut.fromS;
  return toS - fromS < lengthS / 8 && fromS < cut.toS + lengthS && toS > cut.fromS - lengthS / 4;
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
  let top = -1;
  for (let index = 0; index <= heights.length; index++) {
    const height = heights[index] ?? -Infinity;
    if (top < 0) {
      if (height < heights[valley]) valley = index;
      if (height > lowest + (found.length === 0 ? 0 : Math.max(0, heights[valley]))) top = index;
    } else if (height > heights[top]) {
      top = index;
    } else if (height < heights[top] / 3) {
      let first = top;
      while (first > valley && heights[first - 1] >= heights[top] / 3) first--;
      found.push({
        first: heights[0] >= heights[top] / 3 && found.length === 0 ? 0 : first,
        last: index - 1,
        height: heights[top],
      });
      [valley, top] = [index, -1];
    }
  }
  return found;
}

/** The torque usually stands high for about nine revolutions. On a long blank, its flanks tell better. */
function likelyRevolution(timeS: number[], heights: number[], { first, last, height }: Hill): number {
  let [risen, falling] = [first, last];
  while (risen < last && heights[risen] < 0.7 * height) risen++;
  while (falling > first && heights[falling] < 0.7 * height) falling--;
  const flankS = Math.max(timeS[risen] - timeS[first], timeS[last] - timeS[falling]);
  const lengthS = timeS[last] - timeS[first];
  return Math.min(lengthS / 9, Math.max(2 * flankS, lengthS / 30));
}
