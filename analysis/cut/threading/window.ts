import { quantile } from "simple-statistics";
import { type Refusal, refusal } from "../../quantities/notice.ts";
import { indexAt } from "../../signal/trace.ts";
import { msg } from "../../wording/message.ts";
import {
  type Bins,
  binned,
  type ChannelTrace,
  medianOf,
  noiseOf,
  robustSpread,
  runningMedian,
  samplesBetween,
  valuesBetween,
} from "../curve/bins.ts";
import type { Load } from "../curve/loads.ts";
import type { Halt } from "../curve/spindle-time.ts";
import type { LeftOut } from "../model/cut.ts";

/** A load, with what it suggests of a die's pace. */
export interface Excursion extends Load {
  /** A little before it begins to rise. */
  footS: number;
  /** A guess at the spindle's period, good to a factor of two. */
  likelyRevolutionS: number;
}

/** An excursion and the samples around it, in spindle time. */
export interface Surroundings {
  samples: ChannelTrace;
  excursion: Excursion;
  halts: Halt[];
  endsWithTrace: boolean;
}

export type Skipped = Omit<LeftOut, "name">;

/** One cut with the idle time around it, and without its neighbours or the unscrewing. Its times are the spindle's. */
export interface CutWindow extends Bins, Surroundings {
  kind: "window";
  /** Each value is the excursion's sign · (reading − zero) / scale, so that idle is near 0 and the level stage near 1. */
  zero: number;
  scale: number;
  /** The values without spikes. */
  smooth: number[];
  /** The idle scatter of one bin. */
  noise: number;
  binS: number;
  /** The given one, else a guess. */
  revolutionS: number;
  /** Where bins are missing on purpose, beside the halts. */
  skipped: Skipped[];
  /** False if the recording ends before the torque falls. */
  falls: boolean;
}

const BINS_IN_EXCURSION = { fewest: 12, usual: 150, most: 600 };
const BINS_IN_REV = 12;
const FEWEST_REVS = 3;
/** The idle time that is kept before the rise and after the fall. The second holds the sizing turns' exit. */
const LEAD_IN_REVS = 5;
const TAIL_REVS = 16;
/** How far back to look for the zero, since the die may rub for a while before it bites. */
const LOOK_BACK = { revs: 8, seconds: 30 };

/** Gives the reason if it cannot be fitted. */
export function windowOf(around: Surroundings, givenRevolutionS: number | null): CutWindow | Refusal {
  const { excursion } = around;
  const { sign, fromS, toS, height } = excursion;
  const lengthS = toS - fromS;
  const revolutionS = givenRevolutionS ?? excursion.likelyRevolutionS;
  if (lengthS === 0) return refusal("too-few-samples", msg`It has too few samples.`);
  if (lengthS < FEWEST_REVS * revolutionS)
    return refusal("too-brief", msg`It lasts under ${FEWEST_REVS} revolutions at the given speed.`);
  const binS = Math.max(
    lengthS / BINS_IN_EXCURSION.most,
    Math.min(lengthS / BINS_IN_EXCURSION.usual, revolutionS / BINS_IN_REV),
  );
  const reachS = Math.max(revolutionS, BINS_IN_REV * binS);
  const samples = samplesBetween(
    around.samples,
    fromS - Math.max(LOOK_BACK.revs * reachS, Math.min(LOOK_BACK.seconds, 4 * lengthS)),
    toS + Math.min(TAIL_REVS * reachS, 3 * lengthS),
  );
  const { timeS, values: readings } = binned(samples, binS);
  const [rise, fall] = [indexAt(timeS, fromS), indexAt(timeS, toS)];
  if (rise === 0) return refusal("start-cut-off", msg`Its start is cut off, so there is no zero to measure from.`);
  if (fall - rise < BINS_IN_EXCURSION.fewest) return refusal("too-few-samples", msg`It has too few samples.`);
  const reach = Math.max(1, Math.round((((fall - rise) / lengthS) * reachS) / 4));
  const signed = readings.map((reading) => sign * reading);
  const smooth = runningMedian(signed, reach);

  const after = smooth.slice(fall + 4 * reach);
  const zeroAfter =
    after.length > 2 * reach ? Math.max(sign * excursion.idleLevel, medianOf(after.slice(-2 * reach))) : null;
  const { zero, first: idleFrom, last: foot, rubbing } = leadInOf(signed, smooth, { rise, reach, height, zeroAfter });
  const scale = quantile(smooth.slice(rise, fall), 0.8) - zero;
  if (!(scale > height / 3) || zero - sign * excursion.idleLevel > height / 5)
    return refusal("no-idle-level", msg`It does not rise from an idle level, or its start is cut off.`);

  const scaled = (value: number): number => (value - zero) / scale;
  const all = { timeS, values: smooth.map(scaled) };
  const values = signed.map(scaled);
  const noise = robustSpread(values.slice(1, foot + 1).map((value, index) => value - values[index])) / Math.SQRT2;
  const first = Math.max(idleFrom, indexAt(timeS, timeS[foot] - (LEAD_IN_REVS - 1) * reachS));
  const end = unscrewingStart(all, fall, noise, 0.6 * reachS);
  const window: CutWindow = {
    ...around,
    kind: "window",
    timeS: timeS.slice(first, end),
    values: values.slice(first, end),
    smooth: all.values.slice(first, end),
    zero: sign * zero,
    scale,
    noise,
    binS,
    revolutionS,
    skipped: [],
    samples,
    endsWithTrace: around.endsWithTrace && end === timeS.length && samples.timeS.at(-1) === around.samples.timeS.at(-1),
    falls: Math.min(...values.slice(-3), ...all.values.slice(fall)) < 0.7,
  };
  return rubbing ? skipping(window, { kind: "rubbing", fromS: timeS[rubbing[0]], toS: timeS[rubbing[1]] }) : window;
}

