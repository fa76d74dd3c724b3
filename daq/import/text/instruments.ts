import { readHeading, unitInCell } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { unitsPerSecond } from "../../../analysis/quantities/units.ts";
import { msg } from "../../../analysis/wording/message.ts";
import { readCellNumber } from "../../text/cell-number.ts";
import { recipeSchema } from "../recipe/recipe.ts";
import type { EvenStretch } from "../table/file-table.ts";
import type { Line } from "../table/lines.ts";
import { UNNAMED } from "./find-headings.ts";
import { type Layout, noNumbersError } from "./layout.ts";
import { isValue, splitCells } from "./split-cells.ts";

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
  const [names, steps, dimension] = [rows[namesAt], setting("Delta_X"), setting("X_Dimension")[1] || msg`Time`];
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
