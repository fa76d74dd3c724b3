import { type Bins, binned, type ChannelTrace, medianOf, noiseOf, robustSpread, runningMedian } from "./bins.ts";

/** A stretch in which the readings stand clear of their idle level. It may be a cut. */
export interface Load extends Hill {
  sign: 1 | -1;
  idleLevel: number;
  /** Where it first and last stands above its `edge`. */
  fromS: number;
  toS: number;
  /** Its height as a share of the trace's highest. */
  share: number;
}

/** A trace's loads, in order of time, with the bins in which they were found. */
export interface Survey extends Bins {
  loads: Load[];
  binS: number;
  /** Without spikes. */
  smooth: number[];
  /** The same, above the rough zero. */
  heights: number[];
  highest: number;
  /** From one bin to the next. */
  scatter: number;
  /** What a load must stand above. */
  noiseFloor: number;
  idleAt: (atS: number) => number;
}

/** `first` and `last` are bins. */
interface Hill {
  first: number;
  last: number;
  height: number;
  /** What it stands on, above the rough zero. */
  base: number;
}

/** How far the idle level may lie from the rough zero, as a share of the highest load. */
const ZERO_ERROR = 0.06;
const FEWEST_LOW_BINS = 12;

const MOST_BINS = 200_000;

/** How closely to look. */
interface Resolution {
  /** Loads are found in means over this long, of which a median over `reach` neighbours takes the spikes. */
  binS: number;
  reach: number;
  /** A load begins and ends at this share of its own height. */
  edge: number;
  /** A load under this share of the highest is measured from its own surroundings, and not from the rough zero. */
  lowShare: number;
  /** A load stands this many times above the noise. */
  signalToNoise: number;
  /** What is left of a cutter's pulses stops with the cut, so it counts less than noise. */
  hasTeeth?: boolean;
}

export function surveyLoads(trace: ChannelTrace, resolution: Resolution): Survey {
  const { binS, reach, edge, lowShare, signalToNoise, hasTeeth } = resolution;
  const { timeS, values } = binned(trace, binS, MOST_BINS);
  const smooth = runningMedian(values, values.length < 100 ? 1 : reach);
  const idleAt = idleLine(timeS, smooth);
  const heights = smooth.map((value, bin) => value - idleAt(timeS[bin]));
  const extreme = heights.reduce((most, height) => (Math.abs(height) > Math.abs(most) ? height : most));
  const highest = Math.abs(extreme);
  const scatter = noiseOf(values);
  const noise = Math.min(signalToNoise * scatter, hasTeeth ? highest / 5 : Infinity);
  const noiseFloor = noise + 1e-9 * Math.abs(smooth[0]);
  const survey = { timeS, values, binS, smooth, heights, highest, scatter, noiseFloor, idleAt };
  if (!(highest > noiseFloor)) return { ...survey, loads: [] };

  const sides = ([1, -1] as const).map((sign) => {
    const signed = heights.map((height) => sign * height);
    return { sign, signed, high: hills(signed, Math.max(lowShare * highest, noise), edge) };
  });
  const allHigh = sides.flatMap(({ high }) => high).sort((a, b) => a.first - b.first);
  const between = [{ last: -1 }, ...allHigh].map(({ last }, index) => {
    const [first, end] = [last + 1, allHigh[index]?.first ?? heights.length];
    return { first, end, least: Math.max(signalToNoise * noiseOf(values.slice(first, end)), 1e-4 * highest) };
  });
  const loads = sides.flatMap(({ sign, signed, high }) => {
    // The idle time between two stretches of the other sign stands out from them, but not from the zero.
    const zeroError = sign * extreme > 0 ? ZERO_ERROR * highest : 0;
    const low = between
      .flatMap(({ first, end, least }) => lowHills(signed, first, end, least))
      .filter(({ base, height }) => base > -height / 2 - zeroError && base < ZERO_ERROR * highest);
    return [...high, ...low].map((hill): Load => {
      const [fromS, toS] = [hill.first === 0 ? trace.timeS[0] : timeS[hill.first], timeS[hill.last]];
      return { ...hill, sign, idleLevel: idleAt(fromS) + sign * hill.base, fromS, toS, share: hill.height / highest };
    });
  });
  return { ...survey, loads: loads.sort((a, b) => a.fromS - b.fromS) };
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

/** A hill ends where it sinks below `edge` of its own top, and the next must rise by `lowest` from the valley. */
function hills(heights: number[], lowest: number, edge: number): Hill[] {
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
    } else if (height < edge * heights[top]) {
      let first = opened;
      while (first > valley && heights[first - 1] >= edge * heights[top]) first--;
      while (heights[first] < edge * heights[top]) first++;
      found.push({
        first: heights[0] >= edge * heights[top] && found.length === 0 ? 0 : first,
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
