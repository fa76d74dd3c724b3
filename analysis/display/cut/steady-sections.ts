import type { CutResult } from "../../cut/cut-result.ts";
import { kcPerReading } from "../../cut/steady/specific-force.ts";
import type { SteadyCut } from "../../cut/steady/steady-cut.ts";
import type { Refusal } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { withUnit } from "../../quantities/wording.ts";
import { type Block, type Fact, figure, type Section } from "../blocks.ts";
import { pointsOf } from "../chart.ts";
import { spectrumChart, stageChart } from "./charts.ts";
import { loadCell, resultFacts } from "./result-facts.ts";
import { hertzFact, knownFact, noteBlocks, stageTables } from "./stage-blocks.ts";

/** A calculator's level in the readings' unit, with what it rests on. */
export type SteadyPrediction = { kind: "prediction"; level: number; basis: string } | Refusal;

/** The predicted level over the measured cut's own times, which the handbook does not predict. */
export function predictedCorners(
  { stages, ending }: SteadyCut,
  level: number,
): { timeS: number[]; torqueNm: number[] } {
  return {
    timeS: [stages[0].fromS, ...stages.map(({ toS }) => toS)],
    torqueNm: [0, level, level, ending === "exit" ? 0 : level],
  };
}

export function steadySections(
  cut: SteadyCut,
  result: CutResult,
  conditions: Conditions,
  prediction?: SteadyPrediction | null,
): Section[] {
  const { steady, pulsation, spectrum } = cut;
  const { rpm, teeth, feedMmRev } = conditions;
  const load = (label: string, value: number): Fact => ({
    label,
    cell: loadCell(value, steady.mean),
    unit: steady.unit ?? undefined,
  });
  const formula = kcPerReading(conditions, steady.unit);
  const chart = stageChart(cut, steady.unit, result.readings, prediction?.kind === "prediction" ? prediction.level : 0);
  const against: Block[] = prediction?.kind === "refused" ? noteBlocks([prediction.text]) : [];
  if (prediction?.kind === "prediction") {
    const { level, basis } = prediction;
    const { timeS, torqueNm } = predictedCorners(cut, level);
    chart.marks.push({ kind: "line", name: "Predicted", points: pointsOf(timeS, torqueNm), tone: 1, dashed: true });
    const measured = result.steadyLevel ?? steady.mean;
    const error = { label: "Prediction's error", cell: figure(100 * (level / measured - 1), 1), unit: "%" };
    against.push(
      { kind: "facts", facts: [load("Measured", measured), load("Predicted", level), error] },
      { kind: "paragraph", text: `${basis} It is drawn over the measured cut's own times.` },
    );
  }
  const facts = [
    ...resultFacts(result),
    load("Peak", cut.peak),
    { label: "Rise along the level", cell: figure(cut.trendPercent, 1), unit: "%" },
    ...knownFact("Work", cut.workJ, "J"),
    ...knownFact("Power", cut.powerW, "W"),
    ...knownFact("Length cut", result.lengthMm, "mm"),
  ];
  const notes = noteBlocks([
    cut.operation !== "steady" && result.whyNoKc,
    result.kc !== null &&
      "The ± is a standard uncertainty: of the mean, its zero and the calibration, with the sizes taken as exact.",
    cut.operation === "milling" &&
      feedMmRev !== undefined &&
      `The feed is taken as a revolution's${teeth ? `, which is ${withUnit(significant(feedMmRev / teeth), "mm")} a tooth` : ""}.`,
    cut.stages[0].fromS === steady.fromS && "The recording begins within the cut.",
    cut.ending === "cut-off" && "The recording ends within the cut.",
    cut.sign < 0 && "The readings fall under load, and the loads are given as magnitudes.",
  ]);
  const scatter = [
    load("RMS", pulsation.rms),
    { label: "Share of the mean", cell: figure(pulsation.percent, 1), unit: "%" },
    ...hertzFact("Strongest frequency", pulsation.frequencyHz),
    ...hertzFact("Spindle frequency", rpm && rpm / 60),
    ...hertzFact("Tooth frequency", rpm && teeth && (teeth * rpm) / 60),
  ];
  return [
    {
      heading: result.kc === null ? "Steady level" : "Steady level and k_c",
      blocks: [
        { kind: "facts", facts },
        ...(formula.kind === "value" ? [{ kind: "equation", text: formula.equation } as const] : []),
        ...notes,
        { kind: "chart", chart },
        ...stageTables(cut, conditions),
      ],
    },
    {
      heading: "Pulsation",
      blocks: [
        { kind: "facts", facts: scatter },
        ...(spectrum ? [{ kind: "chart", chart: spectrumChart(spectrum, conditions, steady.unit) } as const] : []),
      ],
    },
    { heading: "Measured against predicted", blocks: against },
  ];
}
