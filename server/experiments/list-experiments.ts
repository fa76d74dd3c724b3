import { runs } from "../runs/runs.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isOpen } from "./change-rows.ts";
import { EXAMPLES, isPublished, PUBLISHED_ID } from "./examples.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";

export interface ListedExperiment extends Omit<Stored<Experiment>, "rows" | "plan" | "model" | "history"> {
  published: boolean;
  simulated: boolean;
  rowCount: number;
  openRows: number;
}

export interface ExperimentListing extends Listing<ListedExperiment> {
  /** The published experiments beside the one that ends `items`. */
  examples: ListedExperiment[];
}

/** Analyses no run, so it is quick however many there are. */
export async function listExperiments(workspace: Workspace): Promise<ExperimentListing> {
  const { items, damaged } = await experiments.list(workspace);
  const published = await Promise.all(Object.keys(EXAMPLES).map((id) => experiments.read(workspace, id)));
  const listed: ListedExperiment[] = [];
  for (const experiment of [...items, ...published]) {
    const { rows, plan: _plan, model: _model, history: _history, ...rest } = experiment;
    listed.push({
      ...rest,
      published: isPublished(rest.id),
      simulated: await hasValues(workspace, experiment, "simulated"),
      rowCount: rows.length,
      openRows: rows.filter(isOpen).length,
    });
  }
  const examples = listed.filter(({ id }) => isPublished(id) && id !== PUBLISHED_ID);
  return { items: listed.filter((each) => !examples.includes(each)), examples, damaged };
}

/** Whether any row that is not excluded holds a value of this kind. A typed value counts as measured. */
export async function hasValues(
  workspace: Workspace,
  { rows }: Experiment,
  kind: "simulated" | "measured",
): Promise<boolean> {
  for (const { entry, exclusion } of rows) {
    if (!entry || exclusion) continue;
    const source = entry.kind === "run" ? (await runs.read(workspace, entry.run).catch(() => null))?.source : entry;
    if (source?.simulated === (kind === "simulated")) return true;
  }
  return false;
}
