import { Unzip, UnzipInflate } from "fflate";
import { InputError } from "../../../analysis/quantities/input-error.ts";

export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
/** Deflate expands about a thousandfold at most, so a step this small cannot pass the limit by much. */
const STEP_BYTES = 1 << 14;

export function unpackedSizeError(): InputError {
  return new InputError("It unpacks to more than the limit of 256 MiB for a workbook. Save the sheet as CSV.");
}

/** An archive's entries by their lower-case names. The limit holds even where the sizes that it states are false. */
export function unzip(bytes: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Uint8Array[]>();
  let unpacked = 0;
  const archive = new Unzip((entry) => {
    const chunks: Uint8Array[] = [];
    parts.set(entry.name.replaceAll("\\", "/").toLowerCase(), chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      unpacked += chunk.length;
      if (Math.max(unpacked, entry.originalSize ?? 0) > MAX_UNPACKED_BYTES) throw unpackedSizeError();
      chunks.push(chunk);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    archive.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
  }
  return new Map(Array.from(parts, ([name, chunks]) => [name, Buffer.concat(chunks)]));
}
