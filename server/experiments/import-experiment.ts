import { measureOfResponse } from "../../analysis/experiment/at-the-bench.ts";
import { chooseColumns, withRole } from "../../analysis/experiment/choose-columns.ts";
import { observationsOf } from "../../analysis/experiment/observations.ts";
import { stackReplicates } from "../../analysis/experiment/side-by-side.ts";
import { splitList } from "../../analysis/experiment/terms.ts";
import { roleOf } from "../../analysis/experiment/variables.ts";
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
  const threadColumn = withRole(file, "thread");
  const threads = [...new Set(threadColumn ? cellsOf(threadColumn).filter(Boolean) : [])];
  const thread = threads.length > 0 ? threads[0] : named.thread?.trim();
  const conditions = thread && threads.length <= 1 ? { thread } : {};
  const { table, options } = stackReplicates(file, {
    conditions,
    response: named.response || unfilledResponse(file)?.name,
    factors: splitList(named.factors ?? "", names),
  });
  const chosen = chooseColumns(table, options);
  const standIn = { ...chosen.response, values: chosen.response.values.map(() => 1), texts: [] };
  const { observations, warnings } = observationsOf(table, { ...chosen, response: standIn }, false);
  // A k_c that was computed from M_cut is not stored, so that it follows a corrected thread or blank.
  const isDerived = !table.columns.includes(chosen.response) && threads.length <= 1 && torqueColumnOf(table);
  const entryAt = typedEntries(table, isDerived ? columnOf("kc", []) : chosen.response);
  const rows = observations.rows.map(
    ({ index, levels, block }): ExperimentRow => ({
      levels: Object.fromEntries(chosen.factors.map(({ name }, factor) => [name, levels[factor]])),
      block: block || null,
      kind: null,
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
    experiment: experimentOf(start, chosen.factors, chosen.response),
    notes: [chosen.notes.join(" "), ...table.warnings, ...chosen.warnings, ...warnings],
  };
}

/** A plan that is yet to be run ends in an empty column. */
function unfilledResponse(table: Table): Column | undefined {
  const last = table.columns.findLast((column) => !["runNumber", "remark"].includes(roleOf(column) ?? ""));
  const hasResults = withRole(table, "kc") ?? withRole(table, "cuttingTorque");
  return last && !hasResults && !cellsOf(last).some(Boolean) ? last : undefined;
}

/** The column of M_cut, if it is in N·m. */
function torqueColumnOf(table: Table): Column | undefined {
  const torque = withRole(table, "cuttingTorque");
  return torque && measureOfResponse(torque) === "cuttingTorqueNm" ? torque : undefined;
}

/** Each row's typed entry. A column of M_cut beside one of k_c is kept with it. */
export function typedEntries(table: Table, response: Column): (index: number) => Entry | null {
  const torque = measureOfResponse(response) === "kc" && torqueColumnOf(table);
  const [values, torquesNm] = [numbersOf(table, response), torque ? numbersOf(table, torque) : []];
  const orNull = (value: number | undefined): number | null => (Number.isFinite(value) ? Number(value) : null);
  return (index) => {
    const [value, cuttingTorqueNm] = [orNull(values[index]), orNull(torquesNm[index])];
    if (value === null && cuttingTorqueNm === null) return null;
    return { kind: "typed", value, cuttingTorqueNm, simulated: table.simulated };
  };
}
