import { splitList } from "../../../analysis/experiment/model/terms.ts";
import { isBookkeeping } from "../../../analysis/experiment/model/variables.ts";
import { conditionOfFactor, levelsInRows, measureOfResponse } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { type ChosenColumns, chooseColumns } from "../../../analysis/experiment/table/choose-columns.ts";
import { likelyResponse, namesResult } from "../../../analysis/experiment/table/choose-response.ts";
import { observationsOf } from "../../../analysis/experiment/table/observations.ts";
import { tableOfCuts } from "../../../analysis/experiment/table/readings.ts";
import { columnQuantity, type Heading, readHeading } from "../../../analysis/quantities/headings.ts";
import { distinctNotices, type Notice, noticeTexts } from "../../../analysis/quantities/notice.ts";
import { CONDITION_IDS, type ConditionId, MEASURED, measureKey } from "../../../analysis/quantities/quantity.ts";
import { columnHolding, conditionsByRow, inOwnUnit } from "../../../analysis/quantities/row-conditions.ts";
import {
  type Column,
  cellsOf,
  columnNamed,
  columnOf,
  holdsNumbers,
  listColumns,
  meansNoValue,
  numbersOf,
  type Table,
} from "../../../analysis/quantities/table.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import { type Entry, type Experiment, type ExperimentRow, firstRowId } from "../experiment-schema.ts";
import { experimentOf, openRow, withSharedConditions } from "../plan-experiment.ts";
import { responseOfHeading } from "../responses.ts";
import type { ImportOptions } from "./requests.ts";

export interface Imported {
  experiment: Experiment;
  /** The first says which columns were chosen; the others are warnings. */
  notes: Words[];
  /** Each row's place in the table. */
  places: number[];
}

/** Chooses columns as a fit of the file would. Rows with no value are kept, to be cut or typed later. */
export function experimentOfTable(file: Table, fileName: string, named: ImportOptions = {}): Imported {
  const names = file.columns.map(({ name }) => name);
  const thread = named.thread?.trim();
  const listOf = (list: "factors" | "responses" | "categories"): string[] => splitList(named[list] ?? "", names);
  const { table, options } = tableOfCuts(file, {
    cutColumn: named.cutColumn || undefined,
    conditions: thread ? { thread } : {},
    response: named.response || unfilledResponse(file)?.name,
    factors: listOf("factors"),
    categories: listOf("categories"),
  });
  const [first = options.response, ...further] = options.responses ?? [];
  const asked = [...further, ...listOf("responses")].map((name) => columnNamed(table, name, "responses"));
  const rest = { ...table, columns: table.columns.filter((column) => !asked.includes(column)) };
  const chosen = chooseColumns(rest, { ...options, response: first, responses: undefined });
  const standIn = { ...chosen.response, values: chosen.response.values.map(() => 1), texts: [] };
  const { observations, warnings } = observationsOf(table, { ...chosen, response: standIn }, {});
  // A k_c that was computed from M_cut is not stored, so that it follows a corrected thread or blank.
  const { isDerived } = chosen;
  const read = conditionsByRow(table, unvariedConditions([...chosen.factors, chosen.response]), options.conditions);
  const measure = measureOfResponse(chosen.response);
  // A heading must not go on naming a unit that its values have been converted from.
  const isConverted = measure && !table.columns.includes(chosen.response) && !isDerived;
  const entryAt = typedEntries(table, isDerived ? columnOf("kc", []) : chosen.response);
  const rivals = options.response ? [] : (likelyResponse(rest, options, chosen.factors).rivals ?? []);
  const others = otherColumns(table, chosen, asked, rivals);
  const rows = observations.rows.map(({ index, levels, block }, place): ExperimentRow => {
    const setting = Object.fromEntries(chosen.factors.map(({ name }, factor) => [name, levels[factor]]));
    const row = openRow({ levels: setting, kind: null }, block || null, firstRowId(place));
    return { ...row, conditions: read.rows[index], entry: entryAt(index), values: valuesAt(others, index) };
  });

  const start = withSharedConditions({
    name: fileName.replace(/\.\w+$/, "").slice(-200) || "Imported table",
    origin: msg`the file ${fileName.slice(-200)}`,
    plan: null,
    conditions: {},
    rows,
    response: responseOfHeading(isConverted ? readHeading(MEASURED[measure].heading) : chosen.response),
  });
  // Our own export says which condition each factor sets.
  const factors = chosen.factors.map(({ name, unit, quantity }) => {
    const linked = quantity && conditionOfFactor({ name, unit, quantity }, levelsInRows(start, name), start.conditions);
    return { name, unit, condition: linked ?? null };
  });
  const made = experimentOf({ ...start, factors }, { categories: chosen.categories.map(({ name }) => name) });
  const placeOf = new Map(Array.from(file.rowNumbers, (number, index) => [number, index]));
  const kept = others.length > 0 && msg`Also kept, as further responses: ${listColumns(others)}.`;
  // The sheet itself names the conditions that differ.
  const isNews = ({ code }: Notice): boolean =>
    code !== "condition-varies" && (code !== "response-unclear" || others.length === 0);
  const doubts = distinctNotices([...table.warnings, ...chosen.warnings, ...warnings, ...read.warnings]);
  return {
    experiment: { ...made, otherResponses: others.map(responseOfHeading) },
    places: observations.rows.map(({ index }) => placeOf.get(table.rowNumbers[index]) ?? 0),
    notes: [joined([...chosen.notes, kept]), ...noticeTexts(doubts.filter(isNews))],
  };
}

