import { rmSync, writeFileSync } from "node:fs";
import { readFile, stat, utimes } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { errorCode } from "../workspace/json-file.ts";

const BEAT_MS = 1000;
const SILENT_ELSEWHERE_MS = 15_000;
/** Long, since a process here can be asked whether it lives; finite, since its number may be given to another. */
const SILENT_HERE_MS = 300_000;

const fileIn = (folder: string): string => join(folder, "recorder.pid");

/** Marks a run's folder as being recorded by this process, until the returned function is called. */
export function startHeartbeat(folder: string): () => void {
  const path = fileIn(folder);
  writeFileSync(path, `${process.pid}\n${hostname()}\n`);
  // A missed beat is harmless, and a failing disk is reported by the sample file.
  const timer = setInterval(() => utimes(path, new Date(), new Date()).catch(() => {}), BEAT_MS).unref();
  return () => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
}

export async function isBeingRecorded(folder: string): Promise<boolean> {
  try {
    const [pid, host] = (await readFile(fileIn(folder), "utf8")).split("\n");
    const silentMs = Date.now() - (await stat(fileIn(folder))).mtimeMs;
    if (host !== hostname()) return silentMs < SILENT_ELSEWHERE_MS;
    return (
      silentMs < Math.min(SILENT_HERE_MS, uptime() * 1000) && exists(Number(pid)) && !(await isZombie(Number(pid)))
    );
  } catch {
    return false;
  }
}

/** A killed process keeps its number until its parent has waited for it, which a script may never do. */
async function isZombie(pid: number): Promise<boolean> {
  return /^State:\s*Z/m.test(await readFile(`/proc/${pid}/status`, "utf8").catch(() => ""));
}

function exists(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
