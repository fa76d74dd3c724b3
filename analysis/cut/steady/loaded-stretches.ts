import { mean } from "simple-statistics";
import { type Bins, binned, medianOf, robustSpread, runningMedian, type TorqueTrace } from "../curve/bins.ts";

/** A stretch in which the readings stand clear of their idle level. */
export interface LoadedStretch {
  sign: 1 | -1;
  height: number;
  /** Where it first and last stands above a quarter of its height. */
  fromS: number;
  toS: number;
}

export interface Survey {
  stretches: LoadedStretch[];
  /** A mean over this long evens out the teeth's pulses and the noise. */
  smoothS: number;
  /** A rough zero. */
  idleAt: (atS: number) => number;
}

const MOST_BINS = 40_000;
const FEWEST_BINS = 60;
const LEAST_SIGNAL_TO_NOISE = 6;
/** Of the highest load. Below it, a wandering zero would pass for a cut. */
const LOWEST_SHARE = 0.02;
/** Loads that follow each other faster than this are a cutter's teeth, unless the spindle's speed says otherwise. */
const SLOWEST_TEETH_S = 1;
const FEWEST_TEETH = 6;
const MOST_SPIKES = 10;

/** Averages over longer and longer times, until the load no longer falls apart into pulses or noise. */
export function surveyLoads(trace: TorqueTrace, revolutionS: number | null): Survey {
  const durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  // Whole periods even out pulses best, so they may make coarser bins than noise may.
  const [longestS, longestPeriodS] = [durationS / FEWEST_BINS, (3 * durationS) / FEWEST_BINS];
  let smoothS = Math.min(longestPeriodS, Math.max(revolutionS ?? 0, durationS / MOST_BINS));
  let hasTeeth = false;
  for (;;) {
    const { timeS, values } = binned(trace, smoothS * (1 - 1e-9));
    const smooth = runningMedian(values, values.length < 100 ? 1 : 2);
    const idleAt = idleLine(timeS, smooth);
    const heights = smooth.map((value, bin) => value - idleAt(timeS[bin]));
    const highest = heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
    // What is left of pulses is no noise: it stops with the cut.
    const noiseFloor = Math.min(LEAST_SIGNAL_TO_NOISE * noiseIn(values), hasTeeth ? highest / 5 : Infinity);
    const lowest = Math.max(LOWEST_SHARE * highest, noiseFloor, 1e-9 * Math.abs(smooth[0]));
    const stretches = ([1, -1] as const)
      .flatMap((sign) => hills({ timeS, values: heights.map((height) => sign * height) }, lowest, sign))
      .sort((a, b) => a.fromS - b.fromS);

    const periodS = toothPeriodS(stretches, highest, revolutionS);
    const isRough = highest < 4 * lowest || losesMuchToMedian(values, smooth, heights, highest);
    let wantedS = isRough ? Math.min(longestS, 2 * Math.max(smoothS, durationS / values.length)) : 0;
    if (periodS > 0) wantedS = periodS * Math.min(4, Math.floor(longestPeriodS / periodS));
    if (wantedS < 1.2 * smoothS) return { stretches, smoothS, idleAt };
    smoothS = wantedS;
    hasTeeth ||= periodS > 0;
  }
}

/** From second differences, in which ramps and levels vanish. */
function noiseIn(values: number[]): number {
  return (
    robustSpread(values.slice(2).map((next, index) => next - 2 * values[index + 1] + values[index])) / Math.sqrt(6)
  );
}

/** Pulses of a sample or two are load, which a median would drop. A few of them are only spikes. */
function losesMuchToMedian(values: number[], smooth: number[], heights: number[], highest: number): boolean {
  const lost = values
    .map((value, bin) => Math.abs(value - smooth[bin]))
    .filter((size) => size > highest / 5)
    .sort((a, b) => b - a)
    .slice(MOST_SPIKES);
  const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + Math.abs(size), 0);
  return total(lost) > total(heights) / 50;
}

/** Zero unless the stretches are a train of pulses. */
function toothPeriodS(all: LoadedStretch[], highest: number, revolutionS: number | null): number {
  const pulses = all.filter(({ height }) => height > highest / 4);
  if (pulses.length < FEWEST_TEETH) return 0;
  const stepsS = pulses.slice(1).map(({ fromS }, index) => fromS - pulses[index].fromS);
  const usualS = medianOf(stepsS);
  const periodS = mean(stepsS.filter((stepS) => stepS < 1.5 * usualS));
  const slowestS = revolutionS === null ? SLOWEST_TEETH_S : Math.min(SLOWEST_TEETH_S, 20 * revolutionS);
  return periodS < slowestS ? periodS : 0;
}

/** From the two ends. Where no drift joins them one lies in a cut, and the quieter, or nearer to zero, is taken alone. */
function idleLine(timeS: number[], smooth: number[]): (atS: number) => number {
  const [first, last] = [smooth[0], smooth[smooth.length - 1]];
  const range = smooth.reduce((a, b) => Math.max(a, b)) - smooth.reduce((a, b) => Math.min(a, b));
  const chord = (atS: number): number =>
    first + ((last - first) * (atS - timeS[0])) / (timeS[timeS.length - 1] - timeS[0]);
  const onChord = smooth.filter((value, bin) => Math.abs(value - chord(timeS[bin])) < range / 40);
  if (Math.abs(last - first) < range / 4 || onChord.length > smooth.length / 5) return chord;
  const count = Math.min(20, Math.ceil(smooth.length / 10));
  const unrest = (end: number[], level: number): number =>
    robustSpread(end.map((value) => value - level)) + Math.min(range, Math.abs(level)) / 5;
  const idle = unrest(smooth.slice(0, count), first) <= 2 * unrest(smooth.slice(-count), last) ? first : last;
  return () => idle;
}

/** A hill ends where it sinks below a quarter of its top, and the next must rise by `lowest` from the valley. */
function hills({ timeS, values }: Bins, lowest: number, sign: 1 | -1): LoadedStretch[] {
  const found: LoadedStretch[] = [];
  let [valley, top] = [0, -1];
  for (let bin = 0; bin <= values.length; bin++) {
    const value = values[bin] ?? -Infinity;
    if (top < 0) {
      if (value < values[valley]) valley = bin;
      if (value > lowest + (found.length > 0 ? Math.max(0, values[valley]) : 0)) top = bin;
    } else if (value > values[top]) top = bin;
    else if (value < values[top] / 4) {
      let first = top;
      while (first > (found.length > 0 ? valley : 0) && values[first - 1] >= values[top] / 4) first--;
      found.push({ sign, height: values[top], fromS: timeS[first], toS: timeS[bin - 1] });
      [valley, top] = [bin, -1];
    }
  }
  return found;
}
