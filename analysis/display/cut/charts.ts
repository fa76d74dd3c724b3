import type { Cut } from "../../cut/threading/cut.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { labelWithUnit } from "../../quantities/wording.ts";
import type { Spectrum } from "../../signal/spectrum.ts";
import { type Chart, type Mark, type Point, pointsOf } from "../chart.ts";

/** The measured and the fitted curve, over the stages as numbered bands. */
export function stageChart(cut: Cut, unit: string | null): Chart {
  const { curve, stages, cuttingTorqueNm, totalTorqueNm } = cut;
  const top = 1.1 * Math.min(Math.max(...curve.measuredNm), 1.5 * totalTorqueNm);
  const bottom = -0.04 * top;
  const lengthS = stages[stages.length - 1].toS - stages[0].fromS;
  const wide = stages.filter(({ fromS, toS }) => toS - fromS > lengthS / 100);
  const bands = stages.map(({ stage, fromS, toS }): Mark => {
    const points: Point[] = [
      [fromS, bottom],
      [toS, bottom],
      [toS, top],
      [fromS, top],
    ];
    return { kind: "polygon", points, tone: "muted", opacity: stage % 2 === 1 ? 0.2 : 0.07 };
  });
  // The two levels may lie close together, so their names stand at opposite ends.
  const levelName = (atS: number, torqueNm: number, label: string): Mark => ({
    kind: "text",
    points: [[atS, torqueNm]],
    labels: [label],
  });
  const domain: [number, number] = [stages[0].fromS - lengthS / 8, stages[0].fromS + lengthS * 1.125];
  return {
    title: "The five stages",
    x: { label: "Time, s", domain },
    y: { label: labelWithUnit("Torque", unit), domain: [bottom, top] },
    heightPx: 300,
    marks: [
      ...bands,
      { kind: "line", name: "Measured", points: pointsOf(curve.timeS, curve.measuredNm), tone: "accent", thin: true },
      { kind: "line", name: "Fitted", points: pointsOf(curve.timeS, curve.fittedNm), tone: "ink" },
      { kind: "rule", axis: "y", at: totalTorqueNm, tone: "muted", label: "M_total" },
      { kind: "rule", axis: "y", at: cuttingTorqueNm, tone: "muted" },
      levelName(domain[1] - lengthS / 24, cuttingTorqueNm - 0.04 * top, "M_cut"),
      {
        kind: "text",
        points: wide.map(({ fromS, toS }) => [(fromS + toS) / 2, 0.96 * top]),
        labels: wide.map(({ stage }) => String(stage)),
      },
    ],
  };
}

/** Marks the spindle's and the lands' frequencies, where they are known and in range. */
export function spectrumChart(spectrum: Spectrum, { rpm, lands }: Conditions, unit: string | null): Chart {
  const highestHz = spectrum.frequencyHz[spectrum.frequencyHz.length - 1];
  const known = [
    { name: "Spindle", at: (rpm ?? 0) / 60, tone: 1 },
    { name: "Lands", at: ((rpm ?? 0) * (lands ?? 0)) / 60, tone: 2 },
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
