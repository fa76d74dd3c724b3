import { dirname } from "node:path";
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice, noticesOf } from "../../analysis/quantities/notice.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import type { Batch, Trace } from "../../analysis/signal/trace.ts";
import { counted, msg } from "../../analysis/wording/message.ts";
import { encodeRows } from "../../daq/samples/encode-rows.ts";
import { countLines, readSamples, type StoredSamples, sampleHeader } from "../../daq/samples/sample-file.ts";
import { checksumOf, listFolder, readBytes, statusOf } from "../workspace/disk.ts";
import type { Run } from "./run-schema.ts";

export interface StoredTrace extends Trace, StoredSamples {
  /** SHA-256 of the file as it is now. */
  checksum: string;
  /** Where the samples are not those that the run ended with. They go with every figure of the run. */
  doubts: Notice[];
  warnings: Notice[];
}

export function* sampleFileBytes({ timeS, columns }: Batch, channels: Channel[]): Generator<Uint8Array> {
  yield Buffer.from(sampleHeader(channels));
  yield* encodeRows([timeS, ...columns]);
}

export async function missingSamples(path: string): Promise<InputError> {
  const renamed = (await listFolder(dirname(path))).find((name) => /samples|\.(csv|xlsx?|txt)$/i.test(name));
  const remedy = renamed
    ? msg`If "${renamed}" is that file, save it as CSV under the name samples.csv.`
    : msg`Restore it from a backup.`;
  return new InputError(msg`${path} is missing. ${remedy}`, { kind: "missing" });
}

/** Reads a run's sample file, and holds it against the count and the checksum that the run ended with. */
export async function readStoredSamples(path: string, run: Run): Promise<StoredTrace> {
  const file = await readBytes(path);
  if (!file) throw await missingSamples(path);
  const checksum = await checksumOf([file]);
  const samples = await samplesIn(file, run).catch((error: unknown) => {
    const cause = error instanceof InputError ? error.text : msg`${messageOf(error)}.`;
    throw new InputError(msg`${path} cannot be read. ${cause} Restore it from a backup.`);
  });
  const { channels, gaps } = run;
  const count = samples.timeS.length;
  // A file that was only saved in another form gives the first bytes again when its numbers are written anew.
  const isSame =
    !run.checksum ||
    run.checksum === checksum ||
    run.checksum === (await checksumOf(sampleFileBytes(samples, channels)));
  const isChanged = run.samples !== null && (count !== run.samples || !isSame);
  const isResaved = !isChanged && Boolean(run.checksum) && run.checksum !== checksum;
  const warnings = noticesOf({
    "damaged-lines":
      samples.damagedLines > 0 && msg`Left out of samples.csv: ${counted(samples.damagedLines, "damaged line")}.`,
    "samples-resaved":
      isResaved && msg`samples.csv was saved again by another program. Its samples are still the same.`,
  });
  return { ...samples, channels, gaps, checksum, doubts: isChanged ? [changed(run, count)] : [], warnings };
}

/** The doubts of `readStoredSamples`, without its work where the file is plainly as it was stored. */
export async function doubtsOnSamples(path: string, run: Run): Promise<Notice[]> {
  if (run.samples === null) return [];
  const status = await statusOf(path);
  if (!status) throw await missingSamples(path);
  if (run.endedAt && Number(status.ctimeMs) <= Date.parse(run.endedAt)) return [];
  const file = (await readBytes(path)) ?? Buffer.of();
  if (run.checksum ? run.checksum === (await checksumOf([file])) : countLines(file) === run.samples + 1) return [];
  return (await readStoredSamples(path, run)).doubts;
}

function changed({ samples }: Run, count: number): Notice {
  const text =
    count === samples
      ? msg`samples.csv has changed since the run ended: it was stored with ${counted(count, "sample")} and still has ${count}, but their checksum differs. The figures may be wrong. Restore the file from a backup.`
      : msg`samples.csv has changed since the run ended: it was stored with ${counted(samples ?? 0, "sample")} and now has ${count}. The figures may be wrong. Restore the file from a backup.`;
  return notice("samples-changed", text);
}

async function samplesIn(file: Buffer, run: Run): Promise<StoredSamples> {
  const start = file.toString("latin1", 0, 4);
  if (start === "PK\x03\x04" || start.startsWith("\xd0\xcf"))
    throw new InputError(msg`It was saved as a workbook, and not as CSV.`);
  const text = getBOMEncoding(file)?.startsWith("utf-16") ? Buffer.from(legacyHookDecode(file)) : file;
  const samples = readSamples(text, run.channels);
  // An editor may leave out the last line break.
  if (samples.timeS.length + 1 === run.samples && text.at(-1) !== 0x0a)
    return readSamples(Buffer.concat([text, Buffer.from("\n")]), run.channels);
  if (samples.timeS.length > 0 || samples.damagedLines < 2) return samples;
  const line = text.toString("utf8", 0, 4096).split(/[\r\n]+/)[1] ?? "";
  throw new InputError(
    msg`None of its lines is a time and a reading; the second is ${JSON.stringify(line.slice(0, 60))}.`,
  );
}
