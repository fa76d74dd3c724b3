import { columnQuantity } from "../../../analysis/quantities/headings.ts";
import { isCondition } from "../../../analysis/quantities/quantity.ts";
import { columnHolding } from "../../../analysis/quantities/row-conditions.ts";
import { cellsOf, holdsNumbers, listColumns, type Table } from "../../../analysis/quantities/table.ts";
import type { FileOptions } from "../../../daq/import/read-by-recipe.ts";
import { readUserFile } from "../../../daq/import/read-file.ts";
import { type Preview, previewOf } from "../../recipes/preview.ts";
import { type FileChoices, openRecipes } from "../../recipes/recipes.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { experiments } from "../experiments.ts";
import { experimentOfTable, type Imported, type ImportOptions } from "./import-experiment.ts";
import { hasColumn, listedIn, readRowsTable, remarksIn, withoutRemarks } from "./own-rows.ts";
import { restored, withExcludedValues } from "./restore-rows.ts";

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
  return previewOf(await openRecipes(workspace, "table", choices), fileName, async (options) => {
    const { experiment, notes } = await importedFrom(workspace, path, fileName, options);
    return { notes, factors: experiment.factors.map(({ name }) => name), response: experiment.response.name };
  });
}

export type ExperimentPreview = Preview<{ notes: string[]; factors: string[]; response: string }>;

/** A table that we exported gets back its runs and all else that can be found, and the notes say what could not. */
async function importedFrom(
  workspace: Workspace,
  path: string,
  fileName: string,
  named: ImportOptions & FileOptions,
): Promise<Imported> {
  const reading = { ...named, sheet: named.sheet || undefined, used: [named.factors, named.response] };
  const table = await readRowsTable(await readUserFile({ path }, fileName), fileName, reading);
  const id = remarksIn(table, "experiment").find(Boolean);
  const isListed = listedIn(table, "responses").length > 0;
  const hasRuns = remarksIn(table, "run").some((run) => /^[\w-]*[a-z-][\w-]*$/i.test(run));
  if (!isListed && !hasRuns && !(id && experiments.has(workspace, id)))
    return experimentOfTable(table, fileName, named);

  const original = id && experiments.has(workspace, id) ? await experiments.read(workspace, id) : null;

  const names = (items: { name: string }[] = []): string[] => items.map(({ name }) => name);
  const factors = isListed ? listedIn(table, "factors") : names(original?.factors);
  const responses = isListed
    ? listedIn(table, "responses")
    : names(original ? [original.response, ...original.otherResponses] : []);
  const plain = withoutRemarks(withExcludedValues(table, responses[0]));
  const { options, notes } = columnsOf(plain, factors, responses);
  const given = Object.fromEntries(Object.entries(named).filter(([, value]) => value));
  const categories = listedIn(table, "categories").filter((name) => options.factors && factors.includes(name));
  const imported = experimentOfTable(plain, fileName, { ...options, categories: categories.join(", "), ...given });
  const whole = await restored(workspace, imported, table, original);
  return { ...whole, notes: [...whole.notes, ...notes] };
}

/** A column of numbers that was added in the spreadsheet is a further response. */
function columnsOf(table: Table, factors: string[], responses: string[]): { options: ImportOptions; notes: string[] } {
  const [response] = responses;
  const absent = [...factors, ...responses.slice(0, 1)].filter((name) => !hasColumn(table, name));
  if (!response) return { options: {}, notes: [] };
  if (absent.length > 0)
    return {
      options: {},
      notes: [`The exported column "${absent[0]}" is gone, so the columns were chosen anew. Check them.`],
    };
  const rest = table.columns.filter((column) => {
    const role = columnQuantity(column);
    const isKnown =
      [...factors, response].includes(column.name) || isCondition(role) || role === "runNumber" || role === "block";
    return (!isKnown || (role === "notes" && column !== columnHolding(table, role))) && cellsOf(column).some(Boolean);
  });
  const texts = rest.filter((column) => !holdsNumbers(column));
  return {
    options: {
      response,
      factors: factors.join(", "),
      responses: rest
        .filter(holdsNumbers)
        .map(({ name }) => name)
        .join(", "),
    },
    notes:
      texts.length > 0 ? [`Left out, since they hold neither numbers nor a condition: ${listColumns(texts)}.`] : [],
  };
}
