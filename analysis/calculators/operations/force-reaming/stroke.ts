import { extent, sumSimple } from "simple-statistics";
import type { Chart } from "../../../display/chart.ts";
import type { PlotRange } from "../../../display/cut/plot-chart.ts";
import { plotChart } from "../../../display/cut/plot-chart.ts";
import { radians } from "../../../quantities/angles.ts";
import { refuseAt } from "../../../quantities/input-error.ts";
import { evenlySpaced } from "../../../statistics/evenly-spaced.ts";
import { msg, type Words } from "../../../wording/message.ts";
import type { Formula, Working } from "../../working/working.ts";
import { REFERENCE_LINE, worked } from "../../working/working.ts";

/** Travel is counted from where the cone's small end meets the hole. Numbers in brackets are Mitkevich's formulas. */
export interface FeedLaw {
  /** C of the force on a tooth, C·aᵐ·b in N, with a and b in mm (1). */
  coefficient: number;
  exponent: number;
  teeth: number;
  radiusMm: number;
  taperDeg: number;
  holeMm: number;
  coneMm: number;
  maxChipMm: number;
  torqueNm: number;
}

/** The length of cone inside the hole, times its mean radius. */
export function engagedMm2({ radiusMm, taperDeg, holeMm, coneMm }: FeedLaw, travelMm: number): number {
  const [from, to] = [travelMm - holeMm, travelMm].map((mm) => Math.min(Math.max(mm, 0), coneMm));
  return (to - from) * (radiusMm + ((from + to) / 2) * Math.tan(radians(taperDeg)));
}

/** (2). */
export function feedOfChip({ teeth, taperDeg }: FeedLaw, chipMm: number): number {
  return (chipMm * teeth) / Math.sin(radians(taperDeg));
}

export function torqueAt(law: FeedLaw, travelMm: number, chipMm: number): number {
  return (law.coefficient * law.teeth * chipMm ** law.exponent * engagedMm2(law, travelMm)) / 1000;
}

/** The chip that gives the wanted torque, (4) and (6). Once the cone starts to leave, it stays as it was. */
export function chipAt(law: FeedLaw, travelMm: number): number {
  const atThickest = torqueAt(law, Math.min(travelMm, law.coneMm), law.maxChipMm);
  return law.maxChipMm * Math.min(1, law.torqueNm / atThickest) ** (1 / law.exponent);
}

/** The travel at which the thickest chip reaches the torque: (5), or past the hole's length, the same from (6). */
export function entryMm(law: FeedLaw): number {
  const { radiusMm, holeMm, coneMm } = law;
  const slope = Math.tan(radians(law.taperDeg));
  const wantedMm2 = (1000 * law.torqueNm) / (law.coefficient * law.teeth * law.maxChipMm ** law.exponent);
  // The root of (5), written so that it does not subtract two nearly equal numbers.
  const entering = (2 * wantedMm2) / (radiusMm + Math.sqrt(radiusMm ** 2 + 2 * slope * wantedMm2));
  return entering <= holeMm ? entering : Math.min(coneMm, holeMm / 2 + (wantedMm2 / holeMm - radiusMm) / slope);
}

/** ∫ dS / feed (7) by Simpson's rule. Both ends must lie in one phase, where the feed is smooth. */
function revolutions(law: FeedLaw, fromMm: number, toMm: number): number {
  const intervals = 2 * Math.min(64, 1 + Math.ceil((32 * (toMm - fromMm)) / law.holeMm));
  const weight = (index: number): number => (index % intervals === 0 ? 1 : 2 + 2 * (index % 2));
  const sum = evenlySpaced(fromMm, toMm, intervals).reduce(
    (total, travelMm, index) => total + weight(index) / feedOfChip(law, chipAt(law, travelMm)),
    0,
  );
  return (sum * (toMm - fromMm)) / (3 * intervals);
}

