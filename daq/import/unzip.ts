import { inflateRawSync } from "node:zlib";
import { InputError } from "../../analysis/quantities/input-error.ts";

export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;

const ENTRY = Buffer.from("PK\x03\x04", "latin1");
const SIZE_IS_ELSEWHERE = 0xffffffff;

export function isZip(bytes: Buffer): boolean {
  return bytes.subarray(0, ENTRY.length).equals(ENTRY);
}

export function unpackedSizeError(): InputError {
  return new InputError("It unpacks to more than the limit of 256 MiB for a workbook. Save the sheet as CSV.");
}

/** An archive's entries by their lower-case names. The limit holds even where the sizes that it states are false. */
export function unzip(bytes: Buffer): Map<string, Buffer> {
  const entries = new Map<string, Buffer>();
  let room = MAX_UNPACKED_BYTES;
  for (let at = 0; at >= 0; at = bytes.indexOf(ENTRY, at)) {
    const nameEnd = at + 30 + bytes.readUInt16LE(at + 26);
    const start = nameEnd + bytes.readUInt16LE(at + 28);
    const statedBytes = bytes.readUInt32LE(at + 22) % SIZE_IS_ELSEWHERE;
    if (statedBytes > room) throw unpackedSizeError();
    const isDeflated = bytes.readUInt16LE(at + 8) === 8;
    const rest = bytes.subarray(start);
    const { content, packed } = isDeflated ? inflate(rest, room) : stored(rest, statedBytes);
    entries.set(
      bytes
        .toString("utf8", at + 30, nameEnd)
        .replaceAll("\\", "/")
        .toLowerCase(),
      content,
    );
    room -= content.length;
    at = start + packed;
  }
  return entries;
}

/** An entry that was written as a stream states no size, and runs up to the next. */
function stored(bytes: Buffer, statedBytes: number): { content: Buffer; packed: number } {
  const next = statedBytes || bytes.indexOf(ENTRY);
  const packed = next < 0 ? bytes.length : next;
  return { content: bytes.subarray(0, packed), packed };
}

function inflate(bytes: Buffer, room: number): { content: Buffer; packed: number } {
  try {
    const result: unknown = inflateRawSync(bytes, { maxOutputLength: Math.max(room, 1), info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
    return { content: buffer, packed: engine.bytesWritten };
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE" ? unpackedSizeError() : error;
  }
}
