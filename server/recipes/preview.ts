import { isUtf8 } from "node:buffer";
import { legacyHookDecode } from "@exodus/bytes/encoding.js";
import { InputError, type InputErrorDetails } from "../../analysis/quantities/input-error.ts";
import { holdsNumbers } from "../../analysis/quantities/table.ts";
import { isMessage, type Words } from "../../analysis/wording/message.ts";
import { labelOf } from "../../daq/import/choose-columns.ts";
import type { FileOptions, Seen } from "../../daq/import/read-by-recipe.ts";
import { type Lesson, SEPARATORS } from "../../daq/import/recipe/recipe.ts";
import type { FileColumn } from "../../daq/import/table/file-table.ts";
import { cellsIn } from "../../daq/import/text/split-cells.ts";
import type { FileChoices, Recipes } from "./recipes.ts";

/** The page takes its types only from the server. */
export type { FileChoices, Lesson };

const [MOST_ROWS, ROWS_OF_DATA, MOST_COLUMNS, LONGEST_CELL] = [300, 20, 40, 40];
const LIKELY_ENCODINGS = "windows-1251 windows-1252 windows-1250 ibm866 koi8-r gbk big5 shift_jis euc-kr".split(" ");

/** What was understood of a file, and what else could be chosen. */
export interface FileView {
  sheets: string[];
  recipe: Seen["choices"]["found"];
  /** The names of the columns that hold numbers, and of all by their places. */
  columns: string[];
  headings: (string | undefined)[];
  lesson?: Lesson;
  isRecalled?: boolean;
  /** The first rows. A binary format has none. */
  grid: string[][];
  isText: boolean;
  /** Where the file is not UTF-8: one of its lines in each of the likely encodings. */
  encodings: { name: string; text: string }[];
}

export type Question = { kind: "refused"; text: Words } & Pick<InputErrorDetails, "field" | "choices">;

export interface Preview<Understood> extends FileView {
  outcome: ({ kind: "understood" } & Understood) | Question;
}

/** What `read` makes of a file, or the question that it raises. */
export async function previewFile<Understood>(
  { options, purpose }: Recipes,
  fileName: string,
  read: (options: FileOptions) => Promise<Understood>,
): Promise<Preview<Understood>> {
  const seen: Seen[] = [];
  const outcome = await read({ ...options, onSeen: (each) => seen.push(each) }).then(
    (understood) => ({ kind: "understood" as const, ...understood }),
    (error: unknown): Question => {
      if (!(error instanceof InputError)) throw error;
      const { field, choices } = error.details;
      return { kind: "refused", text: withoutName(error.text, fileName), field, choices };
    },
  );
  const { choices, file, table, lesson, undecoded } = seen.at(-1) ?? {};
  const recipe = choices?.found ?? {};
  const head = file && "lineAt" in file.content ? file.head : [];
  const sheets = file?.book?.sheets.filter((each) => !each.isHidden || each === file.sheet).map(({ name }) => name);
  const nameOf = (column: FileColumn): string => (purpose === "trace" ? labelOf(column) : column.name);
  const headings: FileView["headings"] = [];
  for (const column of table?.columns ?? []) headings[column.place] = nameOf(column);
  const { separator = "none", dataRow = MOST_ROWS, headerRow = 0 } = recipe;
  const offered = (field: string): string[] =>
    (outcome.kind === "refused" && outcome.field === field && outcome.choices) || [];
  const { companions = [], remembered = [] } = options;
  const answers = [...companions, ...remembered].flatMap(({ recipe }) => recipe.encoding ?? []);
  return {
    sheets: sheets ?? offered("sheet"),
    columns: table?.columns.filter(holdsNumbers).map(nameOf) ?? offered("column"),
    headings,
    isRecalled: choices?.isRemembered,
    recipe,
    lesson,
    grid: head.slice(0, Math.min(MOST_ROWS, dataRow + ROWS_OF_DATA)).map((line) =>
      cellsIn(line, SEPARATORS[separator] ?? separator)
        .slice(0, MOST_COLUMNS)
        .map((cell, _, { length }) => cell.slice(0, length > 1 ? LONGEST_CELL : 3 * LONGEST_CELL)),
    ),
    isText: head.length > 0 && !head[0].cells,
    encodings: undecoded && head.length > 0 ? inLikelyEncodings(undecoded, headerRow, answers) : [],
    outcome,
  };
}

/** The page shows the file's name itself. */
function withoutName(text: Words, fileName: string): Words {
  const isNamed = isMessage(text) && text.$msg === "{0}: {1}" && text.values?.[0] === fileName;
  return isNamed ? (text.values?.[1] as Words) : text;
}

function inLikelyEncodings(bytes: Buffer, headerRow: number, answers: string[]): FileView["encodings"] {
  const lines = bytes.toString("latin1", 0, 1 << 20).split(/\r\n?|\n/);
  const line = [...lines.slice(headerRow - 1), ...lines].find((each) => !isUtf8(Buffer.from(each, "latin1"))) ?? "";
  const sample = Buffer.from(line.slice(Math.max(0, line.search(/[^\0-\x7f]/) - 20)), "latin1");
  return [...new Set([...answers, ...LIKELY_ENCODINGS])]
    .map((name) => ({ name, text: legacyHookDecode(sample, name) }))
    .filter(({ text }) => !/[\ufffd\x80-\x9f]/.test(text))
    .map(({ name, text }) => ({ name, text: text.slice(0, 60) }));
}
