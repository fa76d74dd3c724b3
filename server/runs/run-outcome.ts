import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Words } from "../../analysis/wording/message.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { RunBrief } from "./analyse-run.ts";
import { cached, cacheKeyOf } from "./run-cache.ts";
import type { Run } from "./run-schema.ts";

export interface RunOutcome {
  /** Null while the run is being recorded or analysed, and if it cannot be. */
  brief: RunBrief | null;
  /** Why it cannot be. */
  error: Words | null;
}

type Analyse = (workspace: Workspace, run: Stored<Run>) => Promise<RunBrief | undefined>;

const analyseHere: Analyse = async (workspace, run) => (await import("./analyse-run.ts")).briefOfRun(workspace, run);

/** From the cache, else from `analyse`. A failure is not remembered, since it may pass. */
export async function runOutcome(workspace: Workspace, run: Stored<Run>, analyse = analyseHere): Promise<RunOutcome> {
  if (run.status === "recording") return { brief: null, error: null };
  try {
    const entry = { id: run.id, part: "brief", key: await cacheKeyOf(workspace, run) } as const;
    return { brief: (await cached(workspace, entry, () => analyse(workspace, run))) ?? null, error: null };
  } catch (error) {
    return { brief: null, error: messageOf(error) };
  }
}
