import { extname } from "node:path";
import { type Command, Option } from "commander";
import { withDecimalCommas } from "../../analysis/quantities/csv-text.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Table } from "../../analysis/quantities/table.ts";
import { LANGUAGE_CODES } from "../../analysis/wording/languages.ts";
import { isFull, REPORT_FORMATS, type Report, type ReportFormat } from "../report/report.ts";
import { type Content, onDisk, readBytes, replaceFile, statusOf, withFile } from "../workspace/disk.ts";
import { guardedOutput } from "../workspace/output-guard.ts";
import { workspaceOf } from "./flags.ts";

const HEAD_BYTES = 2 ** 20;

/**
 * Refuses an output that would replace a file of the workspace, or any file that the command was given: as an
 * argument, or after another flag. Call it before long work; `saveOutput` does so too. Gives the file's real path.
 */
export function checkOutput(command: Command, flag: string, file: string): Promise<string> {
  const own = command.options.find(({ long }) => long === flag)?.attributeName();
  const others = Object.entries(command.opts()).filter(([key]) => key !== own && key !== "out" && key !== "report");
  const inputs = [...command.args, ...others.flatMap(([, value]) => value)].filter((each) => typeof each === "string");
  return guardedOutput(file, `${flag} "${file}"`, workspaceOf(command), inputs);
}

export function addOutFlags(command: Command, help: string, isRequired: boolean = false): Command {
  return command
    .addOption(new Option("--out <file>", help).makeOptionMandatory(isRequired))
    .option("--force", "replace a file of that name, whatever it holds");
}

export const decimalCommaFlag = (): Option =>
  new Option("--decimal-comma", "write a CSV with semicolons and decimal commas, for a spreadsheet that uses them");

/** The format of a table for --out. A file that is there already must be of the same kind, and hold nothing more. */
export async function checkTableOutput(
  command: Command,
  file: string,
  kind: string,
  isOfKind: (table: Table) => boolean,
): Promise<"csv" | "xlsx"> {
  const format = extname(file).toLowerCase().slice(1);
  if (format !== "csv" && format !== "xlsx") throw new InputError(`--out "${file}": end the name with .csv or .xlsx.`);
  const status = await statusOf(await checkOutput(command, "--out", file));
  if (command.opts().force || !status?.isFile() || status.size === 0n) return format;
  const { readTable } = await import("../../daq/import/read-table.ts");
  const bytes = (await readBytes(file)) ?? Buffer.of();
  // The head of a long recording tells enough, and a whole one is past a table's limit.
  const head = format === "csv" ? bytes.subarray(0, bytes.indexOf("\n", HEAD_BYTES) + 1 || undefined) : bytes;
  const hasNoRows = format === "csv" && head.indexOf("\n") === head.length - 1;
  if (
    hasNoRows ||
    (await readTable(head, file, { sheet: format === "xlsx" ? "1" : undefined }).then(isOfKind, () => false))
  )
    return format;
  throw new InputError(`--out "${file}" exists and holds more than ${kind}. Choose another name, or add --force.`);
}

/** The only way that a command writes a file. An earlier file of that name stays whole until the new one is. */
export async function saveOutput(command: Command, flag: string, file: string, plain: Content): Promise<void> {
  const content = command.opts().decimalComma && /\.csv$/i.test(file) ? inCommaDialect(plain) : plain;
  // A pipe or a terminal cannot be replaced, only written to.
  if (typeof content !== "function" && (await isStream(file)))
    return onDisk("written", file, () => withFile(file, "w", (stream) => stream.writeFile(content)));
  await replaceFile(await checkOutput(command, flag, file), content);
}

function inCommaDialect(csv: Content): Content {
  const converted = (lines: string | Uint8Array): Buffer =>
    Buffer.from(withDecimalCommas(Buffer.from(lines).toString()));
  if (typeof csv !== "function") return converted(csv);
  return async function* () {
    for await (const lines of csv()) yield converted(lines);
  };
}

async function isStream(file: string): Promise<boolean> {
  const status = await statusOf(file);
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

function formatOf(file: string): ReportFormat {
  const format = REPORT_FORMATS.find((each) => extname(file).toLowerCase() === `.${each}`);
  if (!format) throw new InputError(`--report "${file}": end the name with .html, .pdf, .docx or .xlsx.`);
  return format;
}

export const addFullFlag = (command: Command): Command => command.option("--full", "add the appendix to the result");

/** Adds `--report FILE`, `--language` and `--full`. A name of no known format, or one that would replace data, is refused before any work is done. */
export function addReportFlag(command: Command): Command {
  return addFullFlag(command)
    .option("--report <file>", "also write a report: .html, .pdf, .docx or .xlsx", (file) => {
      formatOf(file);
      return file;
    })
    .addOption(new Option("--language <code>", "the report's language").choices(LANGUAGE_CODES))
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
  if (!full) process.getBuiltinModule("node:v8").setFlagsFromString("--no-opt");
  const bytes = await writeReport(report, { format, full, language: command.opts().language });
  await saveOutput(command, "--report", file, bytes);
  console.error(`Wrote ${file}`);
}
