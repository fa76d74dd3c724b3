import { runs } from "../runs/runs.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isOpen } from "./change-rows.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments, PUBLISHED_ID } from "./experiments.ts";

export interface ListedExperiment extends Omit<Stored<Experiment>, "rows" | "plan" | "model"> {
  published: boolean;
  simulated: boolean;
  rowCount: number;
  openRows: number;
}

/** Analyses no run, so it is quick however many there are. */
export async function listExperiments(workspace: Workspace): Promise<Listing<ListedExperiment>> {
  const { items, damaged } = await experiments.list(workspace);
  const listed: ListedExperiment[] = [];
  for (const experiment of [...items, await experiments.read(workspace, PUBLISHED_ID)]) {
    const { rows, plan: _plan, model: _model, ...rest } = experiment;
    listed.push({
      ...rest,
      published: rest.id === PUBLISHED_ID,
      simulated: await hasValues(workspace, experiment, "simulated"),
      rowCount: rows.length,
      openRows: rows.filter(isOpen).length,
    });
  }
  return { items: listed, damaged };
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
