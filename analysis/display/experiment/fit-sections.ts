import { romanResolution } from "../../experiment/aliases.ts";
import type { Fit } from "../../experiment/fit-result.ts";
import type { Prediction } from "../../experiment/prediction.ts";
import { counted } from "../../quantities/numbers.ts";
import { capitalised, listed, superscript } from "../../quantities/wording.ts";
import { type Block, type Cell, figure, type Section, textOf } from "../blocks.ts";
import type { Chart } from "../chart.ts";
import { contourChart } from "./charts/contour.ts";
import { cubeChart, halfNormalChart, interactionCharts, mainEffectsChart, paretoChart } from "./charts/effects.ts";
import { residualCharts } from "./charts/residuals.ts";
import { fitSummary } from "./fit-summary.ts";
import { axisLabel, dataCell } from "./sections/cells.ts";
import { effectsOf } from "./sections/verdicts.ts";

/** A fit's results, the conclusion and its warnings first. `chosen` is a setting from `predictAt` to show too. */
export function fitSections(fit: Fit, chosen?: Prediction): Section[] {
  const blocksOf = (charts: (Chart | null)[]): Block[] =>
    charts.flatMap((chart) => (chart ? { kind: "chart", chart } : []));
  return fitSummary(fit, chosen, blocksOf(effectCharts(fit)), blocksOf(residualCharts(fit)));
}

function effectCharts(fit: Fit): (Chart | null)[] {
  if (fit.full.totalSs === 0 || effectsOf(fit).length === 0) return [];
  return [
    paretoChart(fit),
    halfNormalChart(fit),
    mainEffectsChart(fit),
    ...interactionCharts(fit),
    cubeChart(fit),
    contourChart(fit),
  ];
}

/** "2³ full factorial plan with 3 centre runs". */
export function layoutText({ layout, factors, rows, resolution, curvature, reduced }: Fit): string {
  const count = factors.length;
  if (layout === "quadratic" && reduced) return `second-order plan of ${counted(count, "factor")}`;
  if (layout !== "factorial") return `regression on ${counted(count, "factor")}`;
  const centres = rows.filter(({ kind }) => kind === "centre").length;
  const plan =
    resolution === null
      ? `2${superscript(count)} factorial plan`
      : `fraction of a 2${superscript(count)} plan, of resolution ${romanResolution(resolution)}`;
  return `${plan}${curvature ? ` with ${counted(centres, "centre run")}` : ""}`;
}

/** The rows that were fitted, for a report. */
export function dataSection(fit: Fit): Section {
  const { factors, rows, response, rowNoun, block } = fit;
  const decimals = Math.max(...rows.map(({ measured }) => textOf(dataCell(measured)).split(".")[1]?.length ?? 0));
  const measuredCell = (value: number): Cell =>
    decimals > 4 || Math.abs(value) < 1e-4 ? dataCell(value) : figure(value, decimals);
  const hasCentres = fit.curvature !== null;
  return {
    heading: "Plan and data",
    blocks: [
      {
        kind: "paragraph",
        text: `The experiment is a ${layoutText(fit)}: ${response.label} against ${listed(
          factors.map(({ label }) => label),
          12,
        )}, in ${counted(rows.length, rowNoun)}.`,
      },
      {
        kind: "table",
        caption: "The measurements",
        columns: [
          capitalised(rowNoun),
          ...(block ? [block] : []),
          ...(hasCentres ? ["Point"] : []),
          ...factors.map(axisLabel),
          axisLabel(response),
        ],
        rows: rows.map((row) => [
          row.label,
          ...(block ? [row.block] : []),
          ...(hasCentres ? [row.kind] : []),
          ...row.levels.map(dataCell),
          measuredCell(row.measured),
        ]),
      },
    ],
  };
}
