import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { withoutNuls } from "./decode-text.ts";

const [NEWLINE, RETURN] = Buffer.from("\n\r");
const WINDOW_BYTES = 1 << 20;
/** For a row of very many cells. */
export const MAX_WIDE_LINE_BYTES = 1 << 16;
const AHEAD_BYTES = 2 * MAX_WIDE_LINE_BYTES;
/** Kept for comparing a last line with those before it. */
const BEHIND_BYTES = 1 << 15;

interface Rest {
  path: string;
  from: number;
  size: number;
}

/** UTF-8 text, all at once or a window at a time. Fresh memory for a whole long file takes as long as parsing it. */
export class TextWindow {
  bytes: Buffer;
  /** The place just past the window's last line break. */
  end: number;
  /** Where in the text the window begins. */
  offset = 0;
  readonly size: number;
  readonly #rest: Rest | undefined;
  #buffer: Buffer | undefined;

  /** With `rest`, the bytes are only the start of a file. */
  constructor(bytes: Buffer, rest?: Rest) {
    this.bytes = bytes;
    this.end = endOfWholeLines(bytes);
    this.size = rest?.size ?? bytes.length;
    this.#rest = rest;
  }

  /** Whether the window holds the whole of a line that starts here. */
  holds(at: number): boolean {
    return !this.#rest || this.#rest.from >= this.size || at < this.bytes.length - AHEAD_BYTES;
  }

  /** Moves the window on, if it must to hold the line at `start`, and gives that line's place in it. */
  reach(start: number): number {
    let at = start;
    while (this.#rest && !this.holds(at)) {
      this.#buffer ??= Buffer.allocUnsafe(WINDOW_BYTES);
      const dropped = Math.max(0, at - BEHIND_BYTES);
      const kept = this.bytes.copy(this.#buffer, 0, dropped);
      const read = readInto(this.#buffer.subarray(kept), this.#rest.path, this.#rest.from);
      this.#rest.from = read > 0 ? this.#rest.from + read : this.size;
      this.bytes = withoutNuls(this.#buffer.subarray(0, kept + read));
      this.end = endOfWholeLines(this.bytes);
      this.offset += dropped;
      at -= dropped;
    }
    return at;
  }
}

/** A CR that ends a window may be the first half of a line break. */
function endOfWholeLines(bytes: Buffer): number {
  let end = bytes[bytes.length - 1] === RETURN ? bytes.length - 1 : bytes.length;
  while (end > 0 && bytes[end - 1] !== NEWLINE && bytes[end - 1] !== RETURN) end--;
  return end;
}

/** The first window of a file, if the file is longer than that and begins as UTF-8 text. */
export function startOfLongText(path: string, size: number): { bytes: Buffer; rest: Rest } | undefined {
  if (size <= WINDOW_BYTES) return undefined;
  const buffer = Buffer.allocUnsafe(WINDOW_BYTES);
  const from = readInto(buffer, path, 0);
  const bytes = buffer.subarray(0, from);
  const isText =
    !bytes.includes(0) &&
    isUtf8(
      bytes.subarray(
        0,
        bytes.findLastIndex((byte) => byte < 0x80),
      ),
    );
  return isText ? { bytes, rest: { path, from, size } } : undefined;
}

function readInto(buffer: Buffer, path: string, from: number): number {
  const file = openSync(path, "r");
  try {
    return readSync(file, buffer, 0, buffer.length, from);
  } finally {
    closeSync(file);
  }
}
