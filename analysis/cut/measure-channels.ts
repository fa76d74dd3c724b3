import { isAsRead } from "../quantities/channels.ts";
import { type Heading, nameWithoutUnit } from "../quantities/headings.ts";
import { mentions } from "../quantities/meaning.ts";
import { LOAD_UNITS, loadIn } from "../quantities/units.ts";
import { peaksOf, spectrumOf, strongestHz } from "../signal/spectrum.ts";
import { withoutSpikes } from "../signal/spikes.ts";
import { joinBatches } from "../signal/trace.ts";
import { type Bins, binned, type ChannelTrace, medianOf, noiseOf, samplesBetween, stretchesOf } from "./curve/bins.ts";
import { isClipped } from "./curve/clipping.ts";
import { type LoadLine, resultantOf, sumLoads } from "./curve/load-sums.ts";
import { RESULTANT } from "./model/channel-measure.ts";
import { type ChannelFigures, type Cut, highestLevel, levelStretches } from "./model/cut.ts";
import type { Span } from "./model/span.ts";
import { zeroLine } from "./steady/outline.ts";

/** A channel's values, by its calibration, at the times of the leading one. NaN marks one that is absent. */
export interface NamedValues extends Heading {
  values: Float64Array;
}

type ZeroLine = Pick<LoadLine, "zero" | "drift">;

const AS_THEY_ARE: LoadLine = { zero: 0, drift: 0, fromS: 0, size: 1 };

const IDLE_BINS = 64;
/** Of its load: how far a channel may wander beside the cut, and still be at rest. */
const AT_REST = 0.01;
/** Of the cut's own. What is briefer is a first touch, beyond which a channel still has to look for its zero. */
const ANOTHER_LOAD = { height: 0.1, length: 0.05 };

