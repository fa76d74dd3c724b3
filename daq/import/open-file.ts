import { isUtf8 } from "node:buffer";
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import { binaryBookIn, markupBookIn } from "./formats.ts";
import type { RecipeChoices } from "./recipe/choices.ts";
import type { FileTable, Purpose } from "./table/file-table.ts";
import { listNames } from "./table/file-table.ts";
import type { LineSource } from "./table/lines.ts";
import { headOf, type Line, linesOf } from "./table/lines.ts";
import { type Book, findSheet, likelySheets, type Sheet, sheetNamed } from "./table/sheets.ts";
import { isUndecoded } from "./table/unreadable.ts";
import { textLines } from "./text/text-lines.ts";

/** A file, or one sheet of it. */
export interface OpenFile {
  content: LineSource | FileTable;
  /** Its first lines. A binary format's names and units count as its one line. */
  head: Line[];
  book?: Book;
  sheet?: Sheet;
  /** It was taken for UTF-8, and is not. */
  isUndecoded: boolean;
  warnings: Notice[];
}

/** Text is UTF-8, unless a byte-order mark or `encoding` says otherwise. With `lines`, the bytes are only its start. */
export async function openSheet(
  bytes: Buffer,
  fileName: string,
  purpose: Purpose,
  choices: RecipeChoices,
  { encoding, lines }: { encoding?: string; lines?: LineSource },
): Promise<OpenFile> {
  if (encoding !== undefined) await loadEncoding(encoding);
  const binary = await binaryBookIn(bytes, purpose, encoding);
  // Rows are read from UTF-8 bytes, so the usual file needs no copy.
  const text = !binary && (getBOMEncoding(bytes) ?? encoding) ? Buffer.from(legacyHookDecode(bytes, encoding)) : bytes;
  const book = binary ?? (await markupBookIn(text, fileName, purpose));
  const asked = choices.given.sheet ?? (book && choices.recalled("sheet", (name) => findSheet(book, name)));
  const [sheet, ...others] = !book ? [] : asked === undefined ? likelySheets(book, purpose) : [sheetNamed(book, asked)];
  const warnings: Notice[] = [];
  if (!book && asked !== undefined)
    warnings.push(notice("sheet-ignored", msg`This file is plain text, so it has no sheet "${asked}".`));
  if (others.length > 0) {
    const text = msg`The ${book?.noun} "${sheet.name}" was read. The file also has ${listNames(others.map(({ name }) => name))}, which can be chosen as the sheet.`;
    warnings.push(notice("sheet-chosen", text));
  }
  const content = sheet?.read() ?? lines ?? textLines(text);
  const file = { content, book, sheet, warnings };
  if ("columns" in content) {
    const names = content.columns.map(({ name, unit }) => `${name} (${unit})`).join();
    return { ...file, head: [{ number: 1, text: names, at: 0, next: 1 }], isUndecoded: isUndecoded(names) };
  }
  const head = headOf(linesOf(content), choices.given.dataRow);
  if (!head.some(({ text }) => text.trim())) throw new InputError(msg`It is empty. Save or export the data again.`);
  return { ...file, head, isUndecoded: !binary && !isUtf8(text) };
}

/** The tables of Chinese, Japanese and Korean are loaded only where an encoding is named. */
async function loadEncoding(name: string): Promise<void> {
  const { normalizeEncoding } = await import("@exodus/bytes/encoding.js");
  if ((normalizeEncoding(name) ?? "replacement") !== "replacement") return;
  const text = msg`"${name}" is no known encoding. Name one such as windows-1251, ibm866 or gbk.`;
  throw new InputError(text, { field: "encoding" });
}
