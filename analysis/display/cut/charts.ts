import type { Bins } from "../../cut/curve/bins.ts";
import { type Cut, highestLevel } from "../../cut/model/cut.ts";
import type { ReadLevel } from "../../cut/model/reading.ts";
import type { Span } from "../../cut/model/span.ts";
import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { fixed, labelWithUnit } from "../../quantities/wording.ts";
import { loadName } from "../../signal/channel.ts";
import type { Spectrum } from "../../signal/spectrum.ts";
import { msg, type Words } from "../../wording/message.ts";
import { asBlocks, type Block } from "../blocks.ts";
import { type Chart, type Mark, pointsOf } from "../chart.ts";
import { type Band, type Curve, type PlotRange, plotChart } from "./plot-chart.ts";

export const loadLabel = (unit: string | null): Words => labelWithUnit(loadName(unit), unit);

// biome-ignore format: a list
const SHORT_NAMES = {
  pause: msg`pause`, reversal: msg`reversal`, rubbing: msg`rubbing`, "false-start": msg`false start`, clog: msg`clog`, shoulder: msg`shoulder`,
};

/** The stages, and over them what the fit left out. */
export function stageBands(cut: Cut, boundariesS?: number[]): Band[] {
  const stages = cut.stages.map(({ stage, name, fromS, toS }, index) => ({
    from: boundariesS?.[index] ?? fromS,
    to: boundariesS?.[index + 1] ?? toS,
    label: msg`${stage} ${name}`,
    shortLabel: String(stage),
  }));
  const leftOut = cut.leftOut.map(({ name, kind, fromS, toS }) => ({
    from: fromS,
    to: toS,
    label: name,
    shortLabel: SHORT_NAMES[kind],
    tone: "warning" as const,
  }));
  return [...stages, ...leftOut];
}

const heightOf = ({ zero, sign, value }: ReadLevel, asRecorded: boolean): number =>
  asRecorded ? zero + sign * value : value;

/** Each level as a bar over its stretch. `asRecorded` is for a chart of the readings, whose zero is drawn too. */
export function readingCurves(readings: ReadLevel[], asRecorded: boolean): Curve[] {
  const bars = readings.flatMap((level): [Span, number][] => [
    [level.levelS, heightOf(level, asRecorded)],
    ...(asRecorded && level.zeroS ? [[level.zeroS, level.zero] as [Span, number]] : []),
  ]);
  const [x, y] = [bars.flatMap(([span]) => [...span, span[1]]), bars.flatMap(([, at]) => [at, at, Number.NaN])];
  return bars.length > 0 ? [{ name: msg`Read by hand`, x, y, tone: "danger" }] : [];
}

/** A cut of one level is fitted only where that is taken: beside a depth window, the tap goes on cutting. */
export function fittedLoads({ curve, cuttingLevel, levelS }: Cut): number[] {
  const [fromS, toS] = (cuttingLevel === null && levelS) || [-Infinity, Infinity];
  return curve?.timeS.map((atS, bin) => (atS < fromS || atS > toS ? Number.NaN : curve.fitted[bin])) ?? [];
}