/** Those that were asked for, and any other whole column of measurements. M_cut beside k_c is a part of the entry. */
function otherColumns(table: Table, { response, factors }: ChosenColumns, asked: Column[], rivals: Column[]): Column[] {
  const first = columnQuantity(response);
  const isMeasured = (column: Column): boolean =>
    (namesResult(column) || rivals.includes(column)) &&
    column.name !== response.name &&
    !(measureKey(first) && columnQuantity(column) === first) &&
    !factors.includes(column) &&
    holdsNumbers(column) &&
    column.texts.every((text) => text === undefined || meansNoValue(text));
  return table.columns
    .filter((column) => asked.includes(column) || isMeasured(column))
    .filter((column) => first !== "kc" || columnQuantity(column) !== "cuttingTorque")
    .map((column) => ({ ...column, values: numbersOf(table, column) }));
}

export function valuesAt(columns: Column[], index: number): Record<string, number> | undefined {
  const filled = columns.filter(({ values }) => Number.isFinite(values[index]));
  return filled.length > 0 ? Object.fromEntries(filled.map(({ name, values }) => [name, values[index]])) : undefined;
}

/** A plan that is yet to be run ends in an empty column. */
function unfilledResponse(table: Table): Column | undefined {
  const last = table.columns.findLast((column) => !isBookkeeping(columnQuantity(column)));
  const hasResults = columnHolding(table, "kc") ?? columnHolding(table, "cuttingTorque");
  return last && !hasResults && !cellsOf(last).some(Boolean) ? last : undefined;
}

/** The conditions that a table's other columns may give its rows. */
export function unvariedConditions(variables: Heading[]): ConditionId[] {
  return CONDITION_IDS.filter((id) => !variables.some((variable) => columnQuantity(variable) === id));
}

/** Each row's typed entry. A column of M_cut beside one of k_c is kept with it. */
export function typedEntries(table: Table, response: Column): (index: number) => Entry | null {
  const torque = measureOfResponse(response) === "kc" && columnHolding(table, "cuttingTorque");
  const values = numbersOf(table, response);
  const torquesNm = torque ? numbersOf(table, inOwnUnit("cuttingTorque", torque)) : [];
  const orNull = (value: number | undefined): number | null => (Number.isFinite(value) ? Number(value) : null);
  return (index) => {
    const [value, cuttingTorqueNm] = [orNull(values[index]), orNull(torquesNm[index])];
    if (value === null && cuttingTorqueNm === null) return null;
    return { kind: "typed", value, cuttingTorqueNm, simulated: table.simulated };
  };
}
