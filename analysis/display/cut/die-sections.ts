import type { CutResult } from "../../cut/cut-result.ts";
import type { Cut } from "../../cut/threading/cut.ts";
import type { Material } from "../../die/materials.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { labelWithUnit, withUnit } from "../../quantities/wording.ts";
import { type Block, type Cell, figure, type Section, textOf } from "../blocks.ts";
import { predictionBlocks } from "./against-prediction.ts";
import { spectrumChart, stageChart } from "./charts.ts";
import { loadCell, resultFacts } from "./result-facts.ts";
import { hertzFact, knownFact, noteBlocks, stageTables } from "./stage-blocks.ts";

const ENDING_NOTES = {
  exit: "",
  stopped: "The cut was stopped before the exit, so M_cut rests on the entry alone.",
  "cut-off": "The recording ends within the cut.",
};

export function dieSections(cut: Cut, result: CutResult, conditions: Conditions, materials?: Material[]): Section[] {
  // All but the first are about the fit, whatever was read by hand.
  const ofFit = result.byHand === "read" ? " (automatic)" : "";
  return [
    { heading: "Stages and k_c", blocks: resultBlocks(cut, result, conditions) },
    { heading: `Uncertainty of k_c${ofFit}`, blocks: uncertaintyBlocks(cut, conditions) },
    { heading: `Sizing turns${ofFit}`, blocks: sizingBlocks(cut, result.unit) },
    { heading: "Pulsation", blocks: isClipped(cut) ? [] : pulsationBlocks(cut, conditions, result.unit) },
    { heading: `Measured against predicted${ofFit}`, blocks: predictionBlocks(cut, conditions, materials) },
  ];
}

/** The fit's interval and the pulsation then describe the instrument's limit, and not the cut. */
const isClipped = ({ doubts }: Cut): boolean => doubts.some(({ code }) => code === "clipped");

const torqueCell = ({ totalTorqueNm }: Cut, torqueNm: number): Cell => loadCell(torqueNm, totalTorqueNm);

function resultBlocks(cut: Cut, result: CutResult, conditions: Conditions): Block[] {
  const { unit } = result;
  const facts = [
    ...resultFacts(result),
    { label: "Filtered peak", cell: torqueCell(cut, cut.peakTorqueNm), unit: unit ?? undefined },
    ...knownFact("Groove area f", cut.areaMm2, "mm²"),
    ...knownFact("Work", cut.workJ, "J"),
    ...knownFact("Power at M_total", cut.powerW, "W"),
  ];
  const [low, high] = cut.cuttingTorqueIntervalNm.map((torqueNm) => textOf(torqueCell(cut, torqueNm)));
  return [
    { kind: "facts", facts },
    ...noteBlocks([
      result.kcNote ?? result.whyNoKc,
      result.cuttingTorqueNm === cut.cuttingTorqueNm &&
        !isClipped(cut) &&
        `M_cut's 95% interval is ${low} to ${withUnit(high, unit)}.`,
      ENDING_NOTES[cut.ending],
      Math.abs(cut.levelChangePercent) >= 3 &&
        `The torque changes by ${fixed(cut.levelChangePercent, 0)}% while the whole die works. M_total is that level's start, and M_cut is not affected.`,
      Math.abs(cut.zeroShiftNm) >= 0.015 * cut.totalTorqueNm &&
        `The zero came back changed by ${withUnit(significant(cut.zeroShiftNm, 2), unit)}. M_cut is measured from the zero before the cut.`,
      cut.chamferedBlank && "The quick entry shows a chamfered blank.",
      cut.corrected && "Stage boundaries were moved by hand.",
      cut.sign < 0 && "The readings are negative, and the torques are given as magnitudes.",
    ]),
    { kind: "chart", chart: stageChart(cut, unit, result.readings) },
    ...stageTables(cut, conditions),
  ];
}

function uncertaintyBlocks({ kc, kcUncertainty: budget }: Cut, conditions: Conditions): Block[] {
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
        row(`The blank's diameter, ± ${significant(budget.blankMm, 2)} mm${held}`, budget.blank),
        row("Combined", budget.combined),
      ],
    },
  ];
}

function sizingBlocks(cut: Cut, unit: string | null): Block[] {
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

function pulsationBlocks(cut: Cut, conditions: Conditions, unit: string | null): Block[] {
  const { pulsation, spectrum } = cut;
  const { rpm, lands } = conditions;
  const facts = [
    { label: "RMS", cell: torqueCell(cut, pulsation.rmsNm), unit: unit ?? undefined },
    { label: "Share of M_total", cell: figure(pulsation.percent, 1), unit: "%" },
    ...hertzFact("Strongest frequency", pulsation.frequencyHz),
    ...hertzFact("Spindle frequency", rpm && rpm / 60),
    ...hertzFact("Land frequency", rpm && lands && (lands * rpm) / 60),
  ];
  const blocks: Block[] = [{ kind: "facts", facts }];
  if (spectrum) blocks.push({ kind: "chart", chart: spectrumChart(spectrum, conditions, unit) });
  return blocks;
}
