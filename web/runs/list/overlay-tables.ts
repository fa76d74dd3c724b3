import { mean, sampleStandardDeviation } from "simple-statistics";
import { byHandNote, type CutResult, leadingMeasure, measureUnit } from "../../../analysis/cut/cut-result.ts";
import { type Block, type Cell, figure, tableBlocks } from "../../../analysis/display/blocks.ts";
import { nameConditions } from "../../../analysis/display/tool/name-conditions.ts";
import { figureHeading } from "../../../analysis/display/tool/wear-sections.ts";
import { differingConditions } from "../../../analysis/tool/like-conditions.ts";
import { cutAddress, cutMarks } from "./lines.ts";
import type { OverlaidCut, Repeats } from "./overlaid-curve.ts";

const inNm = (key: "cuttingTorqueNm" | "totalTorqueNm") => (result: CutResult) =>
  result.unit === "N·m" ? result[key] : null;

const FIGURES: [heading: string, value: (result: CutResult) => number | null, decimals?: number][] = [
  ["M_cut, N·m", inNm("cuttingTorqueNm"), 2],
  ["M_total, N·m", inNm("totalTorqueNm"), 2],
  ["Level", ({ unit, steadyLevel, cuttingTorqueNm }) => (unit === "N·m" ? null : (steadyLevel ?? cuttingTorqueNm))],
  ["K_M", ({ torqueRatio }) => torqueRatio, 2],
  ["k_c, N/mm²", ({ kc }) => kc, 0],
];

export function cutsTable(cuts: OverlaidCut[]): Block {
  const differing = differingConditions(cuts.map(({ run }) => run.conditions));
  const figures = FIGURES.filter(([, value]) => cuts.some(({ result }) => result && value(result) !== null));
  const rows = cuts.map(({ run, flags, cut, result, name }, index): Cell[] => [
    { text: `${index + 1} ${name}`, href: cutAddress(run.id, cut) },
    nameConditions(run.conditions, differing) || "–",
    ...figures.map(([, value, decimals]) => figure(result && value(result), decimals)),
    [...flags, ...cutMarks(result)]
      .map(({ code, label }) => (code === "by-hand" && result ? byHandNote(result) : label))
      .join(", "),
  ]);
  return {
    kind: "table",
    caption: "",
    columns: ["Run", "What differs", ...figures.map(([heading]) => heading), "Note"],
    rows,
  };
}

/** Nothing, where no cut is repeated. */
export function repeatsTable(repeats: Repeats[], all: OverlaidCut[]): Block[] {
  const rows = repeats.flatMap(({ name, cuts }): Cell[][] => {
    const results = cuts.flatMap(({ result }) => result ?? []);
    if (results.length < 2) return [];
    const measure = leadingMeasure(results[0]);
    const values = results.flatMap((result) => result[measure] ?? []);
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
