import { readFile } from "node:fs/promises";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { bookIn, formatOf, markupBookIn, refuseUnknownBinary } from "./formats.ts";
import { checkFileSize, sizeOfUserFile } from "./read-file.ts";
import type { FileTable, Purpose } from "./table/file-table.ts";
import { type Book, likelySheets, listSheets, type Sheet, sheetNamed } from "./table/sheets.ts";
import { decodeText, looksBinary } from "./text/decode-text.ts";
import { headOf, type Line } from "./text/text-lines.ts";
import { startOfLongText, TextWindow } from "./text/text-window.ts";

/** A file's bytes, or where it is, which spares a long one from being held in memory. */
export type FileSource = Uint8Array | { path: string };

export interface FileText {
  kind: "text";
  text: TextWindow;
  head: Line[];
}

/** Any file that we read: UTF-8 text, or the columns of a binary format. */
export interface OpenFile {
  content: FileText | { kind: "table"; table: FileTable };
  /** Only for a format that has sheets. */
  book?: Book;
  sheet?: Sheet;
  warnings: Notice[];
}

/** Hands a file, or one sheet of it, to `read`, and puts the file's name before any refusal. */
export async function withFile<Result>(
  source: FileSource,
  fileName: string,
  { purpose, sheet: asked }: { purpose: Purpose; sheet?: string },
  read: (file: OpenFile) => Result | Promise<Result>,
): Promise<Result> {
  const size = "path" in source ? await sizeOfUserFile(source.path, fileName) : source.length;
  checkFileSize(size, fileName);
  let sheetNote = "";
  try {
    const opened =
      ("path" in source && (await longTextAt(source.path, size))) || (await contentOf(source, fileName, purpose));
    if (!("sheets" in opened)) {
      const ignored = notice(
        "sheet-ignored",
        `This file is plain text, so it has no sheet "${asked}". Its one table was read.`,
      );
      return await read({ content: nonEmpty(opened), warnings: asked === undefined ? [] : [ignored] });
    }
    const [sheet, ...others] = asked === undefined ? likelySheets(opened, purpose) : [sheetNamed(opened, asked)];
    if (others.length > 0)
      sheetNote = `The ${opened.noun} "${sheet.name}" was read. The file also has ${listSheets(others)}, which can be chosen as the sheet.`;
    const cells = sheet.read();
    const content = cells.kind === "text" ? nonEmpty(textIn(Buffer.from(cells.text))) : cells;
    return await read({ content, book: opened, sheet, warnings: sheetNote ? [notice("sheet-chosen", sheetNote)] : [] });
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("allocation failed"))
      throw new InputError(
        `${fileName}: There is too little memory to read it. Split it, or remove the columns that are not needed.`,
      );
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${fileName}: ${error.message} ${sheetNote}`.trimEnd(), error.details);
  }
}

function nonEmpty(file: FileText): FileText {
  if (file.head.some(({ text }) => text.trim())) return file;
  throw new InputError("It is empty. Save or export the data again.");
}

function textIn(utf8: Buffer): FileText {
  return { kind: "text", text: new TextWindow(utf8), head: headOf(utf8) };
}

/** Undefined unless the file is long plain text, which is read a window at a time. */
async function longTextAt(path: string, size: number): Promise<FileText | undefined> {
  const start = startOfLongText(path, size);
  if (!start || formatOf(start.bytes) || looksBinary(start.bytes)) return undefined;
  const text = new TextWindow(await decodeText(start.bytes), start.rest);
  if (/^\s*</.test(text.bytes.toString("latin1", 0, 256))) return undefined;
  const head = headOf(text.bytes);
  return text.holds(head.at(-1)?.next ?? size) ? { kind: "text", text, head } : undefined;
}

async function contentOf(source: FileSource, fileName: string, purpose: Purpose): Promise<FileText | Book> {
  const bytes =
    "path" in source ? await readFile(source.path) : Buffer.from(source.buffer, source.byteOffset, source.length);
  const format = formatOf(bytes);
  if (format) return bookIn(bytes, format, purpose);
  const text = await decodeText(bytes, () => refuseUnknownBinary(fileName));
  return (await markupBookIn(text, purpose)) ?? textIn(text);
}
