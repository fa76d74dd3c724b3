import { BY_HAND_LABELS, type CutResult, measureUnit } from "../../cut/cut-result.ts";
import { READ_AS } from "../../cut/reading.ts";
import { fixed, significant } from "../../quantities/numbers.ts";
import { loadIn } from "../../quantities/operations.ts";
import { MEASURED, type Measure, quantity } from "../../quantities/quantity.ts";
import { capitalised, labelWithUnit } from "../../quantities/wording.ts";
import { type Block, type Cell, type Fact, figure, tableBlocks } from "../blocks.ts";

const DIE_FIGURES: Measure[] = ["cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "torqueRatio"];

/** "Torque", "Force", or "Reading" for anything else. */
export const loadName = (unit: string | null): string => capitalised(loadIn(unit)?.load ?? "reading");

function nameOf(measure: Measure, { unit }: CutResult): string {
  if (measure !== "steadyLevel") return quantity(MEASURED[measure].id).symbol ?? MEASURED[measure].label;
  return loadIn(unit) ? `Mean ${loadIn(unit)?.load}` : "Mean level";
}

function measuresShown(result: CutResult): Measure[] {
  const all: Measure[] = ["kc", ...(result.operation === "threading" ? DIE_FIGURES : []), "steadyLevel"];
  return all.filter((measure) => result[measure] !== null);
}

/** Four digits of the highest level decide the decimals of every load, so that they line up in any unit. */
export function loadCell(value: number | null | undefined, highest: number): Cell {
  return figure(value, Math.min(12, Math.max(0, 3 - Math.floor(Math.log10(highest)))));
}

function cellOf(result: CutResult, measure: Measure, value: number | null | undefined): Cell {
  if (measure === "kc" || measure === "torqueRatio") return figure(value, measure === "kc" ? 0 : 3);
  return loadCell(value, result.totalTorqueNm ?? result.steadyLevel ?? result.cuttingTorqueNm ?? 1);
}

/** A cut's main figures. Each that is not the automatic one says so. */
export function resultFacts(result: CutResult): Fact[] {
  return measuresShown(result).map((measure) => {
    const { kc, kcUncertainty, doubts, byHand, automatic } = result;
    const marks = [
      measure === "kc" && doubts.length > 0 && "doubtful",
      byHand && result[measure] !== automatic?.[measure] && "read by hand",
    ];
    const cell =
      measure === "kc" && kc !== null
        ? { text: `${fixed(kc, 0)} ± ${fixed(kcUncertainty, 0)}`, value: kc, strong: true }
        : cellOf(result, measure, result[measure]);
    return {
      label: [nameOf(measure, result), ...marks.filter(Boolean)].join(", "),
      cell,
      unit: measureUnit(result, measure) ?? undefined,
    };
  });
}

/** What was done by hand, beside what the analysis alone gives. Empty if nothing was. */
export function byHandBlocks(result: CutResult): Block[] {
  const { byHand, automatic, readings, unit } = result;
  if (!byHand) return [];
  const span = ([fromS, toS]: [number, number]): string => `${fixed(fromS, 2)} to ${fixed(toS, 2)}`;
  return [
    {
      kind: "table",
      caption: automatic ? BY_HAND_LABELS[byHand] : `${BY_HAND_LABELS[byHand]}. No cut was found here automatically.`,
      columns: ["Figure", "By hand", "Automatic"],
      rows: measuresShown(result).map((measure) => [
        labelWithUnit(nameOf(measure, result), measureUnit(result, measure)),
        cellOf(result, measure, result[measure]),
        cellOf(result, measure, automatic?.[measure]),
      ]),
    },
    ...tableBlocks(
      "Where it was read. The spread is the samples' standard deviation.",
      [
        "Kept as",
        "Zero, s",
        "Level, s",
        "Samples",
        ...["Zero", "Above it", "Spread"].map((name) => labelWithUnit(name, unit)),
      ],
      readings.map(({ as, zeroS, levelS, samples, zero, value, spread }) => [
        capitalised(READ_AS[as]),
        zeroS ? span(zeroS) : "not read",
        span(levelS),
        figure(samples, 0),
        ...[zero, value, spread].map((load) => loadCell(load, value)),
      ]),
    ),
  ];
}

/** A row a cut, for a run that has several. */
export function cutTable(results: CutResult[]): Block[] {
  const measures = [...new Set(results.flatMap(measuresShown))];
  const [first] = results;
  const noteOn = (result: CutResult): string => {
    const [measure] = measuresShown(result);
    const byHand =
      result.byHand && `${BY_HAND_LABELS[result.byHand]} (automatic: ${significant(result.automatic?.[measure])})`;
    return [byHand, result.doubts.length > 0 && "Doubtful", result.isCutOff && "Cut off"].filter(Boolean).join(", ");
  };
  return tableBlocks(
    "",
    [
      "Cut",
      "From, s",
      "To, s",
      ...measures.map((each) => labelWithUnit(nameOf(each, first), measureUnit(first, each))),
      "Note",
    ],
    results.map((result, index) => [
      String(index + 1),
      figure(result.fromS, 1),
      figure(result.toS, 1),
      ...measures.map((measure) => cellOf(result, measure, result[measure])),
      noteOn(result),
    ]),
  );
}
