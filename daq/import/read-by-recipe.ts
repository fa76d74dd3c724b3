import { isUtf8 } from "node:buffer";
import { getBOMEncoding, legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice, noticeTexts } from "../../analysis/quantities/notice.ts";
import { textAt } from "../../analysis/quantities/table.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { binaryBookIn, markupBookIn } from "./formats.ts";
import { checkedSize, type FileSource, readUserFile } from "./read-file.ts";
import { type ReadOptions, RecipeChoices } from "./recipe/choices.ts";
import type { Lesson } from "./recipe/recipe.ts";
import { encodingFault, type FileTable, formulaFault, type Purpose } from "./table/file-table.ts";
import { headOf, type Line, type LineSource, linesOf } from "./table/lines.ts";
import { type Book, chosenSheet, findSheet, type Worksheet } from "./table/sheets.ts";
import { guessLayout } from "./text/guess-layout.ts";
import { readRows } from "./text/read-rows.ts";
import { longTextAt, textLines } from "./text/text-lines.ts";

const SIMULATED = /(?<!not |non-|не ?)(simulated|симулиран|смоделирован)(?!\W*(no|false|0)\b)/i;

/** What was understood of a file. It is filled in as the reading goes, and so is known even where a question ends that. */
export interface Seen {
  choices: RecipeChoices;
  file?: OpenFile;
  table?: Pick<FileTable, "columns">;
  /** The bytes of a file that is not UTF-8, and has no byte-order mark. */
  undecoded?: Buffer;
  /** Once the file has been read, if anything was chosen for it. */
  lesson?: Lesson;
}

export interface FileOptions extends ReadOptions {
  /** To go with the result. */
  warnings?: Notice[];
  /** Gains the lesson of each file that was read. */
  learnt?: Lesson[];
  onSeen?: (seen: Seen) => void;
}

/** Opens a file under what was given and what is remembered, hands it to `read`, and puts its name before any refusal. */
export async function readByRecipe<Result extends { warnings: Notice[] }>(
  source: FileSource,
  fileName: string,
  purpose: Purpose,
  options: FileOptions,
  read: (file: OpenFile, seen: Seen) => Result | Promise<Result>,
): Promise<Result> {
  const long = "path" in source && !options.encoding && longTextAt(source.path, await checkedSize(source, fileName));
  const { start: bytes, lines } = long || { start: await readUserFile(source, fileName) };
  const choices = new RecipeChoices(options);
  const seen: Seen = { choices };
  options.onSeen?.(seen);
  const notices = (): Notice[] => [...(options.warnings ?? []), ...(seen.file?.warnings ?? []), ...choices.notices()];
  const named = (text: Words, details = {}): InputError => new InputError(msg`${fileName}: ${text}`, details);
  try {
    // A file is known by its bytes as they are, before any encoding is applied to them.
    const plain = await openSheet(bytes, fileName, purpose, choices, { lines }).catch((error: unknown) => {
      if (choices.given.encoding === undefined) throw error;
    });
    choices.recognise(plain?.head ?? []);
    seen.undecoded = plain?.isUndecoded ? bytes : undefined;
    const encoding = choices.given.encoding ?? choices.recalled("encoding", () => seen.undecoded);
    seen.file =
      plain && encoding === undefined ? plain : await openSheet(bytes, fileName, purpose, choices, { encoding });
    Object.assign(choices.found, { sheet: seen.file.sheet?.name, encoding });
    const result = await read(seen.file, seen);
    seen.lesson = choices.lesson(fileName, plain?.head ?? [], purpose === "trace");
    if (seen.lesson) options.learnt?.push(seen.lesson);
    return { ...result, warnings: [...notices(), ...result.warnings] };
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("allocation failed"))
      throw named(msg`There is too little memory to read it. Split it, or remove some columns.`);
    if (!(error instanceof InputError)) throw error;
    const { text, details } = rootCause(error, seen) ?? error;
    throw named(joined([text, ...noticeTexts(notices())]), details);
  }
}

/** Text that does not decode, or formulas with no value, may be why a file is not understood. */
function rootCause({ message, details }: InputError, { file, choices }: Seen): InputError | undefined {
  if (details.field === "encoding" || !file) return undefined;
  const { headerRow = 0, unitRow = 0, dataRow } = choices.found;
  const texts = dataRow === undefined ? [message, ...file.head.map(({ text }) => text)] : [message];
  const headings = details.field ? [headerRow, unitRow].map((row) => file.head[row - 1]?.text) : [];
  return formulaFault(texts) ?? encodingFault([...(message.match(/(?<=")[^"]*(?=")/g) ?? []), ...headings]);
}

/** A file is simulated if a title, a comment or its sheet's name says so, or a column "simulated" does, as in our own export. */
export function tableIn({ content, head, sheet }: OpenFile, seen: Seen, purpose: Purpose): FileTable {
  const { choices } = seen;
  const table =
    "columns" in content ? content : readRows(content, guessLayout(head, purpose, choices), purpose, choices);
  const statements = table.notes ?? table.settings.map(({ key, values }) => `${key}: ${values}`);
  const flag = table.columns.find(({ name }) => name.toLowerCase() === "simulated");
  const isFlagged = flag?.values.some((_, row) => /^(1|true|yes|simulated)$/i.test(textAt(flag, row))) ?? false;
  const columns = table.columns.filter((column) => column !== flag);
  seen.table = { columns };
  const simulated = isFlagged || [sheet?.name ?? "", ...statements].some((text) => SIMULATED.test(text));
  return { ...table, columns, simulated };
}

/** A file, or one sheet of it. */
export interface OpenFile {
  content: LineSource | FileTable;
  /** Its first lines. A binary format's names and units count as its one line. */
  head: Line[];
  book?: Book;
  sheet?: Worksheet;
  /** It was taken for UTF-8, and is not. */
  isUndecoded: boolean;
  warnings: Notice[];
}

/** Text is UTF-8, unless a byte-order mark or `encoding` says otherwise. With `lines`, the bytes are only its start. */
async function openSheet(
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
  const warnings: Notice[] = [];
  const asked = choices.given.sheet ?? (book && choices.recalled("sheet", (name) => findSheet(book, name)));
  const sheet = book && chosenSheet(book, asked, purpose, warnings);
  if (!book && asked !== undefined)
    warnings.push(notice("sheet-ignored", msg`This file is plain text, so it has no sheet "${asked}".`));
  const content = sheet?.read() ?? lines ?? textLines(text);
  const file = { content, book, sheet, warnings };
  if ("columns" in content) {
    const names = content.columns.map(({ name, unit }) => `${name} (${unit})`).join();
    return { ...file, head: [{ number: 1, text: names, at: 0, next: 1 }], isUndecoded: !!encodingFault([names]) };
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
  refuseAt("encoding", text);
}
