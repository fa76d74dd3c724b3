import { quantile } from "simple-statistics";
import type { Refusal } from "../../quantities/notice.ts";
import { refusal } from "../../quantities/notice.ts";
import { indexAt } from "../../signal/trace.ts";
import { leastSquares } from "../../statistics/least-squares.ts";
import type { TorqueTrace } from "../curve/bins.ts";
import {
  type Bins,
  binned,
  medianOf,
  robustSpread,
  runningMedian,
  samplesBetween,
  valuesBetween,
} from "../curve/bins.ts";
import type { Excursion } from "../curve/excursions.ts";

/** One cut with the idle time around it, and without its neighbours or the unscrewing. */
export interface CutWindow extends Bins {
  kind: "window";
  /** Each value is sign · (reading − zeroNm) / scaleNm, so that idle is near 0 and the level stage near 1. */
  sign: 1 | -1;
  zeroNm: number;
  scaleNm: number;
  /** The values without spikes. */
  smooth: number[];
  /** The idle scatter of one bin. */
  noise: number;
  excursion: Excursion;
  /** The given one, else a guess. */
  revolutionS: number;
  endsWithTrace: boolean;
  /** False if the recording ends before the torque falls. */
  falls: boolean;
}

const BINS_IN_EXCURSION = { fewest: 12, usual: 150, most: 600 };
const BINS_IN_REV = 12;
const FEWEST_REVS = 3;
/** The idle time that is kept before the rise and after the fall. The second holds the sizing turns' exit. */
const LEAD_IN_REVS = 5;
const TAIL_REVS = 16;
/** How far from its expected level idle torque may stray, as a share of the cut's. */
const IDLE_BAND = 0.015;

/** Gives the reason if the excursion cannot be fitted. */
export function windowOf(
  trace: TorqueTrace,
  excursion: Excursion,
  [earliestS, latestS]: [number, number],
  givenRevolutionS: number | null,
): CutWindow | Refusal {
  const { sign, fromS, toS, heightNm } = excursion;
  const lengthS = toS - fromS;
  const revolutionS = givenRevolutionS ?? excursion.likelyRevolutionS;
  if (lengthS === 0) return refusal("too-few-samples", "It has too few samples.");
  if (lengthS < FEWEST_REVS * revolutionS)
    return refusal("too-brief", `It lasts under ${FEWEST_REVS} revolutions at the given speed.`);
  const binS = Math.max(
    lengthS / BINS_IN_EXCURSION.most,
    Math.min(lengthS / BINS_IN_EXCURSION.usual, revolutionS / BINS_IN_REV),
  );
  const reachS = Math.max(revolutionS, BINS_IN_REV * binS);
  const samples = samplesBetween(
    trace,
    Math.max(earliestS, fromS - LEAD_IN_REVS * reachS),
    Math.min(latestS, toS + Math.min(TAIL_REVS * reachS, 2 * lengthS)),
  );
  const { timeS, values: readings } = binned(samples, binS);
  const [rise, fall] = [indexAt(timeS, fromS), indexAt(timeS, toS)];
  if (rise === 0) return refusal("start-cut-off", "Its start is cut off, so there is no zero to measure from.");
  if (fall - rise < BINS_IN_EXCURSION.fewest) return refusal("too-few-samples", "It has too few samples.");
  const reach = Math.max(1, Math.round((((fall - rise) / lengthS) * reachS) / 4));
  const signed = readings.map((reading) => sign * reading);
  const smooth = runningMedian(signed, reach);

  // First contact is where the rise, followed backwards, levels out.
  let foot = rise - 1;
  const riseBehind = (index: number): number => smooth[index] - smooth[Math.max(0, index - reach)];
  while (foot > 0 && (riseBehind(foot) > heightNm * IDLE_BAND || smooth[foot] > smooth[rise] - heightNm / 6)) foot--;
  const zero =
    foot === 0 ? Math.min(...signed.slice(0, 3)) : medianOf(signed.slice(Math.max(0, foot - 2 * reach), foot + 1));
  const scaleNm = quantile(smooth.slice(rise, fall), 0.8) - zero;
  if (!(scaleNm > heightNm / 3) || zero - sign * excursion.idleNm > heightNm / 5)
    return refusal("no-idle-level", "It does not rise from an idle level, or its start is cut off.");

  const scaled = (value: number): number => (value - zero) / scaleNm;
  const all = { timeS, values: smooth.map(scaled) };
  const values = signed.map(scaled);
  const noise = robustSpread(values.slice(1, foot + 1).map((value, index) => value - values[index])) / Math.SQRT2;
  let first = foot;
  while (first > 0 && Math.abs(all.values[first - 1]) < IDLE_BAND + 3 * noise) first--;
  const leadIn = { timeS: timeS.slice(first, foot), values: values.slice(first, foot) };
  const end = unscrewingStart(all, leadIn, fall, noise, 0.6 * reachS);
  return {
    kind: "window",
    timeS: timeS.slice(first, end),
    values: values.slice(first, end),
    smooth: all.values.slice(first, end),
    sign,
    zeroNm: sign * zero,
    scaleNm,
    noise,
    excursion,
    revolutionS,
    endsWithTrace: end === timeS.length && samples.timeS.at(-1) === trace.timeS.at(-1),
    falls: Math.min(...values.slice(-3), ...all.values.slice(fall)) < 0.7,
  };
}

/**
 * The bin at which the torque reverses after the cut, else the count of bins. A drifting zero also takes the readings
 * below the lead-in's level, so they must either come back from there, or get there suddenly.
 */
function unscrewingStart(smooth: Bins, leadIn: Bins, fall: number, noise: number, suddenS: number): number {
  const { timeS, values } = smooth;
  const count = values.length;
  const band = IDLE_BAND + 2 * noise;
  const lowestZeroAt = lowestZero(leadIn, noise);
  const highestLater = values.map(() => -Infinity);
  for (let index = count - 2; index >= fall; index--) {
    highestLater[index] = Math.max(highestLater[index + 1], values[index + 1]);
  }
  for (let index = fall; index < count; index++) {
    const atS = timeS[index];
    const before = valuesBetween(smooth, atS - suddenS, atS)[0] ?? values[index];
    const comesBack = values[index] < Math.min(0, highestLater[index]) - band;
    const isSudden = values[index] < Math.min(0, lowestZeroAt(atS), before) - band;
    if (!comesBack && !isSudden) continue;
    const idle = Math.min(0, comesBack ? highestLater[index] : before);
    while (index > fall && values[index - 1] < idle - noise) index--;
    return index - 1;
  }
  return count;
}

/** The lead-in's drift carried forward, less what its noise leaves open. */
function lowestZero({ timeS, values }: Bins, noise: number): (atS: number) => number {
  if (timeS.length < 4) return () => 0;
  const middleS = medianOf(timeS);
  const { coefficients, unscaledCovariance } = leastSquares(
    [timeS.map(() => 1), timeS.map((atS) => atS - middleS)],
    values,
  );
  const slope = coefficients[1] - noise * Math.sqrt(unscaledCovariance[1][1]);
  return (atS) => coefficients[0] + slope * (atS - middleS);
}
