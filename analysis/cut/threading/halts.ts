import { quantile } from "simple-statistics";
import { indexAt } from "../../signal/trace.ts";
import {
  binned,
  type ChannelTrace,
  medianOf,
  noiseOf,
  runningMedian,
  stretchesOf,
  withDentsFilled,
} from "../curve/bins.ts";
import type { Load } from "../curve/loads.ts";
import type { Halt } from "../curve/spindle-time.ts";

type Profile = NonNullable<ReturnType<typeof profileOf>>;

// A spindle stops and starts in its own time, whatever its speed, so these are seconds and not revolutions.
const BIN_S = 0.04;
const SMOOTHING_S = 0.4;
const CALM_S = 0.8;
const EDGE_S = 0.1;
const LONGEST_RESTART_S = 0.25;
const LONGEST_RELAXING_S = 1.4;
const LONGEST_RELEASE_S = 0.5;
const SHORTEST_S = 0.45;
/** With no fall of the torque, only this long a calm shows a pause. */
const SHORTEST_HELD_S = 1.6;

const MOST_BINS = 10_000;
/** As shares of the torque around: a dent this deep is a halt, calm or not, and a calm one need only be this deep. */
const DEEP = { least: 0.45, most: 0.7 };
const SHALLOW = 0.9;
const LIGHT_LOAD = 0.6;
/** As a share of the usual pulsation. */
const STILL = 0.12;
/** What a smooth curve's corners pass for. */
const LEAST_PULSATION = 0.005;
/** Pulsation this many times the noise is missed at once, and this many times it after a while. */
const OVER_NOISE = { plain: 8, faint: 2.5 };
/** Below this, a dent in the entry is part of the rubbing, and one in the exit does not matter. */
const LOWEST = { entry: 0.2, exit: 0.03, held: 0.15 };

/**
 * Where the spindle stopped or reversed, within samples that hold an excursion and nothing of another cut. Under a light
 * load the pulsation may be lost in the noise; if `isEager`, any flat stretch there is taken for a pause.
 */
export function findHalts(samples: ChannelTrace, excursion: Load, revolutionS: number, isEager = false): Halt[] {
  const profile = profileOf(samples, excursion, revolutionS, isEager);
  if (!profile) return [];
  const { timeS, smooth, filled, noise, pulsation, binsIn } = profile;
  const top = filled.indexOf(filled.reduce((a, b) => Math.max(a, b)));
  const restingLevel = Math.min(0.08, Math.max(0, medianOf(smooth.slice(-binsIn(1)))));
  const deep = Math.min(DEEP.most, Math.max(DEEP.least, 1 - 7 * pulsation));
  const isSeed = smooth.map((level, bin) => {
    const full = filled[bin];
    if (full < (bin < top ? LOWEST.entry : LOWEST.exit + restingLevel + 3 * noise)) return false;
    const isLower = level < SHALLOW * full - 2 * noise;
    return (isLower && (isCalm(profile, bin, full) || level < deep * full)) || isStill(profile, bin);
  });

  const dents: [first: number, last: number][] = [];
  for (const [first, last] of stretchesOf(isSeed)) {
    const [from, to] = [rimOf(profile, first, -1), rimOf(profile, last, 1)];
    const previous = dents.at(-1);
    if (previous && from <= previous[1] + binsIn(2 * EDGE_S)) previous[1] = Math.max(previous[1], to);
    else dents.push([from, to]);
  }
  const halts = dents.flatMap(([first, last], index) => {
    const kind = haltKindOf(
      profile,
      [first, last],
      [dents[index - 1]?.[1] ?? 0, dents[index + 1]?.[0] ?? timeS.length],
    );
    return kind ? { kind, fromS: timeS[first], toS: timeS[last] } : [];
  });
  const hold = finalHold(profile);
  return hold ? [...halts.filter(({ toS }) => toS < hold.fromS), hold] : halts;
}

