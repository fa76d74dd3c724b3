import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { counted, msg, type Words } from "../../analysis/wording/message.ts";
import type { Run } from "../runs/run-schema.ts";
import { type RunWriter, remadeNotice } from "../runs/run-writer.ts";
import type { Stored } from "../workspace/collection.ts";
import { replaceIfPossible } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { zipOf } from "../workspace/zip-writer.ts";

/** For all cuts together: some 15 million samples of one channel. */
const MOST_WAITING_MIB = 256;
/** A refusal that passes sooner is no news. */
const QUIET_MS = 200;
const TRY_EVERY_MS = 500;

/** A cut that is not safe on the disk, and can be saved elsewhere. */
export interface UnsavedCut {
  id: string;
  name: string;
  samples: number;
  /** Whether its recording is over, so that it can be given up. */
  ended: boolean;
}

interface Stranded {
  writer: RunWriter;
  cause: Words;
  timer: NodeJS.Timeout;
  /** The try that is under way. */
  trying?: Promise<unknown>;
  tryNow: () => Promise<unknown>;
}

/** The runs that the disk does not have whole: those being recorded, and those that it refused to the end. */
export class StrandedCuts {
  readonly #workspace: Workspace;
  readonly #live = new Set<RunWriter>();
  readonly #stranded = new Map<string, Stranded>();
  #wasRemade = false;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  get isFull(): boolean {
    return this.#writers().reduce((sum, { file }) => sum + file.waitingBytes, 0) > MOST_WAITING_MIB * 2 ** 20;
  }

  get warnings(): Notice[] {
    const workspace = this.#workspace;
    const waiting = [...this.#live]
      .filter(isInTrouble)
      .map(({ file }) =>
        file.isGone
          ? notice(
              "workspace-gone",
              msg`The run's folder in ${workspace} was removed, renamed or replaced. The samples wait in memory, and the folder is made again when the run ends. Put it back, or save the cut elsewhere.`,
            )
          : notice(
              "samples-waiting",
              msg`The samples are not reaching the disk. They wait in memory, up to ${MOST_WAITING_MIB} MiB, and are tried again. ${messageOf(file.fault?.error)}`,
            ),
      );
    const stranded = [...this.#stranded.values()].map(({ writer, cause }) =>
      notice(
        "cut-unsaved",
        msg`The run ${writer.id}, of ${counted(writer.samples, "sample")}, is not stored whole. It waits in memory until the disk takes it. ${cause}`,
      ),
    );
    return [...waiting, ...stranded, ...(this.#wasRemade ? [remadeNotice(workspace)] : [])];
  }

  list(): UnsavedCut[] {
    return this.#writers()
      .filter((writer) => this.has(writer.id) || isInTrouble(writer))
      .map(({ id, run, samples }) => ({ id, name: run.name, samples, ended: this.has(id) }));
  }

  /** Whether a run has ended and waits in memory. */
  has(id: string): boolean {
    return this.#stranded.has(id);
  }

  watch(writer: RunWriter): void {
    this.#live.add(writer);
    this.#wasRemade = false;
  }

  /** Ends a run. If the disk refuses it, it is tried again until it is taken, and `storedLate` is then called. */
  async end(writer: RunWriter, changes: Partial<Run>, storedLate: (run: Stored<Run>) => void): Promise<Stored<Run>> {
    const run = await writer.end(changes);
    this.#live.delete(writer);
    this.#wasRemade ||= run.status === "complete" && writer.file.wasRemade;
    if (run.status === "complete") return run;
    const tryNow = (): Promise<unknown> =>
      (stranded.trying ??= writer
        .store()
        .then(
          (stored) => this.#drop(writer.id) && storedLate(stored),
          (error: unknown) => (stranded.cause = messageOf(error)),
        )
        .finally(() => (stranded.trying = undefined)));
    const timer = setInterval(tryNow, TRY_EVERY_MS).unref();
    const stranded: Stranded = { writer, cause: messageOf(writer.refusal), timer, tryNow };
    this.#stranded.set(writer.id, stranded);
    return run;
  }

  /** A cut as a ZIP that `unpack` reads. */
  archive(id: string): AsyncGenerator<Uint8Array> {
    const writer = this.#writers().find((each) => each.id === id);
    if (writer) return zipOf(writer.entries());
    const text = msg`No cut "${id.slice(0, 80)}" waits in memory. If it was stored since, it is among the runs.`;
    throw new InputError(text, { kind: "missing" });
  }

  /** Gives up a cut that has ended, as after it was saved elsewhere. */
  async forget(id: string): Promise<void> {
    const stranded = this.#stranded.get(id);
    if (!stranded) throw new InputError(msg`No ended cut "${id.slice(0, 80)}" waits in memory.`, { kind: "missing" });
    this.#drop(id);
    await stranded.trying;
    await stranded.writer.close();
  }

  /** Before the program ends: tries the workspace once more, then any other place, and says what became of each cut. */
  async close(): Promise<void> {
    for (const [id, { tryNow }] of [...this.#stranded]) {
      await tryNow();
      console.error(
        this.has(id)
          ? await this.#saveAnywhere(id)
          : `The disk took the run ${id} after all, and it is now stored whole.`,
      );
      if (this.has(id)) await this.forget(id);
    }
  }

  /** Says what became of it. */
  async #saveAnywhere(id: string): Promise<string> {
    for (const folder of [homedir(), tmpdir()]) {
      const path = join(folder, unsavedFileName(id));
      if (await replaceIfPossible(path, () => this.archive(id)))
        return `The whole run was saved as ${path}. To bring it into a workspace, type: dietorque unpack "${path}"`;
    }
    return `The run ${id} could not be saved in the home or the temporary folder either. What did not reach the workspace is lost.`;
  }

  #drop(id: string): boolean {
    clearInterval(this.#stranded.get(id)?.timer);
    return this.#stranded.delete(id);
  }

  #writers(): RunWriter[] {
    return [...this.#live, ...[...this.#stranded.values()].map(({ writer }) => writer)];
  }
}

export const unsavedFileName = (id: string): string => `dietorque-run-${id}.zip`;

function isInTrouble({ file: { fault, isGone } }: RunWriter): boolean {
  return isGone || (fault !== null && performance.now() - fault.sinceMs > QUIET_MS);
}
