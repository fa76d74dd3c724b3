import { mean, quantile } from "simple-statistics";
import { indexAt } from "../../signal/trace.ts";
import type { Words } from "../../wording/message.ts";
import {
  type Bins,
  binned,
  type ChannelTrace,
  medianOf,
  robustSpread,
  runningMedian,
  samplesBetween,
} from "../curve/bins.ts";
import type { Load, Survey } from "../curve/loads.ts";
import type { StagedCut } from "../model/cut.ts";

/** A steady cut's shape. Loads are above the recording's rough zero, and upward. */
export interface Outline {
  /** First contact, the level part's two ends, and the end of the exit. A fifth is the end of a tap's reversal. */
  boundariesS: number[];
  /** The idle samples beside the cut. Null where the recording does not show them. */
  before: Bins | null;
  after: Bins | null;
}

const FEWEST_BINS = 5;
/** How near the level part's line a load must come to be on it, as a share of it. */
const ON_LEVEL = 0.02;
/** Above it, a hump at either end is the tool's breaking in or through, and no part of the level. */
const HUMP = 0.08;

/** `loadedS` is where the curve is known to stand high. Null if that is too short to have a shape. */
function outlineOf(curve: Bins, loadedS: [number, number]): Outline | null {
  const { timeS } = curve;
  const loads = runningMedian(curve.values, 1);
  const [start, end] = [indexAt(timeS, loadedS[0]), indexAt(timeS, loadedS[1])];
  if (end - start < FEWEST_BINS) return null;
  const high = 0.7 * quantile(loads.slice(start, end), 0.7);
  const isHigh = (load: number, bin: number): boolean => bin >= start && bin < end && load >= high;
  let [first, last] = [loads.findIndex(isHigh), loads.findLastIndex(isHigh)];
  if (!(high > 0) || last - first < 2) return null;

  const [outerFirst, outerLast] = [Math.max(0, start - 1), Math.min(loads.length - 1, end)];
  let misses: number[] = [];
  let scatter = 0;
  for (let pass = 0; pass < 3; pass++) {
    const margin = Math.floor((last - first) / 8);
    const levelAt = resistantLine(curve, first + margin, last - margin);
    // A level that bends would lead its line down the entry, or past the start of the exit.
    const middle = medianOf(loads.slice(first, last + 1));
    const expected = (atS: number): number => Math.min(1.05 * middle, Math.max(0.82 * middle, levelAt(atS)));
    misses = loads.map((load, bin) => (load - levelAt(timeS[bin])) / middle);
    scatter = robustSpread(misses.slice(first + margin, last - margin + 1));
    const slack = middle * Math.max(ON_LEVEL, scatter);
    const reaches = (load: number, bin: number): boolean =>
      bin >= outerFirst && bin <= outerLast && load > expected(timeS[bin]) - slack;
    if (loads.findLastIndex(reaches) - loads.findIndex(reaches) < 2) break;
    [first, last] = [loads.findIndex(reaches), loads.findLastIndex(reaches)];
  }
  const lengthS = loadedS[1] - loadedS[0];
  const [entry, exit] = [flank(curve, loads, first, -1, lengthS), flank(curve, loads, last, 1, lengthS)];
  const level = misses.slice(first, last + 1);
  const humpAbove = Math.max(HUMP, 3 * scatter);
  const levelS = [timeS[first + humpBins(level, humpAbove)], timeS[last - humpBins(level.toReversed(), humpAbove)]];
  return { boundariesS: [entry.footS, ...levelS, exit.footS], before: entry.idle, after: exit.idle };
}

/** Tukey's line, through the medians of the outer thirds. A jam or a hump does not tilt it. */
function resistantLine({ timeS, values }: Bins, first: number, last: number): (atS: number) => number {
  const third = Math.ceil((last - first + 1) / 3);
  const rise = (all: number[]): number =>
    medianOf(all.slice(last + 1 - third, last + 1)) - medianOf(all.slice(first, first + third));
  const slope = rise(values) / rise(timeS) || 0;
  const level = medianOf(
    values.slice(first, last + 1).map((value, bin) => value - slope * (timeS[first + bin] - timeS[first])),
  );
  return (atS) => level + slope * (atS - timeS[first]);
}

/** How many of the first bins are a hump. */
function humpBins(misses: number[], above: number): number {
  const top = misses.slice(0, misses.length / 8).findIndex((miss) => miss > above);
  const end = top < 0 ? 0 : misses.findIndex((miss, bin) => bin > top && miss < ON_LEVEL);
  return end > 0 && end < misses.length / 3 ? end : 0;
}

/** Where a ramp meets the zero, and the idle stretch beyond that. */
type Flank = { footS: number; idle: Bins | null };