/** Phase II by the five terms of the printed series (11). */
function seriesRevolutions(law: FeedLaw, fromMm: number): number {
  const { coefficient, teeth, radiusMm, holeMm } = law;
  const α = 1 / law.exponent;
  const A = ((coefficient * teeth * radiusMm) / (1000 * law.torqueNm)) ** α / feedOfChip(law, 1);
  const B = Math.tan(radians(law.taperDeg)) / (2 * radiusMm);
  let [binomial, sum] = [1, 0];
  for (let k = 0; k < 5; k++) {
    sum += (binomial * B ** k * (holeMm ** (α + k + 1) - fromMm ** (α + k + 1))) / (α + k + 1);
    binomial *= (α - k) / (k + 1);
  }
  return A * sum;
}

/** Phase III by the printed closed form (13). */
function closedFormRevolutions(law: FeedLaw, fromMm: number): number {
  const { coefficient, teeth, radiusMm, holeMm, coneMm } = law;
  const α = 1 / law.exponent;
  const taper = radians(law.taperDeg);
  const meanRadius = (travelMm: number): number => radiusMm + (travelMm - holeMm / 2) * Math.tan(taper);
  const factor = (((coefficient * teeth * holeMm) / (1000 * law.torqueNm)) ** α * Math.cos(taper)) / (teeth * (α + 1));
  return factor * (meanRadius(coneMm) ** (α + 1) - meanRadius(fromMm) ** (α + 1));
}

const MOST_STATIONS = 2000;
const COLUMNS = {
  travelMm: msg`Travel, mm`,
  phase: msg`Phase @@ of a stroke`,
  feedMmRev: msg`Feed, mm/rev`,
  feedMmMin: msg`Feed rate, mm/min`,
  chipMm: msg`Chip, mm`,
  torqueNm: msg`Torque, N·m`,
  timeS: msg`Time, s`,
};

interface StrokePhase {
  name: string;
  fromMm: number;
  toMm: number;
}

interface Stroke {
  law: FeedLaw;
  rpm: number;
  phases: StrokePhase[];
}

type Station = { phase: string } & Record<Exclude<keyof typeof COLUMNS, "phase">, number>;

/** The state at each phase's start, at each multiple of the step, and at the end. Time runs from the stroke's start. */
function stations({ law, rpm, phases }: Stroke, stepMm: number): Station[] {
  const travelled = phases.filter(({ fromMm, toMm }) => toMm > fromMm);
  const places = travelled.flatMap(({ name, fromMm, toMm }, index) => {
    const first = Math.floor(fromMm / stepMm + 1e-6) + 1;
    const count = Math.max(0, Math.ceil(toMm / stepMm - 1e-6) - first);
    const inside = Array.from({ length: count }, (_, each) => Number(((first + each) * stepMm).toPrecision(12)));
    return [fromMm, ...inside, ...(index === travelled.length - 1 ? [toMm] : [])].map((mm) => ({ phase: name, mm }));
  });
  let timeS = 0;
  return places.map(({ phase, mm }, index) => {
    if (index > 0) timeS += (60 * revolutions(law, places[index - 1].mm, mm)) / rpm;
    const chipMm = chipAt(law, mm);
    const feedMmRev = feedOfChip(law, chipMm);
    const torqueNm = torqueAt(law, mm, chipMm);
    return { travelMm: mm, phase, feedMmRev, feedMmMin: feedMmRev * rpm, chipMm, torqueNm, timeS };
  });
}

function lengthMm({ phases }: Stroke): number {
  return phases[phases.length - 1].toMm - phases[0].fromMm;
}