/** With the figures of each channel, the leading one first. */
export function withChannels(cut: Cut, timeS: Float64Array, channels: NamedValues[], mayPulse: boolean): Cut {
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
  const idleS = idleBeside({ timeS, values: channels[0].values, gaps: [] }, cut);

  function zeroOf(whole: ChannelTrace, channel: NamedValues): ZeroLine {
    const isLeading = channel === channels[0];
    if (!isLeading && isAsRead(channel)) return { zero: 0, drift: 0 };
    if (read) return { zero: (read.zeroS && meanOver(whole, [read.zeroS])) ?? 0, drift: 0 };
    return isLeading ? { zero: cut.zero, drift: cut.driftPerS } : zeroBeside(whole, cut, idleS, stretches);
  }

  const measured = channels.map((channel, index) => {
    const { name, unit, values } = channel;
    const whole = { timeS, values, gaps: [] };
    const line = { ...zeroOf(whole, channel), fromS: cut.fromS, size: index === 0 ? cut.sign : 1 };
    const inCut = samplesBetween(whole, cut.fromS, cut.toS);
    const samples = index === 0 ? inCut : { ...inCut, values: withoutSpikes(inCut.values, mayPulse).values };
    const figures = { name, unit, zero: line.zero, ...figuresOf(samples, line, cut, index === 0 ? [] : stretches) };
    const isFlat = index > 0 && !isAsRead(channel) && isClipped(samples.values, figures.peak ?? 1);
    const rest = index === 0 ? own : { isClipped: isFlat, ...(isFlat && { pulsation: null }) };
    return { samples, line: { ...line, size: loadIn(unit)?.size ?? 1 }, figures: { ...figures, ...rest } };
  });

  const parts = measured.filter((_, index) => forces.includes(channels[index]));
  const resultant = parts.length > 0 && {
    name: RESULTANT,
    unit: LOAD_UNITS.force,
    zero: null,
    of: forces.map(({ name }) => name),
    ...figuresOf(resultantOf(parts), { ...AS_THEY_ARE, fromS: cut.fromS }, cut, stretches),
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

/** The time before a cut and after it: half of its length, or half of the way to another load. Empty where it never rests. */
function idleBeside(leading: ChannelTrace, cut: Cut): Span[] {
  const { fromS, toS, zero, driftPerS } = cut;
  const lengthS = toS - fromS;
  return [fromS, toS].map((edgeS, side) => {
    const farS = edgeS + (side === 0 ? -lengthS : lengthS);
    const beside = samplesBetween(leading, Math.min(edgeS, farS), Math.max(edgeS, farS));
    const { timeS, values } = binned(beside, 0, 2 * IDLE_BINS);
    const most = Math.max(ANOTHER_LOAD.height * highestLevel(cut), 5 * noiseOf(values));
    const isLoaded = values.map((value, bin) => Math.abs(value - zero - driftPerS * (timeS[bin] - fromS)) >= most);
    if (!timeS.some((atS, bin) => atS !== edgeS && !isLoaded[bin])) return [Infinity, Infinity];
    // The cut's own flank may reach a little beyond its end.
    const loadsS = stretchesOf(isLoaded)
      .filter(([first, last]) => (side === 0 ? last < timeS.length - 1 : first > 0))
      .filter(([first, last]) => timeS[last] - timeS[first] > ANOTHER_LOAD.length * lengthS)
      .flatMap((bins) => bins.map((bin) => timeS[bin]));
    return side === 0 ? [(edgeS + (loadsS.at(-1) ?? farS)) / 2, edgeS] : [edgeS, (edgeS + (loadsS[0] ?? farS)) / 2];
  });
}

/** From where the channel rests on either side. Where the recording shows no rest, loads count from its own zero. */
function zeroBeside(whole: ChannelTrace, cut: Cut, idleS: Span[], stretches: Span[]): ZeroLine {
  const level = meanOver(whole, stretches) ?? 0;
  const sides = idleS.map((span) => binned(present(samplesBetween(whole, ...span)), 0, IDLE_BINS));
  const [first, last] = [ends(sides[0], 1 / 4, -1), ends(sides[1], 1 / 4, 1)];
  const drift = slopeBetween(first, last) || 0;
  const [before, after] = [atRest(sides[0], -1, level, drift), atRest(sides[1], 1, level, drift)];
  return zeroLine({ boundariesS: [], before, after: cut.ending === "cut-off" ? null : after }, cut.fromS);
}

/** A share of some bins: the first ones, or for a `way` of 1 the last. */
function ends({ timeS, values }: Bins, share: number, way: number): Bins {
  const count = Math.ceil(share * timeS.length);
  const range = way > 0 ? [timeS.length - count] : [0, count];
  return { timeS: timeS.slice(...range), values: values.slice(...range) };
}

const slopeBetween = (one: Bins, other: Bins): number =>
  (medianOf(other.values) - medianOf(one.values)) / (medianOf(other.timeS) - medianOf(one.timeS));

/**
 * A drill's thrust rises before its torque does. So idle time is given up, from the cut's side, until the rest is level,
 * or slopes only as the zero drifts.
 */
function atRest(idle: Bins, way: 1 | -1, level: number, drift: number): Bins | null {
  if (idle.values.length < 2) return idle.values.length > 0 ? idle : null;
  const [far, near] = [ends(idle, 1 / 4, way), ends(idle, 1 / 4, -way)];
  const slope = slopeBetween(far, near);
  const change = Math.min(Math.abs(slope), Math.abs(slope - drift)) * Math.abs(near.timeS[0] - far.timeS[0]);
  const isAtRest = change <= Math.max(AT_REST * Math.abs(level - medianOf(far.values)), 2 * noiseOf(far.values));
  return isAtRest ? idle : atRest(ends(idle, 1 / 2, way), way, level, drift);
}

/** Without the readings that are absent. */
function present(samples: ChannelTrace): ChannelTrace {
  const { timeS, values } = samples;
  if (!values.includes(Number.NaN)) return samples;
  const isPresent = (_: number, at: number): boolean => !Number.isNaN(values[at]);
  return { ...samples, timeS: timeS.filter(isPresent), values: values.filter(isPresent) };
}

const meanOver = (samples: ChannelTrace, stretches: Span[]): number | null =>
  sumLoads(samples, stretches, AS_THEY_ARE).mean;

function figuresOf(
  samples: ChannelTrace,
  line: LoadLine,
  { stages, fromS, toS }: Cut,
  stretches: Span[],
): Pick<ChannelFigures, "mean" | "peak" | "pulsation" | "stageMeans"> {
  const { mean, scatter } = sumLoads(samples, stretches, line);
  const parts = (stages.length > 0 ? stages : [{ fromS, toS }]).map((part) =>
    sumLoads(samples, [[part.fromS, part.toS]], line),
  );
  const peaks = parts.flatMap(({ peak }) => peak ?? []).sort((a, b) => Math.abs(b) - Math.abs(a));
  return { mean, peak: peaks[0] ?? null, pulsation: scatter, stageMeans: stages.map((_, index) => parts[index].mean) };
}

const PARTS = { longestPart: 2 ** 14, mostParts: 2 };
const MOST_LINES = 500;

/** With the spectrum of its level, up to `highestHz`, and the frequency that stands out in it. */
export function withSpectrum(cut: Cut, samples: ChannelTrace, highestHz?: number): Cut {
  const { pulsation } = cut;
  if (!pulsation) return cut;
  const stretches = levelStretches(cut)
    .map((stretch) => samplesBetween(samples, ...stretch))
    .map(({ timeS, values }) => ({ timeS, columns: [values] }));
  const { timeS, columns } = joinBatches(stretches);
  const spectrum = spectrumOf({ timeS, values: columns[0] }, { ...PARTS, highestHz });
  if (!spectrum) return cut;
  return {
    ...cut,
    spectrum: peaksOf(spectrum, MOST_LINES),
    pulsation: { ...pulsation, frequencyHz: strongestHz(spectrum) },
  };
}
