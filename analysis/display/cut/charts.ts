import type { Bins } from "../../cut/curve/bins.ts";
import { type Cut, highestLevel } from "../../cut/model/cut.ts";
import type { ReadLevel } from "../../cut/model/reading.ts";
import { READ_AS } from "../../cut/model/reading.ts";
import { OPERATIONS } from "../../cut/operations/operations.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { labelWithUnit } from "../../quantities/wording.ts";
import { loadName } from "../../signal/channel.ts";
import type { Spectrum } from "../../signal/spectrum.ts";
import { type Chart, type Mark, type Point, pointsOf, type Tone } from "../chart.ts";

/** A stretch of time, shaded from `bottom` to `top`. */
export function bandMark(
  fromS: number,
  toS: number,
  [bottom, top]: [number, number],
  tone: Tone,
  opacity: number,
): Mark {
  const points: Point[] = [
    [fromS, bottom],
    [toS, bottom],
    [toS, top],
    [fromS, top],
  ];
  return { kind: "polygon", points, tone, opacity };
}

const heightOf = ({ zero, sign, value }: ReadLevel, asRecorded: boolean): number =>
  asRecorded ? zero + sign * value : value;

/** Each level as a bar over its stretch. `asRecorded` is for a chart of the readings, whose zero is drawn too. */
export function readingBars(readings: ReadLevel[], asRecorded: boolean): [number, number][] {
  const bar = ([fromS, toS]: [number, number], at: number): [number, number][] => [
    [fromS, at],
    [toS, at],
    [toS, Number.NaN],
  ];
  return readings.flatMap((level) => [
    ...bar(level.levelS, heightOf(level, asRecorded)),
    ...(asRecorded && level.zeroS ? bar(level.zeroS, level.zero) : []),
  ]);
}

export function readingMarks(readings: ReadLevel[], asRecorded: boolean): Mark[] {
  if (readings.length === 0) return [];
  return [
    { kind: "line", name: "Read by hand", points: readingBars(readings, asRecorded), tone: "danger" },
    {
      kind: "dots",
      points: readings.map((level) => [(level.levelS[0] + level.levelS[1]) / 2, heightOf(level, asRecorded)]),
      labels: readings.map(({ as }) => (as === "steadyLevel" ? "" : READ_AS[as])),
      tone: "danger",
    },
  ];
}

/** The measured and the fitted curve, over the stages as numbered bands.  */
export function stageChart(cut: Cut, curve: NonNullable<Cut["curve"]>): Chart {
  const { stages, leftOut, unit, readings, cuttingLevel } = cut;
  const level = highestLevel(cut);
  const top = 1.1 * Math.max(Math.min(Math.max(...curve.measured), 1.8 * level), ...readings.map(({ value }) => value));
  const bottom = Math.max(-level, Math.min(0, ...curve.measured)) - 0.04 * top;
  const startS = Math.min(stages[0].fromS, ...leftOut.map(({ fromS }) => fromS));
  const lengthS = stages[stages.length - 1].toS - startS;
  const wide = stages.filter(({ fromS, toS }) => toS - fromS > lengthS / 100);
  const domain: [number, number] = [startS - lengthS / 8, startS + lengthS * 1.125];
  // A die's two levels may lie close together, so their names stand at opposite ends.
  const levels: Mark[] =
    cuttingLevel === null
      ? [{ kind: "rule", axis: "y", at: level, tone: "muted", label: "Mean" }]
      : [
          { kind: "rule", axis: "y", at: level, tone: "muted", label: "M_total" },
          { kind: "rule", axis: "y", at: cuttingLevel, tone: "muted" },
          { kind: "text", points: [[domain[1] - lengthS / 24, cuttingLevel - 0.04 * top]], labels: ["M_cut"] },
        ];
  return {
    title: OPERATIONS[cut.operation].staging.words.chart,
    x: { label: "Time, s", domain },
    y: { label: labelWithUnit(loadName(unit), unit), domain: [bottom, top] },
    heightPx: 300,
    marks: [
      ...stages.map(({ stage, fromS, toS }) =>
        bandMark(fromS, toS, [bottom, top], "muted", stage % 2 === 1 ? 0.2 : 0.07),
      ),
      ...leftOut.map(({ fromS, toS }, index) => ({
        ...bandMark(fromS, toS, [bottom, 0.92 * top], "warning", 0.35),
        name:
          index === 0
            ? `Left out: ${[...new Set(leftOut.map((each) => each.name.toLowerCase()))].join(", ")}`
            : undefined,
      })),
      { kind: "line", name: "Measured", points: pointsOf(curve.timeS, curve.measured), tone: "accent", thin: true },
      { kind: "line", name: "Fitted", points: pointsOf(curve.timeS, curve.fitted), tone: "ink" },
      ...levels,
      ...readingMarks(readings, false),
      {
        kind: "text",
        points: wide.map(({ fromS, toS }) => [(fromS + toS) / 2, 0.96 * top]),
        labels: wide.map(({ stage }) => String(stage)),
      },
    ],
  };
}

/** A cut that was only read by hand is drawn on the whole recording, `curve`. */
export function cutChart(cut: Cut, curve: Bins): Chart {
  if (cut.curve) return stageChart(cut, cut.curve);
  const { unit, readings } = cut;
  return {
    title: "Read by hand",
    x: { label: "Time, s" },
    y: { label: labelWithUnit(loadName(unit), unit) },
    heightPx: 300,
    marks: [
      { kind: "line", name: "Measured", points: pointsOf(curve.timeS, curve.values), thin: true },
      ...readingMarks(readings, true),
    ],
  };
}

/** Marks the spindle's and the lands' or teeth's frequencies, where they are known and in range. */
export function spectrumChart(spectrum: Spectrum, { rpm, lands, teeth }: Conditions, unit: string | null): Chart {
  const highestHz = spectrum.frequencyHz[spectrum.frequencyHz.length - 1];
  const known = [
    { name: "Spindle", at: (rpm ?? 0) / 60, tone: 1 },
    { name: lands ? "Lands" : "Teeth", at: ((rpm ?? 0) * (lands ?? teeth ?? 0)) / 60, tone: 2 },
  ];
  return {
    title: "Spectrum of the pulsation",
    x: { label: "Frequency, Hz", domain: [0, highestHz] },
    y: { label: labelWithUnit("Amplitude", unit) },
    heightPx: 220,
    marks: [
      ...known
        .filter(({ at }) => at > 0 && at <= highestHz)
        .map(({ name, at, tone }): Mark => ({ kind: "rule", axis: "x", at, tone, label: name })),
      { kind: "line", points: pointsOf(spectrum.frequencyHz, spectrum.amplitude), thin: true },
    ],
  };
}
