import { cutPlaces, placesOfRuns } from "../experiments/run-places.ts";
import { runRow } from "../runs/list-runs.ts";
import { runs } from "../runs/runs.ts";
import type { Listing } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ListedRun } from "./run-list.ts";

/** The deleted runs, without results. */
export async function trashedRuns(workspace: Workspace): Promise<Listing<ListedRun>> {
  const { items, damaged } = await runs.list(workspace, "trash");
  const places = await placesOfRuns(workspace);
  const unanalysed = { brief: null, error: null };
  return {
    items: items.map((run) => ({ ...runRow(run, unanalysed), places: cutPlaces(run, [], places.get(run.id)) })),
    damaged,
  };
}
