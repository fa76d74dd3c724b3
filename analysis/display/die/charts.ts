import type { DieAnalysis } from "../../die/analyse-die.ts";
import { travelsMm } from "../../die/predict.ts";
import type { Balance } from "../../die/teeth.ts";
import { feedMmS } from "../../die/torque-curve.ts";
import { significant } from "../../quantities/wording.ts";
import { RIG_LIMIT_NM } from "../../signal/channel.ts";
import { msg } from "../../wording/message.ts";
import { BREAK, type Chart, type Mark, type Point } from "../chart.ts";
import { type Curve, type PlotContent, plotChart } from "../cut/plot-chart.ts";

const BAR_HALF_WIDTH = 0.36;
/** A tooth lower than this share of the tallest bar has no room for its number. */
const LABELLED_SHARE = 0.055;
/** The imbalance grows without bound as a land falls idle. */
const HIGHEST_SHOWN = 3;

/** The numbers behind the groove's picture: each tooth's section. */
export function grooveChart({ die, teeth }: DieAnalysis): Chart {
  return {
    title: msg`The ${die.groove.name} groove, to scale`,
    x: { label: msg`Along the axis, mm` },
    y: { label: msg`Radius, mm` },
    marks: teeth.map(({ land, section }, index) => ({
      kind: "polygon",
      name: msg`Tooth ${index + 1}`,
      tone: land,
      points: section.map(([x, y]) => [x, y]),
    })),
  };
}

/** A bar a land, built of its teeth in the colours of the groove's picture. */
export function landChart({ teeth, lands, figures: { kc } }: DieAnalysis): Chart {
  const tallest = Math.max(...lands.map(({ areaMm2 }) => areaMm2)) * (kc ?? 1);
  const seam = (tallest * lands.length) / teeth.length / 60;
  const heights = lands.map(() => 0);
  const outlines = lands.map((): Point[] => []);
  const numbers: Extract<Mark, { kind: "text" }> = { kind: "text", points: [], labels: [] };
  teeth.forEach(({ land, areaMm2 }, index) => {
    const [low, high] = [heights[land], heights[land] + areaMm2 * (kc ?? 1)];
    const [left, right] = [land + 1 - BAR_HALF_WIDTH, land + 1 + BAR_HALF_WIDTH];
    const foot = low && Math.min(high, low + seam);
    heights[land] = high;
    outlines[land].push([left, foot], [right, foot], [right, high], [left, high], BREAK);
    if (high - low < LABELLED_SHARE * tallest) return;
    numbers.points.push([land + 1, (low + high) / 2]);
    numbers.labels.push(String(index + 1));
  });
  return {
    title: msg`Load by land, tooth by tooth`,
    x: { label: msg`Land`, domain: [0.4, lands.length + 0.6], ticks: lands.map((_, land) => land + 1) },
    y: { label: kc ? msg`Cutting force, N` : msg`Area, mm²`, domain: [0, 1.05 * tallest] },
    marks: [
      ...outlines.map(
        (points, tone): Mark => ({ kind: "polygon", heading: msg`Land ${tone + 1}`, points, tone, opacity: 0.65 }),
      ),
      numbers,
    ],
    heightPx: 335,
  };
}

export function phaseChart({ die, sweep, balance }: DieAnalysis): Chart {
  const { worst } = sweep;
  const periodDeg = 360 / die.lands;
  const phaseDeg = ((die.phaseDeg % periodDeg) + periodDeg) % periodDeg;
  const percent = (share: number | null): number => (share === null ? Number.NaN : 100 * share);
  const now: [number, number][] = [balance.imbalance, balance.sideShare].map((share) => [phaseDeg, percent(share)]);
  const over = (key: keyof Balance): Point[] => sweep.points.map((at) => [at.phaseDeg, percent(at[key])]);
  const top = 110 * Math.min(HIGHEST_SHOWN, Math.max(worst.imbalance ?? HIGHEST_SHOWN, worst.sideShare));
  return {
    title: msg`Balance over all phases`,
    x: { label: msg`Phase, ° (repeats every ${significant(periodDeg)}°)` },
    y: { label: "%", domain: [0, top] },
    marks: [
      { kind: "line", name: msg`Imbalance`, points: over("imbalance") },
      { kind: "line", name: msg`Side force ÷ cutting force`, tone: "ink", dashed: true, points: over("sideShare") },
      { kind: "dots", points: now.filter(([, shown]) => shown <= 100 * HIGHEST_SHOWN) },
    ],
    heightPx: 250,
  };
}

export function curveChart({ inputs, die, curve, figures }: DieAnalysis): Chart {
  const secondsAt = (travelMm: number): number => travelMm / feedMmS(die.groove.pitchMm, inputs.rpm);
  const scale = figures.kc ? 1 : 100;
  const travels = travelsMm(curve);
  const x = travels.map(secondsAt);
  const along = (torqueAt: (travelMm: number) => number): number[] => travels.map((atMm) => scale * torqueAt(atMm));
  const peak = scale * (figures.cuttingTorqueNm ?? 1) * (figures.kM ?? 1);
  const bands = curve.stageEndsMm.map((endMm, index, all) => ({
    from: secondsAt(all[index - 1] ?? 0),
    to: secondsAt(endMm),
    label: String(index + 1),
  }));
  const teeth: Curve = { name: msg`Cutting teeth`, x, y: along(curve.cuttingNmAt) };
  const parts: Curve[] = [
    { ...teeth, tone: "ink", thin: true, dashed: true },
    { name: msg`Sizing turns`, tone: "muted", x, y: along(curve.sizingNmAt) },
    { name: msg`Total`, x, y: along(curve.totalNmAt) },
  ];
  const limit: Mark = { kind: "rule", axis: "y", at: RIG_LIMIT_NM, tone: "danger", name: msg`Dynamometer's range` };
  const content: PlotContent = {
    curves: figures.kM ? parts : [teeth],
    bands,
    xRange: [0, secondsAt(curve.lengthMm)],
    yRange: [0, 1.16 * peak],
    xLabel: msg`Time from first contact, s`,
    yLabel: figures.kc ? msg`Torque, N·m` : msg`Torque, % of M_cut`,
  };
  const over = figures.kc && peak > RIG_LIMIT_NM ? [limit] : [];
  return { ...plotChart(msg`Predicted torque through the five stages`, content, over), heightPx: 250 };
}
