import { ReadlineParser } from "@serialport/parser-readline";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";

const [NUL, NEWLINE, RETURN] = Buffer.from("\0\n\r");
const NOTHING = Buffer.alloc(0);

/**
 * Bytes to whole lines, however they are cut into chunks. ReadlineParser knows one delimiter and no limit, and an
 * event for each line would cost more than all the rest of recording. So a guard in front of it drops NUL, puts one
 * in place of the chunk's last line end, and ends a line that is past the limit. The parser is never flushed,
 * since an unfinished line is not to be trusted.
 */
export function lineSplitter(): (chunk: Buffer) => Buffer {
  // It gives bytes, since most lines are never needed as text.
  const parser = new ReadlineParser({
    delimiter: "\0",
    includeDelimiter: true,
    encoding: undefined,
    readableObjectMode: true,
  });
  let unfinished = 0;
  return (chunk) => {
    let bytes = chunk.includes(NUL) ? Buffer.from(chunk.filter((byte) => byte !== NUL)) : chunk;
    if (unfinished > MAX_LINE_BYTES) {
      const end = bytes.findIndex((byte) => byte === NEWLINE || byte === RETURN);
      if (end < 0) return NOTHING;
      bytes = bytes.subarray(end + 1);
      unfinished = 0;
    }
    const last = Math.max(bytes.lastIndexOf(NEWLINE), bytes.lastIndexOf(RETURN));
    unfinished = last < 0 ? unfinished + bytes.length : bytes.length - last - 1;
    const isOverlong = unfinished > MAX_LINE_BYTES;
    // The parser makes a copy of its own, so the chunk is marked only for that moment.
    const lineEnd = bytes[last];
    if (last >= 0 && !isOverlong) bytes[last] = NUL;
    parser.write(isOverlong ? Buffer.concat([bytes, Buffer.of(NUL)]) : bytes);
    if (last >= 0) bytes[last] = lineEnd;
    const lines: Buffer | null = parser.read();
    return lines?.fill(NEWLINE, lines.length - 1) ?? NOTHING;
  };
}

/** Where the line that begins at a place is over, its line end included. */
export function endOfLine(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
  return Math.min(bytes.length, at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1));
}
