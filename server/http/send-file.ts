import { open } from "node:fs/promises";
import { join } from "node:path";
import type { FastifyReply } from "fastify";
import { discard, makeScratchFolder, onDisk } from "../workspace/disk.ts";
import { asDownload } from "./api.ts";

/**
 * Sends as a download what `write` puts into a scratch file, so that it never passes through the server's memory, and
 * a fault in making it is still a refusal. `write` gives the download's name.
 */
export async function sendFile(
  reply: FastifyReply,
  contentType: string,
  write: (path: string) => Promise<string>,
): Promise<FastifyReply> {
  const folder = await makeScratchFolder();
  try {
    const path = join(folder, "download");
    const name = await write(path);
    const stream = (await onDisk("read", path, () => open(path))).createReadStream();
    return asDownload(reply, name, contentType).send(stream.on("close", () => discard(folder)));
  } catch (error) {
    await discard(folder);
    throw error;
  }
}
