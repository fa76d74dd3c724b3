import { parse } from "csv-parse/sync";
import { looksLikeUnit } from "../../../analysis/quantities/headings.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import { isClock, isDate } from "../../text/clock.ts";
import { SEPARATORS as NAMED } from "../recipe/recipe.ts";
import { isComment, type Line } from "../table/lines.ts";

const ONE_COLUMN = NAMED.none;
/** Likeliest first, since a comma or a space also turns up inside cells. */
const SEPARATORS = Object.values(NAMED);
const WHOLE_CELL = /^\s*"[^"]*"\s*$|^[^"]*$/;

export function splitCells(text: string, separator: string): string[] {
  const cells = separator === " " ? (text.match(/"[^"]*"|[^ \t]+/g) ?? []) : text.split(separator);
  if (!text.includes('"')) return cells.map((cell) => cell.trim());
  if (separator !== " " && !cells.every((cell) => WHOLE_CELL.test(cell))) {
    try {
      const options = { delimiter: separator, record_delimiter: "\0", relax_quotes: true, ltrim: separator !== "\t" };
      return parse(text, options)[0].map((cell) => cell.trim());
    } catch {
      // A stray quote stays in its cell, which is then named as text.
    }
  }
  return cells.map((cell) => cell.replace(/^\s*"([^"]*)"\s*$/, "$1").trim());
}

export const cellsIn = ({ cells, text }: Line, separator: string): string[] => cells ?? splitCells(text, separator);

/** A number, a time or a date: what rows of data hold and headings do not. */
export function isValue(cell: string = ""): boolean {
  return /[\d０-９]/.test(cell) && (readCellNumber(cell) !== undefined || isClock(cell) || isDate(cell));
}

/** The separator that parts the most rows cleanly, with a warning if the file leaves that in doubt. */
export function findSeparator(head: Line[], warnings: Notice[]): string {
  const declared = head[0].text.match(/^"?sep=(.)/i)?.[1];
  if (declared && SEPARATORS.includes(declared)) return declared;
  const lines = head.map(({ text }) => text).filter((text) => text.trim() && !isComment(text));
  const numbered = lines.filter((text) => /\d/.test(text));
  const unlabelled = numbered.filter((text) => !/^"?\p{L}[^,;\t]*[:=](?!\d\d)/u.test(text));
  const rows = (unlabelled.length > 0 ? unlabelled : numbered).slice(-60);
  const counts = SEPARATORS.map((separator) => {
    const isUsed = lines.some((text) => splitCells(text, separator).filter(Boolean).length > 1);
    return isUsed || separator === ONE_COLUMN ? rows.filter((text) => partsCleanly(text, separator)).length : 0;
  });
  const separator = SEPARATORS[counts.findIndex((count) => 2 * count >= Math.max(...counts))];
  const readsBothWays = separator === "," && counts[SEPARATORS.indexOf(ONE_COLUMN)] >= counts[SEPARATORS.indexOf(",")];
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
    ? `"${lines[first]}" was read as two numbers. If that is wrong, give the separator as none.`
    : `"${lines[first]}" was read as one number with a decimal comma. If that is wrong, give the comma as the separator.`;
  warnings.push(notice("comma-unclear", text));
  return isPair ? "," : ONE_COLUMN;
}

/** As a time or a count of rows does. */
export function risesThroughout(cells: string[], share: number = 0.95): boolean {
  const values = cells.map((cell) => readCellNumber(cell)?.value ?? Number.NaN);
  const rising = values.filter((value, index) => value > values[index - 1]).length;
  return cells.length >= 4 && (rising >= share * (cells.length - 1) || cells.every(isClock));
}