/** The measured and the fitted curve, over the stages as numbered bands.  */
export function stageChart(cut: Cut, curve: NonNullable<Cut["curve"]>): Chart {
  const { stages, leftOut, unit, readings, cuttingLevel } = cut;
  const level = highestLevel(cut);
  const top = 1.1 * Math.max(Math.min(Math.max(...curve.measured), 1.8 * level), ...readings.map(({ value }) => value));
  const bottom = Math.max(-level, Math.min(0, ...curve.measured)) - 0.04 * top;
  const startS = Math.min(stages[0].fromS, ...leftOut.map(({ fromS }) => fromS));
  const lengthS = stages[stages.length - 1].toS - startS;
  const domain: [number, number] = [startS - lengthS / 8, startS + lengthS * 1.125];
  // A die's two levels may lie close together, so their names stand at opposite ends.
  const levels: Mark[] =
    cuttingLevel === null
      ? [{ kind: "rule", axis: "y", at: level, tone: "muted", label: msg`Mean` }]
      : [
          { kind: "rule", axis: "y", at: level, tone: "muted", label: msg`M_total` },
          { kind: "rule", axis: "y", at: cuttingLevel, tone: "muted" },
          { kind: "text", points: [[domain[1] - lengthS / 24, cuttingLevel - 0.04 * top]], labels: [msg`M_cut`] },
        ];
  const curves: Curve[] = [
    { name: msg`Measured`, x: curve.timeS, y: curve.measured, tone: "accent", thin: true },
    { name: msg`Fitted`, x: curve.timeS, y: fittedLoads(cut), tone: "ink" },
    ...readingCurves(readings, false),
  ];
  const content = { curves, bands: stageBands(cut), xRange: domain, yLabel: loadLabel(unit) };
  const title = OPERATIONS[cut.operation].staging.words.chart;
  return { ...plotChart(title, { ...content, yRange: [bottom, top] }, levels), heightPx: 300 };
}

/** A cut that was only read by hand is drawn on the whole recording, `curve`. */
export function cutChart(cut: Cut, curve: Bins): Chart {
  if (cut.curve) return stageChart(cut, cut.curve);
  const curves = [
    { name: msg`Measured`, x: curve.timeS, y: curve.values, thin: true },
    ...readingCurves(cut.readings, true),
  ];
  return plotChart(msg`Read by hand`, { curves, yLabel: loadLabel(cut.unit) });
}

/** Marks the spindle's and the lands' or teeth's frequencies, where they are known and in range. */
export function spectrumChart(spectrum: Spectrum, { rpm, lands, teeth }: Conditions, unit: string | null): Chart {
  const highestHz = spectrum.frequencyHz[spectrum.frequencyHz.length - 1];
  const known = [
    { name: msg`Spindle`, at: (rpm ?? 0) / 60, tone: 1 },
    { name: lands ? msg`Lands` : msg`Teeth`, at: ((rpm ?? 0) * (lands ?? teeth ?? 0)) / 60, tone: 2 },
  ];
  return {
    title: msg`Spectrum of the pulsation`,
    x: { label: msg`Frequency, Hz`, domain: [0, highestHz] },
    y: { label: labelWithUnit(msg`Amplitude`, unit) },
    heightPx: 220,
    marks: [
      ...known
        .filter(({ at }) => at > 0 && at <= highestHz)
        .map(({ name, at, tone }): Mark => ({ kind: "rule", axis: "x", at, tone, label: name })),
      { kind: "line", points: pointsOf(spectrum.frequencyHz, spectrum.amplitude), thin: true },
    ],
  };
}

/** The way in against depth, with the mean over its stretch. Empty where the operation's depth does not follow from time. */
export function depthBlocks(
  { operation, curve, stages, fromS, steadyLevel, unit }: Cut,
  conditions: Conditions,
): Block[] {
  const feedMmS = OPERATIONS[operation].feedMmS?.(conditions);
  if (!feedMmS || !curve || steadyLevel === null) return [];
  const depthMm = (atS: number): number => feedMmS * (atS - fromS);
  const [fromMm, toMm] = [stages[1].fromS, stages[1].toS].map(depthMm);
  const curves: Curve[] = [
    { name: msg`Measured`, x: curve.timeS.map(depthMm), y: curve.measured, tone: "accent", thin: true },
    { name: msg`Mean`, x: [fromMm, toMm], y: [steadyLevel, steadyLevel], tone: "ink" },
  ];
  const xRange: PlotRange = [0, depthMm(stages[2].toS)];
  const content = { curves, xRange, xLabel: msg`Depth from first contact, mm`, yLabel: loadLabel(unit) };
  const chart = { ...plotChart(msg`Torque against depth`, content), heightPx: 220 };
  return asBlocks(msg`The mean is taken from ${fixed(fromMm, 1)} to ${fixed(toMm, 1)} mm of depth.`, chart);
}
