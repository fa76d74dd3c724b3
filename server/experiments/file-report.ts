import { createHash } from "node:crypto";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import { parseThread } from "../../analysis/die/thread.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import { conditionFacts } from "../../analysis/display/condition-facts.ts";
import type { FitOptions } from "../../analysis/experiment/fit-options.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import type { Report } from "../report/report.ts";
import { SOFTWARE_VERSION } from "../workspace/package-files.ts";
import { type ExperimentReportInput, experimentReport } from "./experiment-report.ts";

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

/** The report of an experiment that came as a file. */
export function fileReport(input: ExperimentReportInput, fit: Fit, file: SourceFile): Report {
  const source: Section = {
    heading: "Source of the data",
    blocks: [
      {
        kind: "facts",
        facts: [
          { label: "File", cell: file.name },
          { label: "Rows fitted", cell: `${fit.rows.length} of ${input.table.rowNumbers.length}` },
          { label: "Software", cell: `dietorque ${SOFTWARE_VERSION}` },
        ],
      },
      { kind: "paragraph", text: fit.notes.join(" ") },
      { kind: "paragraph", text: `SHA-256 of the file: ${createHash("sha256").update(file.bytes).digest("hex")}` },
    ],
  };
  return experimentReport({ ...input, conditions: conditionsSections(input.options), appendices: [source] }, fit);
}

function conditionsSections({ conditions = {} }: FitOptions): Section[] {
  const thread = conditions.thread && parseThread(conditions.thread).name;
  const facts = conditionFacts({ ...conditions, thread, ...cutSectionOf(conditions) });
  return facts.length > 0 ? [{ heading: "Conditions", blocks: [{ kind: "facts", facts }] }] : [];
}
