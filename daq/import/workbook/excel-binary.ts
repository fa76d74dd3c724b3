import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { deserialize } from "node:v8";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { checkWidth, Flaw } from "../../zip/flaw.ts";
import { MAX_TABLE_ROWS, type Purpose } from "../table/file-table.ts";
import type { Worksheet } from "../table/sheets.ts";
import { type CellRow, type Merge, numberCell, type SheetCell, sheetOfRows, showingOf } from "./sheet-cells.ts";

export const MIB = 2 ** 20;

/** A number may come with its format. */
type StoredCell = number | string | [number, format: string];
type StoredRows = [number, StoredCell[]][];
type WorkerReply =
  { error: string } | { sheets: { name: string; isHidden: boolean; rows: StoredRows; merges: Merge[] }[] };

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
    const cellOf = (cell) =>
      cell?.v === undefined ? "" : cell.t === "n" ? (cell.z && cell.z !== "General" ? [cell.v, String(cell.z)] : cell.v) : xlsx.utils.format_cell(cell);
    const sheets = book.SheetNames.map((name, index) => {
      if (!book.Sheets[name]) throw new Error('the sheet "' + name + '" cannot be read');
      const rows = Object.entries(book.Sheets[name]["!data"] ?? []).map(([row, cells]) => [Number(row) + 1, (cells ?? []).map(cellOf)]);
      const merges = (book.Sheets[name]["!merges"] ?? []).map(({ s, e }) => ({ row: s.r + 1, lastRow: e.r + 1, place: s.c }));
      return { name, isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden), rows, merges };
    });
    answer = { sheets };
  } catch (error) {
    answer = { error: String(error?.message ?? error) };
  }
  process.stdout.write(require("v8").serialize(answer));
});`;

/** The sheets of an XLS or XLSB workbook, or of Excel 2003's XML. */
export async function binarySheets(bytes: Buffer, purpose: Purpose): Promise<Worksheet[]> {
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
      msg`This workbook is damaged or too large: reading it passed the limit on time or memory. Save its sheet as CSV or XLSX.`,
    );
  }
  const answer: WorkerReply = deserialize(Buffer.concat(chunks));
  if ("error" in answer)
    throw new Flaw(/password|encrypt/i.test(answer.error) ? msg`it is locked` : msg`no cells are found`);
  return answer.sheets.map(({ name, isHidden, rows, merges }) => {
    function* typed(found: Merge[]): Generator<CellRow> {
      for (const merge of merges) found.push(merge);
      for (const [number, stored] of rows) {
        checkWidth(stored.length);
        const cells = stored.map(typedCell);
        while (cells.length > 0 && (cells.at(-1) ?? "") === "") cells.pop();
        if (cells.length > 0) yield [number, cells];
      }
    }
    return { ...sheetOfRows(String(name), typed, purpose), isHidden };
  });
}

function typedCell(cell: StoredCell): SheetCell {
  if (Array.isArray(cell)) return numberCell(cell[0], showingOf(cell[1]));
  return typeof cell === "number" ? numberCell(cell) : cell;
}
