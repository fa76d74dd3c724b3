import { Readable } from "node:stream";
import * as z from "zod";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { MAX_FILE_BYTES } from "../../daq/import/read-file.ts";
import type { Bench } from "../bench/bench.ts";
import { unsavedFileName } from "../bench/stranded-cuts.ts";
import { type Api, asDownload, idParams, sendFile, wantsMessages } from "../http/api.ts";
import { receiveUpload, type UploadLimit, uploading } from "../http/receive-upload.ts";
import { carryJobs } from "./jobs.ts";
import { describeUnpacked, packFileName } from "./kinds.ts";
import type { Unpacked } from "./unpack.ts";

export type UnpackReply = Unpacked & { summary: Words };

const ZIP = "application/zip";

const PACK_LIMIT: UploadLimit = {
  bytes: MAX_FILE_BYTES,
  check(bytes, fileName) {
    if (bytes > MAX_FILE_BYTES)
      throw new InputError(
        msg`${fileName} is past the limit of 512 MiB for an upload. "dietorque unpack" reads a larger pack.`,
      );
  },
};

const packQuery = z.object({ experiment: z.string().optional().describe("Its id. Without it, the whole workspace") });
const unpackQuery = z.object({
  keepBoth: z.stringbool().default(false).describe("Also add, as copies, the items that differ from those here"),
});

export function carryRoutes(api: Api, { workspace, unsaved }: Bench): void {
  const summary = "A ZIP of an experiment with all that it rests on, or of everything";
  api.get("/pack", { schema: { summary, querystring: packQuery } }, (request, reply) =>
    sendFile(reply, ZIP, async (path) => {
      const { name, warnings } = await carryJobs.pack(workspace, request.query.experiment ?? null, path);
      const texts = warnings.filter(({ code }) => code !== "not-packed").map(({ text }) => text);
      // A header holds a few kilobytes.
      const told = wantsMessages(request)
        ? JSON.stringify(joined(texts.slice(0, 3)))
        : [...english(joined(texts))].slice(0, 800).join("");
      if (texts.length > 0) reply.header("x-warnings", encodeURIComponent(told));
      return packFileName(name);
    }),
  );

  const unpacking = 'Add what a pack, sent in the form field "file", holds and the workspace lacks';
  api.post("/unpack", uploading(unpacking, unpackQuery), async (request): Promise<UnpackReply> => {
    const use = (path: string, name: string) => carryJobs.unpack(workspace, path, name, request.query.keepBoth);
    const unpacked = await receiveUpload(request, use, PACK_LIMIT);
    return { ...unpacked, summary: describeUnpacked(unpacked) };
  });

  const about = (what: string) => ({ schema: { summary: what, params: idParams } });
  api.get("/bench/unsaved/:id", about("A cut that waits in memory, as a pack"), ({ params: { id } }, reply) => {
    const archive = Readable.from(unsaved.archive(id));
    return asDownload(reply, unsavedFileName(id), ZIP).send(archive);
  });
  api.delete("/bench/unsaved/:id", about("Give up a cut that waits in memory"), ({ params }) =>
    unsaved.forget(params.id),
  );
}
