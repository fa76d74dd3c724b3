import type { Block, Section } from "../../../analysis/display/blocks.ts";
import { cutChart } from "../../../analysis/display/cut/charts.ts";
import { levelText } from "../../../analysis/experiment/model/factor.ts";
import { factorVariables } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { MOST_CURVES } from "../../../analysis/experiment/plan/report-parts.ts";
import { analyseRun } from "../../runs/analyse-run.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Sheet } from "../read-sheet.ts";
import type { SheetRow } from "../sheet-rows.ts";
import type { RowCut } from "./provenance.ts";

export function rowTitle({ factors, rows }: Sheet, row: SheetRow): string {
  const setting = factorVariables(factors, rows).map(
    (factor) => `${factor.symbol} = ${levelText(factor, row.levels[factor.name])}`,
  );
  return `Row ${row.row}${row.simulated ? ", simulated" : ""}${row.byHand ? ", read by hand" : ""}: ${setting.join(", ")}`;
}

/** Of a long experiment, only the cuts that want a look. Each run is read in turn, and only its chart is kept. */
export async function curvesSection(workspace: Workspace, sheet: Sheet, cuts: RowCut[]): Promise<Section> {
  const isAll = sheet.report.everyCurve || cuts.length <= MOST_CURVES;
  const drawn = isAll ? cuts : cuts.filter(({ row }) => row.byHand || row.doubts.length > 0).slice(0, MOST_CURVES);
  const text = `Of ${cuts.length} cuts, ${drawn.length} are drawn: those that are doubtful or were read by hand, up to ${MOST_CURVES}. Each run's page has its curve.`;
  const blocks: Block[] = isAll ? [] : [{ kind: "paragraph", text }];
  for (const { row, run, cut } of drawn) {
    const title = rowTitle(sheet, row);
    const analysis = await analyseRun(workspace, run.id);
    blocks.push({ kind: "chart", chart: { ...cutChart(analysis.results[cut], analysis.curve), title, heightPx: 200 } });
  }
  return { heading: "The cuts", blocks };
}
