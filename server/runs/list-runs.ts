import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { RunBrief } from "./analyse-run.ts";
import { cacheKeyOf, readCache } from "./run-cache.ts";
import { flagsOf, type RunFlag } from "./run-flags.ts";
import type { Run } from "./run-schema.ts";
import { cuttingOrder } from "./run-schema.ts";
import { twinFlag } from "./twins.ts";

export interface Outcome {
  /** Null while the run is being recorded or analysed, and if it cannot be. */
  brief: RunBrief | null;
  /** Why it cannot be. */
  error: string | null;
}

export interface RunRow
  extends Outcome,
    Pick<Stored<Run>, "id" | "name" | "status" | "source" | "startedAt" | "conditions"> {
  order: number;
  flags: RunFlag[];
}

export function runRow(run: Stored<Run>, outcome: Outcome, twins?: string[]): RunRow {
  const { id, name, status, source, startedAt, conditions } = run;
  const flags = [...flagsOf(run, outcome.brief?.peak), ...(twins ? [twinFlag(twins)] : [])];
  return { id, name, status, source, startedAt, order: cuttingOrder(run), conditions, flags, ...outcome };
}

/** By workspace and run. */
const briefs = new Map<string, { key: string; brief: RunBrief }>();

/** What is known of a run without analysing it. Undefined if it has yet to be analysed. */
export async function knownOutcome(workspace: Workspace, run: Stored<Run>): Promise<Outcome | undefined> {
  if (run.status === "recording") return { brief: null, error: null };
  try {
    const [place, key] = [`${workspace} ${run.id}`, await cacheKeyOf(workspace, run)];
    const known = briefs.get(place);
    const brief = known?.key === key ? known.brief : await readCache<RunBrief>(workspace, run.id, "brief", key);
    if (brief) briefs.set(place, { key, brief });
    return brief && { brief, error: null };
  } catch (error) {
    return { brief: null, error: messageOf(error) };
  }
}

async function analyseHere(workspace: Workspace, id: string): Promise<RunBrief> {
  return (await import("./analyse-run.ts")).briefOfRun(workspace, id);
}

/** Analyses the run if need be. A failure is not remembered, since it may pass. */
export async function outcomeOf(
  workspace: Workspace,
  run: Stored<Run>,
  analyse: typeof analyseHere = analyseHere,
): Promise<Outcome> {
  const known = await knownOutcome(workspace, run);
  if (known) return known;
  try {
    const [key, brief] = [await cacheKeyOf(workspace, run), await analyse(workspace, run.id)];
    // The cache may be on a disk that takes no writes.
    briefs.set(`${workspace} ${run.id}`, { key, brief });
    return { brief, error: null };
  } catch (error) {
    return { brief: null, error: messageOf(error) };
  }
}
