import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import type { TableChoices } from "../../analysis/calibration/table-columns.ts";
import { type TableWeighing, weighingFromTable } from "../../analysis/calibration/weighing-from-table.ts";
import { InputError, type InputErrorDetails } from "../../analysis/quantities/input-error.ts";
import { holdsNumbers } from "../../analysis/quantities/table.ts";
import { readUserFile } from "../../daq/import/read-file.ts";
import { readTable } from "../../daq/import/read-table.ts";
import { onDisk } from "../workspace/disk.ts";

export interface WeighingPreview {
  sheets: string[];
  columns: string[];
  outcome:
    | ({ kind: "understood"; simulated: boolean } & TableWeighing)
    | ({ kind: "refused"; text: string } & Omit<InputErrorDetails, "kind">);
}

/** The weighing in an uploaded or typed table, with what else could be chosen from it. */
export async function previewWeighing(
  path: string,
  fileName: string,
  choices: TableChoices & { sheet?: string },
): Promise<WeighingPreview> {
  const offered: Omit<WeighingPreview, "outcome"> = { sheets: [], columns: [] };
  try {
    const table = await readTable(await onDisk("read", fileName, () => readUserFile(path)), fileName, choices);
    offered.sheets = table.sheets;
    offered.columns = table.columns.filter(holdsNumbers).map(({ name }) => name);
    const weighing = weighingFromTable(table, choices);
    // Points that give no line are refused here, where the cause can be shown.
    fitCalibration(weighing.points);
    return { ...offered, outcome: { kind: "understood", simulated: table.simulated, ...weighing } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      ...offered,
      outcome: { ...error.details, kind: "refused", text: error.message.replace(`${fileName}: `, "") },
    };
  }
}
