import { type Cut, type Figures, highestLevel } from "../../cut/model/cut.ts";
import { asRead, BY_HAND_LABELS, bounded, byHandNote, measureUnit } from "../../cut/model/figures.ts";
import { READ_AS } from "../../cut/model/reading.ts";
import { fixed } from "../../quantities/numbers.ts";
import { MEASURED, type Measure, quantity } from "../../quantities/quantity.ts";
import { loadIn } from "../../quantities/units.ts";
import { capitalised, labelWithUnit } from "../../quantities/wording.ts";
import { type Block, type Cell, type Fact, figure, tableBlocks } from "../blocks.ts";

export function figureName(measure: Measure, { unit }: Cut): string {
  if (measure !== "steadyLevel") return quantity(MEASURED[measure].id).symbol ?? MEASURED[measure].label;
  return loadIn(unit) ? `Mean ${loadIn(unit)?.load}` : "Mean level";
}

export const figureLabel = (cut: Cut, measure: Measure): string =>
  labelWithUnit(figureName(measure, cut), measureUnit(cut, measure));

/** k_c, and the levels that the cut has. */
export function measuresShown(cut: Cut): Measure[] {
  const ofTwoLevels = (cut.cuttingLevel ?? cut.totalLevel) !== null;
  const all: Measure[] = ofTwoLevels
    ? ["kc", "cuttingTorqueNm", "sizingTorqueNm", "totalTorqueNm", "torqueRatio"]
    : ["kc"];
  return [...all, "steadyLevel" as const].filter((measure) => asRead(cut, measure) !== null);
}

/** Four digits of the highest level decide the decimals of every load, so that they line up in any unit. */
export function loadCell(value: number | null | undefined, highest: number): Cell {
  return figure(value, Math.min(12, Math.max(0, 3 - Math.floor(Math.log10(highest)))));
}

export function boundCell(cell: Cell, isBound: boolean): Cell {
  return typeof cell === "string" ? cell : { ...cell, text: bounded(cell.text, isBound) };
}

function cellOf(result: Cut, measure: Measure, figures: Figures | null = result): Cell {
  const value = figures && asRead(figures, measure);
  if (measure === "kc" || measure === "torqueRatio") return figure(value, measure === "kc" ? 0 : 3);
  return loadCell(value, highestLevel(result));
}

/** A cut's main figures. Each that is not the automatic one says so. */
export function resultFacts(result: Cut): Fact[] {
  return measuresShown(result).map((measure) => {
    const { kc, kcUncertainty, doubts, byHand, automatic } = result;
    const marks = [
      measure === "kc" && doubts.length > 0 && "doubtful",
      byHand && asRead(result, measure) !== (automatic && asRead(automatic, measure)) && "read by hand",
    ];
    const cell =
      measure === "kc" && kc !== null
        ? { text: `${fixed(kc, 0)} ± ${fixed(kcUncertainty, 0)}`, value: kc, strong: true }
        : cellOf(result, measure);
    return {
      label: [figureName(measure, result), ...marks.filter(Boolean)].join(", "),
      cell,
      unit: measureUnit(result, measure) ?? undefined,
    };
  });
}

/** What was done by hand, beside what the analysis alone gives. Empty if nothing was. */
export function byHandBlocks(result: Cut): Block[] {
  const { byHand, automatic, readings, unit } = result;
  if (!byHand) return [];
  const span = ([fromS, toS]: [number, number]): string => `${fixed(fromS, 2)} to ${fixed(toS, 2)}`;
  return [
    {
      kind: "table",
      caption: automatic ? BY_HAND_LABELS[byHand] : `${BY_HAND_LABELS[byHand]}. No cut was found here automatically.`,
      columns: ["Figure", "By hand", "Automatic"],
      rows: measuresShown(result).map((measure) => [
        figureLabel(result, measure),
        cellOf(result, measure),
        cellOf(result, measure, automatic),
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

/** An exclusion is always said. */
export function struckBlocks(struck: Cut[]): Block[] {
  return tableBlocks(
    "Struck out, and counted nowhere",
    ["From, s", "To, s", labelWithUnit("Level", struck.at(0)?.unit)],
    struck.map((cut) => [figure(cut.fromS, 1), figure(cut.toS, 1), figure(highestLevel(cut))]),
  );
}

/** A row a cut, for a run that has several. */
export function cutTable(results: Cut[]): Block[] {
  const measures = [...new Set(results.flatMap(measuresShown))];
  const [first] = results;
  const noteOn = (cut: Cut): string =>
    [byHandNote(cut), cut.doubts.length > 0 && "Doubtful", cut.ending === "cut-off" && "Cut off"]
      .filter(Boolean)
      .join(", ");
  return tableBlocks(
    "",
    ["Cut", "From, s", "To, s", ...measures.map((each) => figureLabel(first, each)), "Note"],
    results.map((result, index) => [
      String(index + 1),
      figure(result.fromS, 1),
      figure(result.toS, 1),
      ...measures.map((measure) => cellOf(result, measure)),
      noteOn(result),
    ]),
  );
}
