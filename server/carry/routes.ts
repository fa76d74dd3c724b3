import { Readable } from "node:stream";
import * as z from "zod";
import { joined, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import type { Bench } from "../bench/bench.ts";
import { unsavedFileName } from "../bench/stranded-cuts.ts";
import { type Api, addRoute, asDownload, sendFile, wantsMessages } from "../http/api.ts";
import { addUpload } from "../http/receive-upload.ts";
import { carryJobs } from "./jobs.ts";
import { describeUnpacked, packFileName } from "./kinds.ts";
import type { Unpacked } from "./unpack.ts";

export type UnpackReply = Unpacked & { summary: Words };

const ZIP = "application/zip";

const packQuery = z.object({ experiment: z.string().optional().describe("Its id. Without it, the whole workspace") });
const unpackQuery = z.object({
  keepBoth: z.stringbool().default(false).describe("Also add, as copies, the items that differ from those here"),
});

export function carryRoutes(api: Api, { workspace, unsaved }: Bench): void {
  const summary = "A ZIP of an experiment with all that it rests on, or of everything";
  addRoute(api, "GET /pack", summary, packQuery, ({ experiment = null }, request, reply) =>
    sendFile(reply, ZIP, async (path) => {
      const { name, warnings } = await carryJobs.pack(workspace, experiment, path);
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
  async function unpack(path: string, name: string, { keepBoth }: { keepBoth: boolean }): Promise<UnpackReply> {
    const unpacked = await carryJobs.unpack(workspace, path, name, keepBoth);
    return { ...unpacked, summary: describeUnpacked(unpacked) };
  }
  addUpload(api, "/unpack", unpacking, unpackQuery, unpack, "pack");

  addRoute(api, "GET /bench/unsaved/:id", "A cut that waits in memory, as a pack", null, (_, { params }, reply) => {
    const archive = Readable.from(unsaved.archive(params.id));
    return asDownload(reply, unsavedFileName(params.id), ZIP).send(archive);
  });
  addRoute(api, "DELETE /bench/unsaved/:id", "Give up that cut", null, (_, { params }) => unsaved.forget(params.id));
}
