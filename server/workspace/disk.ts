// The one way to the disk. Each call waits out a passing refusal, and words a lasting one as a DiskError.

import { createHash } from "node:crypto";
import { type BigIntStats, statSync } from "node:fs";
import { type FileHandle, mkdir, mkdtemp, open, readdir, readFile, rename, rm, stat, utimes } from "node:fs/promises";
import { hostname, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import pLimit from "p-limit";
import { type DiskAction, DiskError, errorCode, explained } from "./disk-error.ts";

/** How long a virus scanner or a sync tool is given to let go of a file. */
const PATIENCE_MS = 1000 * (Number(process.env.DIETORQUE_DISK_PATIENCE_S) || 20);
const HELD = ["EPERM", "EBUSY", "EAGAIN", "EMFILE", "ENFILE", ...(process.platform === "win32" ? ["EACCES"] : [])];
/** These seldom pass by themselves, so they are given a tenth of the time. */
const SELDOM_PASSING = ["ENOSPC", "EDQUOT", "EIO", "EACCES", "ETIMEDOUT", "ESTALE", "UNKNOWN"];
const FEWEST_TRIES = 3;
const PIECE_BYTES = 1 << 18;

/** A function gives the pieces anew for each try. */
export type Content = string | Uint8Array | (() => Iterable<Uint8Array> | AsyncIterable<Uint8Array>);

/** Calls that ran out of patience and have not succeeded since. They fail fast, so that one bad file stalls nothing twice. */
const givenUp = new Map<string, number>();

function patienceMs(error: unknown): number {
  // A DiskError has had its wait.
  const code = error instanceof DiskError ? "" : (errorCode(error) ?? "");
  return HELD.includes(code) ? PATIENCE_MS : SELDOM_PASSING.includes(code) ? PATIENCE_MS / 10 : 0;
}

export const pauseMs = (tries: number): number => Math.min(250, 2 ** tries);

/** Makes a file call, again and again while it is refused. It must be one that can be repeated. */
export async function onDisk<Result>(action: DiskAction, path: string, call: () => Promise<Result>): Promise<Result> {
  const key = `${action} ${path}`;
  let sinceMs: number | undefined;
  for (let tries = 1; ; tries++) {
    try {
      const result = await call();
      givenUp.delete(key);
      return result;
    } catch (error) {
      const nowMs = performance.now();
      const limitMs = patienceMs(error);
      if (limitMs === 0) throw explained(error, action, path);
      sinceMs ??= nowMs;
      const isKnown = nowMs - (givenUp.get(key) ?? Number.NEGATIVE_INFINITY) < PATIENCE_MS;
      if (tries >= FEWEST_TRIES && (isKnown || nowMs - sinceMs >= limitMs)) {
        givenUp.set(key, nowMs);
        throw explained(error, action, path);
      }
      await sleep(pauseMs(tries));
    }
  }
}

/** For clean-up and whatever else can be done without. It tries briefly, never fails, and tells whether it worked. */
export async function ifPossible(call: () => Promise<unknown>): Promise<boolean> {
  for (let tries = 1; ; tries++) {
    try {
      await call();
      return true;
    } catch (error) {
      if (tries === FEWEST_TRIES || patienceMs(error) === 0) return false;
      await sleep(pauseMs(tries));
    }
  }
}

const isAbsence = (error: unknown): boolean => ["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "");

export function unlessAbsent(error: unknown): undefined {
  if (!isAbsence(error)) throw error;
}

/** Thousands may be asked for at once. Few are made at a time, since a recording's calls share their threads. */
const fewAtATime = pLimit(8);

function look<Result>(path: string, call: () => Promise<Result>): Promise<Result | undefined> {
  return onDisk("read", path, () => fewAtATime(call).catch(unlessAbsent));
}

/** Undefined if there is no such file. */
export function readBytes(path: string): Promise<Buffer | undefined> {
  return look(path, () => readFile(path));
}

/** The names in a folder; none if it does not exist. */
export async function listFolder(folder: string): Promise<string[]> {
  return (await look(folder, () => readdir(folder))) ?? [];
}

export function statusOf(path: string): Promise<BigIntStats | undefined> {
  return look(path, () => stat(path, { bigint: true }));
}

/** Changes whenever a file does, even if its date is put back. Empty where there is no file. */
export function stampOf(status?: BigIntStats): string {
  return status ? `${status.size} ${status.mtimeNs} ${status.ctimeNs} ${status.ino}` : "";
}

/** What cannot be looked at counts as there, so that reading it waits or names the cause. */
export function exists(path: string): boolean {
  for (let tries = 1; ; tries++) {
    try {
      return statSync(path, { throwIfNoEntry: false }) !== undefined;
    } catch (error) {
      if (patienceMs(error) === 0) return false;
      if (tries === FEWEST_TRIES) return true;
    }
  }
}

/** A file, or some bytes of it, piece by piece. */
export async function* readPieces(path: string, start: number = 0, end: number = Infinity): AsyncGenerator<Buffer> {
  const file = await onDisk("read", path, () => open(path));
  try {
    for (let at = start; at < end; ) {
      const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, end - at));
      const { bytesRead } = await onDisk("read", path, () => file.read(piece, 0, piece.length, at));
      if (bytesRead === 0) return;
      yield piece.subarray(0, bytesRead);
      at += bytesRead;
    }
  } finally {
    await ifPossible(() => file.close());
  }
}

