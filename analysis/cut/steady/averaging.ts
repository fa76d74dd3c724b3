import { mean, sum } from "simple-statistics";
import type { Conditions } from "../../quantities/quantity.ts";
import { type ChannelTrace, medianOf, robustSpread, samplesBetween } from "../curve/bins.ts";
import { type Load, type Survey, surveyLoads } from "../curve/loads.ts";

const MOST_BINS = 40_000;
const FEWEST_BINS = 60;
const SPIKE_REACH = 2;
/** Loads that follow each other faster than this are a cutter's teeth, unless the spindle's speed says otherwise. */
const SLOWEST_TEETH_S = 1;
const FEWEST_TEETH = 6;
const FEWEST_TURNS = 12;
/** Of the highest load. Below it, only what is long and plain can be told from a wandering zero. */
const LOWEST_SHARE = 0.02;
/** Fine enough to show a cut of a few turns, whether or not the speed that was given is right. */
const FINE_BIN = { turns: 1 / 8, mostS: 0.01 };
const MOST_SPIKES = 10;
const SHORTEST_REST_S = 0.1;
const REST_SAMPLES = 5000;

/** A mean over whole revolutions is best for slow teeth, but a speed left over from another cut would smear this one. */
export function surveysForSteadyCut(
  trace: ChannelTrace,
  { rpm }: Conditions,
  slowestTeethS = SLOWEST_TEETH_S,
): Survey[] {
  if (rpm === undefined) return [evenedOut(trace, 0, slowestTeethS)];
  const free = evenedOut(trace, Math.min(FINE_BIN.mostS, (FINE_BIN.turns * 60) / rpm), slowestTeethS);
  const byTurns = evenedOut(trace, 60 / rpm, Math.min(slowestTeethS, (20 * 60) / rpm));
  const isTooCoarse = free.loads.some(
    ({ share, fromS, toS }) => share > 1 / 4 && (toS - fromS) * rpm < 60 * FEWEST_TURNS,
  );
  return isTooCoarse && toothPeriodS(free, 1.1 * (60 / rpm)) === 0 ? [free, byTurns] : [byTurns, free];
}

/** Averages over longer and longer times, until the load no longer falls apart into pulses or noise. */
function evenedOut(trace: ChannelTrace, shortestBinS: number, slowestS: number): Survey {
  const durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  // Whole periods even out pulses best, so they may make coarser bins than noise may.
  const [longestS, longestPeriodS] = [durationS / FEWEST_BINS, (3 * durationS) / FEWEST_BINS];
  let binS = Math.min(longestPeriodS, Math.max(shortestBinS, durationS / MOST_BINS));
  let hasTeeth = false;
  for (;;) {
    const survey = surveyLoads(trace, {
      binS: binS * (1 - 1e-9),
      reach: SPIKE_REACH,
      edge: 1 / 4,
      lowShare: LOWEST_SHARE,
      signalToNoise: 6,
      hasTeeth,
    });
    const periodS = toothPeriodS(survey, slowestS);
    const isRough = survey.highest < 4 * survey.noiseFloor || losesMuchToMedian(survey);
    let wantedS = isRough ? Math.min(longestS, 2 * Math.max(binS, durationS / survey.values.length)) : 0;
    if (periodS > 0) wantedS = periodS * Math.min(4, Math.floor(longestPeriodS / periodS));
    if (wantedS < 1.2 * binS) {
      const loads = survey.loads.filter(({ share, base }) => share > LOWEST_SHARE && base === 0);
      const all = survey.loads.filter((load) => loads.includes(load) || isSlightCut(load, loads, survey));
      return { ...survey, loads: hasRest(trace, { ...survey, loads }, periodS) ? all : [] };
    }
    binS = wantedS;
    hasTeeth ||= periodS > 0;
  }
}

/** Whether a low load rises from the zero, far above the noise, and is in sign and length like one of the high ones. */
function isSlightCut({ sign, base, height, fromS, toS }: Load, high: Load[], { noiseFloor }: Survey): boolean {
  const isAlike = (other: Load): boolean =>
    other.sign === sign && Math.abs(Math.log((toS - fromS) / (other.toS - other.fromS))) < Math.LN2;
  return height > 2 * noiseFloor && Math.abs(base) < height / 2 && high.some(isAlike);
}

/** In an excerpt from within a cut, the loads are single teeth, or swells that are lower than the pulsation around them. */
function hasRest(trace: ChannelTrace, { loads, idleAt, highest, scatter }: Survey, toothS: number): boolean {
  const { timeS } = trace;
  const restsS = [{ toS: timeS[0] }, ...loads].map(({ toS }, at) => [toS, loads[at]?.fromS ?? timeS[timeS.length - 1]]);
  const shortestS = Math.max(SHORTEST_REST_S, 1.5 * toothS);
  if (loads.length > 1 && restsS.every(([fromS, toS]) => toS - fromS < shortestS)) return false;
  const offs = restsS.flatMap(([fromS, toS]) => {
    const rest = samplesBetween(trace, fromS, toS);
    const step = Math.ceil(timeS.length / REST_SAMPLES);
    return Array.from({ length: rest.timeS.length / step }, (_, at) => rest.values[at * step] - idleAt(fromS));
  });
  const unrest = robustSpread(offs);
  // A noisy gauge, or a spindle that shakes, may hide a true cut, which then shows plainly in the means.
  const isPlain = highest > 15 * scatter && highest > Math.min(unrest, 2 * Math.abs(idleAt(timeS[0])));
  return isPlain || highest > 3 * unrest;
}

/** Pulses of a sample or two are load, which a median would drop. A few of them are only spikes. */
function losesMuchToMedian({ values, smooth, heights, highest }: Survey): boolean {
  const lost = values
    .map((value, bin) => Math.abs(value - smooth[bin]))
    .filter((size) => size > highest / 5)
    .sort((a, b) => b - a)
    .slice(MOST_SPIKES);
  return sum(lost) > sum(heights.map(Math.abs)) / 50;
}

/** Zero unless the loads are a train of pulses, less than `slowestS` apart. */
function toothPeriodS({ loads }: Survey, slowestS: number): number {
  const pulses = loads.filter(({ share }) => share > 1 / 4);
  if (pulses.length < FEWEST_TEETH) return 0;
  const stepsS = pulses.slice(1).map(({ fromS }, index) => fromS - pulses[index].fromS);
  const usualS = medianOf(stepsS);
  const periodS = mean(stepsS.filter((stepS) => stepS < 1.5 * usualS));
  return periodS < slowestS ? periodS : 0;
}
