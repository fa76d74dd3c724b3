import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { discard, makeFolder, onDisk, statusOf, touch, withFile } from "./disk.ts";
import { errorCode } from "./disk-error.ts";

const ABANDONED_MS = 10_000;

const queues = new Map<string, LimitFunction>();
/** Our own locks that could not be removed, and when. */
const leftBehind = new Map<string, number>();

/** Does some work on a file while no other request or process does. */
export function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const lock = `${path}.lock`;
  const inTurn = queues.get(path) ?? pLimit(1);
  queues.set(path, inTurn);
  return inTurn(async () => {
    await acquire(path, lock);
    // Work that waits for a virus scanner must not pass for abandoned.
    const timer = setInterval(() => touch(lock), ABANDONED_MS / 4);
    try {
      return await work();
    } finally {
      clearInterval(timer);
      await release(lock);
    }
  });
}

async function acquire(path: string, lock: string): Promise<void> {
  await makeFolder(dirname(lock));
  const create = (): Promise<boolean> =>
    withFile(lock, "wx", async () => true).catch((error: unknown) => {
      if (errorCode(error) !== "EEXIST") throw error;
      return false;
    });
  while (!(await onDisk("written", path, create))) {
    const heldMs = Number((await statusOf(lock))?.mtimeMs);
    const isFree = Math.abs(Date.now() - heldMs) > ABANDONED_MS || heldMs <= (leftBehind.get(lock) ?? -1);
    if (!isFree) await sleep(10);
    else if (!(await discard(lock))) return void (await touch(lock));
  }
  leftBehind.delete(lock);
}

/** A lock that cannot be removed is made to look abandoned. */
async function release(lock: string): Promise<void> {
  if (await discard(lock)) return;
  await touch(lock, new Date(Date.now() - 2 * ABANDONED_MS));
  leftBehind.set(lock, Date.now());
}
