import { conditionHeading } from "../../analysis/experiment/plan/at-the-bench.ts";
import type { FitOptions } from "../../analysis/experiment/table/fit-options.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { type Column, columnOf, type Table, tableOf } from "../../analysis/quantities/table.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { readSheet, type Sheet } from "./read-sheet.ts";
import { responsesOf } from "./responses.ts";
import { counts, isKept, type SheetRow } from "./sheet-rows.ts";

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
  const { rows, factors, response, model, common, varying } = sheet;
  const column = (name: string, cell: (row: SheetRow) => number | string | null, unit: string | null = null): Column =>
    columnOf(name, rows.map(cell), unit);
  const others = responsesOf(sheet)
    .slice(1)
    .map(({ name, unit }) => column(name, (row) => (isKept(row) ? (row.otherValues[name] ?? null) : null), unit))
    .filter(({ values }) => !values.every(Number.isNaN));
  const otherResponses = others.map(({ name }) => name);
  const fitted = model.responses.filter((name) => otherResponses.includes(name));
  const columns = [
    column("run", ({ row }) => row),
    ...(rows.some(({ block }) => block !== null) ? [column("block", ({ block }) => block)] : []),
    ...factors.map(({ name, unit, condition }) => ({
      ...column(name, ({ levels }) => levels[name], unit),
      quantity: condition ?? undefined,
    })),
    ...varying
      .map((id) => conditionColumn(sheet, id))
      .filter(({ name }) => !factors.some((factor) => factor.name === name)),
    ...others,
    column(response.name, (row) => (counts(row) ? row.value : null), response.unit),
  ];
  return {
    sheet,
    table: { ...tableOf(columns, sheet.simulated), warnings: sheet.warnings },
    options: {
      response: response.name,
      factors: factors.map(({ name }) => name),
      terms: model.terms ?? undefined,
      otherTerms: model.otherTerms,
      log: model.log,
      power: model.power,
      reference: model.reference ?? undefined,
      runIn: model.runIn,
      categories: model.categories.filter((name) => factors.some((factor) => factor.name === name)),
      responses: fitted.length > 0 ? [response.name, ...fitted] : undefined,
      goals: model.goals,
      cuts: rows.map(({ order, sizingShares }) => ({ order, sizingShares })),
      conditions: common,
    },
    otherResponses,
  };
}

/** What each row really had. */
export function conditionColumn({ rows }: Sheet, id: ConditionId): Column {
  const { name, unit } = conditionHeading(id);
  return columnOf(
    name,
    rows.map(({ actual }) => actual[id] ?? null),
    unit,
  );
}
