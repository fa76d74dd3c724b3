import { measureOfResponse } from "../../analysis/experiment/at-the-bench.ts";
import { chooseColumns } from "../../analysis/experiment/choose-columns.ts";
import { observationsOf } from "../../analysis/experiment/observations.ts";
import { stackReplicates } from "../../analysis/experiment/side-by-side.ts";
import { splitList } from "../../analysis/experiment/terms.ts";
import { isBookkeeping } from "../../analysis/experiment/variables.ts";
import type { Heading } from "../../analysis/quantities/headings.ts";
import { columnQuantity, readHeading } from "../../analysis/quantities/headings.ts";
import { distinctNotices, noticeTexts } from "../../analysis/quantities/notice.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { CONDITION_IDS, MEASURED } from "../../analysis/quantities/quantity.ts";
import { columnHolding, conditionsByRow, inOwnUnit } from "../../analysis/quantities/row-conditions.ts";
import { type Column, cellsOf, columnOf, numbersOf, type Table } from "../../analysis/quantities/table.ts";
import { readTable } from "../../daq/import/read-table.ts";
import type { Entry, Experiment, ExperimentRow } from "./experiment-schema.ts";
import { experimentOf } from "./plan-experiment.ts";

/** What a table may not tell by itself. `factors` is a list of column names with commas. */
export interface ImportOptions {
  thread?: string;
  response?: string;
  factors?: string;
}

/** Chooses columns as a fit of the file would. Rows with no value are kept, to be cut or typed later. */
export async function experimentOfFile(
  bytes: Uint8Array,
  fileName: string,
  named: ImportOptions = {},
): Promise<{ experiment: Experiment; notes: string[] }> {
  const file = await readTable(bytes, fileName);
  const names = file.columns.map(({ name }) => name);
  const thread = named.thread?.trim();
  const { table, options } = stackReplicates(file, {
    conditions: thread ? { thread } : {},
    response: named.response || unfilledResponse(file)?.name,
    factors: splitList(named.factors ?? "", names),
  });
  const chosen = chooseColumns(table, options);
  const standIn = { ...chosen.response, values: chosen.response.values.map(() => 1), texts: [] };
  const { observations, warnings } = observationsOf(table, { ...chosen, response: standIn }, false);
  // A k_c that was computed from M_cut is not stored, so that it follows a corrected thread or blank.
  const { isDerived } = chosen;
  const read = conditionsByRow(table, unvariedConditions([...chosen.factors, chosen.response]), options.conditions);
  const own = observations.rows.map(
    ({ index }) => Object.entries(read.rows[index]) as [ConditionId, number | string][],
  );
  const conditions = Object.fromEntries(
    own[0].filter(([id, value]) => observations.rows.every(({ index }) => read.rows[index][id] === value)),
  );
  const measure = measureOfResponse(chosen.response);
  // A heading must not go on naming a unit that its values have been converted from.
  const isConverted = measure && !table.columns.includes(chosen.response) && !isDerived;
  const entryAt = typedEntries(table, isDerived ? columnOf("kc", []) : chosen.response);
  const rows = observations.rows.map(
    ({ index, levels, block }, place): ExperimentRow => ({
      levels: Object.fromEntries(chosen.factors.map(({ name }, factor) => [name, levels[factor]])),
      block: block || null,
      kind: null,
      conditions: Object.fromEntries(own[place].filter(([id]) => !(id in conditions))),
      entry: entryAt(index),
      exclusion: null,
      earlier: [],
    }),
  );

  const start = {
    name: fileName.replace(/\.\w+$/, "").slice(-200) || "Imported table",
    origin: `the file ${fileName.slice(-200)}`,
    plan: null,
    conditions,
    rows,
  };
  return {
    experiment: experimentOf(
      start,
      chosen.factors,
      isConverted ? readHeading(MEASURED[measure].heading) : chosen.response,
    ),
    notes: [
      chosen.notes.join(" "),
      ...noticeTexts(distinctNotices([...table.warnings, ...chosen.warnings, ...warnings, ...read.warnings])),
    ],
  };
}

/** A plan that is yet to be run ends in an empty column. */
function unfilledResponse(table: Table): Column | undefined {
  const last = table.columns.findLast((column) => !isBookkeeping(columnQuantity(column)));
  const hasResults = columnHolding(table, "kc") ?? columnHolding(table, "cuttingTorque");
  return last && !hasResults && !cellsOf(last).some(Boolean) ? last : undefined;
}

/** The conditions that a table's other columns may give its rows. */
export function unvariedConditions(variables: Heading[]): ConditionId[] {
  return CONDITION_IDS.filter((id) => id !== "notes" && !variables.some((variable) => columnQuantity(variable) === id));
}

/** Each row's typed entry. A column of M_cut beside one of k_c is kept with it. */
export function typedEntries(table: Table, response: Column): (index: number) => Entry | null {
  const torque = measureOfResponse(response) === "kc" && columnHolding(table, "cuttingTorque");
  const [values, torquesNm] = [
    numbersOf(table, response),
    torque ? numbersOf(table, inOwnUnit("cuttingTorque", torque)) : [],
  ];
  const orNull = (value: number | undefined): number | null => (Number.isFinite(value) ? Number(value) : null);
  return (index) => {
    const [value, cuttingTorqueNm] = [orNull(values[index]), orNull(torquesNm[index])];
    if (value === null && cuttingTorqueNm === null) return null;
    return { kind: "typed", value, cuttingTorqueNm, simulated: table.simulated };
  };
}