/** The times, the feed table, and the controlled feed beside the constant one that has the same peak torque. */
export function recordStroke(work: Working, stroke: Stroke, stepMm: number): void {
  recordTimes(work, stroke);
  if (lengthMm(stroke) / stepMm > MOST_STATIONS) {
    const text = msg`A step of ${stepMm} mm would make a table of over ${MOST_STATIONS} rows. Give a longer step.`;
    refuseAt("tableStep", text);
  }
  work.tables.feedTable = { caption: msg`Feed along the stroke`, columns: COLUMNS, rows: stations(stroke, stepMm) };

  const { law, rpm, phases } = stroke;
  const curve = stations(stroke, lengthMm(stroke) / 150);
  const thinnestMm = chipAt(law, law.coneMm);
  const leastFeed = feedOfChip(law, thinnestMm);
  const bands = phases.map(({ name, fromMm, toMm }) => ({ from: fromMm, to: toMm, label: name }));
  const x = curve.map(({ travelMm }) => travelMm);

  function chart(title: Words, yLabel: Words, key: "feedMmRev" | "torqueNm", constant: (mm: number) => number): Chart {
    const y = curve.map((station) => station[key]);
    const curves = [
      { name: msg`Controlled feed`, x, y },
      { name: msg`Constant feed`, ...REFERENCE_LINE, x, y: x.map(constant) },
    ];
    const [xRange, yRange]: PlotRange[] = [extent(x), [0, 1.15 * Math.max(...y)]];
    return plotChart(title, { curves, bands, xRange, yRange, xLabel: msg`Travel, mm`, yLabel });
  }

  const cutting = curve.filter(({ travelMm }) => travelMm >= 0);
  const travelsMm = evenlySpaced(0, law.coneMm + law.holeMm, 150);
  work.charts.push(
    chart(msg`Feed along the stroke`, msg`Feed, mm/rev`, "feedMmRev", () => leastFeed),
    chart(msg`Torque along the stroke`, msg`Torque, N·m`, "torqueNm", (mm) => torqueAt(law, mm, thinnestMm)),
  );
  work.predictions.push(
    {
      name: msg`Torque, controlled feed`,
      unit: "N·m",
      timeS: cutting.map(({ timeS }) => timeS - cutting[0].timeS),
      values: cutting.map(({ torqueNm }) => torqueNm),
    },
    {
      name: msg`Torque, constant feed`,
      unit: "N·m",
      timeS: travelsMm.map((mm) => (60 * mm) / (leastFeed * rpm)),
      values: travelsMm.map((mm) => torqueAt(law, mm, thinnestMm)),
    },
  );
}

function recordTimes(work: Working, { law, phases, rpm: n }: Stroke): void {
  const timeOf = ({ fromMm, toMm }: StrokePhase, formula: Words, turns: number): Formula =>
    worked(formula, { from: fromMm, to: toMm, n }, turns / n);
  const times = phases.map((phase, index) => {
    const time = timeOf(phase, `T_${index + 1} = ∫ dS / (V(S)·n)`, revolutions(law, phase.fromMm, phase.toMm));
    return work.result(`phase${index + 1}Min`, msg`Time of phase ${phase.name}`, "min", time);
  });
  const crossCheck = (phase: StrokePhase, formula: Words, printed: typeof seriesRevolutions): number =>
    work.step(msg`Cross-check of phase ${phase.name}`, "min", timeOf(phase, formula, printed(law, phase.fromMm)));
  if (times[1] > 0) crossCheck(phases[1], msg`The paper's series (11)`, seriesRevolutions);
  if (times[2] > 0) crossCheck(phases[2], msg`The paper's closed form (13)`, closedFormRevolutions);
  const terms = Object.fromEntries(times.map((time, index) => [`T_${index + 1}`, time]));
  const T = work.main(
    "timeMin",
    msg`Cutting time T`,
    "min",
    worked("T = T_1 + T_2 + T_3 + T_4", terms, sumSimple(times)),
  );
  const L = phases[3].toMm - phases[0].fromMm;
  const V_min = feedOfChip(law, chipAt(law, law.coneMm));
  const constantTime = worked(
    msg`T_c = L / (V_min·n), which has the same peak torque`,
    { L, V_min, n },
    L / (V_min * n),
  );
  const T_c = work.main("constantFeedTimeMin", msg`At constant feed`, "min", constantTime);
  const saving = worked("100·(1 − T / T_c)", { T, T_c }, Math.max(0, Number((100 * (1 - T / T_c)).toFixed(9))));
  work.main("timeSavedPercent", msg`Time saved`, "%", saving);
}
