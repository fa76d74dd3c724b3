import { isUtf8 } from "node:buffer";
import { InputError } from "../../../analysis/quantities/input-error.ts";

const SAMPLE_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 24;
const TEXT_CONTROLS = Buffer.from("\0\t\n\f\r\x1b");
/** Polish and Czech letters within Latin words, where the other code pages would have ¹, ³, ¿, or a rare ý or š. */
const CENTRAL_EUROPEAN = /[a-z][¹³¿£¥¯\x9f\x9a\x9eý]+[a-zêæóáí]|[a-z]{3}[¹ý\x9c]|(?<![a-z])Èas\b|ìø|øí/i;
const UTF8_MARK = "\xef\xbb\xbf";

/** A text file's bytes as UTF-8, with no byte-order mark and no NULs. Most files need no copy. */
export async function decodeText(bytes: Buffer, refuse: () => never = refuseBinary): Promise<Buffer> {
  const encoding = encodingOf(bytes);
  if (!encoding.startsWith("utf-16") && looksBinary(bytes)) refuse();
  let text = encoding === "utf-8" ? bytes : await transcode(bytes, encoding);
  while (text.toString("latin1", 0, 3) === UTF8_MARK) text = text.subarray(3);
  if (looksBinary(text)) refuse();
  return withoutNuls(text);
}

export function looksBinary(bytes: Buffer): boolean {
  const sample = bytes.subarray(0, 4096);
  return sample.filter((byte) => byte < 0x20 && !TEXT_CONTROLS.includes(byte)).length > 4 + sample.length / 25;
}

function refuseBinary(): never {
  throw new InputError("This is not a text file. Export the data as CSV or text.");
}

function encodingOf(bytes: Buffer): string {
  const start = bytes.toString("latin1", 0, 512);
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  // Without its mark, UTF-16 shows by the zero half of each digit.
  if (/^(..)*?([\d.,;\t\r\n]\0){4}/s.test(start)) return "utf-16le";
  if (/^(..)*?(\0[\d.,;\t\r\n]){4}/s.test(start)) return "utf-16be";
  // The last character may be cut in half.
  const whole = bytes.subarray(
    0,
    bytes[bytes.length - 1] < 0x80 ? undefined : bytes.findLastIndex((byte) => byte < 0x80) + 1,
  );
  if (start.startsWith(UTF8_MARK) || isUtf8(whole)) return "utf-8";
  let first = 0;
  while (bytes[first] < 0x80) first++;
  return codePageOf(bytes.subarray(Math.max(0, first - 1), first + SAMPLE_BYTES));
}

/** An accented letter stands beside plain Latin ones, and a Cyrillic one or № (here ¹) does not. ×, Ø and ÷ say nothing. */
function codePageOf(sample: Buffer): string {
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const asUtf8 = sample.toString("utf8");
  // A few bad bytes, from line noise or a cut, do not change a file's encoding.
  if (count(asUtf8, /[\u00a0-\u04ff\u2010-\u22ff]/g) > count(asUtf8, /\ufffd/g)) return "utf-8";
  const text = sample.toString("latin1").replace(/[×Ø÷]/g, "\x80");
  if (CENTRAL_EUROPEAN.test(text)) return "windows-1250";
  const accented = count(text, /(?<=[a-z])[À-ÿ]|[À-ÿ](?=[a-z])/gi);
  return count(text, /[À-ÿ¹]/g) >= Math.max(1, 2 * accented) ? "windows-1251" : "windows-1252";
}

/** In chunks, since a long file would not fit in one string. */
async function transcode(bytes: Buffer, encoding: string): Promise<Buffer> {
  const decoder = (await import("iconv-lite")).default.getDecoder(encoding as "utf8");
  const chunks: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    chunks.push(Buffer.from(decoder.write(bytes.subarray(at, at + CHUNK_BYTES))));
  }
  return Buffer.concat(chunks);
}

export function withoutNuls(bytes: Buffer): Buffer {
  if (!bytes.includes(0)) return bytes;
  const kept = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) kept[length++] = bytes[at];
  return kept.subarray(0, length);
}
