import { createHash } from "node:crypto";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { type Channel, channelSchema, gaugeSchema } from "../../analysis/signal/channel.ts";
import type { Batch, Trace } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import { encodeRows } from "../../daq/samples/encode-rows.ts";
import { Fingerprint } from "../../daq/samples/sample-digest.ts";
import { sampleHeader } from "../../daq/samples/sample-file.ts";
import { identified } from "../toolbox/tools.ts";
import { AppendFile } from "../workspace/append-file.ts";
import { type Area, newId, type Stored } from "../workspace/collection.ts";
import { placeFolder, replaceFile, replaceIfPossible } from "../workspace/disk.ts";
import { jsonFileText, readJsonFile } from "../workspace/json-file.ts";
import { withLock } from "../workspace/lock.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ZipEntry } from "../workspace/zip-writer.ts";
import { Heartbeat } from "./heartbeat.ts";
import { cuttingOrder, isSameGauge, type Run, runSchema, UNEDITED } from "./run-schema.ts";
import { nextOrder, runs, sampleFileOf } from "./runs.ts";
import { sampleFileBytes } from "./stored-samples.ts";
import { twinFlags, twinsOf } from "./twins.ts";

const NOTE_AGAIN_MS = 2000;

type Needed = "name" | "source" | "conditions" | "filter";
type EndKey = "status" | "error" | "endedAt" | "samples" | "checksum" | "fingerprint";
export type RunSettings = Pick<Run, Needed> & Partial<Omit<Run, Needed | EndKey | "channels">>;
export type RunStart = RunSettings & { channels: Channel[] };

function newRun(start: RunStart): Run {
  return {
    status: "recording",
    error: null,
    softwareVersion: SOFTWARE_VERSION,
    startedAt: new Date().toISOString(),
    endedAt: null,
    samples: null,
    gaps: [],
    rejectedLines: 0,
    rejections: [],
    warnings: [],
    ...UNEDITED,
    ...start,
    name: start.name.slice(0, 300),
    channels: start.channels.map((channel) => channelSchema.parse(channel)),
  };
}

export const remadeNotice = (workspace: Workspace): Notice =>
  notice(
    "workspace-remade",
    msg`The run's folder in ${workspace} was removed, renamed or replaced during the cut. It was made again there, with the whole cut.`,
  );

/** A run being written. Nothing that the disk does makes it wait or throw until it ends, and nothing is lost then. */
export class RunWriter {
  readonly id: string = newId();
  readonly file: AppendFile;
  samples = 0;
  run: Run;
  /** Why it could not be stored at its end. */
  refusal: unknown;
  readonly #workspace: Workspace;
  readonly #checksum = createHash("sha256");
  readonly #fingerprint = new Fingerprint();
  #heartbeat: Heartbeat | null = null;
  #notes: Promise<void> = Promise.resolve();
  #noted: Run | null = null;

  constructor(workspace: Workspace, start: RunStart, refused: (error: unknown) => void) {
    this.#workspace = workspace;
    this.run = newRun(start);
    const opened = (): void => {
      if (this.run.endedAt) return;
      this.#heartbeat = new Heartbeat(runs.pathOf(workspace, this.id));
      this.#notes = this.#heartbeat.started;
      this.note({});
    };
    this.file = new AppendFile(sampleFileOf(workspace, this.id), { opened, refused });
    this.#write(Buffer.from(sampleHeader(start.channels)));
  }

  append({ timeS, columns }: Batch): void {
    for (const bytes of encodeRows([timeS, ...columns], { isKept: false })) this.#write(bytes);
    this.#fingerprint.add(columns[0]);
    this.samples += timeS.length;
  }

