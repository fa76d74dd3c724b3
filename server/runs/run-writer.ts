import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Batch, Trace } from "../../analysis/signal/trace.ts";
import { SampleWriter } from "../../daq/samples/sample-writer.ts";
import { newId, type Stored } from "../workspace/collection.ts";
import { errorCode, jsonFileText } from "../workspace/json-file.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { startHeartbeat } from "./heartbeat.ts";
import type { Run } from "./run-schema.ts";
import { runs, sampleFileOf } from "./runs.ts";

export type RunStart = Pick<Run, "name" | "source" | "channels" | "conditions" | "calibration" | "tareRaw" | "filter"> &
  Partial<Pick<Run, "gaps" | "warnings" | "rejectedLines" | "rejections">>;

/** A run being written. It is on disk, and would open as interrupted, from the moment the constructor returns. */
export class RunWriter {
  readonly id: string = newId();
  samples = 0;
  readonly #workspace: Workspace;
  readonly #file: SampleWriter;
  readonly #stopHeartbeat: () => void;
  #run: Run;

  constructor(workspace: Workspace, start: RunStart) {
    this.#workspace = workspace;
    this.#run = {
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
      stageCorrections: [],
      history: [],
      ...start,
      name: start.name.slice(0, 300),
    };
    const folder = runs.pathOf(workspace, this.id);
    mkdirSync(folder, { recursive: true });
    this.#stopHeartbeat = startHeartbeat(folder);
    this.#file = new SampleWriter(sampleFileOf(workspace, this.id), start.channels);
    const draft = join(folder, "run.json.tmp");
    writeFileSync(draft, jsonFileText(this.#run), { flush: true });
    renameSync(draft, join(folder, "run.json"));
  }

  /** Throws if the disk refuses; `end` must then be given the error. */
  append(batch: Batch): void {
    this.#file.append(batch);
    this.samples += batch.timeS.length;
  }

  /** Stores what has changed during the run, so that a crash keeps it. */
  async note(changes: Partial<Run>): Promise<Stored<Run>> {
    this.#run = { ...this.#run, ...changes };
    return runs.update(this.#workspace, this.id, (stored) => ({ ...stored, ...changes }));
  }

  /** Never throws. If even the end cannot be stored, the result says so, and the run later opens as interrupted. */
  async end(changes: Partial<Run> = {}, writeError?: unknown): Promise<Stored<Run>> {
    const failure = await this.#file.close().then(
      () => writeError,
      (error: unknown) => writeError ?? error,
    );
    const outcome = (error: unknown): Partial<Run> =>
      error ? { status: "failed", error: describeWriteError(error) } : { status: "complete", samples: this.samples };
    try {
      return await this.note({ ...changes, endedAt: new Date().toISOString(), ...outcome(failure) });
    } catch (error) {
      return { id: this.id, ...this.#run, ...outcome(failure ?? error) };
    } finally {
      this.#stopHeartbeat();
    }
  }
}

export function describeWriteError(error: unknown): string {
  const cause = ["ENOSPC", "EDQUOT"].includes(errorCode(error) ?? "")
    ? "The disk is full"
    : `The disk refused a write (${messageOf(error)})`;
  return `${cause}, so the run was ended. The samples written until then are kept. Free some space, or choose another workspace.`;
}

/** Stores a whole trace, as when a file is imported. */
export async function storeTrace(
  workspace: Workspace,
  trace: Trace,
  start: Omit<RunStart, "channels" | "gaps">,
): Promise<Stored<Run>> {
  const writer = new RunWriter(workspace, { ...start, channels: trace.channels, gaps: trace.gaps });
  try {
    writer.append(trace);
  } catch (error) {
    return writer.end({}, error);
  }
  return writer.end();
}
