import { readFileSync } from "node:fs";
import { stat } from "node:fs/promises";
import { checkFileSize } from "../../analysis/quantities/file-limits.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";

/** A file's bytes, or where it is. */
export type FileSource = Uint8Array | { path: string };

export async function readUserFile(source: FileSource, fileName: string): Promise<Buffer> {
  await checkedSize(source, fileName);
  return "path" in source ? readFileSync(source.path) : Buffer.from(source.buffer, source.byteOffset, source.length);
}

/** A file past the limit is refused before any of it is read. */
export async function checkedSize(source: FileSource, fileName: string): Promise<number> {
  if (!("path" in source)) return checkFileSize(source.length, fileName);
  const { path } = source;
  const found = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT" && error.code !== "ENOTDIR") throw error;
    throw new InputError(msg`There is no file ${path}. Check its name and folder.`, { kind: "missing" });
  });
  if (found.isDirectory()) throw new InputError(msg`${path} is a folder. Name a file in it.`);
  // Reading one would never end.
  if (found.isCharacterDevice())
    throw new InputError(msg`${path} is a device, not a file. "dietorque record --serial" reads a port.`);
  return checkFileSize(found.size, fileName);
}
