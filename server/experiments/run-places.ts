import type { Cut } from "../../analysis/cut/model/cut.ts";
import type { CutLink } from "../../analysis/cut/model/span.ts";
import type { Words } from "../../analysis/wording/message.ts";
import { indexOfLink } from "../runs/linked-cut.ts";
import type { Run } from "../runs/run-schema.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Entry } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";

/** Where a cut stands in an experiment. */
export interface RunPlace {
  experiment: string;
  name: string;
  /** From 1. */
  row: number;
  link: CutLink;
  /** A rejected cut was redone or replaced, or the run sheet did not accept it. */
  state: "fills" | "excluded" | "rejected";
  /** Why it was excluded or rejected. */
  reason: Words | null;
}

/** By run id. It analyses nothing, so it is quick. */
export async function placesOfRuns(workspace: Workspace): Promise<Map<string, RunPlace[]>> {
  const places = new Map<string, RunPlace[]>();
  for (const { id, name, rows } of (await experiments.list(workspace)).items) {
    for (const [index, { entry, exclusion, earlier }] of rows.entries()) {
      const add = (held: Entry | null, state: RunPlace["state"], reason: Words | null): void => {
        if (held?.kind !== "run") return;
        const place = { experiment: id, name, row: index + 1, link: held, state, reason };
        places.set(held.run, [...(places.get(held.run) ?? []), place]);
      };
      add(entry, exclusion ? "excluded" : "fills", exclusion);
      for (const attempt of earlier) add(attempt.entry, "rejected", attempt.reason);
    }
  }
  return places;
}

/** With the number, from 0, that the cut has now; −1 if it is not among these. */
export type CutPlace = RunPlace & { cut: number };

export function cutPlaces(run: Run, cuts: Cut[], places: RunPlace[] = []): CutPlace[] {
  return places.map((place) => ({ ...place, cut: indexOfLink(run, cuts, place.link) }));
}
