import { looksLikeUnit, readHeading, unitInCell } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import type { Setting } from "../../../analysis/quantities/table.ts";
import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { type DecimalMark, readCellNumber } from "../../text/cell-number.ts";
import { recipeSchema, SEPARATORS } from "../recipe/recipe.ts";
import type { EvenStretch, FileHeading } from "../table/file-table.ts";
import { isComment, type Line, mayBeData } from "../table/lines.ts";
import { UNNAMED } from "./find-headings.ts";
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
  const cause = line
    ? msg`There are no rows of numbers: row ${line.number} is "${line.text.slice(0, 60)}".`
    : msg`There are no rows of numbers.`;
  return new InputError(
    msg`${cause} Each number needs a cell of its own, under a heading.`,
    line && { field: "separator" },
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

/** Of a file whose program names itself in the first line. Undefined for any other. */
export function instrumentLayout(head: Line[]): Layout | undefined {
  if (head[0].text.startsWith("LabVIEW Measurement")) return labviewLayout(head);
  return head[0].text.startsWith("HBM_CATMAN_DATAFILE") ? catmanLayout(head) : undefined;
}

const stated = (head: Line[], key: RegExp): string | undefined =>
  head.map(({ text }) => key.exec(text)?.[1]).find(Boolean);

/** A LabVIEW measurement file (.lvm). Its `Samples` count is often wrong, and is not used. */
function labviewLayout(head: Line[]): Layout {
  const separator = stated(head, /^Separator([\t,;])/) ?? "\t";
  const rows = head.map(({ text }) => splitCells(text, separator));
  const namesAt = rows.findIndex((cells) => cells[0] === "X_Value");
  const first = head[namesAt + 1];
  if (namesAt < 0 || !first) throw noNumbersError();
  const setting = (key: string): string[] => rows.slice(0, namesAt).findLast((cells) => cells[0] === key) ?? [];
  const [names, steps, dimension] = [rows[namesAt], setting("Delta_X"), setting("X_Dimension")[1] || "Time"];
  if (dimension !== "Time")
    throw new InputError(
      msg`Its X_Dimension is ${dimension}, and a trace needs Time. Save the signal itself from LabVIEW.`,
    );
  const hasTime = setting("X_Columns")[1] !== "No";
  const headings = names.map((name, place) => {
    if (name === "X_Value") return hasTime ? { name, unit: "s" } : UNNAMED;
    const heading = readHeading(name);
    const stretches = hasTime ? undefined : evenlyBy(readCellNumber(steps[place] ?? "")?.value);
    return { ...heading, unit: setting("Y_Unit_Label")[place] || heading.unit, stretches };
  });
  const isHeader = (cells: string[], { number }: Line): boolean => {
    const isOtherRate = cells[0] === "Delta_X" && !hasTime && cells[1] !== steps[1];
    if (isOtherRate || (cells[0] === "X_Value" && `${cells}` !== `${names}`))
      throw new InputError(
        msg`Row ${number} begins a segment with other channels or another rate. Save it as a file of its own.`,
      );
    return /^([A-Z][A-Za-z_]+0?|X0|\*\*\*\w+\*\*\*)$/.test(cells[0]) && cells[0] !== "NaN";
  };
  const decimalMark = recipeSchema.shape.decimal.safeParse(setting("Decimal_Separator")[1]).data;
  return { separator, decimalMark, headings, headerRow: namesAt + 1, first, fewestCells: 2, isHeader, warnings: [] };
}

/** HBM catman's ASCII export. Its time column may be rounded too coarsely to use, so each channel's `dt` is kept. */
function catmanLayout(head: Line[]): Layout | undefined {
  const separator = String.fromCharCode(Number(stated(head, /^SEPARATOR: *(\d+)/) ?? 9));
  const rows = head.map(({ text }) => splitCells(text, separator));
  const startsAt = rows.findIndex((cells) => /^T0 *=/.test(cells[0]));
  // The names and units follow the counts. Rows of dates and comments may lie between them and the start times.
  const countsAt = rows.slice(0, startsAt).findLastIndex(([cell]) => /^(CHANNELS|SEPARATOR|MAXLINES):/.test(cell));
  const headerRow = 1 + rows.findIndex((cells, at) => at > countsAt && cells.some(Boolean));
  if (countsAt < 0 || startsAt <= headerRow) return undefined;
  const steps = rows.find((cells) => cells.some((cell) => /^dt *=/.test(cell))) ?? [];
  const headings = rows[headerRow - 1].map((name, place) => {
    const [, digits = "", unit] = /^dt *= *(\S+?) *(\p{L}+)$/u.exec(steps[place]) ?? [];
    const stretches = evenlyBy((readCellNumber(digits)?.value ?? 0) / (unitsPerSecond(unit) ?? Number.NaN));
    return { name: name.replace(/\s+/g, " "), unit: unitInCell(rows[headerRow][place] ?? ""), stretches };
  });
  // The sensors' settings follow, and one of those lines may be all numbers.
  const isData = (cells: string[]): boolean =>
    cells.some(isValue) && !cells.some((cell) => /^\p{L}.*[ =:]/u.test(cell));
  const filled = rows.slice(0, rows.findLastIndex((cells) => cells.some(Boolean)) + 1);
  const first = head[filled.findIndex((_, at) => at > startsAt && filled.slice(at, at + 3).every(isData))];
  if (!first) throw noNumbersError();
  const isHeader = (): boolean => false;
  return { separator, headings, headerRow, unitRow: headerRow + 1, first, fewestCells: 1, isHeader, warnings: [] };
}

const evenlyBy = (stepS: number = 0): EvenStretch[] | undefined =>
  stepS > 0 ? [{ fromRow: 0, startS: 0, rateHz: 1 / stepS }] : undefined;
