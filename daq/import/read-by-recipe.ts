import { crc32 } from "node:zlib";
import { InputError, unlessRefused } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { textAt } from "../../analysis/quantities/table.ts";
import { labelOf } from "./choose-columns.ts";
import { type FileSource, type OpenFile, openFile } from "./open-file.ts";
import { checkFileSize, sizeOfUserFile } from "./read-file.ts";
import { Choices, type ReadOptions } from "./recipe/choices.ts";
import { type Lesson, type Recipe, SEPARATORS } from "./recipe/recipe.ts";
import type { FileTable, Purpose } from "./table/file-table.ts";
import { headOf, isComment, type Line, type LineSource } from "./table/lines.ts";
import {
  type Book,
  type Content,
  findSheet,
  likelySheets,
  listSheets,
  type Sheet,
  sheetNamed,
} from "./table/sheets.ts";
import { encodingQuestion, formulaRefusal, isUndecoded, UNCALCULATED } from "./table/unreadable.ts";
import { guessLayout } from "./text/guess-layout.ts";
import { type Layout, noNumbersError } from "./text/layout.ts";
import { readRows } from "./text/read-rows.ts";
import { cellsIn, findSeparator, isValue } from "./text/split-cells.ts";
import { TextLines } from "./text/text-lines.ts";

const SIMULATED = /(?<!not |non-|не ?)(simulated|симулиран|смоделирован)(?!\W*(no|false|0)\b)/i;
const [MOST_NOTES, LONGEST_NOTE] = [200, 300];

/** What was understood of a file. It is filled in as the reading goes, and so is known even where a question ends that. */
export interface Seen {
  sheets: string[];
  /** The first lines. A binary format has none. */
  head: Line[];
  recipe: Recipe & { unitRow?: number };
  /** The names of those that hold numbers, and of all by their places. */
  columns: string[];
  headings: (string | undefined)[];
  /** Whether anything that is remembered was used. */
  isRecalled?: boolean;
  undecoded?: OpenFile["undecoded"];
  /** Once the file has been read, if anything was chosen for it. */
  lesson?: Lesson;
}

export interface FileOptions extends ReadOptions {
  /** Messages count the rows of data from this number. */
  firstRow?: number;
  /** To go with the result. */
  warnings?: Notice[];
  onSeen?: (seen: Seen) => void;
}

/** A file, or one sheet of it. */
export interface Reading {
  content: Content;
  book?: Book;
  sheet?: Sheet;
  choices: Choices;
  seen: Seen;
  table: () => FileTable;
}

/** Opens a file under what was given and what is remembered, hands it to `read`, and puts its name before any refusal. */
export async function withFile<Result extends { warnings: Notice[] }>(
  source: FileSource,
  fileName: string,
  purpose: Purpose,
  options: FileOptions,
  read: (file: Reading) => Result | Promise<Result>,
): Promise<Result> {
  checkFileSize("path" in source ? await sizeOfUserFile(source.path, fileName) : source.length, fileName);
  const choices = new Choices(options);
  const seen: Seen = { sheets: [], head: [], recipe: {}, columns: [], headings: [] };
  options.onSeen?.(seen);
  const warnings = [...(options.warnings ?? [])];
  try {
    // A file is known by its bytes as they are, before any encoding is applied to them.
    const open = async (encoding?: string) =>
      partOf(await openFile(source, fileName, purpose, encoding), purpose, choices);
    const plain = await open().catch((error: unknown) => {
      if (choices.given.encoding === undefined) throw error;
    });
    const lines = plain ? digestsOf(plain.content, choices.given.dataRow) : [];
    choices.recognise(lines);
    const encoding =
      choices.given.encoding ??
      choices.recalled("encoding", () => plain?.undecoded || hasUndecodedNames(plain?.content));
    const { content, book, sheet, notices } = plain && encoding === undefined ? plain : await open(encoding);
    warnings.push(...notices);
    const sheets = book?.sheets.filter((each) => !each.isHidden || each === sheet).map(({ name }) => name) ?? [];
    Object.assign(seen, { sheets, undecoded: plain?.undecoded, recipe: { sheet: sheet?.name, encoding } });
    if (content.kind === "lines") seen.head = headOf(content.lines.ahead(), choices.given.dataRow);
    if (content.kind === "lines" && !seen.head.some(({ text }) => text.trim()))
      throw new InputError("It is empty. Save or export the data again.");
    const file = { content, book, sheet, choices, seen };
    const result = await read({ ...file, table: () => tableIn(file, purpose, options.firstRow) });
    seen.lesson = choices.lesson({ fileName, ...headingLines(lines, file, purpose), unitColumn: seen.recipe.column });
    return { ...result, warnings: [...warnings, ...choices.notices(), ...result.warnings] };
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("allocation failed"))
      throw new InputError(
        `${fileName}: There is too little memory to read it. Split it, or remove the columns that are not needed.`,
      );
    if (!(error instanceof InputError)) throw error;
    const { message, details } = rootCause(error, seen) ?? error;
    const notes = [...warnings, ...choices.notices()].map(({ text }) => text);
    throw new InputError([`${fileName}: ${message}`, ...notes].join(" "), details);
  } finally {
    seen.isRecalled = choices.isRemembered;
  }
}

