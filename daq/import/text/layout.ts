import { looksLikeUnit } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { DecimalMark } from "../../text/cell-number.ts";
import { SEPARATORS } from "../recipe/recipe.ts";
import type { FileHeading } from "../table/file-table.ts";
import { isComment, type Line, mayBeData } from "../table/lines.ts";
import { isValue, risesThroughout, splitCells } from "./split-cells.ts";

/** Where a file's table is, and how its rows are written. The reader of rows only obeys it. */
export interface Layout {
  separator: string;
  /** Only where the file states it. */
  decimalMark?: DecimalMark;
  headings: FileHeading[];
  /** From 1; 0 where there is none. */
  headerRow: number;
  unitRow?: number;
  first: Line;
  /** A row with fewer cells has lost some. */
  fewestCells: number;
  /** Tells a part of the header that comes again among the rows. */
  isHeader: (cells: string[], line: Line) => boolean;
  /** The places where a row has values. Given where anything but the table may follow it. */
  valuePlaces?: number[];
  /** The line above the headings. */
  title?: string;
  settings?: Setting[];
  /** The titles and comments. */
  notes?: string[];
  lacksName?: boolean;
  warnings: Notice[];
}

const ONE_COLUMN = SEPARATORS.none;
/** Likeliest first, since a comma or a space also turns up inside cells. */
const LIKELY_SEPARATORS = Object.values(SEPARATORS);

export const COMMA_ADVICE = msg`If the comma is both the separator and the decimal mark, the numbers cannot be told apart: export again with a semicolon or a tab as the separator, or with a decimal point.`;

/** With a file's lines, it quotes one that might have been data. */
export function noNumbersError(lines: Line[] = []): InputError {
  const line = lines.findLast(mayBeData);
  const example = line ? msg`: row ${line.number} is "${line.text.slice(0, 60)}"` : "";
  return new InputError(
    msg`There are no rows of numbers${example}. Each number needs a cell of its own, under a heading.`,
    example ? { field: "separator" } : {},
  );
}

/** The separator that parts the most rows cleanly, with a warning if the file leaves that in doubt. */
export function findSeparator(head: Line[], warnings: Notice[]): string {
  const declared = head[0].text.match(/^"?sep=(.)/i)?.[1];
  if (declared && LIKELY_SEPARATORS.includes(declared)) return declared;
  const lines = head.map(({ text }) => text).filter((text) => text.trim() && !isComment(text));
  const numbered = lines.filter((text) => /\d/.test(text));
  const unlabelled = numbered.filter((text) => !/^"?\p{L}[^,;\t]*[:=](?!\d\d)/u.test(text));
  const rows = (unlabelled.length > 0 ? unlabelled : numbered).slice(-60);
  const counts = LIKELY_SEPARATORS.map((separator) => {
    const isUsed = lines.some((text) => splitCells(text, separator).filter(Boolean).length > 1);
    return isUsed || separator === ONE_COLUMN ? rows.filter((text) => partsCleanly(text, separator)).length : 0;
  });
  const separator = LIKELY_SEPARATORS[counts.findIndex((count) => 2 * count >= Math.max(...counts))];
  const readsBothWays =
    separator === "," && counts[LIKELY_SEPARATORS.indexOf(ONE_COLUMN)] >= counts[LIKELY_SEPARATORS.indexOf(",")];
  return readsBothWays ? settleComma(lines, warnings) : separator;
}

/** The wrong separator leaves cells such as "5;2", made of parts of two numbers. */
function partsCleanly(text: string, separator: string): boolean {
  const cells = splitCells(text, separator);
  const isJumble = (cell: string): boolean =>
    /^[\d\s.,;|:eE+-]+$/.test(cell) &&
    /\d[\s,;|]|[\s,;|]\d/.test(cell) &&
    (!isValue(cell) || (separator === "," && !text.includes('"') && /^[\d ]+$/.test(cell)));
  return (cells.length > 1 || separator === ONE_COLUMN) && cells.some(isValue) && !cells.some(isJumble);
}

/** Rows such as "12,5" are one number or two. The heading tells; without one, two would begin with a rising time. */
function settleComma(lines: string[], warnings: Notice[]): string {
  const first = lines.findIndex((text) => isValue(splitCells(text, ONE_COLUMN)[0]));
  const rows = lines.slice(first).map((text) => splitCells(text, ","));
  const names = lines.slice(Math.max(0, first - 2), first).map((text) => splitCells(text, ","));
  const endsInUnit = /, /.test(lines[first - 1] ?? "") && looksLikeUnit(names.at(-1)?.[1] ?? "");
  const firsts = rows.map(([cell]) => cell).filter(isValue);
  const isTimed = firsts.length > 8 && risesThroughout(firsts, 0.8);
  if (first > 0 && !/[:=].*\d/.test(lines[first - 1])) {
    const isUnitsRow = names.length === 2 && names[0].length > 1 && names[1].every(looksLikeUnit);
    if (names[names.length - 1].length > 1 && (!endsInUnit || isUnitsRow)) return ",";
    if (!isTimed) return ONE_COLUMN;
  }
  const isPair = isTimed && !rows.some((cells) => /^0\d/.test(cells[1] ?? ""));
  const text = isPair
    ? msg`"${lines[first]}" was read as two numbers. If that is wrong, give the separator as none.`
    : msg`"${lines[first]}" was read as one number with a decimal comma. If that is wrong, give the comma as the separator.`;
  warnings.push(notice("comma-unclear", text));
  return isPair ? "," : ONE_COLUMN;
}
