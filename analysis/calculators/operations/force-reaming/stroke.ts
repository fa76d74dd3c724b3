import type { Chart, Mark } from "../../../display/chart.ts";
import { InputError } from "../../../quantities/input-error.ts";
import { evenlySpaced } from "../../../statistics/interpolate.ts";
import type { Exhibits, ResultTable } from "../../working/working.ts";
import { chipAt, type FeedLaw, feedOfChip, revolutions, torqueAt } from "./feed-law.ts";

const MOST_ROWS = 2000;

export interface Phase {
  name: string;
  fromMm: number;
  toMm: number;
}

export interface Stroke {
  law: FeedLaw;
  rpm: number;
  /** Without those of no length. */
  phases: Phase[];
}

type Station = { phase: string } & Record<
  "travelMm" | "feedMmRev" | "feedMmMin" | "chipMm" | "torqueNm" | "timeS",
  number
>;

/** The state at each phase's start, at each multiple of the step, and at the end. Time runs from the stroke's start. */
function stations({ law, rpm, phases }: Stroke, stepMm: number): Station[] {
  const places = phases.flatMap(({ name, fromMm, toMm }, index) => {
    const first = Math.floor(fromMm / stepMm + 1e-6) + 1;
    const count = Math.max(0, Math.ceil(toMm / stepMm - 1e-6) - first);
    const inside = Array.from({ length: count }, (_, each) => Number(((first + each) * stepMm).toPrecision(12)));
    return [fromMm, ...inside, ...(index === phases.length - 1 ? [toMm] : [])].map((mm) => ({ phase: name, mm }));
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

export function feedTable(stroke: Stroke, stepMm: number): ResultTable {
  if (lengthMm(stroke) / stepMm > MOST_ROWS) {
    throw new InputError(`A step of ${stepMm} mm would make a table of over ${MOST_ROWS} rows. Give a longer step.`, {
      field: "tableStep",
    });
  }
  return {
    caption: "Feed along the stroke",
    columns: {
      travelMm: "Travel, mm",
      phase: "Phase",
      feedMmRev: "Feed, mm/rev",
      feedMmMin: "Feed rate, mm/min",
      chipMm: "Chip, mm",
      torqueNm: "Torque, N·m",
      timeS: "Time, s",
    },
    rows: stations(stroke, stepMm),
  };
}

/** The controlled feed beside the constant one that has the same peak torque. */
export function strokeCurves(stroke: Stroke): Exhibits {
  const { law, rpm, phases } = stroke;
  const curve = stations(stroke, lengthMm(stroke) / 150);
  const thinnestMm = chipAt(law, law.coneMm);
  const leastFeed = feedOfChip(law, thinnestMm);

  const chart = (title: string, label: string, controlled: keyof Station, constant: (mm: number) => number): Chart => {
    const top = 1.15 * Math.max(...curve.map((station) => station[controlled] as number));
    const named = phases.filter(({ fromMm, toMm }) => toMm - fromMm > lengthMm(stroke) / 30);
    return {
      title,
      x: { label: "Travel, mm", domain: [curve[0].travelMm, curve[curve.length - 1].travelMm] },
      y: { label, domain: [0, top] },
      marks: [
        ...phases.slice(1).map(({ fromMm }): Mark => ({ kind: "rule", axis: "x", at: fromMm, tone: "muted" })),
        {
          kind: "text",
          points: named.map(({ fromMm, toMm }) => [(fromMm + toMm) / 2, 0.96 * top]),
          labels: named.map(({ name }) => name),
        },
        { kind: "line", name: "Controlled feed", points: curve.map((at) => [at.travelMm, at[controlled]]) },
        {
          kind: "line",
          name: "Constant feed",
          tone: "ink",
          dashed: true,
          thin: true,
          points: curve.map(({ travelMm }) => [travelMm, constant(travelMm)]),
        },
      ],
    };
  };

  const cutting = curve.filter(({ travelMm }) => travelMm >= 0);
  const travelsMm = evenlySpaced(0, law.coneMm + law.holeMm, 150);
  return {
    charts: [
      chart("Feed along the stroke", "Feed, mm/rev", "feedMmRev", () => leastFeed),
      chart("Torque along the stroke", "Torque, N·m", "torqueNm", (mm) => torqueAt(law, mm, thinnestMm)),
    ],
    predictions: [
      {
        name: "Torque, controlled feed",
        unit: "N·m",
        timeS: cutting.map(({ timeS }) => timeS - cutting[0].timeS),
        values: cutting.map(({ torqueNm }) => torqueNm),
      },
      {
        name: "Torque, constant feed",
        unit: "N·m",
        timeS: travelsMm.map((mm) => (60 * mm) / (leastFeed * rpm)),
        values: travelsMm.map((mm) => torqueAt(law, mm, thinnestMm)),
      },
    ],
  };
}
