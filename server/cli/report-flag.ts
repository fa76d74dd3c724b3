import { extname } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { REPORT_FORMATS, type Report, type ReportFormat } from "../report/report.ts";
import { checkOutput, saveOutput } from "./output-file.ts";

function formatOf(file: string): ReportFormat {
  const format = REPORT_FORMATS.find((each) => extname(file).toLowerCase() === `.${each}`);
  if (!format) throw new InputError(`--report "${file}": end the name with .html, .pdf, .docx or .xlsx.`);
  return format;
}

/** Adds `--report FILE`. A name of no known format, or one that would replace data, is refused before any work is done. */
export function addReportFlag(command: Command): Command {
  return command
    .option("--report <file>", "also write a report: .html, .pdf, .docx or .xlsx", (file) => {
      formatOf(file);
      return file;
    })
    .hook("preAction", async (_, action) => {
      const file: string | undefined = action.opts().report;
      if (file !== undefined) await checkOutput(action, "--report", file);
    });
}

/** Writes the report that `--report` asked for, if it did. */
export async function saveReport(command: Command, make: () => Report | Promise<Report>): Promise<void> {
  const file: string | undefined = command.opts().report;
  if (file === undefined) return;
  const { writeReport } = await import("../report/write-report.ts");
  const bytes = await writeReport(await make(), formatOf(file));
  await saveOutput(command, "--report", file, bytes);
  console.error(`Wrote ${file}`);
}
