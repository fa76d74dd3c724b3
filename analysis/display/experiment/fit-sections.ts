import { romanResolution } from "../../experiment/aliases.ts";
import type { Fit } from "../../experiment/fit-result.ts";
import { settingsOf } from "../../experiment/observations.ts";
import type { Prediction } from "../../experiment/prediction.ts";
import type { Variable } from "../../experiment/variables.ts";
import { counted } from "../../quantities/numbers.ts";
import { capitalised, listed, superscript } from "../../quantities/wording.ts";
import { type Block, type Cell, figure, type Section, textOf } from "../blocks.ts";
import type { Chart } from "../chart.ts";
import { contourChart } from "./charts/contour.ts";
import { cubeChart, halfNormalChart, paretoChart, sharesChart } from "./charts/effects.ts";
import {
  groupCharts,
  groupTorqueCharts,
  interactionCharts,
  mainEffectCharts,
  signalToNoiseCharts,
} from "./charts/levels.ts";
import { residualCharts } from "./charts/residuals.ts";
import { fitSummary } from "./fit-summary.ts";
import { axisLabel, dataCell } from "./sections/cells.ts";

/** A fit's results, the conclusion and its warnings first. `chosen` is a setting from `predictAt` to show too. */
export function fitSections(fit: Fit, chosen?: Prediction): Section[] {
  if (fit.full.totalSs === 0) return fitSummary(fit, chosen);
  const blocksOf = (charts: (Chart | null)[]): Block[] =>
    charts.flatMap((chart) => (chart ? { kind: "chart", chart } : []));
  return fitSummary(fit, chosen, {
    groups: blocksOf(groupTorqueCharts(fit)),
    effects: blocksOf(effectCharts(fit)),
    ratios: blocksOf(fit.layout === "factorial" ? [] : signalToNoiseCharts(fit)),
    residuals: blocksOf(residualCharts(fit)),
  });
}

function effectCharts(fit: Fit): (Chart | null)[] {
  const { anova, factors, groups, rows } = fit;
  if (anova.length === 0 || groups.length === rows.length) return [];
  const isTwoLevel = anova.every(({ df }) => df === 1) && factors.every(({ scale }) => scale !== "category");
  return [
    ...(isTwoLevel ? [paretoChart(fit), halfNormalChart(fit)] : [anova.length > 1 ? sharesChart(fit) : null]),
    ...mainEffectCharts(fit),
    ...groupCharts(fit),
    ...interactionCharts(fit),
    isTwoLevel ? cubeChart(fit) : null,
    contourChart(fit),
  ];
}

/** "2³ factorial plan with 3 centre runs". */
export function layoutText({ layout, factors, levels, rows, resolution, curvature, reduced }: Fit): string {
  const count = factors.length;
  const sizes = levels.map(({ length }) => length);
  if (layout === "power") return `power law of ${counted(count, "factor")}`;
  if (layout === "array")
    return `orthogonal array of ${counted(count, "factor")} in ${counted(settingsOf(rows).length, "setting")}`;
  if (layout === "crossed" && count === 1) return `series of ${counted(settingsOf(rows).length, "level")}`;
  if (layout === "crossed") return `${sizes.join(" × ")} factorial plan`;
  if (layout === "quadratic" && reduced) return `second-order plan of ${counted(count, "factor")}`;
  if (layout !== "factorial") return `regression on ${counted(count, "factor")}`;
  const centres = rows.filter(({ kind }) => kind === "centre").length;
  const plan =
    resolution === null
      ? `2${superscript(count)} factorial plan`
      : `fraction of a 2${superscript(count)} plan, of resolution ${romanResolution(resolution)}`;
  return `${plan}${curvature ? ` with ${counted(centres, "centre run")}` : ""}`;
}

/** The rows that were fitted, for a report. Further fits add a column each. */
export function dataSection(fit: Fit, ...others: Fit[]): Section {
  const { factors, rowNoun, block } = fit;
  const fits = [fit, ...others];
  const rows = [...new Map(fits.flatMap((each) => each.rows).map((row) => [row.index, row])).values()].sort(
    (first, second) => first.index - second.index,
  );
  const measuredCells = fits.map((each) => {
    const values = new Map(each.rows.map(({ index, measured }) => [index, measured]));
    const decimals = Math.max(
      ...each.rows.map(({ measured }) => textOf(dataCell(measured)).split(".")[1]?.length ?? 0),
    );
    return (index: number): Cell => {
      const value = values.get(index);
      if (value === undefined) return "";
      return decimals > 4 || Math.abs(value) < 1e-4 ? dataCell(value) : figure(value, decimals);
    };
  });
  const hasCentres = fit.curvature !== null;
  const labelsOf = (variables: Variable[]): string =>
    listed(
      variables.map(({ label }) => label),
      12,
    );
  const responses = fits.map(({ response }) => response);
  return {
    heading: "Plan and data",
    blocks: [
      {
        kind: "paragraph",
        text: `${capitalised(layoutText(fit))}: ${labelsOf(responses)} against ${labelsOf(factors)}, in ${counted(rows.length, rowNoun)}.`,
      },
      {
        kind: "table",
        caption: "The measurements",
        columns: [
          capitalised(rowNoun),
          ...(block ? [block] : []),
          ...(hasCentres ? ["Point"] : []),
          ...[...factors, ...responses].map(axisLabel),
        ],
        rows: rows.map((row) => [
          row.label,
          ...(block ? [row.block] : []),
          ...(hasCentres ? [row.kind] : []),
          ...row.levels.map(dataCell),
          ...measuredCells.map((cellAt) => cellAt(row.index)),
        ]),
      },
    ],
  };
}
