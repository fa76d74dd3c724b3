import { join } from "node:path";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type ConditionsEdit, NamingTools } from "../toolbox/naming-tools.ts";
import { tools } from "../toolbox/tools.ts";
import type { Area, Listing, Stored } from "../workspace/collection.ts";
import { listFolder } from "../workspace/disk.ts";
import { withMigration } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isBeingRecorded } from "./heartbeat.ts";
import { byCuttingOrder, cuttingOrder, type Run, runSchema } from "./run-schema.ts";
import { readStoredSamples, type StoredTrace } from "./stored-samples.ts";
import { runOfVersion2 } from "./version-2.ts";

const COPY = /^run.+\.json$|^samples.*(\(\d+\)|conflict|copy|копи).*\.csv$/i;
const SEARCH_EVERY_MS = 10_000;

class Runs extends NamingTools<Run> {
  protected override readonly ending = "";
  readonly #lastSearch = new Map<Workspace, { atMs: number; found: boolean }>();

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
    if (area === "") damaged.push(...(await this.#copiesIn(workspace, items)));
    return { items: items.sort((a, b) => byCuttingOrder(b, a)), damaged };
  }

  override async trash(workspace: Workspace, id: string): Promise<void> {
    if (await isBeingRecorded(this.pathOf(workspace, id))) {
      const run = await super.read(workspace, id).catch(() => null);
      // Its mark may only have been left behind.
      if (!run || run.status === "recording")
        throw new InputError(msg`This run is still being recorded. Stop it first.`, { kind: "conflict" });
    }
    await super.trash(workspace, id);
  }

  protected withConditions<Item extends Run>(run: Item, change: ConditionsEdit): Item {
    return { ...run, conditions: change(run.conditions) };
  }

  /** A sync tool leaves these where a run was changed on two computers. Each may hold corrections that the run lacks. */
  async #copiesIn(workspace: Workspace, items: Stored<Run>[]): Promise<Listing<Run>["damaged"]> {
    const nowMs = performance.now();
    const last = this.#lastSearch.get(workspace);
    const isDue = !last || last.found || nowMs - last.atMs > SEARCH_EVERY_MS;
    if (!isDue) return [];
    const copies = await Promise.all(
      items.map(async ({ id }) => {
        const folder = this.pathOf(workspace, id);
        return (await listFolder(folder).catch(() => []))
          .filter((name) => COPY.test(name))
          .map((name) => ({
            id: `${id}/${name}`,
            error: msg`${join(folder, name)} is a copy, as a sync tool makes, and is not read. Compare it with the file beside it, and move away the one that you do not want.`,
          }));
      }),
    );
    this.#lastSearch.set(workspace, { atMs: nowMs, found: copies.some(({ length }) => length > 0) });
    return copies.flat();
  }

  protected override async refuseStray(folder: string): Promise<undefined> {
    if (!(await isBeingRecorded(folder))) return super.refuseStray(folder);
  }
}

const withoutRecorder = (run: Stored<Run>): Stored<Run> =>
  run.status === "recording" ? { ...run, status: "interrupted" } : run;

export const runs = new Runs("run", msg`run @@ a stored recording`, withMigration(runSchema, runOfVersion2));

/** An order after all that is stored, even if the clock has been set back since. */
export async function nextOrder(workspace: Workspace, atMs: number = Date.now(), ownId?: string): Promise<number> {
  const [live, trashed] = [await runs.list(workspace), await runs.list(workspace, "trash")];
  const regrinds = (await tools.list(workspace)).items.flatMap((tool) => tool.regrinds);
  const others = [...live.items, ...trashed.items].filter(({ id, status }) => id !== ownId && status !== "recording");
  return [...others.map(cuttingOrder), ...regrinds.map(({ order }) => order)].reduce(
    (most, order) => Math.max(most, order + 1),
    atMs,
  );
}

export function sampleFileOf(workspace: Workspace, id: string): string {
  return join(runs.pathOf(workspace, id), "samples.csv");
}

/** A run's raw samples. For a long run this takes a second or more, so the server calls it in a worker. */
export function readRunTrace(workspace: Workspace, run: Stored<Run>): Promise<StoredTrace> {
  return readStoredSamples(sampleFileOf(workspace, run.id), run);
}

/** What `record` and `runs` print as JSON. */
export interface RunSummary extends Pick<Stored<Run>, "id" | "status" | "rejectedLines" | "gaps"> {
  samples: number;
}

/** A run that did not end cleanly has no stored count, so its whole lines are counted. */
export async function summariseRun(workspace: Workspace, run: Stored<Run>): Promise<RunSummary> {
  const { id, status, rejectedLines, gaps } = run;
  const samples = run.samples ?? (await readRunTrace(workspace, run)).timeS.length;
  return { id, status, samples, rejectedLines, gaps };
}
