import { columnQuantity } from "../../../analysis/quantities/headings.ts";
import { isCondition } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { type Column, cellsOf, holdsNumbers, listColumns, type Table } from "../../../analysis/quantities/table.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { FileOptions } from "../../../daq/import/read-by-recipe.ts";
import { readUserFile } from "../../../daq/import/read-file.ts";
import { type Preview, previewFile } from "../../recipes/preview.ts";
import { type FileChoices, openRecipes } from "../../recipes/recipes.ts";
import { toolAmong, tools } from "../../toolbox/tools.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { experiments } from "../experiments.ts";
import { experimentOfTable, type Imported } from "./import-experiment.ts";
import {
  absentColumn,
  cellsUnder,
  type Lists,
  listsIn,
  REMARKS,
  readRowsTable,
  withExcludedValues,
  withoutRemarks,
} from "./own-rows.ts";
import type { ImportOptions } from "./requests.ts";
import { restored } from "./restore-rows.ts";

export async function experimentOfFile(
  workspace: Workspace,
  path: string,
  fileName: string,
  choices: ImportOptions & FileChoices = {},
): Promise<Imported> {
  const { options, remember } = await openRecipes(workspace, "table", choices);
  const imported = await importedFrom(workspace, path, fileName, options);
  await remember();
  return imported;
}

/** What importing a table would make of it. */
export async function previewExperiment(
  workspace: Workspace,
  path: string,
  fileName: string,
  choices: ImportOptions & FileChoices,
): Promise<ExperimentPreview> {
  return previewFile(await openRecipes(workspace, "table", choices), fileName, async (options) => {
    const { experiment, notes } = await importedFrom(workspace, path, fileName, options);
    return { notes, factors: experiment.factors.map(({ name }) => name), response: experiment.response.name };
  });
}

export type ExperimentPreview = Preview<{ notes: Words[]; factors: string[]; response: string }>;

/** A table that we exported gets back its runs and all else that can be found, and the notes say what could not. */
async function importedFrom(
  workspace: Workspace,
  path: string,
  fileName: string,
  named: ImportOptions & FileOptions,
): Promise<Imported> {
  const reading = { ...named, sheet: named.sheet || undefined, used: [named.factors, named.response] };
  const table = await readRowsTable(await readUserFile({ path }, fileName), fileName, reading);
  const id = cellsUnder(table, REMARKS.experiment).find(Boolean) ?? "";
  const original = experiments.has(workspace, id) ? await experiments.read(workspace, id) : null;
  const lists = listsIn(table);
  const isListed = lists.responses.length > 0;
  const hasRuns = cellsUnder(table, REMARKS.run).some((run) => /^[\w-]*[a-z-][\w-]*$/i.test(run));
  if (!isListed && !hasRuns && !original) return experimentOfTable(table, fileName, named);
  // The lists go with the first line, if that is deleted.
  if (!isListed && original) {
    lists.factors = original.factors.map(({ name }) => name);
    lists.responses = [original.response.name];
  }
  const whole = withExcludedValues(table, lists.responses);
  const plain = await withToolsRenamed(workspace, withoutRemarks(whole, lists), cellsUnder(table, REMARKS.tool));
  const { options, notes } = offeredColumns(plain, lists);
  const given = Object.fromEntries(Object.entries(named).filter(([, value]) => value));
  const imported = experimentOfTable(plain, fileName, { ...options, ...given });
  return restored(workspace, { ...imported, notes: [...imported.notes, ...notes] }, whole, original);
}

/** A cell that holds a tool's name as it was `exported` gets the name that the tool has now. */
async function withToolsRenamed(workspace: Workspace, table: Table, exported: string[]): Promise<Table> {
  const { items } = await tools.list(workspace);
  const pairs = [...new Set(exported)].map((cell) => cell.split(/=(.*)/s));
  const names = new Map(pairs.map(([toolId, name]) => [name, toolAmong(items, { toolId })?.name]));
  const renamed = (column: Column): Column => {
    const texts = cellsOf(column).map((cell, row) => names.get(cell) ?? column.texts[row]);
    return { ...column, texts, values: column.values.map((value, row) => (texts[row] ? Number.NaN : value)) };
  };
  return { ...table, columns: table.columns.map((each) => (columnQuantity(each) === "tool" ? renamed(each) : each)) };
}

/** A column of numbers that was added in the spreadsheet is a further response. */
function offeredColumns(table: Table, lists: Lists): { options: ImportOptions; notes: Words[] } {
  const { factors, categories, responses } = lists;
  const [response, absent] = [responses[0], absentColumn(table, lists)];
  if (absent) {
    const gone = msg`The exported column "${absent}" is gone, so the columns were chosen anew. Check them.`;
    return { options: {}, notes: [gone] };
  }
  if (!response) return { options: {}, notes: [] };
  const rest = table.columns.filter((column) => {
    const role = columnQuantity(column);
    const isKnown =
      [...factors, response].includes(column.name) || isCondition(role) || role === "runNumber" || role === "block";
    return (!isKnown || (role === "notes" && column !== columnHolding(table, role))) && cellsOf(column).some(Boolean);
  });
  const further = rest.filter(holdsNumbers).map(({ name }) => name);
  const texts = rest.filter((column) => !holdsNumbers(column));
  const left = msg`Left out, since they hold neither numbers nor a condition: ${listColumns(texts)}.`;
  const options = {
    response,
    factors: factors.join(", "),
    categories: categories.join(", "),
    responses: further.join(", "),
  };
  return { options, notes: texts.length > 0 ? [left] : [] };
}
