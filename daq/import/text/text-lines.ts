import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { MAX_LINE_BYTES, readPlainRows } from "../../text/plain-rows.ts";
import type { Line, LineSource } from "../table/lines.ts";

const [NEWLINE, RETURN] = Buffer.from("\n\r");
/** For a row of very many cells. */
const MAX_WIDE_LINE_BYTES = 1 << 16;
const WINDOW_BYTES = 1 << 20;
/** Enough to compare a last line with those before it. */
const BEHIND_BYTES = 1 << 15;

/** How long a row of so many cells may be: runs side by side pass the limit for a line. */
export function longestLine(cells: number): number {
  return Math.min(MAX_WIDE_LINE_BYTES, Math.max(MAX_LINE_BYTES, 128 * cells));
}

export function textLines(utf8: Buffer): LineSource {
  const bytes = withoutNuls(utf8);
  const end = bytes.findLastIndex((byte) => byte === NEWLINE || byte === RETURN) + 1;
  return {
    size: bytes.length,
    textBefore: (at) => bytes.toString("utf8", Math.max(0, at - BEHIND_BYTES), at),
    lineAt: (at, number) => lineAt(bytes, at, number),
    readPlain: (shape, columns, position) => readPlainRows(bytes, end, shape, columns, position),
  };
}

/**
 * A file that begins as plain UTF-8 text, read through one small buffer: fresh memory for all of a long one costs a
 * fifth of its reading. Undefined for any other file, and for one that the buffer holds.
 */
export function longTextAt(path: string, size: number): { start: Buffer; lines: LineSource } | undefined {
  if (size <= WINDOW_BYTES) return undefined;
  const buffer = Buffer.allocUnsafe(WINDOW_BYTES);
  const first = buffer.subarray(0, readInto(buffer, path, 0));
  const start = Buffer.from(first.subarray(0, first.lastIndexOf(NEWLINE) + 1));
  if (start.length === 0 || start.includes(0) || !isUtf8(start) || /^\s*</.test(start.toString("utf8", 0, 4096)))
    return undefined;
  const markBytes = getBOMEncoding(start) ? 3 : 0;
  let [from, to, window] = [0, 0, textLines(Buffer.of())];
  function reach(at: number): number {
    if (at >= from && at < to) return at - from;
    from = Math.max(0, at - BEHIND_BYTES);
    let bytes = buffer.subarray(0, readInto(buffer, path, markBytes + from));
    const isLast = bytes.length < WINDOW_BYTES || bytes.includes(0);
    // Dropping NULs moves all that follows, so the rest is read at once.
    if (isLast && bytes.includes(0)) [from, bytes] = [0, readFileSync(path).subarray(markBytes)];
    // A CR that ends the window may be half of a line break.
    window = textLines(isLast || bytes.at(-1) !== RETURN ? bytes : bytes.subarray(0, -1));
    to = isLast ? Infinity : from + window.size - 2 * MAX_WIDE_LINE_BYTES;
    if (isLast) lines.size = from + window.size;
    return at - from;
  }
  const lines: LineSource = {
    size: size - markBytes,
    textBefore: (at) => window.textBefore?.(at - from) ?? "",
    lineAt(at, number) {
      const within = reach(at);
      const line = window.lineAt(within, number);
      return { ...line, at, next: from + line.next, bytes: line.bytes && Buffer.from(line.bytes) };
    },
    readPlain(shape, columns, position) {
      position.at = reach(position.at);
      window.readPlain(shape, columns, position);
      position.at += from;
    },
  };
  return { start, lines };
}

function readInto(buffer: Buffer, path: string, from: number): number {
  const file = openSync(path, "r");
  try {
    return readSync(file, buffer, 0, buffer.length, from);
  } finally {
    closeSync(file);
  }
}

function lineAt(bytes: Buffer, start: number, number: number): Line {
  const furthest = Math.min(bytes.length, start + MAX_WIDE_LINE_BYTES + 1);
  let end = start;
  while (end < furthest && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
  let text = bytes.toString("utf8", start, end);
  if (end - start > MAX_LINE_BYTES && end - start > longestLine(text.split(/[,;\t]| +/).length)) {
    throw new InputError(
      msg`Row ${number} is longer than the limit of 4 KiB for a line (64 KiB in a table of many columns). Each row needs a line of its own.`,
    );
  }
  if (text.includes('"') && text.split('"').length % 2 === 0 && /(^|[,;\t])"([^"]|"")*$/.test(text)) {
    const rest = bytes
      .toString("latin1", end, start + MAX_LINE_BYTES + 1)
      .match(/^([^"]|"")*"(?=[,;\t\r\n]|$)([^"\r\n]|"[^"]*")*(?=[\r\n]|$)/);
    end += rest?.[0].length ?? 0;
    text = bytes.toString("utf8", start, end);
  }
  const next = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
  // A Mac may write an accented letter as two signs, which would make one level two.
  text = text.normalize();
  return { text, number, at: start, next, bytes: bytes.subarray(start, end), isOpen: end >= bytes.length };
}

/** A logger that lost its power leaves a run of them. */
function withoutNuls(bytes: Buffer): Buffer {
  if (!bytes.includes(0)) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) kept[length++] = bytes[at];
  return kept.subarray(0, length);
}
