import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Trace } from "../../analysis/signal/trace.ts";
import { readSampleFile } from "../../daq/samples/sample-reader.ts";
import { Collection, type Listing, type Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isBeingRecorded } from "./heartbeat.ts";
import { type Run, runSchema } from "./run-schema.ts";

class Runs extends Collection<Run> {
  override async read(workspace: Workspace, id: string): Promise<Stored<Run>> {
    const run = await super.read(workspace, id);
    if (run.status !== "recording" || (await isBeingRecorded(this.pathOf(workspace, id)))) return run;
    // The run may have ended between the two looks.
    const again = await super.read(workspace, id);
    return again.status === "recording" ? { ...again, status: "interrupted" } : again;
  }

  override async list(workspace: Workspace): Promise<Listing<Run>> {
    const { items, damaged } = await super.list(workspace);
    damaged.push(...(await this.#strays(workspace)));
    return { items: items.sort((a, b) => b.startedAt.localeCompare(a.startedAt)), damaged };
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    if (await isBeingRecorded(this.pathOf(workspace, id))) {
      throw new InputError("This run is still being recorded. Stop it first.", { kind: "conflict" });
    }
    await super.trash(workspace, id);
  }

  /** Folders that hold samples but cannot be a run, such as one that lost its run.json. */
  async #strays(workspace: Workspace): Promise<Listing<Run>["damaged"]> {
    const strays: Listing<Run>["damaged"] = [];
    const all = join(workspace, "runs");
    for (const id of existsSync(all) ? await readdir(all) : []) {
      const folder = join(all, id);
      if (this.has(workspace, id) || !existsSync(join(folder, "samples.csv"))) continue;
      if (await isBeingRecorded(folder)) continue;
      const error = existsSync(join(folder, "run.json"))
        ? `The name of ${folder} cannot be a run's id. Rename it, with up to 64 Latin letters, digits, - and _.`
        : `${folder} has no run.json. Restore it from a backup, or import the folder's samples.csv.`;
      strays.push({ id, error });
    }
    return strays;
  }
}

export const runs = new Runs("run", runSchema, { folderEach: true });

export function sampleFileOf(workspace: Workspace, id: string): string {
  return join(runs.pathOf(workspace, id), "samples.csv");
}

/** A run's raw samples. For a long run this takes a second or more, so the server calls it in a worker. */
export async function readRunTrace(workspace: Workspace, run: Stored<Run>): Promise<Trace & { damagedLines: number }> {
  const path = sampleFileOf(workspace, run.id);
  if (!existsSync(path)) throw new InputError(`${path} is missing. Restore it from a backup.`, { kind: "missing" });
  return { ...(await readSampleFile(path, run.channels.length)), channels: run.channels, gaps: run.gaps };
}
