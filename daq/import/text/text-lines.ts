import { InputError } from "../../../analysis/quantities/input-error.ts";
import { MAX_LINE_BYTES, readPlainRows } from "../../text/plain-rows.ts";
import type { Line, LineSource } from "../table/lines.ts";

const [NEWLINE, RETURN] = Buffer.from("\n\r");
/** For a row of very many cells. */
const MAX_WIDE_LINE_BYTES = 1 << 16;

/** How long a row of so many cells may be: runs side by side pass the limit for a line. */
export function longestLine(cells: number): number {
  return Math.min(MAX_WIDE_LINE_BYTES, Math.max(MAX_LINE_BYTES, 128 * cells));
}

export function textLines(utf8: Buffer): LineSource {
  const bytes = withoutNuls(utf8);
  const end = bytes.findLastIndex((byte) => byte === NEWLINE || byte === RETURN) + 1;
  return {
    size: bytes.length,
    bytes,
    lineAt: (at, number) => lineAt(bytes, at, number),
    readPlain: (shape, columns, position) => readPlainRows(bytes, end, shape, columns, position),
  };
}

function lineAt(bytes: Buffer, start: number, number: number): Line {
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
  // A Mac may write an accented letter as two signs, which would make one level two.
  return {
    text: text.normalize(),
    number,
    at: start,
    next,
    bytes: bytes.subarray(start, end),
    isOpen: end >= bytes.length,
  };
}

/** A logger that lost its power leaves a run of them. */
function withoutNuls(bytes: Buffer): Buffer {
  if (!bytes.includes(0)) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) kept[length++] = bytes[at];
  return kept.subarray(0, length);
}
