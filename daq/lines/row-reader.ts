import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { factorBetween } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import { counted, msg } from "../../analysis/wording/message.ts";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";
import type { LineFormat } from "./detect-format.ts";
import { announcedUnit, reportsOverload } from "./dialects.ts";
import { parseLine } from "./fields.ts";
import { headerNames, isSureHeader, type Move, movesUnder, namesTimeOrTorque } from "./header.ts";
import { insideFrame, isNoise } from "./heard-line.ts";

const TOO_LONG = notice("too-long", msg`longer than ${MAX_LINE_BYTES} bytes`);
const NOISE = notice("noise", msg`binary noise`);
const TEXT = notice("text", msg`text, with no reading`);
const OTHER_FORMAT = notice("other-format", msg`not in the format of the other lines`);
const OTHER_LABELS = notice("other-labels", msg`its labels are not those of the other lines`);
export const OVERLOAD = notice("device-overload", msg`the device reports an overload`);
export const NEW_HEADER = notice("header-changed", msg`a header with other columns than the first`);
/** A header or a unit that the format was found without. Its line is not rejected, so it needs no text. */
export const NEWS = notice("news", "");

/** True for a sample, false for a line that is in order but is none, else why the line does not fit. */
type LineVerdict = boolean | Notice;

/** A device that has changed sends one kind of misfit line after line, so the latest notice is used again. */
function reusing<Args extends unknown[]>(make: (...args: Args) => Notice): (...args: Args) => Notice {
  let latest: { args: Args; made: Notice } | undefined;
  return (...args) => {
    if (!latest?.args.every((arg, at) => arg === args[at])) latest = { args, made: make(...args) };
    return latest.made;
  };
}

const otherUnit = reusing((unit: string | null, expected: string | null | undefined) => {
  const own = unit ? unitText(unit) : msg`missing @@ a unit`;
  const usual = expected ? unitText(expected) : msg`none @@ a unit`;
  return notice("other-unit", msg`its unit is ${own}, where the other lines have ${usual}`);
});
const otherWidth = reusing((count: number, width: number) =>
  notice("other-width", msg`${counted(count, "value")} instead of ${width}`),
);
const notANumber = reusing((name: string) => notice("not-a-number", msg`"${name}" is not a number`));

export function whyUnreadable(line: string): Notice {
  if (line.length > MAX_LINE_BYTES) return TOO_LONG;
  if (reportsOverload(line)) return OVERLOAD;
  return isNoise(line) ? NOISE : /\d/.test(line) ? OTHER_FORMAT : TEXT;
}

/** Reads lines of a format into `row`. */
export class RowReader {
  /** A value a column. A channel on a line of its own keeps its value until the next. */
  readonly row: Float64Array;
  readonly #format: LineFormat;
  /** Set while the device's latest header differs from its first. */
  #moves: Move[] | null = null;
  /** Set while the unit that the device last announced, or printed, differs from its first. */
  #change: { unit: string; factor: number } | null = null;

  constructor(format: LineFormat) {
    this.#format = format;
    this.row = new Float64Array(format.columns.length).fill(Number.NaN);
  }

  /** Whether its numbers stand as the format has them, with no later header or unit to follow. */
  get isUnchanged(): boolean {
    return this.#moves === null && this.#change === null;
  }

  read(line: string): LineVerdict {
    const { frame, torqueColumn, reading } = this.#format;
    const inside = frame ? insideFrame(line, frame) : line;
    if (line.length > MAX_LINE_BYTES || reportsOverload(inside ?? line)) return whyUnreadable(inside ?? line);
    const verdict = inside === null ? this.#readText(line) : this.#readFields(inside);
    if (verdict !== true) return verdict;
    if (this.#moves) this.row.set(this.#moves.map(({ from, factor }) => this.row[from] * factor));
    this.row[torqueColumn] *= this.#change?.factor ?? 1;
    return this.#change && Number.isNaN(this.#change.factor) ? otherUnit(this.#change.unit, reading.unit) : true;
  }

  #noteUnit(unit: string): false {
    const factor = factorBetween(unit, this.#format.reading.unit ?? null);
    this.#change = factor === 1 ? null : { unit, factor };
    return false;
  }

  #readText(line: string): LineVerdict {
    const { columns, named, awaitsHeader, reading } = this.#format;
    const unit = announcedUnit(line);
    if (unit) return reading.unit ? this.#noteUnit(unit) : awaitsHeader && NEWS;
    const names = headerNames(line);
    // The lines so far may have been stale ones, of another width.
    if (awaitsHeader && isSureHeader(line)) return NEWS;
    if (names?.length !== columns.length) return whyUnreadable(line);
    if (!named) return namesTimeOrTorque(names) ? false : whyUnreadable(line);
    const isFirst = names.every((name, index) => name === columns[index].name);
    const found = isFirst ? null : movesUnder(names, columns);
    // A garbled header must not cost the samples after it, so they are read on as they were.
    if (!isFirst && !found)
      return (columns.length > 1 ? namesTimeOrTorque(names) : isSureHeader(line)) ? NEW_HEADER : whyUnreadable(line);
    this.#moves = found;
    return false;
  }

  #readFields(line: string): LineVerdict {
    const { columns, shapes, torqueColumn, clock, decimalComma, lineUnits, reading } = this.#format;
    const [[shape, { length: width }]] = shapes;
    // Between semicolons a comma is a decimal mark, even if the first lines held only whole numbers.
    const asSent = parseLine(line, decimalComma || (shape.includes(";") && line.includes(",")));
    if (!asSent) return this.#readText(line);
    const { otherwise } = asSent;
    const fitsOtherwise =
      otherwise && shapes.has(otherwise.shape) && !Number.isNaN(otherwise.fields[torqueColumn].value);
    const parsed = fitsOtherwise ? otherwise : asSent;
    const places = shapes.get(parsed.shape);
    if (!places) {
      if (parsed.shape === "0u" && shape === "0" && reading.unit === undefined) return NEWS;
      if (parsed.fields[0].label !== null) return OTHER_LABELS;
      return parsed.fields.length === width ? whyUnreadable(line) : otherWidth(parsed.fields.length, width);
    }
    const values: number[] = [];
    for (const [index, { value, unit }] of parsed.fields.entries()) {
      const column = places[index];
      const expected = lineUnits[column];
      // A gauge's unit button may be pressed in mid-stream.
      const statesUnit = column === torqueColumn && unit && expected;
      if (statesUnit) this.#noteUnit(unit);
      const isLeftBlank = fitsOtherwise && unit === null;
      const factor = isLeftBlank || statesUnit ? 1 : factorBetween(unit, expected);
      if (Number.isNaN(factor)) return otherUnit(unit, expected);
      const overloaded = Math.abs(value) === Infinity;
      if (column === torqueColumn && overloaded) return OVERLOAD;
      if ((overloaded || Number.isNaN(value)) && (column === torqueColumn || column === clock?.column))
        return notANumber(columns[column].name);
      values.push(overloaded ? Number.NaN : value * factor);
    }
    for (const [index, column] of places.entries()) this.row[column] = values[index];
    return places.includes(torqueColumn);
  }
}
