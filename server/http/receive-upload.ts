import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { FastifyRequest } from "fastify";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkFileSize, MAX_FILE_BYTES } from "../../daq/import/read-file.ts";

/** Room for the form's own lines around the file. */
const ENVELOPE_BYTES = 4096;

/** Streams an uploaded file to a scratch file, so that the main thread never holds it, and removes it after `use`. */
export async function receiveUpload<Result>(
  request: FastifyRequest,
  use: (path: string, fileName: string) => Promise<Result>,
): Promise<Result> {
  checkFileSize(Number(request.headers["content-length"] ?? 0) - ENVELOPE_BYTES, "The file");
  const upload = request.isMultipart() ? await request.file() : undefined;
  if (!upload) throw new InputError('Send the file as multipart/form-data, in the field "file".', { field: "file" });
  const folder = await mkdtemp(join(tmpdir(), "dietorque-upload-"));
  try {
    const path = join(folder, "upload");
    const fileName = upload.filename?.slice(-200) || "upload";
    await pipeline(upload.file, createWriteStream(path)).catch((error: unknown) => {
      // A page that was closed in mid-upload is no fault of the server's.
      throw request.raw.readableAborted ? new InputError("The upload was broken off. Import the file again.") : error;
    });
    if (upload.file.truncated) checkFileSize(MAX_FILE_BYTES + 1, fileName);
    return await use(path, fileName);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
