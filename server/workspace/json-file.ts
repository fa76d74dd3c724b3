import { mkdir, open, readFile, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { z } from "zod";
import { checked, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { withNotices, withTexts } from "../../analysis/quantities/notice.ts";

/** Version 2 only adds to version 1, so a file migrates by taking its schema's defaults, and is 2 once it is changed. */
export const FORMAT_VERSION = 2;

const ABANDONED_LOCK_MS = 10_000;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Undefined if there is no such file. A damaged file, or one of a newer format, is refused by name. */
export async function readJsonFile<Value>(path: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
  let text: string;
  try {
    text = await readFile(path, "utf8");
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
  let version: unknown;
  try {
    const { formatVersion, ...value } = JSON.parse(text.replace(/^\uFEFF/, ""));
    if (formatVersion === 1 || formatVersion === FORMAT_VERSION) return checked(schema, withNotices(value));
    version = formatVersion;
  } catch (error) {
    throw new InputError(`${path} is damaged (${messageOf(error)}). Correct it, or restore it from a backup.`);
  }
  throw new InputError(
    typeof version === "number" && version > FORMAT_VERSION
      ? `${path} has format version ${version}, and this dietorque reads up to ${FORMAT_VERSION}. Update dietorque to open it.`
      : `${path} has no valid "formatVersion". Correct it, or restore it from a backup.`,
  );
}

export function jsonFileText(value: object): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...withTexts(value) }, null, 2)}\n`;
}

/** A reader sees the old file or the new one, never a part of either, even after a power cut. */
export async function writeJsonFile(path: string, value: object): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    const file = await open(draft, "wx");
    try {
      await file.writeFile(jsonFileText(value));
      await file.sync();
    } finally {
      await file.close();
    }
    await moveFile(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

/** Windows refuses a rename for a moment while a reader or a virus scanner holds the file. */
export async function moveFile(from: string, to: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (attempt === 10 || !["EPERM", "EBUSY"].includes(errorCode(error) ?? "")) throw error;
      await sleep(20 * attempt);
    }
  }
}

const queues = new Map<string, Promise<unknown>>();

/** Reads, changes and writes a file under a lock, so that no change is lost to another request or process. */
export function updateJsonFile<Value extends object>(
  path: string,
  schema: z.ZodType<Value>,
  change: (value: Value | undefined) => Value,
): Promise<Value> {
  const update = async (): Promise<Value> => {
    const lock = `${path}.lock`;
    await acquire(lock);
    try {
      const value = checked(schema, change(await readJsonFile(path, schema)));
      await writeJsonFile(path, value);
      return value;
    } finally {
      await rm(lock, { force: true });
      if (queues.get(path) === turn) queues.delete(path);
    }
  };
  const turn: Promise<Value> = (queues.get(path) ?? Promise.resolve()).then(update, update);
  queues.set(path, turn);
  return turn;
}

async function acquire(lock: string): Promise<void> {
  await mkdir(dirname(lock), { recursive: true });
  for (;;) {
    try {
      return await (await open(lock, "wx")).close();
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
      const held = await stat(lock).catch(() => null);
      if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_LOCK_MS) await rm(lock, { force: true });
      else await sleep(10);
    }
  }
}
