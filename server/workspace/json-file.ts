import { getBOMEncoding, TextDecoder } from "@exodus/bytes/encoding-lite.js";
import { z } from "zod";
import { checked, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { withCodesApart, withNotices } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import { readBytes, replaceFile } from "./disk.ts";
import { withLock } from "./lock.ts";

export const FORMAT_VERSION = 3;

const migrations = new WeakMap<z.ZodType, z.ZodType>();

/**
 * Names what turns a file of format version 2 into the schema's own, as it is read. Version 1 is version 2 without some
 * keys, which take their defaults.
 */
export function withMigration<Schema extends z.ZodType>(schema: Schema, fromVersion2: z.ZodType): Schema {
  migrations.set(schema, fromVersion2);
  return schema;
}

/** Undefined if there is no such file. A damaged file, or one of a newer format, is refused by name. */
export async function readJsonFile<Value>(path: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
  const bytes = await readBytes(path);
  return bytes && parseJsonFile(bytes, path, schema);
}

export async function parseJsonFile<Value>(bytes: Buffer, name: string, schema: z.ZodType<Value>): Promise<Value> {
  let version: unknown;
  try {
    const { formatVersion, ...value } = JSON.parse(decodedStrictly(bytes));
    if (formatVersion === FORMAT_VERSION) return checked(schema, withNotices(value));
    if (formatVersion === 1 || formatVersion === 2)
      return checked(schema, checked(migrations.get(schema) ?? z.unknown(), withNotices(value)));
    version = formatVersion;
  } catch (error) {
    throw new InputError(msg`${name} is damaged (${messageOf(error)}). Correct it, or restore it from a backup.`);
  }
  throw new InputError(
    typeof version === "number" && version > FORMAT_VERSION
      ? msg`${name} has format version ${version}, and this dietorque reads up to ${FORMAT_VERSION}. Update dietorque to open it.`
      : msg`${name} has no valid "formatVersion". Correct it, or restore it from a backup.`,
  );
}

/** UTF-8, unless a byte-order mark says otherwise. Letters that cannot be read throw, and so are never written back. */
function decodedStrictly(bytes: Buffer): string {
  if (bytes.every((byte) => byte === 0)) throw new InputError(msg`it is empty`);
  try {
    return new TextDecoder(getBOMEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new InputError(msg`some of it is not text in UTF-8`);
  }
}

export function jsonFileText(value: object): string {
  return `${JSON.stringify({ formatVersion: FORMAT_VERSION, ...withCodesApart(value) }, null, 2)}\n`;
}

/** Reads, changes and writes a file under a lock, so that no change is lost to another request or process. */
export function updateJsonFile<Value extends object>(
  path: string,
  schema: z.ZodType<Value>,
  change: (value: Value | undefined) => Value | Promise<Value>,
): Promise<Value> {
  return withLock(path, async () => {
    const value = checked(schema, await change(await readJsonFile(path, schema)));
    await replaceFile(path, jsonFileText(value));
    return value;
  });
}
