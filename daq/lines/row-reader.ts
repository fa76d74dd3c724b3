import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { factorBetween } from "../../analysis/quantities/units.ts";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";
import type { LineFormat } from "./detect-format.ts";
import { announcedUnit, reportsOverload } from "./dialects.ts";
import { parseLine } from "./fields.ts";
import { insideFrame } from "./frame.ts";
import { isSureHeader, isTelling, type Move, movesUnder, namesIn } from "./header.ts";
import { isNoise } from "./heard-line.ts";

export const OVERLOAD = notice("device-overload", "the device reports an overload");
export const NEW_HEADER = notice("header-changed", "a header with other columns than the first");
/** A header or a unit that the format was found without. */
export const NEWS = notice("news", "it tells what the first lines did not");

/** True for a sample, false for a line that is in order but is none, else why the line does not fit. */
export type LineVerdict = boolean | Notice;

function otherUnit(unit: string | null, expected: string | null): Notice {
  return notice("other-unit", `its unit is ${unit ?? "missing"}, where the other lines have ${expected ?? "none"}`);
}

export function whyUnreadable(line: string): Notice {
  if (line.length > MAX_LINE_BYTES) return notice("too-long", `longer than ${MAX_LINE_BYTES} bytes`);
  if (reportsOverload(line)) return OVERLOAD;
  if (isNoise(line)) return notice("noise", "binary noise");
  return /\d/.test(line)
    ? notice("other-format", "not in the format of the other lines")
    : notice("text", "text, with no reading");
}

export interface RowReader {
  read(line: string): LineVerdict;
  /** Whether its numbers stand as the format has them, with no later header or unit to follow. */
  isUnchanged(): boolean;
}

/** Reads lines of a format into `row`, a value a column. A channel on a line of its own keeps its value until the next. */
export function rowReader(format: LineFormat, row: Float64Array): RowReader {
  const { columns, shapes, torqueColumn, clock, decimalComma, frame } = format;
  const [shape] = shapes.keys();
  /** Set while the device's latest header differs from its first. */
  let moves: Move[] | null = null;
  /** Set while the unit that the device last announced, or printed, differs from its first. */
  let changedUnit: string | null = null;
  const firstUnit = format.reading.unit ?? null;
  const noteUnit = (unit: string): void => {
    changedUnit = factorBetween(unit, firstUnit) === 1 ? null : unit;
  };

  function readText(line: string): LineVerdict {
    const unit = announcedUnit(line);
    if (unit && !firstUnit) return format.awaitsHeader && NEWS;
    if (unit) noteUnit(unit);
    if (unit) return false;
    const names = namesIn(line);
    if (!names) return whyUnreadable(line);
    // The lines so far may have been stale ones, of another width.
    if (format.awaitsHeader && isSureHeader(names, line)) return NEWS;
    if (names.length !== columns.length) return whyUnreadable(line);
    if (!format.named) return isTelling(names) ? false : whyUnreadable(line);
    const isFirst = names.every((name, index) => name === columns[index].name);
    const found = isFirst ? null : movesUnder(names, columns);
    // A garbled header must not cost the samples after it, so they are read on as they were.
    if (!isFirst && !found)
      return (columns.length > 1 ? isTelling(names) : isSureHeader(names, line)) ? NEW_HEADER : whyUnreadable(line);
    moves = found;
    return false;
  }

  function readFields(line: string): LineVerdict {
    // Between semicolons a comma is a decimal mark, even if the first lines held only whole numbers.
    const asSent = parseLine(line, decimalComma || (shape.includes(";") && line.includes(",")));
    if (!asSent) return readText(line);
    const { otherwise } = asSent;
    const fitsOtherwise =
      otherwise && shapes.has(otherwise.shape) && !Number.isNaN(otherwise.fields[torqueColumn].value);
    const parsed = fitsOtherwise ? otherwise : asSent;
    const places = shapes.get(parsed.shape);
    if (!places) {
      if (parsed.shape === "0u" && shape === "0" && format.reading.unit === undefined) return NEWS;
      const expected = [...shapes.values()][0].length;
      if (parsed.fields[0].label !== null) return notice("other-labels", "its labels are not those of the other lines");
      return parsed.fields.length === expected
        ? whyUnreadable(line)
        : notice("other-width", `${counted(parsed.fields.length, "value")} instead of ${expected}`);
    }
    const values: number[] = [];
    for (const [index, { value, unit }] of parsed.fields.entries()) {
      const column = places[index];
      const expected = format.lineUnits[column];
      // A gauge's unit button may be pressed in mid-stream.
      if (column === torqueColumn && unit && expected) noteUnit(unit);
      const isLeftBlank = fitsOtherwise && unit === null;
      const factor = isLeftBlank || (column === torqueColumn && unit && expected) ? 1 : factorBetween(unit, expected);
      if (Number.isNaN(factor)) return otherUnit(unit, expected);
      const overloaded = Math.abs(value) === Infinity;
      if (column === torqueColumn && overloaded) return OVERLOAD;
      if ((overloaded || Number.isNaN(value)) && (column === torqueColumn || column === clock?.column)) {
        return notice("not-a-number", `"${columns[column].name}" is not a number`);
      }
      values.push(overloaded ? Number.NaN : value * factor);
    }
    for (const [index, column] of places.entries()) row[column] = values[index];
    return places.includes(torqueColumn);
  }

  function read(line: string): LineVerdict {
    const inside = frame ? insideFrame(line, frame) : line;
    if (line.length > MAX_LINE_BYTES || reportsOverload(inside ?? line)) return whyUnreadable(inside ?? line);
    const verdict = inside === null ? readText(line) : readFields(inside);
    if (verdict !== true) return verdict;
    if (moves !== null) row.set(moves.map(({ from, factor }) => row[from] * factor));
    if (changedUnit === null) return true;
    row[torqueColumn] *= factorBetween(changedUnit, firstUnit);
    return Number.isNaN(row[torqueColumn]) ? otherUnit(changedUnit, firstUnit) : true;
  }

  return { read, isUnchanged: () => moves === null && changedUnit === null };
}
