import { sectionsTold } from "../../analysis/display/blocks.ts";
import { loadLanguage } from "../../analysis/wording/languages.ts";
import { layOut, type ReportLayout } from "./layout.ts";
import { isFull, type Report, type ReportForm, type ReportFormat } from "./report.ts";

/** Each format's library is large, so only the one asked for is loaded. */
const WRITERS: Record<ReportFormat, () => Promise<{ write: (layout: ReportLayout) => Promise<Uint8Array> }>> = {
  html: () => import("./html.ts"),
  pdf: () => import("./pdf.ts"),
  docx: () => import("./docx.ts"),
  xlsx: () => import("./xlsx.ts"),
};

/** Some twenty pages, which is more than anyone reads on paper. */
const MAX_PRINTED_ROWS = 1000;

export async function writeReport(report: Report, form: ReportForm): Promise<Uint8Array> {
  const sections = sectionsTold(report.sections, isFull(form));
  const maxRows = form.format === "pdf" || form.format === "docx" ? MAX_PRINTED_ROWS : Infinity;
  return (await WRITERS[form.format]()).write(
    layOut({ ...report, sections }, maxRows, await loadLanguage(form.language)),
  );
}
