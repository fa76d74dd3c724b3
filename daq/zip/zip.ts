import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import { fromRandomAccessReaderPromise, RandomAccessReader } from "yauzl";
import { msg } from "../../analysis/wording/message.ts";
import { Flaw } from "./flaw.ts";

const BLOCK_BYTES = 1 << 16;

export interface ArchivedFile {
  /** As the archive gives it, unchecked. */
  name: string;
  size: number;
  packedSize: number;
  isLink: boolean;
  /** Throws as soon as the bytes are more than `size`, or at their end if they are not those that were packed. */
  read: () => AsyncGenerator<Buffer>;
}

/** The files of a ZIP, by its central directory. `piecesOf` gives a range of its bytes. */
export async function filesInZip(
  size: number,
  piecesOf: (start: number, end: number) => Iterable<Buffer> | AsyncIterable<Buffer>,
): Promise<ArchivedFile[]> {
  // The directory is read a few bytes at a time.
  let block: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.of() };
  async function bytesAt(start: number, length: number): Promise<Buffer> {
    if (start < block.start || start + length > block.start + block.bytes.length)
      block = { start, bytes: await buffer(Readable.from(piecesOf(start, start + Math.max(length, BLOCK_BYTES)))) };
    if (start + length > block.start + block.bytes.length) throw new Flaw(msg`its end is cut off`);
    return block.bytes.subarray(start - block.start, start - block.start + length);
  }
  const reader = new (class extends RandomAccessReader {
    override _readStreamForRange = (start: number, end: number): Readable => Readable.from(piecesOf(start, end));
    override read: RandomAccessReader["read"] = (target, offset, length, position, done) => {
      bytesAt(position, length)
        .then((bytes) => bytes.copy(target, offset))
        .then(() => done(null), done);
    };
  })();
  const archive = await fromRandomAccessReaderPromise(reader, size, { autoClose: false, decodeStrings: false });
  const files: ArchivedFile[] = [];
  for await (const entry of archive.eachEntry()) {
    const name = entry.fileNameRaw.toString();
    if (entry.isEncrypted()) throw new Flaw(msg`it is locked with a password`);
    async function* read(): AsyncGenerator<Buffer> {
      let check = 0;
      for await (const piece of await archive.openReadStreamPromise(entry)) {
        check = crc32(piece, check);
        yield piece;
      }
      if (check !== entry.crc32) throw new Flaw(msg`${name} in it is not as it was packed`);
    }
    const isLink = entry.externalFileAttributes >>> 28 === 0o12;
    files.push({ name, size: entry.uncompressedSize, packedSize: entry.compressedSize, isLink, read });
  }
  return files;
}
