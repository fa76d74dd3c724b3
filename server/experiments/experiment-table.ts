import { ownConditions } from "../../analysis/experiment/at-the-bench.ts";
import type { FitOptions } from "../../analysis/experiment/fit-options.ts";
import { quantity, quantityWords } from "../../analysis/quantities/quantity.ts";
import { type Column, columnOf, type Table, tableOf } from "../../analysis/quantities/table.ts";
import { labelWithUnit } from "../../analysis/quantities/wording.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { counts, readSheet, type Sheet, type SheetRow } from "./read-sheet.ts";

export interface ExperimentTable {
  sheet: Sheet;
  table: Table;
  /** Its columns and conditions, and the terms that were chosen on its page. */
  options: FitOptions;
  /** The columns of further responses. */
  otherResponses: string[];
}

/** A stored experiment as the table that a fit or a comparison takes. */
export async function experimentTable(workspace: Workspace, id: string): Promise<ExperimentTable> {
  return tableOfSheet(await readSheet(workspace, id));
}

/** Every row is there, since each tells what the plan is; one that is open or excluded has no value. */
function tableOfSheet(sheet: Sheet): ExperimentTable {
  const { rows, factors, response, model, conditions } = sheet;
  const column = (name: string, cell: (row: SheetRow) => number | string | null, unit: string | null = null): Column =>
    columnOf(name, rows.map(cell), unit);
  const torque = column("cutting_torque_Nm", (row) => (counts(row) ? row.cuttingTorqueNm : null), "Nm");
  const columns = [
    column("run", ({ row }) => row),
    ...(rows.some(({ block }) => block !== null) ? [column("block", ({ block }) => block)] : []),
    ...factors.map(({ name, unit }) => column(name, ({ levels }) => levels[name], unit)),
    ...ownConditions(sheet).map((id) => {
      const { unit = null } = quantityWords(id);
      return column(labelWithUnit(quantity(id).label, unit), (row) => row.conditions?.[id] ?? null, unit);
    }),
    ...(response.measure === "kc" ? [torque] : []),
    column(response.name, (row) => (counts(row) ? row.value : null), response.unit),
  ];
  return {
    sheet,
    table: { ...tableOf(columns, sheet.simulated), warnings: sheet.warnings },
    options: {
      response: response.name,
      factors: factors.map(({ name }) => name),
      terms: model.terms ?? undefined,
      log: model.log,
      power: model.power,
      categories: model.categories,
      responses: model.responses.length > 0 ? [response.name, ...model.responses] : undefined,
      goals: model.goals,
      conditions,
    },
    otherResponses: [],
  };
}
