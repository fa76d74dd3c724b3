import { isChannelMeasure } from "../../analysis/cut/model/channel-measure.ts";
import type { FitInput, FitOptions } from "../../analysis/experiment/table/fit-options.ts";
import { columnQuantity, readHeading } from "../../analysis/quantities/headings.ts";
import { type ConditionId, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { type Column, columnOf, tableOf } from "../../analysis/quantities/table.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { readSheet, type Sheet } from "./read-sheet.ts";
import { responsesOf } from "./responses.ts";
import { counts, isKept, type SheetRow } from "./sheet-rows.ts";

/** Its options are its columns and conditions, and the model that was chosen on its page. */
export interface ExperimentTable extends FitInput {
  sheet: Sheet;
  /** The columns of further responses. */
  otherResponses: string[];
}

/** A stored experiment as the table that a fit takes. Every row tells what the plan is; an open or excluded one has no value. */
export async function experimentTable(workspace: Workspace, id: string): Promise<ExperimentTable> {
  const sheet = await readSheet(workspace, id);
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
      .map((id) => conditionColumn(id, rows))
      .filter(({ name }) => !factors.some((factor) => factor.name === name)),
    ...others,
    column(response.name, (row) => (counts(row) ? row.value : null), response.unit),
  ];
  const options: FitOptions = {
    ...model,
    response: response.name,
    responses: fitted.length > 0 ? [response.name, ...fitted] : undefined,
    bySize: responsesOf(sheet).flatMap(({ name, measure }) => (measure && isChannelMeasure(measure) ? name : [])),
    factors: factors.map(({ name }) => name),
    categories: model.categories.filter((name) => factors.some((factor) => factor.name === name)),
    terms: model.terms ?? undefined,
    reference: model.reference ?? undefined,
    cuts: rows.map(({ order, sizingShares }) => ({ order, sizingShares })),
    conditions: common,
  };
  return { sheet, table: { ...tableOf(columns, sheet.simulated), warnings: sheet.warnings }, options, otherResponses };
}

/** What each row really had. It is headed by a key such as `blank_mm`, which is the same in every language. */
export function conditionColumn(id: ConditionId, rows: { actual: Conditions }[]): Column {
  const own = id.replace(/[A-Z]+/g, (letters) => `_${letters.toLowerCase()}`);
  const key = columnQuantity(readHeading(own)) === id ? own : quantity(id).names.split(",")[0].replaceAll(" ", "_");
  const cells = rows.map(({ actual }) => actual[id] ?? null);
  return columnOf(key, cells, readHeading(key).unit);
}
