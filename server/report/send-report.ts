import type { FastifyReply } from "fastify";
import * as z from "zod";
import { fileNameFor } from "../../analysis/quantities/file-name.ts";
import { asDownload } from "../http/api.ts";
import { reportJobs } from "./jobs.ts";
import { REPORT_FORMATS, type Report, type ReportForm, type ReportFormat } from "./report.ts";

const CONTENT_TYPES: Record<ReportFormat, string> = {
  html: "text/html; charset=utf-8",
  pdf: "application/pdf",
  docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** The `querystring` of a route that gives a report. */
export const reportQuery = z.object({
  format: z.enum(REPORT_FORMATS).default("html"),
  full: z.stringbool().default(false).describe("with the appendix"),
});

/** Writes the report off the main thread, and sends it as a download named after its title. */
export async function sendReport(
  reply: FastifyReply,
  report: Report,
  { format, full }: ReportForm,
): Promise<FastifyReply> {
  const bytes = await reportJobs.writeReport(report, format, full);
  const name = `${fileNameFor(report.title)}${report.simulated ? " - simulated" : ""}`;
  return asDownload(reply, `${name}.${format}`, CONTENT_TYPES[format]).send(Buffer.from(bytes));
}
