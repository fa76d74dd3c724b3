import { ReadlineParser } from "@serialport/parser-readline";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";

const [NUL, NEWLINE, RETURN] = Buffer.from("\0\n\r");
const NOTHING = Buffer.alloc(0);

/**
 * Bytes to whole lines, however they are cut into chunks. ReadlineParser knows one delimiter and no limit, and an
 * event for each line would cost more than all the rest of recording. So a guard in front of it drops NUL, puts one
 * after the chunk's last line end of any kind, and ends a line that is past the limit. The parser is never flushed,
 * since an unfinished line is not to be trusted.
 */
export function lineSplitter(): (chunk: Buffer) => Buffer {
  // It gives bytes, since most lines are never needed as text.
  const parser = new ReadlineParser({ delimiter: "\0", encoding: undefined, readableObjectMode: true });
  let unfinished = 0;
  // The parser keeps a copy of its own, so one buffer serves every chunk.
  let room = NOTHING;
  const marked = (bytes: Buffer, end: number): Buffer => {
    if (room.length <= bytes.length) room = Buffer.allocUnsafe(2 * bytes.length);
    bytes.copy(room, 0, 0, end);
    room[end] = NUL;
    bytes.copy(room, end + 1, end);
    return room.subarray(0, bytes.length + 1);
  };
  return (chunk) => {
    let bytes = chunk.includes(NUL) ? Buffer.from(chunk.filter((byte) => byte !== NUL)) : chunk;
    if (unfinished > MAX_LINE_BYTES) {
      const end = bytes.findIndex((byte) => byte === NEWLINE || byte === RETURN);
      if (end < 0) return NOTHING;
      bytes = bytes.subarray(end + 1);
      unfinished = 0;
    }
    const whole = Math.max(bytes.lastIndexOf(NEWLINE), bytes.lastIndexOf(RETURN)) + 1;
    unfinished = (whole > 0 ? 0 : unfinished) + bytes.length - whole;
    if (unfinished > MAX_LINE_BYTES) parser.write(Buffer.concat([bytes, Buffer.of(NEWLINE, NUL)]));
    else parser.write(whole > 0 ? marked(bytes, whole) : bytes);
    return parser.read() ?? NOTHING;
  };
}

/** Where the line that begins at a place is over, its line end included. */
export function endOfLine(bytes: Buffer, start: number): number {
  let at = start;
  while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
  return Math.min(bytes.length, at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1));
}
