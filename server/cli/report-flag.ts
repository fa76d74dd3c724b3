import { extname } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { isFull, REPORT_FORMATS, type Report, type ReportFormat } from "../report/report.ts";
import { checkOutput, saveOutput } from "./output-file.ts";

function formatOf(file: string): ReportFormat {
  const format = REPORT_FORMATS.find((each) => extname(file).toLowerCase() === `.${each}`);
  if (!format) throw new InputError(`--report "${file}": end the name with .html, .pdf, .docx or .xlsx.`);
  return format;
}

export const addFullFlag = (command: Command): Command => command.option("--full", "add the appendix to the result");

/** Adds `--report FILE` and `--full`. A name of no known format, or one that would replace data, is refused before any work is done. */
export function addReportFlag(command: Command): Command {
  return addFullFlag(command)
    .option("--report <file>", "also write a report: .html, .pdf, .docx or .xlsx", (file) => {
      formatOf(file);
      return file;
    })
    .hook("preAction", async (_, action) => {
      const file: string | undefined = action.opts().report;
      if (file !== undefined) await checkOutput(action, "--report", file);
    });
}

/** Writes the report that `--report` asked for, if it did. `make` is told whether the appendix is wanted. */
export async function saveReport(command: Command, make: (full: boolean) => Report | Promise<Report>): Promise<void> {
  const file: string | undefined = command.opts().report;
  if (file === undefined) return;
  const { writeReport } = await import("../report/write-report.ts");
  const format = formatOf(file);
  const full = isFull({ format, full: command.opts().full });
  const report = await make(full);
  // A few pages are written before optimised code could pay for its compiling, which is a fifth of the command's work.
  if (!full) (await import("node:v8")).setFlagsFromString("--no-opt");
  const bytes = await writeReport(report, format, full);
  await saveOutput(command, "--report", file, bytes);
  console.error(`Wrote ${file}`);
}
