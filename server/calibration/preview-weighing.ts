import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import type { TableChoices } from "../../analysis/calibration/table-columns.ts";
import { type TableWeighing, weighingFromTable } from "../../analysis/calibration/weighing-from-table.ts";
import { readTable } from "../../daq/import/read-table.ts";
import { type Preview, previewFile } from "../recipes/preview.ts";
import { type FileChoices, openRecipes } from "../recipes/recipes.ts";
import { onDisk } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";

export type WeighingPreview = Preview<{ simulated: boolean } & TableWeighing>;

/** The weighing in an uploaded or typed table, with what else could be chosen from it. */
export async function previewWeighing(
  workspace: Workspace,
  path: string,
  fileName: string,
  { remember, unit, ...choices }: TableChoices & FileChoices & { remember?: boolean },
): Promise<WeighingPreview> {
  const recipes = await openRecipes(workspace, "table", choices);
  return previewFile(recipes, fileName, async (options) => {
    const used = [choices.reading, choices.load];
    const table = await onDisk("read", fileName, () => readTable({ path }, fileName, { ...options, used }));
    const weighing = weighingFromTable(table, { ...choices, unit });
    // Points that give no line are refused here, where the cause can be shown.
    fitCalibration(weighing.points);
    if (remember) await recipes.remember();
    return { simulated: table.simulated, ...weighing };
  });
}
