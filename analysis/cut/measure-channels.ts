import { isAsRead } from "../quantities/channels.ts";
import { nameWithoutUnit } from "../quantities/headings.ts";
import { mentions } from "../quantities/meaning.ts";
import { LOAD_UNITS, loadIn } from "../quantities/units.ts";
import { tallyOf } from "../signal/scan.ts";
import { type Bins, binned, type ChannelTrace, medianOf, noiseOf, samplesBetween } from "./curve/bins.ts";
import { withoutLoneSpikes } from "./curve/clean.ts";
import { isClipped } from "./curve/clipping.ts";
import type { ChannelFigures, Cut } from "./model/cut.ts";
import { highestLevel, levelStretches } from "./model/cut.ts";
import type { Span } from "./model/span.ts";
import { zeroLine } from "./steady/outline.ts";

/** A channel's values, by its calibration, at the times of the leading one. NaN marks one that is absent. */
export interface NamedValues {
  name: string;
  unit: string | null;
  values: Float64Array;
}

type ZeroLine = { zero: number; drift: number };

const IDLE_BINS = 64;
/** Of its load: how far a channel may wander beside the cut, and still be at rest. */
const AT_REST = 0.01;

/** With the figures of each channel, the leading one first. `freeS` reaches from the cut before it to the one after. */
export function withChannels(
  cut: Cut,
  timeS: Float64Array,
  channels: NamedValues[],
  freeS: Span,
  mayPulse: boolean,
): Cut {
  const own = {
    mean: highestLevel(cut),
    peak: cut.peak,
    pulsation: cut.pulsation?.rms ?? null,
    isClipped: cut.isClipped,
  };
  if (channels.length === 1)
    return { ...cut, channels: [{ name: channels[0].name, unit: cut.unit, zero: cut.zero, stageMeans: [], ...own }] };
  const read = cut.readings.find(({ value }) => value === highestLevel(cut));
  const stretches = read ? [read.levelS] : levelStretches(cut);
  const forces = forcesAmong(channels);

  function zeroOf(whole: ChannelTrace, channel: NamedValues): ZeroLine {
    const isLeading = channel === channels[0];
    if (!isLeading && isAsRead(channel)) return { zero: 0, drift: 0 };
    if (read) return { zero: (read.zeroS && meanOver(whole, [read.zeroS])) ?? 0, drift: 0 };
    return isLeading ? { zero: cut.zero, drift: cut.driftPerS } : zeroBeside(whole, cut, freeS, stretches);
  }

  const measured = channels.map((channel, index) => {
    const { name, unit, values } = channel;
    const whole = { timeS, values, gaps: [] };
    const line = zeroOf(whole, channel);
    const samples = withoutLoneSpikes(samplesBetween(whole, cut.fromS, cut.toS), mayPulse).trace;
    const loads = aboveZero(samples, line, cut.fromS, index === 0 ? cut.sign : 1);
    const figures = { name, unit, zero: line.zero, ...figuresOf(loads, cut, stretches) };
    const rest = index === 0 ? own : { isClipped: isClipped(samples.values, figures.peak ?? 1) };
    return { loads, figures: { ...figures, ...rest, ...(rest.isClipped && { pulsation: null }) } };
  });

  const parts = measured.filter((_, index) => forces.includes(channels[index]));
  const resultant = parts.length > 0 && {
    name: "Resultant",
    unit: LOAD_UNITS.force,
    zero: null,
    of: forces.map(({ name }) => name),
    ...figuresOf(resultantOf(parts), cut, stretches),
    isClipped: parts.some(({ figures }) => figures.isClipped),
  };
  return { ...cut, channels: measured.map(({ figures }) => figures), resultant: resultant || null };
}

/** The two or three components of one force; else none. A file may also hold filtered copies, or single sensors. */
function forcesAmong(channels: NamedValues[]): NamedValues[] {
  const all = channels.filter(
    ({ name, unit }) => loadIn(unit)?.load === "force" && !mentions("derived", name) && !/res|total/i.test(name),
  );
  const forces = all.length > 3 ? all.filter((force) => /^F_?[xyz]$/i.test(nameWithoutUnit(force))) : all;
  return forces.length === 2 || forces.length === 3 ? forces : [];
}

/** Sample by sample, so that forces which turn with the cutter do not cancel. */
function resultantOf(parts: { loads: ChannelTrace; figures: { unit: string | null } }[]): ChannelTrace {
  const values = new Float64Array(parts[0].loads.values.length);
  for (const { loads, figures } of parts) {
    const size = loadIn(figures.unit)?.size ?? 1;
    for (let at = 0; at < values.length; at++) values[at] += (size * loads.values[at]) ** 2;
  }
  for (let at = 0; at < values.length; at++) values[at] = Math.sqrt(values[at]);
  return { ...parts[0].loads, values };
}