function partOf(
  { content, undecoded }: OpenFile,
  purpose: Purpose,
  choices: Choices,
): Pick<Reading, "content" | "book" | "sheet"> & Pick<OpenFile, "undecoded"> & { notices: Notice[] } {
  const { sheet: given } = choices.given;
  if (content instanceof TextLines) {
    const text = `This file is plain text, so it has no sheet "${given}". Its one table was read.`;
    const notices = given === undefined ? [] : [notice("sheet-ignored", text)];
    return { content: { kind: "lines", lines: content }, undecoded, notices };
  }
  const asked = given ?? choices.recalled("sheet", (name) => findSheet(content, name));
  const [sheet, ...others] = asked === undefined ? likelySheets(content, purpose) : [sheetNamed(content, asked)];
  const text = `The ${content.noun} "${sheet.name}" was read. The file also has ${listSheets(others)}, which can be chosen as the sheet.`;
  const notices = others.length > 0 ? [notice("sheet-chosen", text)] : [];
  return { content: sheet.read(), book: content, sheet, undecoded, notices };
}

const hasUndecodedNames = (content: Content | undefined): boolean =>
  content?.kind === "table" && content.table.columns.some(({ name, unit }) => isUndecoded(name + unit));

/** A binary format's names and units count as its one line. */
function digestsOf(content: Content, dataRow: number | undefined): number[] {
  if (content.kind === "table")
    return [crc32(content.table.columns.map(({ name, unit }) => `${name}\t${unit}`).join())];
  const { lines } = content;
  const head = unlessRefused(() => headOf(lines.ahead(), dataRow)) ?? [];
  return head.map(({ text, start }, at) =>
    crc32(lines instanceof TextLines ? lines.bytes.subarray(start, head[at + 1]?.start ?? start) : text),
  );
}

/** The names and the units. Where the first row of data was chosen, also what lies between, but for a trace's settings. */
function headingLines(
  lines: number[],
  { content, choices, seen }: Omit<Reading, "table">,
  purpose: Purpose,
): Pick<Lesson, "headings" | "firstRow"> {
  if (content.kind === "table") return { headings: lines, firstRow: 1 };
  const { headerRow = 0, unitRow = headerRow, dataRow = 1 } = seen.recipe;
  const firstRow = Math.min(headerRow, unitRow) || 1;
  const isWhole = headerRow === 0 || choices.corrected("dataRow", (row) => row === dataRow) !== undefined;
  const headings = seen.head
    .slice(firstRow - 1, isWhole ? dataRow - 1 : Math.max(headerRow, unitRow))
    .map(({ number, text }) => {
      const mayDiffer = !isWhole || !text.trim() || (purpose === "trace" && /^\W*\p{L}.*\d/u.test(text));
      return mayDiffer && number !== headerRow && number !== unitRow ? null : (lines[number - 1] ?? null);
    });
  return { headings, firstRow };
}

