import type { FastifyReply } from "fastify";
import * as z from "zod";
import { sendFile } from "../http/send-file.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { runJobs } from "./jobs.ts";
import { runs } from "./runs.ts";

export const CONTENT_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** The `querystring` of the route that exports a run. Without a cutoff, the run's own filter is used. */
export const exportQuery = z.object({
  format: z.enum(["csv", "xlsx"]).default("csv"),
  cutoffHz: z.coerce.number().positive().optional(),
});

/** Writes a run's samples off the main thread, as `dietorque export` does, and sends them as a download. */
export async function sendExport(
  reply: FastifyReply,
  workspace: Workspace,
  id: string,
  { format, cutoffHz }: z.infer<typeof exportQuery>,
): Promise<FastifyReply> {
  const { name, source } = await runs.read(workspace, id);
  const stem = `${name.replace(/\.\w{3,4}$/, "").slice(0, 90)} - ${source.simulated ? "simulated " : ""}samples`;
  return sendFile(reply, CONTENT_TYPES[format], async (path) => {
    await runJobs.exportRun(workspace, id, path, format, cutoffHz);
    return `${stem}.${format}`;
  });
}