/** The spindle is stopped at the thread's end, and the die keeps a part of its torque until it is turned back. */
function finalHold(profile: Profile): Halt | null {
  const { timeS, smooth, noise, pulsation, binsIn } = profile;
  // Weights that are taken off one by one hold still too, but never pulsated.
  if (pulsation < Math.max(LEAST_PULSATION, OVER_NOISE.faint * noise)) return null;
  const last = smooth.findLastIndex((level) => level > LOWEST.held);
  if (!(smooth[last + binsIn(LONGEST_RELEASE_S)] < LOWEST.exit)) return null;
  const end = last - binsIn(LONGEST_RELEASE_S + CALM_S / 2);
  if (!(smooth[end] > LOWEST.held)) return null;
  let first = end;
  while (first > 0 && isCalm(profile, first, 1)) first--;
  const stop = first - binsIn(CALM_S / 2 + LONGEST_RELEASE_S);
  // The sizing turns may leave as calmly, but the torque then goes on falling.
  const isHeld = smooth[end - binsIn(CALM_S / 2)] - smooth[end] < LOWEST.exit && isCalm(profile, end, smooth[end]);
  if (first === end || !isHeld || !(smooth[end] < SHALLOW * smooth[stop])) return null;
  const cutting = smooth.findLastIndex((level, bin) => bin <= first && level >= smooth[stop]);
  return { kind: "pause", fromS: timeS[cutting], toS: timeS[last + 1] };
}

/** Whether a bin scatters much less than it would if the die cut at this level. */
function isCalm({ unrest, pulsation, noise }: Profile, bin: number, level: number): boolean {
  return unrest[bin] < Math.max(3 * STILL * pulsation * level, 1.5 * noise);
}

/** Torques are shares of the excursion's height, and places are bins. `pulsation` is a share of the load. */
function profileOf(samples: ChannelTrace, { sign, idleLevel, height }: Load, revolutionS: number, isEager: boolean) {
  const { timeS, values: readings } = binned(samples, BIN_S, MOST_BINS);
  if (timeS.length < 50) return null;
  const binS = medianOf(timeS.slice(1).map((atS, bin) => atS - timeS[bin]));
  const binsIn = (lengthS: number): number => Math.max(1, Math.round(lengthS / binS));
  const values = readings.map((reading) => (sign * (reading - idleLevel)) / height);
  const smooth = runningMedian(values, binsIn(SMOOTHING_S / 2));
  const filled = withDentsFilled(smooth, 1);

  const reach = Math.max(3, binsIn(CALM_S / 2));
  const unrest = values.map((_, bin) => scatterAboutLine(values, bin - reach, bin + reach));
  const idle = unrest.filter((_, bin) => Math.abs(smooth[bin]) < 0.06);
  const noise = Math.max(
    noiseOf(values.filter((_, bin) => smooth[bin] < 0.25)),
    idle.length > binsIn(2) ? quantile(idle, 0.3) : 0,
  );
  const loaded = unrest.filter((_, bin) => smooth[bin] > 0.6 && smooth[bin] > 0.75 * filled[bin]);
  if (loaded.length === 0) return null;
  // A long pause under load may outlast the cutting.
  const lively = loaded.filter((scatter) => scatter > 3 * noise);
  const usual = medianOf(lively.length > binsIn(3) && medianOf(loaded) < 1.3 * noise ? lively : loaded);
  const pulsation = Math.sqrt(Math.max(0, usual ** 2 - noise ** 2)) / 0.9;
  // A curve that stays up there is still because it is clipped.
  const ceiling = values.reduce((a, b) => Math.max(a, b)) - 1e-9;
  return { timeS, values, smooth, filled, ceiling, noise, pulsation, unrest, binsIn, revolutionS, isEager };
}

/** Whether the curve around a bin is that of a standing spindle: it does not rise, and lacks the pulsation. */
function isStill({ smooth, ceiling, unrest, pulsation, noise, binsIn, isEager }: Profile, bin: number): boolean {
  const [level, reach] = [smooth[bin], binsIn(CALM_S / 2)];
  const turning = pulsation * level;
  if (level > ceiling || unrest[bin] > Math.max(STILL * turning, 1.35 * noise)) return false;
  const rise = smooth[bin + reach] - smooth[bin - reach];
  const isFlat = Math.abs(rise) < 2 * noise + 0.002;
  if (isEager && isFlat && level > LOWEST.exit && level < LIGHT_LOAD) return true;
  return (
    level > 0.08 &&
    pulsation > LEAST_PULSATION &&
    turning > OVER_NOISE.faint * noise &&
    (isFlat || (rise < 0 && turning > 2 * OVER_NOISE.faint * noise))
  );
}

