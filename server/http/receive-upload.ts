import { open } from "node:fs/promises";
import { join } from "node:path";
import type { FastifyRequest } from "fastify";
import type * as z from "zod";
import { checkFileSize, type FileKind } from "../../analysis/quantities/file-limits.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";

import { discard, ifPossible, makeScratchFolder, onDisk } from "../workspace/disk.ts";
import type { Api } from "./api.ts";

/** Room for the form's own lines around the file. */
const ENVELOPE_BYTES = 4096;

/** Adds a POST that takes a file in the form field "file", and is told the rest in its query. */
export function addUpload<Query extends z.ZodType>(
  api: Api,
  url: string,
  summary: string,
  querystring: Query,
  use: (path: string, fileName: string, query: z.output<Query>) => Promise<unknown>,
  kind: FileKind = "file",
): void {
  api.post(url, { schema: { summary, consumes: ["multipart/form-data"], querystring } }, (request) =>
    receiveUpload(request, kind, (path, fileName) => use(path, fileName, request.query as z.output<Query>)),
  );
}

const cutOff = (fileName: Words): InputError =>
  new InputError(msg`The upload of ${fileName} was cut off before its end, so nothing was stored. Send it again.`, {
    field: "file",
  });

/** Streams an uploaded file to a scratch file, so that the main thread never holds it, and removes it after `use`. */
async function receiveUpload(
  request: FastifyRequest,
  kind: FileKind,
  use: (path: string, fileName: string) => Promise<unknown>,
): Promise<unknown> {
  checkFileSize(Number(request.headers["content-length"] ?? 0) - ENVELOPE_BYTES, msg`The file`, kind);
  const upload = request.isMultipart() && (await request.file().catch(() => Promise.reject(cutOff(msg`the file`))));
  if (!upload) refuseAt("file", msg`Send the file as multipart/form-data, in the field "file".`);
  const fileName = upload.filename?.slice(-200) || "upload";
  const folder = await makeScratchFolder();
  try {
    const path = join(folder, "upload");
    await writePieces(path, upload.file, (bytes) => checkFileSize(bytes, fileName, kind)).catch((error: unknown) => {
      throw error instanceof InputError ? error : cutOff(fileName);
    });
    return await use(path, fileName);
  } finally {
    await discard(folder);
  }
}

/** A stream cannot be read twice, so each of its pieces is tried by itself. */
async function writePieces(path: string, pieces: AsyncIterable<Buffer>, check: (bytes: number) => void): Promise<void> {
  const file = await onDisk("written", path, () => open(path, "w"));
  try {
    let size = 0;
    for await (const piece of pieces) {
      check(size + piece.length);
      for (let at = 0; at < piece.length; ) {
        at += (await onDisk("written", path, () => file.write(piece, at, piece.length - at, size + at))).bytesWritten;
      }
      size += piece.length;
    }
  } finally {
    await ifPossible(() => file.close());
  }
}