/** SHA-256, in hexadecimal, of a file or of its pieces. */
export async function checksumOf(file: string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of typeof file === "string" ? readPieces(file) : file) hash.update(piece);
  return hash.digest("hex");
}

/** Whether the other file or folder holds all that the one does. */
export async function isSameContent(one: string, other: string): Promise<boolean> {
  if (!(await statusOf(one))?.isDirectory()) return isDeepStrictEqual(await readBytes(one), await readBytes(other));
  for (const name of await listFolder(one))
    if (!(await isSameContent(join(one, name), join(other, name)))) return false;
  return true;
}

/** One try. Gives the first folder that had to be made. */
export async function tryMakeFolder(folder: string): Promise<string | undefined> {
  try {
    return await mkdir(folder, { recursive: true });
  } catch (error) {
    // Node reports a read-only or a full disk here as a missing folder. One step at a time tells the true cause.
    if (errorCode(error) !== "ENOENT" || dirname(folder) === folder) throw error;
    const first = await tryMakeFolder(dirname(folder));
    await mkdir(folder);
    return first ?? folder;
  }
}

export async function makeFolder(folder: string): Promise<void> {
  const first = await onDisk("written", folder, () => tryMakeFolder(folder));
  if (first) await syncFolder(dirname(first));
}

/** A new folder for a file on its way in or out. Its maker discards it. */
export function makeScratchFolder(): Promise<string> {
  return onDisk("written", tmpdir(), () => mkdtemp(join(tmpdir(), "dietorque-")));
}

/** Once this resolves, the new name survives a power cut. */
export async function move(from: string, to: string): Promise<void> {
  await makeFolder(dirname(to));
  await onDisk("moved", from, () => rename(from, to));
  await syncFolder(dirname(to));
}

/** Windows has no such call, and some network drives refuse it. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform !== "win32") await ifPossible(() => withFile(folder, "r", (handle) => handle.sync()));
}

/** Tells this computer's drafts from another's, in a workspace that both use. */
const COMPUTER = [...hostname()].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) % 1e9, 0).toString(36);
const LONGEST_DRAFT_MS = 24 * 3600_000;

export const draftOf = (path: string): string =>
  `${path}.${process.pid}-${COMPUTER}_${Math.random().toString(36).slice(2, 8)}.tmp`;

/** Removes a draft whose writer was killed, and leaves anything else. */
export async function discardIfAbandoned(path: string): Promise<void> {
  const [, pid, computer] = /\.(\d+)-(?:([a-z\d]+)_)?[a-z\d]{1,6}\.tmp$/.exec(path) ?? [];
  if (!pid) return;
  const ageMs = Date.now() - Number((await statusOf(path))?.mtimeMs);
  if (computer === COMPUTER ? !isRunning(Number(pid)) : ageMs > LONGEST_DRAFT_MS) await discard(path);
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** A reader sees the old file or the new one, never a part of either, even after a power cut. */
export async function replaceFile(path: string, content: Content, { makesFolder = true } = {}): Promise<void> {
  if (makesFolder) await makeFolder(dirname(path));
  const draft = draftOf(path);
  try {
    await onDisk("written", path, () => writeWhole(draft, content));
    await onDisk("replaced", path, () => rename(draft, path));
  } catch (error) {
    await discard(draft);
    throw error;
  }
  await syncFolder(dirname(path));
}

/** The same with no long wait, for when the disk has just had one. It makes no folder, and tells whether it worked. */
export async function replaceIfPossible(path: string, content: Content): Promise<boolean> {
  const draft = draftOf(path);
  const isReplaced = await ifPossible(() => writeWhole(draft, content).then(() => rename(draft, path)));
  await (isReplaced ? syncFolder(dirname(path)) : discard(draft));
  return isReplaced;
}

/** Makes a folder that appears with all its files or not at all. */
export async function placeFolder(
  folder: string,
  fill: (write: (name: string, content: Content) => Promise<void>) => Promise<void>,
): Promise<void> {
  await makeFolder(dirname(folder));
  const draft = draftOf(folder);
  try {
    await onDisk("written", folder, () => tryMakeFolder(draft));
    await fill((name, content) => onDisk("written", join(folder, name), () => writeWhole(join(draft, name), content)));
    await syncFolder(draft);
    await move(draft, folder);
  } catch (error) {
    await discard(draft);
    throw error;
  }
}

/** One try. After a failed flush the system may have dropped the bytes, so the next try writes them all again. */
export function writeWhole(path: string, content: Content): Promise<void> {
  return withFile(path, "w", async (file) => {
    for await (const piece of typeof content === "function" ? content() : [content]) await file.writeFile(piece);
    await file.sync();
  });
}

export async function withFile<Result>(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const file = await open(path, flags);
  try {
    return await use(file);
  } finally {
    await ifPossible(() => file.close());
  }
}

/** Removes a file or folder that is no longer needed. It never fails, and tells whether it worked. */
export function discard(path: string): Promise<boolean> {
  return ifPossible(() => rm(path, { recursive: true, force: true }));
}

export function touch(path: string, at: Date = new Date()): Promise<boolean> {
  return ifPossible(() => utimes(path, at, at));
}