  /** Stores what has changed during the run, so that a crash keeps it. Never fails: the end stores it all again. */
  note(changes: Partial<Run>): Promise<void> {
    this.run = { ...this.run, ...changes };
    this.#notes = this.#notes.then(async () => {
      const { run } = this;
      if (!this.#heartbeat || run.endedAt || run === this.#noted) return;
      try {
        // A workspace that was renamed may be given its name back, which a new folder would prevent.
        await replaceFile(runs.fileOf(this.#workspace, this.id), jsonFileText(run), { makesFolder: false });
        this.#noted = run;
      } catch {
        setTimeout(() => this.note({}), NOTE_AGAIN_MS).unref();
      }
    });
    return this.#notes;
  }

  /** Never throws. If the disk refuses, the result is `failed`, and the run stays in memory for `store` and `entries`. */
  async end(changes: Partial<Run>): Promise<Stored<Run>> {
    this.run = { ...this.run, ...changes, endedAt: new Date().toISOString() };
    try {
      return await this.store();
    } catch (cause) {
      const error = msg`The disk refused a write, so the run could not be stored whole. ${messageOf(cause)}`;
      const failed: Run = { ...this.run, status: "failed", error };
      await this.#notes;
      await replaceIfPossible(runs.fileOf(this.#workspace, this.id), jsonFileText(failed));
      await this.#heartbeat?.stop();
      this.refusal = cause;
      return { id: this.id, ...failed };
    }
  }

  /** Puts the ended run on the disk, whole. Throws if the disk refuses, and may then be called again. */
  async store(): Promise<Stored<Run>> {
    await this.file.finish();
    await this.#notes;
    const path = runs.fileOf(this.#workspace, this.id);
    // A list that cannot be read must not keep a cut from being stored.
    this.run.order ??= await nextOrder(this.#workspace, Date.parse(this.run.startedAt), this.id).catch(() => undefined);
    const write = async (base: Run): Promise<Run> => {
      const remade = this.file.wasRemade ? [remadeNotice(this.#workspace)] : [];
      const run = { ...base, ...this.#ending(), warnings: [...this.run.warnings, ...remade] };
      await replaceFile(path, jsonFileText(run));
      return run;
    };
    // A run that shows as failed can be edited, and storing it again must keep those edits.
    const run = !this.refusal
      ? await write(this.run)
      : await withLock(path, async () => {
          const stored = await readJsonFile(path, runSchema).catch(() => undefined);
          return write(stored?.history.length ? stored : this.run);
        });
    await this.close();
    return { id: this.id, ...run };
  }

  /** The run as it is now, as the files of a pack. */
  entries(): ZipEntry[] {
    const run = jsonFileText({ ...this.run, ...this.#ending() });
    return [
      { name: `runs/${this.id}/run.json`, content: [Buffer.from(run)] },
      { name: `runs/${this.id}/samples.csv`, content: this.file.content() },
    ];
  }

  async close(): Promise<void> {
    await Promise.all([this.file.close(), this.#heartbeat?.stop()]);
  }

  #ending(): Pick<Run, EndKey> {
    return {
      status: "complete",
      error: null,
      endedAt: this.run.endedAt ?? new Date().toISOString(),
      samples: this.samples,
      checksum: this.#checksum.copy().digest("hex"),
      fingerprint: this.#fingerprint.value,
    };
  }

  #write(bytes: Uint8Array): void {
    this.#checksum.update(bytes);
    this.file.append(bytes);
  }
}

/**
 * Stores a whole trace, as when a file is imported: all of it, or else nothing. If its samples were there already, the
 * result has a warning that says so. That is not stored, since the twin may be deleted.
 */
export async function storeTrace(
  workspace: Workspace,
  trace: Trace,
  settings: RunSettings,
  area: Area = "",
): Promise<Stored<Run>> {
  const id = newId();
  const conditions = await identified(workspace, settings.conditions);
  const run = newRun({ gaps: trace.gaps, ...settings, conditions, channels: trace.channels });
  run.fingerprint = new Fingerprint().add(trace.columns[0]).value;
  // A cut that is imported again was made when it was first made.
  const stored = [...(await runs.list(workspace)).items, ...(await runs.list(workspace, "trash")).items];
  const original = stored.findLast(({ fingerprint }) => fingerprint && fingerprint === run.fingerprint);
  const [gauge] = stored.find((other) => isSameGauge(run, other))?.channels ?? [{}];
  run.channels[0] = { ...gaugeSchema.parse(gauge), ...run.channels[0] };
  run.order ??= original ? cuttingOrder(original) : await nextOrder(workspace);
  await placeFolder(runs.pathOf(workspace, id, area), async (write) => {
    await write("samples.csv", function* () {
      const hash = createHash("sha256");
      for (const bytes of sampleFileBytes(trace, trace.channels)) {
        hash.update(bytes);
        yield bytes;
      }
      run.checksum = hash.digest("hex");
    });
    run.status = "complete";
    run.endedAt = new Date().toISOString();
    run.samples = trace.timeS.length;
    await write("run.json", jsonFileText(run));
  });
  const twins = await twinsOf(workspace, { id, ...run }).catch(() => []);
  return { id, ...run, warnings: [...run.warnings, ...twinFlags(twins).map(({ code, text }) => notice(code, text))] };
}