/** From where the channel rests on either side. Where the recording shows no rest, loads count from its own zero. */
function zeroBeside(whole: ChannelTrace, cut: Cut, [freeFromS, freeToS]: Span, stretches: Span[]): ZeroLine {
  const { fromS, toS } = cut;
  const [reachS, level] = [(toS - fromS) / 2, meanOver(whole, stretches) ?? 0];
  const [before, after] = [
    atRest(samplesBetween(whole, Math.max(fromS - reachS, (freeFromS + fromS) / 2), fromS), -1, level),
    atRest(samplesBetween(whole, toS, Math.min(toS + reachS, (freeToS + toS) / 2)), 1, level),
  ];
  return zeroLine({ boundariesS: [], before, after: cut.ending === "cut-off" ? null : after }, fromS);
}

/** A drill's thrust rises before its torque does, so idle time is given up, from the cut's side, until the rest is level. */
function atRest(idle: ChannelTrace, way: 1 | -1, level: number): Bins | null {
  const { timeS, values } = binned(present(idle), 0, IDLE_BINS);
  const outer = (all: number[], count: number): number[] => (way > 0 ? all.slice(-count) : all.slice(0, count));
  const inner = (all: number[], count: number): number[] => (way > 0 ? all.slice(0, count) : all.slice(-count));
  const isLevel = (part: number[]): boolean => {
    const [far, near] = [outer, inner].map((end) => medianOf(end(part, Math.ceil(part.length / 4))));
    return Math.abs(near - far) <= Math.max(AT_REST * Math.abs(level - far), 2 * noiseOf(values));
  };
  let count = values.length;
  while (count > 2 && !isLevel(outer(values, count))) count = Math.floor(0.75 * count);
  return count < 2 ? null : { timeS: outer(timeS, count), values: outer(values, count) };
}

function aboveZero(samples: ChannelTrace, { zero, drift }: ZeroLine, fromS: number, sign: number): ChannelTrace {
  const { timeS, values } = samples;
  const loads = new Float64Array(values.length);
  for (let at = 0; at < loads.length; at++) loads[at] = sign * (values[at] - zero - drift * (timeS[at] - fromS));
  return { ...samples, values: loads };
}

/** Without the readings that are absent. */
function present(samples: ChannelTrace): ChannelTrace {
  const { timeS, values } = samples;
  if (!Number.isNaN(tallyOf(values).sum)) return samples;
  const isPresent = (_: number, at: number): boolean => !Number.isNaN(values[at]);
  return { ...samples, timeS: timeS.filter(isPresent), values: values.filter(isPresent) };
}

function meanOver(samples: ChannelTrace, stretches: Span[]): number | null {
  const parts = stretches.map((stretch) => present(samplesBetween(samples, ...stretch)).values);
  const count = parts.reduce((all, { length }) => all + length, 0);
  return count > 0 ? parts.reduce((all, part) => all + tallyOf(part).sum, 0) / count : null;
}

function figuresOf(
  all: ChannelTrace,
  { stages }: Cut,
  stretches: Span[],
): Pick<ChannelFigures, "mean" | "peak" | "pulsation" | "stageMeans"> {
  const loads = present(all);
  const mean = meanOver(loads, stretches);
  const { min, max } = tallyOf(loads.values);
  return {
    mean,
    peak: loads.values.length === 0 ? null : -min > max ? min : max,
    pulsation: mean === null ? null : scatterOf(loads, stretches, mean),
    stageMeans: stages.map(({ fromS, toS }) => meanOver(loads, [[fromS, toS]])),
  };
}

/** The RMS about the least-squares line through all of the stretches. */
function scatterOf(loads: ChannelTrace, stretches: Span[], mean: number): number {
  let [count, sumS, squaresS, products, squares] = [0, 0, 0, 0, 0];
  for (const stretch of stretches) {
    const { timeS, values } = samplesBetween(loads, ...stretch);
    for (let at = 0; at < values.length; at++) {
      const sinceS = timeS[at] - loads.timeS[0];
      const off = values[at] - mean;
      sumS += sinceS;
      squaresS += sinceS * sinceS;
      products += sinceS * off;
      squares += off * off;
    }
    count += values.length;
  }
  const ofSlope = products ** 2 / (squaresS - sumS ** 2 / count) || 0;
  return Math.sqrt(Math.max(0, squares - ofSlope) / count);
}
