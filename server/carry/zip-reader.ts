import { pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { onDisk, piecesOf, withFile } from "../workspace/disk.ts";

const END_MARK = Buffer.from("PK\x05\x06", "latin1");
const ENTRY_MARK = 0x02014b50;
const END_BYTES = 22;
const MOST_COMMENT_BYTES = 0xffff;
const MOST_DIRECTORY_BYTES = 32 * 2 ** 20;
const [STORED, DEFLATED] = [0, 8];

export interface ArchivedFile {
  /** As the archive gives it, unchecked. */
  name: string;
  size: number;
  packedSize: number;
  isLink: boolean;
  /** Throws as soon as the bytes are more than `size`, or at their end if they are not those that were packed. */
  read: () => AsyncGenerator<Buffer>;
}

/**
 * The files of a ZIP, from its directory. fflate's readers check no CRC, and need the whole archive in memory to find
 * the directory; a backup must be both checked and large.
 */
export async function filesInZip(path: string, fileName: string): Promise<ArchivedFile[]> {
  const damaged = (how: string): InputError =>
    new InputError(`${fileName} is damaged: ${how}. Nothing was unpacked. Copy or pack it again.`);
  const bytesAt = (start: number, length: number): Promise<Buffer> =>
    onDisk("read", path, () =>
      withFile(path, "r", async (file) => {
        const from = start < 0 ? Math.max(0, (await file.stat()).size + start) : start;
        const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, from);
        return buffer.subarray(0, bytesRead);
      }),
    );

  const tail = await bytesAt(-END_BYTES - MOST_COMMENT_BYTES, END_BYTES + MOST_COMMENT_BYTES);
  const end = tail.lastIndexOf(END_MARK);
  if (end < 0 || end + END_BYTES > tail.length) {
    if ((await bytesAt(0, 2)).toString() === "PK") throw damaged("its end is cut off");
    throw new InputError(`${fileName} is not a ZIP file. Give one that "dietorque pack" made.`);
  }
  const [count, length, start] = [
    tail.readUInt16LE(end + 10),
    tail.readUInt32LE(end + 12),
    tail.readUInt32LE(end + 16),
  ];
  const unreadable = (kind: string): InputError =>
    new InputError(`${fileName} is ${kind}, which cannot be unpacked here. Extract it with the program that made it.`);
  if (count === 0xffff || start === 0xffffffff) throw unreadable("a ZIP of the 64-bit kind");
  if (length > MOST_DIRECTORY_BYTES) throw damaged("its list of files is too long");
  const directory = await bytesAt(start, length);

  const files: ArchivedFile[] = [];
  for (let at = 0; files.length < count; ) {
    if (at + 46 > directory.length || directory.readUInt32LE(at) !== ENTRY_MARK)
      throw damaged("its list of files is broken");
    const entry = directory.subarray(at);
    const [flags, method, nameBytes] = [8, 10, 28].map((offset) => entry.readUInt16LE(offset));
    const [crc, packedSize, size, mode, header] = [16, 20, 24, 38, 42].map((offset) => entry.readUInt32LE(offset));
    const name = entry.toString("utf8", 46, 46 + nameBytes);
    at += 46 + nameBytes + entry.readUInt16LE(30) + entry.readUInt16LE(32);
    if (flags & 1) throw unreadable("locked with a password");
    if (method !== STORED && method !== DEFLATED) throw unreadable("compressed in an unusual way");
    if ([packedSize, size, header].includes(0xffffffff)) throw unreadable("a ZIP of the 64-bit kind");

    async function* read(): AsyncGenerator<Buffer> {
      const broken = damaged(`${name} in it is not as it was packed`);
      const local = await bytesAt(header, 30);
      if (local.length < 30) throw broken;
      const first = header + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
      let [bytes, check] = [0, 0];
      try {
        for await (const piece of streamOf(path, first, packedSize, method)) {
          bytes += piece.length;
          if (bytes > size) break;
          check = crc32(piece, check);
          yield piece;
        }
      } catch (error) {
        throw error instanceof InputError ? error : broken;
      }
      if (bytes !== size || check !== crc) throw broken;
    }
    files.push({ name, size, packedSize, isLink: mode >>> 28 === 0o12, read });
  }
  return files;
}

function streamOf(path: string, start: number, bytes: number, method: number): AsyncIterable<Buffer> {
  const packed = piecesOf(path, start, start + bytes);
  // An error reaches whoever reads the last stream.
  return method === STORED ? packed : pipeline(packed, createInflateRaw({ chunkSize: 1 << 16 }), () => {});
}