function scatterAboutLine(values: number[], from: number, to: number): number {
  const [first, last] = [Math.max(0, from), Math.min(values.length - 1, to)];
  const count = last - first + 1;
  let [sum, squares, moment] = [0, 0, 0];
  for (let bin = first; bin <= last; bin++) {
    sum += values[bin];
    squares += values[bin] ** 2;
    moment += values[bin] * (bin - (first + last) / 2);
  }
  return Math.sqrt(Math.max(0, squares - sum ** 2 / count - (12 * moment ** 2) / (count ** 3 - count)) / (count - 2));
}

/** Climbs out of a dent, to where the torque is that of cutting again. */
function rimOf({ smooth, filled, unrest, noise, binsIn }: Profile, start: number, step: 1 | -1): number {
  const [full, ahead] = [filled[start], step * binsIn(1.5 * EDGE_S)];
  const isInside = (bin: number): boolean => bin + ahead >= 0 && bin + ahead < smooth.length;
  let bin = start;
  while (isInside(bin) && smooth[bin] < 0.7 * full) bin += step;
  // The calm of a bin is that of the time around it.
  if (bin === start && unrest[start] < full - smooth[start] + 3 * noise) bin += step * binsIn(CALM_S / 3);
  while (isInside(bin) && smooth[bin] < 0.93 * full && smooth[bin + ahead] > smooth[bin]) bin += step;
  return Math.min(smooth.length - 1, Math.max(0, bin + step * binsIn(EDGE_S)));
}

/** Null for a dent that is no halt: a trough of the pulsation, or a clog that cleared. */
function haltKindOf(profile: Profile, [first, last]: number[], [earliest, latest]: number[]): Halt["kind"] | null {
  const { timeS, values, smooth, filled, noise, pulsation, binsIn, revolutionS } = profile;
  const lengthS = timeS[last] - timeS[first];
  const near = binsIn(0.6);
  if (lengthS < SHORTEST_S || first < near || last + near >= values.length) return null;
  const before = medianOf(values.slice(Math.max(Math.min(earliest, first - 1), first - near), first + 1));
  const after = medianOf(values.slice(last, Math.min(Math.max(latest, last + 1), last + near)));
  // On a steep flank, the torque just beyond the rim is much lower than at it.
  const level = Math.max(Math.min(before, after), 0.8 * filled[(first + last) >> 1]);
  const inside = smooth.slice(first, last + 1);
  const floor = quantile(inside, 0.15);

  const standing = medianOf(inside);
  const stillS = inside.filter((_, bin) => isStill(profile, first + bin)).length / binsIn(1) + CALM_S;
  const isPlain = pulsation * standing > OVER_NOISE.plain * noise;
  const depth = level - floor;
  const isDent = depth > Math.max((1 - SHALLOW) * level, 3.5 * pulsation * level, 4 * noise);
  const third = Math.ceil(inside.length / 3);
  const climbs = medianOf(inside.slice(-third)) - medianOf(inside.slice(0, third)) > 2 * noise + 0.003;
  const shortestS = (isDent || profile.isEager ? 0.8 : isPlain ? 1 : 1.6) * SHORTEST_HELD_S;
  if (floor > (profile.isEager ? LOWEST.exit : 0.08) && stillS >= shortestS && (isDent || !climbs)) return "pause";
  if (!isDent) return null;

  const low = Math.max(0, floor);
  const lowestWithin = (from: number, to: number): number =>
    Math.min(...smooth.slice(Math.max(first, from), Math.min(last, to) + 1));
  const leap = Math.min(0.4 * level, 0.6 * depth);
  const stopped = lowestWithin(first, first + binsIn(LONGEST_RELAXING_S));
  const regained = first + inside.findLastIndex((each) => each < level - leap / 2);
  const restarted = lowestWithin(regained - binsIn(LONGEST_RESTART_S), regained);
  if (floor > DEEP.most * level || level - stopped < leap || level - restarted < leap) return null;
  // What follows must be more than a knock.
  const following = smooth.slice(last, indexAt(timeS, timeS[last] + Math.min(1, revolutionS)));
  if (latest === timeS.length && medianOf(following) < low + 0.4 * (level - low)) return null;
  return Math.min(...inside) < -Math.max(0.015, 2 * noise) ? "reversal" : "pause";
}
