import type { Workspace } from "../workspace/workspace.ts";
import type { Entry } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";

/** Where a cut stands in an experiment. */
export interface RunPlace {
  experiment: string;
  name: string;
  /** From 1. */
  row: number;
  /** Which of the run's cuts, from 0. */
  cut: number;
  /** A rejected cut was redone or replaced, or the run sheet did not accept it. */
  state: "fills" | "excluded" | "rejected";
  /** Why it was excluded or rejected. */
  reason: string | null;
}

/** By run id. It analyses nothing, so it is quick. */
export async function placesOfRuns(workspace: Workspace): Promise<Map<string, RunPlace[]>> {
  const places = new Map<string, RunPlace[]>();
  for (const { id, name, rows } of (await experiments.list(workspace)).items) {
    for (const [index, { entry, exclusion, earlier }] of rows.entries()) {
      const add = (held: Entry | null, state: RunPlace["state"], reason: string | null): void => {
        if (held?.kind !== "run") return;
        const place = { experiment: id, name, row: index + 1, cut: held.cut, state, reason };
        places.set(held.run, [...(places.get(held.run) ?? []), place]);
      };
      add(entry, exclusion ? "excluded" : "fills", exclusion);
      for (const attempt of earlier) add(attempt.entry, "rejected", attempt.reason);
    }
  }
  return places;
}
