import { mean, sampleStandardDeviation } from "simple-statistics";
import { asRead, bounded, leadingFigure, measureUnit } from "../../../analysis/cut/model/figures.ts";
import { type Block, type Cell, figure, tableBlocks } from "../../../analysis/display/blocks.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../../analysis/display/tool/wear-sections.ts";
import { differingConditions } from "../../../analysis/tool/like-conditions.ts";
import { FIGURES, figureText, type ListedFigure } from "./figures.ts";
import { cutAddress, cutMarks, marksText } from "./listed-cuts.ts";
import type { OverlaidCut, Repeats } from "./overlaid-curve.ts";

const RATIO: ListedFigure = { key: "ratio", label: "K_M", decimals: 2, of: ({ torqueRatio }) => torqueRatio };

export function cutsTable(cuts: OverlaidCut[]): Block {
  const differing = differingConditions(cuts.map(({ run }) => run.conditions));
  const valueIn = ({ result }: OverlaidCut, { of }: ListedFigure): number | null => (result ? of(result) : null);
  const figures = [...FIGURES, RATIO].filter((each) => cuts.some((cut) => valueIn(cut, each) !== null));
  const rows = cuts.map((cut, index): Cell[] => [
    { text: `${index + 1} ${cut.name}`, href: cutAddress(cut.run.id, cut.cut) },
    nameConditions(cut.run.conditions, differing) || "–",
    ...figures.map((each) => ({
      text: bounded(figureText(each, valueIn(cut, each), cut.unit), each !== RATIO && cut.result?.isClipped),
      value: valueIn(cut, each) ?? undefined,
    })),
    marksText([...cut.flags, ...cutMarks(cut.result)]),
  ]);
  return {
    kind: "table",
    caption: "",
    columns: ["Run", "What differs", ...figures.map(({ label }) => label), "Note"],
    rows,
  };
}

/** Nothing, where no cut is repeated. */
export function repeatsTable(repeats: Repeats[], all: OverlaidCut[]): Block[] {
  const rows = repeats.flatMap(({ name, cuts }): Cell[][] => {
    const results = cuts.flatMap(({ result }) => result ?? []);
    if (results.length < 2) return [];
    const { measure } = leadingFigure(results[0]);
    const values = results.flatMap((result) => asRead(result, measure) ?? []);
    if (values.length < 2) return [];
    const [middle, deviation] = [mean(values), sampleStandardDeviation(values)];
    const numbers = cuts.map((cut) => all.indexOf(cut) + 1).join(", ");
    const figures = [middle, deviation, Math.min(...values), Math.max(...values)].map((value) => figure(value));
    const marks = [...new Set(results.flatMap(cutMarks).map(({ label }) => label.toLowerCase()))];
    const note = marks.length > 0 ? `Some are ${marks.join(" or ")}` : "";
    return [
      [
        name,
        numbers,
        figureHeading(measure, measureUnit(results[0], measure)),
        ...figures,
        figure((100 * deviation) / middle, 1),
        note,
      ],
    ];
  });
  const columns = [
    "Conditions",
    "Cuts",
    "Figure",
    "Mean",
    "Standard deviation",
    "Lowest",
    "Highest",
    "Deviation, %",
    "Note",
  ];
  return tableBlocks("Repeats: cuts under like conditions", columns, rows);
}
