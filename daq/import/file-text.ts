import { readFile } from "node:fs/promises";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { checkFileSize, sizeOfUserFile } from "./read-file.ts";
import { decodeText } from "./text/decode-text.ts";
import { headOf, type Line } from "./text/text-lines.ts";
import { startOfLongText, TextWindow } from "./text/text-window.ts";

/** A file's bytes, or where it is, which spares a long one from being held in memory. */
export type FileSource = Uint8Array | { path: string };

/** Any file that we read, as UTF-8 text. */
export interface FileText {
  text: TextWindow;
  head: Line[];
  warnings: Notice[];
}

/** Hands a file's text to `read`, and puts the file's name before any refusal. */
export async function withText<Result>(
  source: FileSource,
  fileName: string,
  read: (file: FileText) => Result | Promise<Result>,
): Promise<Result> {
  const size = "path" in source ? await sizeOfUserFile(source.path, fileName) : source.length;
  checkFileSize(size, fileName);
  try {
    const file = "path" in source ? await textAt(source.path, size) : await textIn(source);
    if (!file.head.some(({ text }) => text.trim())) throw new InputError("It is empty. Save or export the data again.");
    return await read(file);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`, error.details) : error;
  }
}

async function textAt(path: string, size: number): Promise<FileText> {
  const start = startOfLongText(path, size);
  if (start) {
    const text = new TextWindow(await decodeText(start.bytes), start.rest);
    const head = headOf(text.bytes);
    if (text.holds(head.at(-1)?.next ?? size)) return { text, head, warnings: [] };
  }
  return textIn(await readFile(path));
}

async function textIn(source: Uint8Array): Promise<FileText> {
  const bytes = Buffer.from(source.buffer, source.byteOffset, source.length);
  const { text, warnings } = isWorkbook(bytes)
    ? (await import("./workbook/workbook.ts")).workbookAsText(bytes)
    : { text: await decodeText(bytes), warnings: [] };
  return { text: new TextWindow(text), head: headOf(text), warnings };
}

function isWorkbook(bytes: Buffer): boolean {
  if (bytes.toString("hex", 0, 4) === "d0cf11e0") {
    throw new InputError(
      "This is an old .xls workbook, or one with a password. Save it as XLSX or CSV, with no password.",
    );
  }
  return bytes.toString("latin1", 0, 4) === "PK\x03\x04";
}
