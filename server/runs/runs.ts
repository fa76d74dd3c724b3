import { join } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Area, Collection, type Listing, type Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isBeingRecorded } from "./heartbeat.ts";
import { type Run, runSchema } from "./run-schema.ts";
import { readStoredSamples, type StoredTrace } from "./stored-samples.ts";

class Runs extends Collection<Run> {
  override async read(workspace: Workspace, id: string): Promise<Stored<Run>> {
    const run = await super.read(workspace, id);
    if (run.status !== "recording" || (await isBeingRecorded(this.pathOf(workspace, id)))) return run;
    // The run may have ended between the two looks.
    return withoutRecorder(await super.read(workspace, id));
  }

  override async list(workspace: Workspace, area: Area = ""): Promise<Listing<Run>> {
    const { items, damaged } = await super.list(workspace, area);
    for (const [index, run] of items.entries()) {
      if (run.status !== "recording") continue;
      items[index] = area === "trash" ? withoutRecorder(run) : await this.read(workspace, run.id).catch(() => run);
    }
    const isLater = (a: Run, b: Run): number => Number(a.startedAt > b.startedAt);
    return { items: items.sort((a, b) => isLater(b, a) - isLater(a, b)), damaged };
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    if (await isBeingRecorded(this.pathOf(workspace, id))) {
      const run = await super.read(workspace, id).catch(() => null);
      // Its mark may only have been left behind.
      if (!run || run.status === "recording")
        throw new InputError("This run is still being recorded. Stop it first.", { kind: "conflict" });
    }
    await super.trash(workspace, id);
  }

  protected override async refuseStray(folder: string): Promise<undefined> {
    if (!(await isBeingRecorded(folder))) return super.refuseStray(folder);
  }
}

const withoutRecorder = (run: Stored<Run>): Stored<Run> =>
  run.status === "recording" ? { ...run, status: "interrupted" } : run;

export const runs = new Runs("run", runSchema, { folderEach: true });

export function sampleFileOf(workspace: Workspace, id: string): string {
  return join(runs.pathOf(workspace, id), "samples.csv");
}

/** A run's raw samples. For a long run this takes a second or more, so the server calls it in a worker. */
export function readRunTrace(workspace: Workspace, run: Stored<Run>): Promise<StoredTrace> {
  return readStoredSamples(sampleFileOf(workspace, run.id), run);
}
