import type { Section } from "../../analysis/display/blocks.ts";
import type { Column } from "../../analysis/quantities/table.ts";
import type { LanguageCode } from "../../analysis/wording/languages.ts";
import type { Words } from "../../analysis/wording/message.ts";

export const REPORT_FORMATS = ["html", "pdf", "docx", "xlsx"] as const;

export type ReportFormat = (typeof REPORT_FORMATS)[number];

export interface ReportForm {
  format: ReportFormat;
  full?: boolean;
  language?: LanguageCode;
}

/** Whether a report has its appendix. Where that is costly to make, ask first. */
export const isFull = ({ format, full = false }: ReportForm): boolean => full || format === "xlsx";

/** The one model behind every report. */
export interface Report {
  title: Words;
  subtitle: Words;
  author?: string;
  /** True if any of its data is simulated; every writer then says so prominently. */
  simulated: boolean;
  sections: Section[];
  /** What the report was made from. A workbook holds it as its last sheet, so that it can be imported again. */
  data?: { name: string; columns: Column[] };
}
