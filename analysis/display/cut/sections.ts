import type { Cut } from "../../cut/threading/cut.ts";
import { BLANK_UNCERTAINTY_MM } from "../../cut/threading/specific-force.ts";
import type { Material } from "../../die/materials.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { labelWithUnit } from "../../quantities/wording.ts";
import { type Block, type Cell, type Fact, figure, type Section } from "../blocks.ts";
import { predictionBlocks } from "./against-prediction.ts";
import { spectrumChart, stageChart } from "./charts.ts";

export interface CutContext {
  conditions: Conditions;
  /** Of the cuts' torques: N·m unless the readings are uncalibrated. */
  unit: string | null;
  /** The library for the prediction; the published materials by default. */
  materials?: Material[];
}

const ENDING_NOTES = {
  exit: "",
  stopped: "The cut was stopped before the exit, so M_cut rests on the entry alone.",
  "cut-off": "The recording ends within the cut.",
};

/** For a page, a report and the terminal. The warnings of `findCuts`, with the cuts' doubts, are the caller's to show. */
export function cutSections(cuts: Cut[], context: CutContext): Section[] {
  return cuts.flatMap((cut, index) =>
    [
      { heading: "Stages and k_c", blocks: resultBlocks(cut, context) },
      { heading: "Uncertainty of k_c", blocks: uncertaintyBlocks(cut, context) },
      { heading: "Sizing turns", blocks: sizingBlocks(cut, context) },
      { heading: "Pulsation", blocks: pulsationBlocks(cut, context) },
      { heading: "Measured against predicted", blocks: predictionBlocks(cut, context.conditions, context.materials) },
    ]
      .filter(({ blocks }) => blocks.length > 0)
      .map(({ heading, blocks }) => ({ heading: cuts.length > 1 ? `Cut ${index + 1}: ${heading}` : heading, blocks })),
  );
}

/** Four digits of M_total decide the decimals of every torque, so that they line up in any unit. */
function torqueCell({ totalTorqueNm }: Cut, torqueNm: number): Cell {
  return figure(torqueNm, Math.min(12, Math.max(0, 3 - Math.floor(Math.log10(totalTorqueNm)))));
}

function resultBlocks(cut: Cut, { conditions, unit }: CutContext): Block[] {
  const torque = (label: string, torqueNm: number): Fact => ({
    label,
    cell: torqueCell(cut, torqueNm),
    unit: unit ?? undefined,
  });
  const known = (label: string, value: number | null, unit: string): Fact[] =>
    value === null ? [] : [{ label, cell: figure(value), unit }];
  const { kc, kcUncertainty, doubts, stages } = cut;
  const { rpm } = conditions;
  const facts: Fact[] = [
    torque("M_cut", cut.cuttingTorqueNm),
    torque("M_sizing", cut.sizingTorqueNm),
    torque("M_total", cut.totalTorqueNm),
    { label: "K_M", cell: figure(cut.torqueRatio, 3) },
    torque("Filtered peak", cut.peakTorqueNm),
    ...known("Groove area f", cut.areaMm2, "mm²"),
    ...known("Work", cut.workJ, "J"),
    ...known("Power at M_total", cut.powerW, "W"),
  ];
  if (kc !== null && kcUncertainty !== null) {
    const cell = { text: `${fixed(kc, 0)} ± ${fixed(kcUncertainty.combined, 0)}`, value: kc, strong: true };
    facts.unshift({ label: doubts.length > 0 ? "k_c, doubtful" : "k_c", cell, unit: "N/mm²" });
  }
  const notes = [
    kc === null && (unit === "N·m" ? "Give the thread to get k_c." : "k_c needs the torque in N·m, and the thread."),
    kc !== null &&
      conditions.blankMm === undefined &&
      "The blank is taken at the nominal diameter. Give the measured one: k_c depends strongly on it.",
    ENDING_NOTES[cut.ending],
    cut.chamferedBlank && "The quick entry shows a chamfered blank.",
    cut.corrected && "Stage boundaries were moved by hand.",
    cut.sign < 0 && "The readings are negative, and the torques are given as magnitudes.",
  ].filter(Boolean);
  return [
    { kind: "facts", facts },
    ...(notes.length > 0 ? [{ kind: "paragraph" as const, text: notes.join(" ") }] : []),
    { kind: "chart", chart: stageChart(cut, unit) },
    {
      kind: "table",
      caption: "Stages",
      columns: ["Stage", "From, s", "To, s", "Length, s", ...(rpm === undefined ? [] : ["Revolutions"])],
      rows: stages.map(({ stage, name, fromS, toS }) => [
        `${stage}. ${name}`,
        ...[fromS, toS, toS - fromS].map((seconds) => figure(seconds, 2)),
        ...(rpm === undefined ? [] : [figure(((toS - fromS) * rpm) / 60, 2)]),
      ]),
    },
  ];
}

function uncertaintyBlocks({ kc, kcUncertainty: budget }: Cut, { conditions }: CutContext): Block[] {
  if (kc === null || budget === null) return [];
  const row = (cause: string, part: number | null): Cell[] => [
    cause,
    figure(part, 1),
    figure(part && (100 * part) / kc, 2),
  ];
  const held = conditions.areaMm2 === undefined ? "" : ", with f as given";
  return [
    { kind: "equation", text: "k_c = 2000 · M_cut / (d · f)" },
    {
      kind: "table",
      caption: "Standard uncertainties. Twice the combined one covers about 95% of cases.",
      columns: ["Cause", "N/mm²", "% of k_c"],
      rows: [
        row("The fit of M_cut", budget.fit),
        row(budget.calibration === null ? "Calibration: not stated, so left out" : "Calibration", budget.calibration),
        row(`The blank's diameter, ± ${BLANK_UNCERTAINTY_MM} mm${held}`, budget.blank),
        row("Combined", budget.combined),
      ],
    },
  ];
}

function sizingBlocks(cut: Cut, { unit }: CutContext): Block[] {
  if (cut.sizingShares === null) return [];
  return [
    {
      kind: "table",
      caption: "Each sizing turn's share of M_sizing, in the order that they enter",
      columns: ["Turn", "Share, %", labelWithUnit("Torque", unit)],
      rows: cut.sizingShares.map((share, turn) => [
        String(turn + 1),
        figure(100 * share, 0),
        torqueCell(cut, share * cut.sizingTorqueNm),
      ]),
    },
  ];
}

function pulsationBlocks(cut: Cut, { conditions, unit }: CutContext): Block[] {
  const { pulsation, spectrum } = cut;
  const { rpm, lands } = conditions;
  const hertz = (label: string, frequencyHz?: number | null): Fact[] =>
    frequencyHz ? [{ label, cell: { text: significant(frequencyHz, 3), value: frequencyHz }, unit: "Hz" }] : [];
  const facts = [
    { label: "RMS", cell: torqueCell(cut, pulsation.rmsNm), unit: unit ?? undefined },
    { label: "Share of M_total", cell: figure(pulsation.percent, 1), unit: "%" },
    ...hertz("Strongest frequency", pulsation.frequencyHz),
    ...hertz("Spindle frequency", rpm && rpm / 60),
    ...hertz("Land frequency", rpm && lands && (lands * rpm) / 60),
  ];
  const blocks: Block[] = [{ kind: "facts", facts }];
  if (spectrum) blocks.push({ kind: "chart", chart: spectrumChart(spectrum, conditions, unit) });
  return blocks;
}