/** Goes down from the level's edge. `values` are the curve's, smoothed. */
function flank(curve: Bins, values: number[], edge: number, way: 1 | -1, lengthS: number): Flank {
  const { timeS } = curve;
  const endS = timeS[way > 0 ? timeS.length - 1 : 0];
  const passingS = (load: number): number | null => {
    let bin = edge;
    while (values[bin] > load) bin += way;
    if (values[bin] === undefined || bin === edge) return null;
    const share = (load - values[bin]) / (values[bin - way] - values[bin]);
    return timeS[bin] + share * (timeS[bin - way] - timeS[bin]);
  };
  const [upperS, lowerS] = [0.75, 0.25].map((share) => passingS(share * values[edge]));
  if (upperS === null || lowerS === null) return { footS: endS, idle: null };
  const rampS = 2 * Math.abs(lowerS - upperS);
  const roomS = (atS: number): number => way * (endS - atS);
  const footS = lowerS + way * Math.min(rampS / 4, roomS(lowerS));

  // A real flank rounds off towards the zero, so some room is left beside it.
  const nearS = footS + way * (rampS / 3 + Math.min(lengthS / 50, 2 * rampS));
  const [fromS, toS] = [nearS, nearS + (way * lengthS) / 2].sort((a, b) => a - b);
  let [start, end] = [indexAt(timeS, fromS), indexAt(timeS, toS)];
  if (end - start < FEWEST_BINS) [start, end] = way > 0 ? [timeS.length - 3, timeS.length] : [0, 3];
  const idle = { timeS: timeS.slice(start, end), values: curve.values.slice(start, end) };
  const isIdle = Math.abs(medianOf(idle.values)) < (roomS(nearS) > 0 ? 0.25 : 0.1) * values[edge];
  return { footS, idle: isIdle ? idle : null };
}

/** The zero under a cut, as its value at `atS` and its drift, with its standard uncertainty. */
export function zeroLine({ before, after }: Outline, atS: number): Record<"zero" | "drift" | "uncertainty", number> {
  const idle = before ?? after;
  if (!idle) return { zero: 0, drift: 0, uncertainty: 0 };
  const offs = ({ values }: Bins): number[] => {
    const middle = medianOf(values);
    return values.map((value) => value - middle);
  };
  const uncertainty = (1.25 * robustSpread(offs(idle))) / Math.sqrt(idle.values.length);
  const level = { zero: medianOf(idle.values), drift: 0, uncertainty };
  if (!before || !after || Math.min(before.values.length, after.values.length) < FEWEST_BINS) return level;

  // A zero that comes back changed is a drift only if it also slopes beside the cut. Else the tool rubs, or the gauge sticks.
  const change = medianOf(after.values) - level.zero;
  const drift = change / (mean(after.timeS) - mean(before.timeS));
  const miss = (slope: number): number =>
    mean(
      [before, after]
        .flatMap(({ timeS, values }) => offs({ timeS, values: values.map((load, bin) => load - slope * timeS[bin]) }))
        .map(Math.abs),
    );
  if (miss(drift) < miss(0)) return { zero: level.zero + drift * (atS - mean(before.timeS)), drift, uncertainty };
  return { ...level, uncertainty: Math.hypot(uncertainty, change / Math.sqrt(12)) };
}

const BINS_IN_CUT = 1000;

/** Where a cut lies, and its zero. */
export interface Placing extends Outline, Pick<StagedCut, "sign" | "zero" | "driftPerS" | "ending"> {
  names?: Words[];
  zeroUncertainty: number;
  /** The level is averaged over whole such times, so that no part of a revolution counts more than another. */
  smoothS: number;
  /** It is all of a recording, so no zero was looked for. */
  isWhole?: boolean;
}

/** The samples between two times as a load's own: upward, and above the rough zero. */
export function curveBeside(
  trace: ChannelTrace,
  load: Pick<Load, "sign" | "idleLevel">,
  [fromS, toS]: number[],
  binS: number,
): Bins {
  const { timeS, values } = binned(samplesBetween(trace, fromS, toS), binS * (1 - 1e-9));
  return { timeS, values: values.map((value) => load.sign * (value - load.idleLevel)) };
}

/** The nearest loads on either side. A ripple on the load's own flank is none. */
export function neighboursOf({ loads }: Survey, { fromS, toS, height }: Load): { earlier?: Load; later?: Load } {
  const others = loads.filter((other) => other.height > height / 4 || other.toS - other.fromS > (toS - fromS) / 4);
  return { earlier: others.findLast((each) => each.fromS < fromS), later: others.find((each) => each.fromS > fromS) };
}

/** The shape of one load, from the samples that its neighbours leave it. */
export function outlineAround(trace: ChannelTrace, survey: Survey, load: Load): Outline | null {
  const { fromS, toS } = load;
  const lengthS = toS - fromS;
  const { earlier, later } = neighboursOf(survey, load);
  const windowS = [
    Math.max(fromS - lengthS, ((earlier?.toS ?? -Infinity) + fromS) / 2),
    Math.min(toS + lengthS, ((later?.fromS ?? Infinity) + toS) / 2),
  ];
  const binS = survey.binS * Math.ceil(lengthS / BINS_IN_CUT / survey.binS);
  return outlineOf(curveBeside(trace, load, windowS, binS), [fromS, toS]);
}

export function placedBy(outline: Outline, trace: ChannelTrace, survey: Survey, load: Load): Placing {
  const { sign, idleLevel, height } = load;
  const { zero, drift, uncertainty } = zeroLine(outline, outline.boundariesS[0]);
  const endsLoaded = sign * (trace.values[trace.values.length - 1] - idleLevel) > height / 10;
  const isCutOff = !outline.after && endsLoaded && !neighboursOf(survey, load).later;
  return {
    ...outline,
    sign,
    zero: idleLevel + sign * zero,
    driftPerS: drift && sign * drift,
    zeroUncertainty: uncertainty,
    smoothS: survey.binS,
    ending: isCutOff ? "cut-off" : "exit",
  };
}
