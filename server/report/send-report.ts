import type { FastifyReply } from "fastify";
import * as z from "zod";
import { fileNameFor } from "../../analysis/quantities/file-name.ts";
import { LANGUAGE_CODES, loadLanguage } from "../../analysis/wording/languages.ts";
import { msg } from "../../analysis/wording/message.ts";
import { worded } from "../../analysis/wording/word.ts";
import { asDownload } from "../http/api.ts";
import { reportJobs } from "./jobs.ts";
import { REPORT_FORMATS, type Report, type ReportForm, type ReportFormat } from "./report.ts";
import type { TableFormat } from "./table-file.ts";

export const CONTENT_TYPES: Record<ReportFormat | TableFormat, string> = {
  csv: "text/csv; charset=utf-8",
  html: "text/html; charset=utf-8",
  pdf: "application/pdf",
  docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** The `querystring` of a route that gives a report. */
export const reportQuery = z.object({
  format: z.enum(REPORT_FORMATS).default("html"),
  full: z.stringbool().default(false).describe("with the appendix"),
  language: z.enum(LANGUAGE_CODES).default("en"),
});

/** The `querystring` of the route that exports a run. Without a cutoff, the run's own filter is used. */
export const exportQuery = z.object({
  format: z.enum(["csv", "xlsx"]).default("csv"),
  cutoffHz: z.coerce.number().positive().optional(),
});

/** Writes the report off the main thread, and sends it as a download named after its title. */
export async function sendReport(reply: FastifyReply, report: Report, form: ReportForm): Promise<FastifyReply> {
  const bytes = await reportJobs.writeReport(report, form);
  const [title, mark] = worded([report.title, msg`simulated`], await loadLanguage(form.language));
  const name = `${fileNameFor(title)}${report.simulated ? ` - ${mark}` : ""}`;
  return asDownload(reply, `${name}.${form.format}`, CONTENT_TYPES[form.format]).send(Buffer.from(bytes));
}
