import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";

/** The limits of a ZIP without its 64-bit extension. */
const MOST_ZIP_BYTES = 2 ** 32 - 2 ** 24;
const MOST_ZIP_ENTRIES = 65_000;

export interface ZipEntry {
  /** With forward slashes. */
  name: string;
  content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export function checkZipLimits(entries: number, bytes: number = 0): void {
  if (entries <= MOST_ZIP_ENTRIES && bytes <= MOST_ZIP_BYTES) return;
  throw new InputError(
    msg`The limit for a pack is 4 GiB and 65,000 files. Pack one experiment at a time, or copy the workspace's folder.`,
  );
}

/** An archive as it is made, so that it is never in memory as a whole. */
export async function* zipOf(entries: Iterable<ZipEntry>): AsyncGenerator<Uint8Array> {
  const { Zip, ZipDeflate } = await import("fflate");
  const ready: Uint8Array[] = [];
  let [bytes, count] = [0, 0];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    bytes += piece.length;
    ready.push(piece);
  });
  for (const { name, content } of entries) {
    const entry = new ZipDeflate(name, { level: 3 });
    zip.add(entry);
    count++;
    for await (const piece of content) {
      entry.push(piece);
      checkZipLimits(count, bytes);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
