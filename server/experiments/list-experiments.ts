import { runs } from "../runs/runs.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isOpen } from "./change-rows.ts";
import { EXAMPLES, experimentTitle, isPublished } from "./examples.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";

export type ListedExperiment = Awaited<ReturnType<typeof listedExperiment>>;
export type ExperimentListing = Listing<ListedExperiment> & { examples: ListedExperiment[] };

async function listedExperiment(workspace: Workspace, experiment: Stored<Experiment>) {
  const { rows, plan: _plan, model: _model, history: _history, ...rest } = experiment;
  const [published, simulated] = [isPublished(rest.id), await hasValues(workspace, experiment, "simulated")];
  const title = experimentTitle(experiment);
  return { ...rest, title, published, simulated, rowCount: rows.length, openRows: rows.filter(isOpen).length };
}

/** The die experiment ends the `items`, and the other published ones are `examples`. It analyses no run, so it is quick. */
export async function listExperiments(workspace: Workspace): Promise<ExperimentListing> {
  const { items, damaged } = await experiments.list(workspace);
  const published = await Promise.all(Object.keys(EXAMPLES).map((id) => experiments.read(workspace, id)));
  const listed = await Promise.all([...items, ...published].map((each) => listedExperiment(workspace, each)));
  return { items: listed.slice(0, items.length + 1), examples: listed.slice(items.length + 1), damaged };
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
