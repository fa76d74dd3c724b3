import { type Block, chartBlocks } from "../../../analysis/display/blocks.ts";
import { predictionBlocks } from "../../../analysis/display/cut/against-prediction.ts";
import { analyseRun } from "../../runs/analyse-run.ts";
import { predictorFor } from "../../runs/predictor.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Sheet } from "../read-sheet.ts";
import { counts } from "../sheet-rows.ts";
import { rowTitle } from "./curves.ts";

/** The model's torque over the measured one, for the two cuts that lie farthest apart. Each run's page has its own. */
export async function modelCurves(workspace: Workspace, sheet: Sheet): Promise<Block[]> {
  const cut = sheet.rows.filter((row) => counts(row) && row.entry?.kind === "run");
  cut.sort((first, second) => Number(first.value) - Number(second.value));
  const blocks: Block[] = [];
  for (const row of new Set([...cut.slice(0, 1), ...cut.slice(-1)])) {
    if (row.entry?.kind !== "run") continue;
    const measured = (await analyseRun(workspace, row.entry.run)).results[row.cut ?? 0];
    const predict = await predictorFor(workspace, row.actual);
    const charts = predictionBlocks(measured, predict?.(measured) ?? null).flatMap((block) =>
      block.kind === "chart" ? { ...block.chart, title: rowTitle(sheet, row), heightPx: 200 } : [],
    );
    blocks.push(...chartBlocks(charts));
  }
  const text =
    "The die model predicts a cut's whole curve from the library's material. These are the cuts of the lowest and the highest k_c:";
  return blocks.length > 0 ? [{ kind: "paragraph", text }, ...blocks] : [];
}
