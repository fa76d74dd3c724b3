import { readFile, writeFile } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { discard, ifPossible, isRunning, readBytes, statusOf, touch } from "../workspace/disk.ts";

const BEAT_MS = 1000;
const SILENT_ELSEWHERE_MS = 15_000;
/** Long, since a process here can be asked whether it lives; finite, since its number may be given to another. */
const SILENT_HERE_MS = 300_000;

const fileIn = (folder: string): string => join(folder, "recorder.pid");

/** Marks a run's folder as being recorded by this process, until it is stopped. None of its calls can fail the run. */
export class Heartbeat {
  readonly started: Promise<void>;
  readonly #path: string;
  readonly #timer: NodeJS.Timeout;
  #beating: Promise<void>;
  #isWritten = false;

  constructor(folder: string) {
    this.#path = fileIn(folder);
    this.started = this.#beat();
    this.#beating = this.started;
    this.#timer = setInterval(() => (this.#beating = this.#beating.then(() => this.#beat())), BEAT_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#beating;
    if (!(await discard(this.#path))) await touch(this.#path, new Date(Date.now() - SILENT_HERE_MS));
  }

  async #beat(): Promise<void> {
    if (this.#isWritten && (await touch(this.#path))) return;
    this.#isWritten = await ifPossible(() => writeFile(this.#path, `${process.pid}\n${hostname()}\n`));
  }
}

export async function isBeingRecorded(folder: string): Promise<boolean> {
  const status = await statusOf(fileIn(folder));
  const text = status && (await readBytes(fileIn(folder)));
  if (!status || !text) return false;
  const [pid, host] = text.toString().split("\n");
  const silentMs = Date.now() - Number(status.mtimeMs);
  if (host !== hostname()) return silentMs < SILENT_ELSEWHERE_MS;
  return (
    silentMs < Math.min(SILENT_HERE_MS, uptime() * 1000) && isRunning(Number(pid)) && !(await isZombie(Number(pid)))
  );
}

/** A killed process keeps its number until its parent has waited for it, which a script may never do. */
async function isZombie(pid: number): Promise<boolean> {
  return /^State:\s*Z/m.test(await readFile(`/proc/${pid}/status`, "utf8").catch(() => ""));
}
