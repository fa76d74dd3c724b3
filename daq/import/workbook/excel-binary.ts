import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { deserialize } from "node:v8";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { MAX_TABLE_ROWS, type Purpose } from "../table/file-table.ts";
import type { Sheet } from "../table/sheets.ts";
import { dateCell, numberCell, type SheetRow, sheetOfRows, textCell } from "./sheet-text.ts";

const MIB = 2 ** 20;

/** A number, a text, or a date's count of days. */
type Cell = number | string | [days: number];
type Answer = { error: string } | { sheets: { name: string; isHidden: boolean; rows: [number, Cell[]][] }[] };

/**
 * SheetJS trusts the counts and links in a file, so a damaged one can make it loop or fill the memory. It therefore runs
 * in a process of its own, where a second thread ends it once it has used more than a sound file of that size needs.
 */
const PROGRAM = `
const { library, mostRows, cpuMs, memoryBytes } = JSON.parse(process.argv[1]);
const watch = \`setInterval(() => {
  const { user, system } = process.cpuUsage();
  if ((user + system) / 1000 > \${cpuMs} || process.memoryUsage.rss() > \${memoryBytes}) process.kill(process.pid, "SIGKILL");
}, 50)\`;
new (require("worker_threads").Worker)(watch, { eval: true }).unref();
console.log = console.error;
const chunks = [];
process.stdin.on("data", (chunk) => chunks.push(chunk)).on("end", () => {
  let answer;
  try {
    const xlsx = require(library);
    const options = { dense: true, cellNF: true, cellFormula: false, cellHTML: false, cellText: false, sheetRows: mostRows };
    const book = xlsx.read(Buffer.concat(chunks), options);
    const dates = new Map();
    const isDate = (format) => dates.get(format) ?? dates.set(format, xlsx.SSF.is_date(format)).get(format);
    const cellOf = (cell) =>
      cell?.v === undefined ? "" : cell.t === "n" ? (cell.z && isDate(cell.z) ? [cell.v] : cell.v) : xlsx.utils.format_cell(cell);
    const sheets = book.SheetNames.map((name, index) => {
      if (!book.Sheets[name]) throw new Error('the sheet "' + name + '" cannot be read');
      const rows = Object.entries(book.Sheets[name]["!data"] ?? []).map(([row, cells]) => [Number(row) + 1, (cells ?? []).map(cellOf)]);
      return { name, isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden), rows };
    });
    answer = { sheets };
  } catch (error) {
    answer = { error: String(error?.message ?? error) };
  }
  process.stdout.write(require("v8").serialize(answer));
});`;

/** The sheets of an XLS or XLSB workbook, or of Excel 2003's XML. */
export async function binarySheets(bytes: Buffer, purpose: Purpose): Promise<Sheet[]> {
  const sizeMib = bytes.length / MIB;
  const limits = {
    library: createRequire(import.meta.url).resolve("@e965/xlsx"),
    mostRows: purpose === "table" ? 3 * MAX_TABLE_ROWS : 0,
    cpuMs: 4000 + 5000 * sizeMib,
    memoryBytes: Math.min(300 + 200 * sizeMib, 900) * MIB,
  };
  const child = spawn(process.execPath, ["--input-type=commonjs", "-e", PROGRAM, JSON.stringify(limits)], {
    stdio: ["pipe", "pipe", "ignore"],
    windowsHide: true,
  });
  // A reader that has been ended takes no more of the file.
  child.stdin.on("error", () => {}).end(bytes);
  const [chunks, [code]] = await Promise.all([child.stdout.toArray(), once(child, "close")]);
  if (code !== 0) {
    throw new InputError(
      "This workbook is damaged or too large: reading it passed the limit on time or memory. Save its sheet as CSV or XLSX.",
    );
  }
  const answer: Answer = deserialize(Buffer.concat(chunks));
  if ("error" in answer)
    throw new Error(
      /password|encrypt/i.test(answer.error) ? "it is protected by a password" : "its cells cannot be found",
    );
  return answer.sheets.map(({ name, isHidden, rows }) => ({
    ...sheetOfRows(String(name), () => asText(rows), purpose),
    isHidden,
  }));
}

function* asText(rows: [number, Cell[]][]): Generator<SheetRow> {
  for (const [number, cells] of rows) {
    if (cells.length > 2 ** 14) throw new Error(`it has a column ${cells.length}`);
    const texts = cells.map((cell) =>
      typeof cell === "number"
        ? numberCell(String(cell))
        : Array.isArray(cell)
          ? dateCell(cell[0])
          : textCell(String(cell)),
    );
    while (texts.length > 0 && !texts.at(-1)) texts.pop();
    if (texts.length > 0) yield [number, texts];
  }
}
