import { InputError } from "../../../analysis/quantities/input-error.ts";
import { MAX_LINE_BYTES, type RowShape, readPlainRows } from "../../text/plain-rows.ts";
import type { Filling, Line, LineSource } from "../table/lines.ts";

const [NEWLINE, RETURN] = Buffer.from("\n\r");
export const WINDOW_BYTES = 1 << 20;
/** For a row of very many cells. */
const MAX_WIDE_LINE_BYTES = 1 << 16;
const AHEAD_BYTES = 2 * MAX_WIDE_LINE_BYTES;
/** Kept for comparing a last line with those before it. */
const BEHIND_BYTES = 1 << 15;

/** How long a row of so many cells may be: runs side by side pass the limit for a line. */
export function longestLine(cells: number): number {
  return Math.min(MAX_WIDE_LINE_BYTES, Math.max(MAX_LINE_BYTES, 128 * cells));
}

/** What follows a long file's first bytes. `read` fills a buffer with the next ones, and gives their count. */
export interface Rest {
  size: number;
  read: (into: Buffer) => number;
}

/** UTF-8 text, all at once or a window at a time. Fresh memory for a whole long file takes as long as parsing it. */
export class TextLines implements LineSource {
  bytes: Buffer;
  readonly #size: number;
  #rest: Rest | undefined;
  #buffer: Buffer | undefined;
  /** Where in the text the window begins. */
  #offset = 0;
  #at = 0;
  #number = 1;

  constructor(bytes: Buffer, rest?: Rest) {
    this.bytes = withoutNuls(bytes);
    this.#size = rest?.size ?? bytes.length;
    this.#rest = rest;
  }

  get share(): number {
    return (this.#offset + this.#at) / this.#size;
  }

  seek({ start, number }: Line): void {
    [this.#at, this.#number] = [start, number];
  }

  next(): Line | undefined {
    this.#moveOn();
    if (this.#at >= this.bytes.length) return undefined;
    const [line, next] = lineAt(this.bytes, this.#at, this.#number++);
    this.#at = next;
    return line;
  }

  *ahead(): Generator<Line, undefined> {
    const end = this.#rest ? this.end : this.bytes.length;
    for (let [at, number] = [this.#at, this.#number]; at < end; number++) {
      const [line, next] = lineAt(this.bytes, at, number);
      yield line;
      at = next;
    }
  }

  behind({ start }: Line): string[] {
    return this.bytes
      .toString("utf8", Math.max(0, start - BEHIND_BYTES), start)
      .split(/[\r\n]+/)
      .slice(0, -1);
  }

  readPlain(shape: RowShape, filling: Filling): void {
    this.#moveOn();
    const position = { at: this.#at, row: filling.row };
    readPlainRows(this.bytes, this.end, shape, filling.values, position);
    this.#number = countOn(filling.rowNumbers, filling.row, position.row, this.#number);
    [this.#at, filling.row] = [position.at, position.row];
  }

  /** Just past the window's last line break. A CR that ends a window may be the first half of one. */
  get end(): number {
    const { bytes } = this;
    let end = bytes[bytes.length - 1] === RETURN ? bytes.length - 1 : bytes.length;
    while (end > 0 && bytes[end - 1] !== NEWLINE && bytes[end - 1] !== RETURN) end--;
    return end;
  }

  /** Moves the window, if it must to hold the whole of the next line. */
  #moveOn(): void {
    while (this.#rest && this.#at >= this.bytes.length - AHEAD_BYTES) {
      this.#buffer ??= Buffer.allocUnsafe(WINDOW_BYTES);
      const dropped = Math.max(0, this.#at - BEHIND_BYTES);
      const kept = this.bytes.copy(this.#buffer, 0, dropped);
      const read = this.#rest.read(this.#buffer.subarray(kept));
      if (read === 0) this.#rest = undefined;
      this.bytes = withoutNuls(this.#buffer.subarray(0, kept + read));
      this.#offset += dropped;
      this.#at -= dropped;
    }
  }
}

function countOn(rowNumbers: Uint32Array, from: number, to: number, first: number): number {
  for (let row = from; row < to; row++) rowNumbers[row] = first + row - from;
  return first + to - from;
}

/** A line, and where the next begins. */
function lineAt(bytes: Buffer, start: number, number: number): [Line, number] {
  const furthest = Math.min(bytes.length, start + MAX_WIDE_LINE_BYTES + 1);
  let end = start;
  while (end < furthest && bytes[end] !== NEWLINE && bytes[end] !== RETURN) end++;
  let text = bytes.toString("utf8", start, end);
  if (end - start > MAX_LINE_BYTES && end - start > longestLine(text.split(/[,;\t]| +/).length)) {
    throw new InputError(
      `Row ${number} is longer than the limit of 4 KiB for a line (64 KiB in a table of many columns). Each row needs a line of its own.`,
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
  return [{ text, number, start, isOpen: end >= bytes.length }, next];
}

/** A logger that lost its power leaves a run of them. */
function withoutNuls(bytes: Buffer): Buffer {
  if (!bytes.includes(0)) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) kept[length++] = bytes[at];
  return kept.subarray(0, length);
}