/** Text that does not decode, or formulas with no value, may be why a file is not understood. */
function rootCause({ message, details }: InputError, { head, recipe }: Seen): InputError | undefined {
  if (details.field === "encoding") return undefined;
  const hasNoRows = recipe.dataRow === undefined && head.some(({ text }) => text.includes(UNCALCULATED));
  if (hasNoRows || message.includes(UNCALCULATED)) return formulaRefusal();
  const headings = details.field ? [recipe.headerRow, recipe.unitRow].map((row) => head[(row ?? 0) - 1]?.text) : [];
  const text = [...(message.match(/(?<=")[^"]*(?=")/g) ?? []), ...headings].find(isUndecoded);
  return text ? encodingQuestion(text) : undefined;
}

/** A file is simulated if a title, a comment or its sheet's name says so, or a column "simulated" does, as in our own export. */
function tableIn(file: Omit<Reading, "table">, purpose: Purpose, firstRow?: number): FileTable {
  const { content, sheet, seen } = file;
  const table = content.kind === "table" ? content.table : tableOfLines(content.lines, file, purpose, firstRow);
  const statements = table.notes ?? table.settings.map(({ key, values }) => `${key}: ${values}`);
  const flag = table.columns.find(({ name }) => name.toLowerCase() === "simulated");
  const isFlagged = flag?.values.some((_, row) => /^(1|true|yes|simulated)$/i.test(textAt(flag, row))) ?? false;
  const columns = table.columns.filter((column) => column !== flag);
  for (const column of columns) seen.headings[column.place] = purpose === "trace" ? labelOf(column) : column.name;
  return {
    ...table,
    columns,
    simulated: isFlagged || [sheet?.name ?? "", ...statements].some((text) => SIMULATED.test(text)),
  };
}

function tableOfLines(
  lines: LineSource,
  { choices, seen }: Omit<Reading, "table">,
  purpose: Purpose,
  firstRow?: number,
): FileTable {
  const layout = layoutOf(seen, choices, purpose);
  lines.seek({ ...layout.first, number: firstRow ?? layout.first.number });
  const table = readRows(lines, layout, purpose, choices);
  if (table.rowNumbers.length === 0) throw noNumbersError(seen.head);
  seen.recipe.decimal = table.decimalMark ?? undefined;
  const above = seen.head
    .filter(({ number, text }) => (number < layout.first.number && number !== layout.headerRow) || isComment(text))
    .map(({ text }) => text);
  const notes = [...above.slice(0, MOST_NOTES), ...(table.notes ?? [])].map((note) => note.slice(0, LONGEST_NOTE));
  return { ...table, notes };
}

function layoutOf({ head, recipe }: Seen, choices: Choices, purpose: Purpose): Layout {
  const chosen = head[0].cells ? "tab" : choices.corrected("separator");
  const { separator, warnings } =
    chosen === undefined ? findSeparator(head) : { separator: SEPARATORS[chosen] ?? chosen, warnings: [] };
  recipe.separator = Object.keys(SEPARATORS).find((name) => SEPARATORS[name] === separator) ?? separator;
  const headerRow = choices.corrected("headerRow");
  // This file may have a row of units where the earlier one had its first data.
  const dataRow = choices.corrected(
    "dataRow",
    (row) => head[row - 1] && cellsIn(head[row - 1], separator).some(isValue),
  );
  Object.assign(recipe, { headerRow, dataRow });
  const layout = guessLayout(head, purpose, {
    separator,
    headerRow,
    dataRow,
    hasPoint: () => choices.corrected("decimal") === ".",
  });
  Object.assign(recipe, { headerRow: layout.headerRow, unitRow: layout.unitRow, dataRow: layout.first.number });
  layout.warnings.unshift(...warnings);
  return layout;
}