/** The window without the bins of a stretch. Stretches that touch become one. */
export function skipping(window: CutWindow, stretch: Skipped): CutWindow {
  const [from, to] = [stretch.fromS, stretch.toS].map((atS) => indexAt(window.timeS, atS));
  const kept = (values: number[]): number[] => values.toSpliced(from, to - from);
  const touches = ({ kind, fromS, toS }: Skipped): boolean =>
    kind === stretch.kind && fromS <= stretch.toS && toS >= stretch.fromS;
  const parts = [stretch, ...window.skipped.filter(touches)];
  const [fromS, toS] = [Math.min(...parts.map((part) => part.fromS)), Math.max(...parts.map((part) => part.toS))];
  const skipped = [...window.skipped.filter((other) => !touches(other)), { kind: stretch.kind, fromS, toS }];
  return { ...window, timeS: kept(window.timeS), values: kept(window.values), smooth: kept(window.smooth), skipped };
}

/**
 * The bin at which the torque reverses after the cut, else the count of bins. A drifting zero also takes the readings
 * below the lead-in's level, so they must either come back from there, or get there suddenly.
 */
function unscrewingStart(smooth: Bins, fall: number, noise: number, suddenS: number): number {
  const { timeS, values } = smooth;
  const count = values.length;
  const band = IDLE_BAND + 2 * noise;
  // The zero may have come back high.
  const highestZero = Math.min(0.06, Math.max(0, values[count - 1]));
  const highestLater = values.map(() => -Infinity);
  for (let index = count - 2; index >= fall; index--) {
    highestLater[index] = Math.max(highestLater[index + 1], values[index + 1]);
  }
  for (let index = fall; index < count; index++) {
    const atS = timeS[index];
    const before = valuesBetween(smooth, atS - suddenS, atS)[0] ?? values[index];
    const comesBack = values[index] < Math.min(highestZero, highestLater[index]) - band;
    const isSudden = values[index] < Math.min(0, before) - band;
    if (!comesBack && !isSudden) continue;
    const idle = comesBack ? Math.min(highestZero, highestLater[index]) : Math.min(0, before);
    while (index > fall && values[index - 1] < idle - noise) index--;
    return index - 1;
  }
  return count;
}

/** How far from its expected level idle torque may stray, as a share of the cut's. */
const IDLE_BAND = 0.015;
const LEAST_RUBBING = 0.01;

/** The idle bins from which the zero is taken, and those in which the die then scraped the end face. */
type LeadIn = { first: number; last: number; zero: number; rubbing: [first: number, last: number] | null };

/**
 * `rise` is the bin at which the torque passes a third of `height`, `reach` a quarter of a revolution in bins, and
 * `zeroAfter` the idle level after the cut, if the recording shows it.
 */
function leadInOf(
  values: number[],
  smooth: number[],
  { rise, reach, height, zeroAfter }: { rise: number; reach: number; height: number; zeroAfter: number | null },
): LeadIn {
  // First contact is where the rise, followed backwards, levels out.
  let foot = rise - 1;
  const riseBehind = (index: number): number => smooth[index] - smooth[Math.max(0, index - reach)];
  while (foot > 0 && (riseBehind(foot) > height * IDLE_BAND || smooth[foot] > smooth[rise] - height / 8)) foot--;
  const noise = noiseOf(values.slice(0, foot + 1));
  const band = height * LEAST_RUBBING + (2 * noise) / Math.sqrt(reach);
  const levelBefore = (last: number): number =>
    last === 0 ? Math.min(...values.slice(0, 3)) : medianOf(values.slice(Math.max(0, last - 2 * reach), last + 1));
  const idleUpTo = (last: number): LeadIn => {
    const zero = levelBefore(last);
    let first = last;
    const bandAt = (bin: number): number => (last - bin < 6 * reach ? height * IDLE_BAND + 2 * noise : band);
    while (first > 0 && Math.abs(smooth[first - 1] - zero) < bandAt(first)) first--;
    return { first, last, zero, rubbing: null };
  };
  const plain = idleUpTo(foot);

  // Rubbing is a step up from a calm level. A drift has no step.
  const lowest = Math.min(...smooth.slice(0, foot + 1));
  let last = smooth.findLastIndex((level, bin) => bin <= foot && level < lowest + band / 2);
  while (last > 0 && riseBehind(last) > band / 4) last--;
  const earlier = idleUpTo(last);
  const step = Math.max(plain.zero, medianOf(smooth.slice(last, foot + 1))) - earlier.zero;
  const soonAfter = Math.max(...smooth.slice(last, last + 8 * reach).filter((_, bin) => last + bin <= foot));
  if (step < band || soonAfter - earlier.zero < band) return plain;

  // The lower level may also be the unscrewing of the cut before, or the time before the die was put in its holder.
  const scatter = (from: number, to: number): number =>
    robustSpread(values.slice(from, to + 1).map((value, bin) => value - smooth[from + bin]));
  const isLivelier = scatter(last, foot) > 2 * scatter(earlier.first, last) + 0.001 * height;
  if (zeroAfter !== null && zeroAfter > earlier.zero + 0.8 * step && !isLivelier) return plain;
  if (zeroAfter === null && earlier.first > 0) return plain;
  let bite = foot;
  while (bite < rise && smooth[bite] < earlier.zero + 1.6 * step + band) bite++;
  return { ...earlier, rubbing: [last + 1, bite] };
}
