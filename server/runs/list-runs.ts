import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { RunBrief } from "./analyse-run.ts";
import { runJobs } from "./jobs.ts";
import { cacheKeyOf, readCache } from "./run-cache.ts";
import { flagsOf, type RunFlag } from "./run-flags.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

/** How long a list waits for analyses that are not cached. The rest go on, and are in a later list. */
const PATIENCE_MS = 400;

interface Outcome {
  /** Null while the run is being recorded or analysed, and if it cannot be. */
  brief: RunBrief | null;
  /** Why it cannot be. */
  error: string | null;
}

export interface RunRow
  extends Outcome,
    Pick<Stored<Run>, "id" | "name" | "status" | "source" | "startedAt" | "conditions"> {
  flags: RunFlag[];
}

/** By workspace and run. Each outcome is filled in when its analysis ends. */
const known = new Map<string, { key: string; outcome: Outcome }>();
/** One analysis at a time, newest first, so that the top of a list fills in first and memory stays bounded. */
let backlog: Promise<void> = Promise.resolve();

/** Newest first. */
export async function listRuns(workspace: Workspace): Promise<Listing<RunRow>> {
  const { items, damaged } = await runs.list(workspace);
  const outcomes: Outcome[] = [];
  for (const run of items) outcomes.push(await outcomeOf(workspace, run));
  await Promise.race([backlog, sleep(PATIENCE_MS)]);
  const rows = items.map((run, index): RunRow => {
    const { id, name, status, source, startedAt, conditions } = run;
    const flags = flagsOf(run, outcomes[index].brief?.peakNm);
    return { id, name, status, source, startedAt, conditions, flags, ...outcomes[index] };
  });
  return { items: rows, damaged };
}

async function outcomeOf(workspace: Workspace, run: Stored<Run>): Promise<Outcome> {
  if (run.status === "recording") return { brief: null, error: null };
  let key: string;
  try {
    key = await cacheKeyOf(workspace, run);
  } catch (error) {
    return { brief: null, error: messageOf(error) };
  }
  const place = `${workspace} ${run.id}`;
  const before = known.get(place);
  if (before?.key === key) return before.outcome;
  const outcome: Outcome = { brief: (await readCache(workspace, run.id, "brief", key)) ?? null, error: null };
  known.set(place, { key, outcome });
  if (outcome.brief) return outcome;
  backlog = backlog.then(async () => {
    try {
      outcome.brief = await runJobs.briefOfRun(workspace, run.id);
    } catch (error) {
      outcome.error = messageOf(error);
      // A run deleted while it waited may be restored.
      if (!runs.has(workspace, run.id)) known.delete(place);
    }
  });
  return outcome;
}
