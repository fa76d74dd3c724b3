import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { bookIn, formatOf, markupBookIn, refuseBinary } from "./formats.ts";
import type { Purpose } from "./table/file-table.ts";
import type { Book } from "./table/sheets.ts";
import { TextLines, WINDOW_BYTES } from "./text/text-lines.ts";

/** A file's bytes, or where it is, which spares a long one from being held in memory. */
export type FileSource = Uint8Array | { path: string };

export interface OpenFile {
  content: Book | TextLines;
  /** Of text that was taken for UTF-8, and is not: its bytes, or the first of them. */
  undecoded?: Buffer;
}

/** Text is UTF-8, unless a byte-order mark or `encoding` says otherwise. */
export async function openFile(
  source: FileSource,
  fileName: string,
  purpose: Purpose,
  encoding?: string,
): Promise<OpenFile> {
  if (encoding !== undefined) await loadEncoding(encoding);
  let bytes: Buffer;
  if ("path" in source) {
    const size = statSync(source.path).size;
    const long = size > WINDOW_BYTES && encoding === undefined ? longTextAt(source.path, size, fileName) : undefined;
    if (long) return long;
    bytes = readFileSync(source.path);
  } else bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const format = formatOf(bytes);
  if (format) return { content: await bookIn(bytes, format, purpose, encoding) };
  const text = inUtf8(bytes, encoding);
  refuseBinary(text, fileName);
  const content = (await markupBookIn(text, purpose)) ?? new TextLines(text);
  return { content, undecoded: text === bytes && !isUtf8(bytes) ? bytes : undefined };
}

/** Rows are read from UTF-8 bytes, so the usual file needs no copy. */
function inUtf8(bytes: Buffer, encoding: string | undefined): Buffer {
  return (getBOMEncoding(bytes) ?? encoding) ? Buffer.from(legacyHookDecode(bytes, encoding)) : bytes;
}

/** The tables of Chinese, Japanese and Korean are loaded only where an encoding is named. */
async function loadEncoding(name: string): Promise<void> {
  const { normalizeEncoding } = await import("@exodus/bytes/encoding.js");
  if ((normalizeEncoding(name) ?? "replacement") !== "replacement") return;
  throw new InputError(`"${name}" is no known encoding. Name one such as windows-1251, ibm866 or gbk.`, {
    field: "encoding",
  });
}

/** Undefined unless the file is plain text, which is then read a window at a time. */
function longTextAt(path: string, size: number, fileName: string): OpenFile | undefined {
  let from = 0;
  const read = (into: Buffer): number => {
    const file = openSync(path, "r");
    try {
      const count = readSync(file, into, 0, into.length, from);
      from += count;
      return count;
    } finally {
      closeSync(file);
    }
  };
  const first = Buffer.allocUnsafe(WINDOW_BYTES);
  const bytes = first.subarray(first.subarray(0, read(first)).indexOf("\ufeff") === 0 ? 3 : 0, from);
  if (bytes.includes(0) || formatOf(bytes) || /^\s*</.test(bytes.toString("latin1", 0, 256))) return undefined;
  refuseBinary(bytes, fileName);
  const content = new TextLines(bytes, { size, read });
  return { content, undecoded: isUtf8(bytes.subarray(0, content.end)) ? undefined : bytes };
}
