import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import pLimit from "p-limit";
import { withTexts } from "../../analysis/quantities/notice.ts";
import { cutPlaces, placesOfRuns, type RunPlace } from "../experiments/run-places.ts";
import { runJobs } from "../runs/jobs.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { type RunOutcome, runOutcome } from "../runs/run-outcome.ts";
import { cuttingOrder, type Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import { twinFlags, twinsAmong } from "../runs/twins.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import { statusOf } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** `places` are where its cuts stand in experiments. */
export function listedRun(run: Stored<Run>, outcome: RunOutcome, places?: RunPlace[], twins?: string[]) {
  const { id, name, status, source, startedAt, conditions } = run;
  const flags = [...flagsOf(run, outcome.brief?.peak), ...twinFlags(twins)];
  const derived = { order: cuttingOrder(run), flags, places: cutPlaces(run, outcome.brief?.results ?? [], places) };
  return { id, name, status, source, startedAt, conditions, ...derived, ...outcome };
}

export type ListedRun = ReturnType<typeof listedRun>;

/** What has changed in the list since a version of it. `items` holds only the new and the changed runs. */
export interface ListChanges extends Listing<ListedRun> {
  version: string;
  /** Of all runs, newest first. */
  ids: string[];
}

/** A list waits this long for a few analyses that are not cached, and for many not at all. They are in a later list. */
const PATIENCE = { ms: 400, runs: 20 };

/** Another program may change a run's files unseen. Looking for that takes no more than this share of the time. */
const SHARE_FOR_READING = 1 / 400;
const LONGEST_UNREAD_MS = 300_000;
/** A new run's folder comes before its files, and some disks keep times in steps of two seconds. */
const SETTLED_MS = 3000;
/** All threads share one queue of file calls, in which a recording must not wait behind thousands. */
const RUNS_AT_ONCE = 16;

const PENDING: RunOutcome = { brief: null, error: null };

interface WatchedRun {
  run: Stored<Run>;
  outcome: RunOutcome;
  places: RunPlace[];
  twins?: string[];
  /** The list's revision when this last changed. */
  revision: number;
}

/** The runs with their results and experiments, kept in a worker so that a page can ask cheaply what is new. */
class WatchedList {
  readonly #workspace: Workspace;
  /** Tells this list's revisions from those of one before a restart. */
  readonly #epoch = randomUUID();
  #revision = 0;
  #entries = new Map<string, WatchedRun>();
  #damaged: Listing<Run>["damaged"] = [];
  #read = { stamp: "", dueAtMs: 0 };
  #unanalysed: WatchedRun[] = [];
  #areTwinsKnown = false;
  #analysing: Promise<void> | null = null;
  readonly #looking = pLimit(1);

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /**
   * Reads the workspace if `mark` is new, or there is a sign of change. Else it looks at two folders only. The runs that
   * are `wanted` are analysed before the others.
   */
  async look(mark: number | string, wanted: string[]): Promise<void> {
    await this.#looking(async () => {
      const stamp = `${mark} ${await this.#foldersStamp()}`;
      const startMs = performance.now();
      if (stamp === this.#read.stamp && startMs < this.#read.dueAtMs && !(await this.#hasRecordingEnded())) return;
      await this.#readAll();
      const restMs = Math.min((performance.now() - startMs) / SHARE_FOR_READING, LONGEST_UNREAD_MS);
      this.#read = { stamp, dueAtMs: startMs + restMs };
    });
    const isWanted = ({ run }: WatchedRun): number => Number(wanted.includes(run.id));
    this.#unanalysed.sort((a, b) => isWanted(b) - isWanted(a));
    if (this.#analysing && this.#unanalysed.length <= PATIENCE.runs)
      await Promise.race([this.#analysing, sleep(PATIENCE.ms)]);
  }

  changesSince(version: string): ListChanges | null {
    const now = `${this.#epoch}.${this.#revision}`;
    if (version === now) return null;
    const [epoch, revision] = version.split(".");
    const items = [...this.#entries.values()]
      .filter((entry) => epoch !== this.#epoch || entry.revision > Number(revision))
      .map(({ run, outcome, places, twins }) => listedRun(run, outcome, places, twins));
    return { version: now, ids: [...this.#entries.keys()], items, damaged: this.#damaged };
  }

  async #foldersStamp(): Promise<string> {
    const folders = await Promise.all(["runs", "experiments"].map((name) => statusOf(join(this.#workspace, name))));
    return folders
      .map((folder) => folder && [folder.mtimeNs, Math.abs(Date.now() - Number(folder.mtimeMs)) < SETTLED_MS])
      .join();
  }

  async #hasRecordingEnded(): Promise<boolean> {
    for (const { run } of this.#entries.values()) {
      if (run.status !== "recording") continue;
      if ((await runs.read(this.#workspace, run.id).catch(() => null))?.status !== "recording") return true;
    }
    return false;
  }

  async #readAll(): Promise<void> {
    const { items, damaged } = await runs.list(this.#workspace);
    const places = await placesOfRuns(this.#workspace);
    const outcomes: RunOutcome[] = [];
    for (let first = 0; first < items.length; first += RUNS_AT_ONCE) {
      const some = items.slice(first, first + RUNS_AT_ONCE);
      outcomes.push(...(await Promise.all(some.map((run) => runOutcome(this.#workspace, run, async () => undefined)))));
    }
    // From here on nothing waits, so no version is given out that holds only a part of these changes.
    const before = this.#entries;
    const isOther = !isDeepStrictEqual([[...before.keys()], this.#damaged], [items.map(({ id }) => id), damaged]);
    if (isOther) this.#revision++;
    this.#areTwinsKnown &&= !isOther;
    this.#entries = new Map();
    this.#damaged = damaged;
    this.#unanalysed = [];
    for (const [index, run] of items.entries()) {
      const entry = before.get(run.id) ?? { run, outcome: PENDING, places: [], revision: this.#revision };
      const isKnown = outcomes[index].brief || outcomes[index].error || run.status === "recording";
      // An error stays in view while its run is tried again.
      const outcome = !isKnown && entry.outcome.error ? entry.outcome : outcomes[index];
      this.#areTwinsKnown &&= run.status === entry.run.status;
      this.#change(entry, { run, outcome, places: places.get(run.id) ?? [] });
      this.#entries.set(run.id, entry);
      if (!isKnown) this.#unanalysed.push(entry);
    }
    if (this.#unanalysed.length > 0 || !this.#areTwinsKnown) this.#analysing ??= this.#analyse();
  }

  #change(entry: WatchedRun, change: Partial<WatchedRun>): void {
    if (Object.entries(change).some(([key, value]) => !isDeepStrictEqual(entry[key as keyof WatchedRun], value)))
      Object.assign(entry, change, { revision: ++this.#revision });
  }

  /** One at a time, newest first, so that the top of a list fills in first and memory stays bounded. */
  async #analyse(): Promise<void> {
    while (this.#unanalysed.length > 0 || !this.#areTwinsKnown) {
      const entry = this.#unanalysed.shift();
      if (entry) {
        const { run } = entry;
        const outcome = await runOutcome(this.#workspace, run, runJobs.briefOfRun);
        if (isDeepStrictEqual(entry.run, run)) this.#change(entry, { outcome });
      } else {
        this.#areTwinsKnown = true;
        const entries = [...this.#entries.values()];
        const all = entries.map(({ run }) => run);
        const twins = await twinsAmong(this.#workspace, all);
        for (const each of entries) this.#change(each, { twins: twins.get(each.run.id) });
      }
    }
    this.#analysing = null;
  }
}

const lists = new Map<Workspace, WatchedList>();

/** The deleted runs, without results. */
export async function trashedRuns(workspace: Workspace): Promise<Listing<ListedRun>> {
  const [{ items, damaged }, places] = [await runs.list(workspace, "trash"), await placesOfRuns(workspace)];
  return { items: items.map((run) => listedRun(run, PENDING, places.get(run.id))), damaged };
}

/**
 * As text: for thousands of runs, making that would hold up the main thread's recording. `writes` counts the server's
 * own changes to the workspace. Without a version, all files are looked at.
 */
export async function runListJson(
  workspace: Workspace,
  since: string,
  writes: number,
  wanted: string[],
  keepsMessages: boolean,
): Promise<string> {
  const list = lists.get(workspace) ?? new WatchedList(workspace);
  lists.set(workspace, list);
  await list.look(since ? writes : randomUUID(), wanted);
  const changes = list.changesSince(since);
  return JSON.stringify(keepsMessages ? changes : withTexts(changes));
}
