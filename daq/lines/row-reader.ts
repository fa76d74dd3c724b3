import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { factorBetween } from "../../analysis/quantities/units.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../text/long-number.ts";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";
import type { LineFormat } from "./detect-format.ts";
import { OVERLOAD_ABOVE, parseLine, reportsOverload } from "./fields.ts";
import { headerIn, isTelling, type Move, movesUnder } from "./header.ts";
import { isNoise } from "./heard-line.ts";

const [TAB, SPACE, MINUS, POINT, ZERO] = Buffer.from("\t -.0");
const NO_SEPARATOR = -1;

export const OVERLOAD = notice("device-overload", "the device reports an overload");
const NEW_HEADER = notice("header-changed", "a header with other columns than the first");

/** True for a sample, false for a line that is in order but is none, else why the line does not fit. */
export type LineVerdict = boolean | Notice;

export function whyUnreadable(line: string): Notice {
  if (line.length > MAX_LINE_BYTES) return notice("too-long", `longer than ${MAX_LINE_BYTES} bytes`);
  if (isNoise(line)) return notice("noise", "binary noise");
  return /\d/.test(line)
    ? notice("other-format", "not in the format of the other lines")
    : notice("text", "text, with no reading");
}

/** Reads lines of a format into `row`, a value a column. A channel on a line of its own keeps its value until the next. */
export function rowReader(format: LineFormat, row: Float64Array): (line: string) => LineVerdict {
  const { columns, shapes, torqueColumn, clock, decimalComma } = format;
  const [shape] = shapes.keys();
  const separator = !decimalComma && /^0([,; ]0)*$/.test(shape) ? shape.charCodeAt(1) || NO_SEPARATOR : null;
  /** Set while the device's latest header differs from its first. */
  let moves: Move[] | null = null;

  function readText(line: string): LineVerdict {
    const names = headerIn(line, columns.length);
    if (!names) return whyUnreadable(line);
    if (!format.named) return isTelling(names) ? false : whyUnreadable(line);
    const isFirst = names.every((name, index) => name === columns[index].name);
    const found = isFirst ? null : movesUnder(names, columns);
    // A garbled header must not cost the samples after it, so they are read on as they were.
    if (!isFirst && !found) return columns.length > 1 && isTelling(names) ? NEW_HEADER : whyUnreadable(line);
    moves = found;
    return false;
  }

  function readFields(line: string): LineVerdict {
    if (line.length > MAX_LINE_BYTES) return whyUnreadable(line);
    if (reportsOverload(line)) return OVERLOAD;
    // Between semicolons a comma is a decimal mark, even if the first lines held only whole numbers.
    const parsed = parseLine(line, decimalComma || (shape.includes(";") && line.includes(",")));
    if (!parsed) return readText(line);
    const places = shapes.get(parsed.shape);
    if (!places) {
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
      const factor = factorBetween(unit, expected);
      if (Number.isNaN(factor))
        return notice(
          "other-unit",
          `its unit is ${unit ?? "missing"}, where the other lines have ${expected ?? "none"}`,
        );
      const overloaded = Math.abs(value) > OVERLOAD_ABOVE;
      if (column === torqueColumn && overloaded) return OVERLOAD;
      if ((overloaded || Number.isNaN(value)) && (column === torqueColumn || column === clock?.column)) {
        return notice("not-a-number", `"${columns[column].name}" is not a number`);
      }
      values.push(overloaded ? Number.NaN : value * factor);
    }
    for (const [index, column] of places.entries()) row[column] = values[index];
    return places.includes(torqueColumn);
  }

  return (line) => {
    const verdict = (separator !== null && readsAsPlain(line, separator, row)) || readFields(line);
    if (moves !== null && verdict === true) row.set(moves.map(({ from, factor }) => row[from] * factor));
    return verdict;
  };
}

/** Bare decimal numbers are nearly all that a fast device sends, and this reads them several times faster. */
function readsAsPlain(line: string, separator: number, row: Float64Array): boolean {
  let at = 0;
  for (let column = 0; column < row.length; column++, at++) {
    const negative = at < line.length && line.charCodeAt(at) === MINUS;
    if (negative) at++;
    let value = 0;
    let digits = 0;
    let wholeDigits = -1;
    for (; at < line.length; at++) {
      const code = line.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        value = value * 10 + (code - ZERO);
        digits++;
      } else if (code === POINT && wholeDigits < 0) wholeDigits = digits;
      else if (code === separator || (code === TAB && separator === SPACE)) break;
      else return false;
    }
    if (digits === 0 || digits > EXACT_DIGITS) return false;
    if (wholeDigits >= 0) value /= POWERS_OF_TEN[digits - wholeDigits];
    row[column] = negative ? -value : value;
  }
  return at === line.length + 1;
}
