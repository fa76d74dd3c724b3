import { sizeIn } from "../../analysis/quantities/units.ts";
import { isOverloadCode, withoutStatus } from "./dialects.ts";

export interface LineField {
  label: string | null;
  /** NaN where the device prints `nan`, `inf` or `ovf` or leaves it empty; infinite for an overload. */
  value: number;
  unit: string | null;
}

export interface ParsedLine {
  /** Lines of one shape hold the same fields in the same order. */
  shape: string;
  fields: LineField[];
  /** How to read it among lines of another shape: with an empty last field, or with its unit left blank. */
  otherwise?: ParsedLine;
}

/** SparkFun's OpenScale: milliseconds, a reading, its unit as a field, and temperatures. */
export const OPEN_SCALE = /^\d+,[-\d.]+,(kg|lbs),/;
/** Begins a Teleplot line, and its shape. */
export const TELEPLOT_MARK = ">";

/** A unit in another encoding may have a character that did not decode. */
const UNIT = String.raw`[\p{L}°%\uFFFD][\p{L}\d°%.·*/^²³\uFFFD-]*`;

function grammar(mark: string, separator: RegExp): Record<"labelled" | "teleplot" | "number" | "separator", RegExp> {
  const number = String.raw`[+-]?(?:(?:\d+(?:${mark}\d*)?|${mark}\d+)(?:e[+-]?\d+)?|nan\b|inf\b|ovf\b)`;
  const label = String.raw`[^:=,;|\t]*?\p{L}[^:=,;|\t]*?`;
  return {
    labelled: new RegExp(
      String.raw`(${label}) *[:=]\s*(${number})(?: ?(${UNIT}))?(?:(?: *\(|\s+)(${number})(?: ?(${UNIT}))?\)?)?(?:\s*[,;|]\s*|\s+|$)(?![:=\s])`,
      "iuy",
    ),
    teleplot: new RegExp(
      String.raw`^>([^:]+):(?:(${number}):)?(${number})(?::(\d+))?(?:§([^|]+))?(?:\|([\w,]*))?$`,
      "iu",
    ),
    number: new RegExp(`^(${number})(${UNIT})?$`, "iu"),
    separator,
  };
}

const WITH_POINT = grammar(String.raw`\.`, /\s*[,;|]\s*|\s+/);
const WITH_COMMA = grammar(String.raw`,(?=\d)`, /\s*[;|]\s*|,?\s+/);
const UNIT_ALONE = new RegExp(`^${UNIT}$`, "u");
/** The labelled pattern backtracks, and no label is this long. */
const LONG_WORDS = /[^:=,;|\t]{200}/;

/** The numbers of a line, with their labels and units. Null unless the whole line is made of such fields. */
export function parseLine(line: string, decimalComma: boolean): ParsedLine | null {
  const text = line.trim();
  const patterns = decimalComma ? WITH_COMMA : WITH_POINT;
  const teleplot = patterns.teleplot.exec(text);
  if (teleplot) {
    const [, label, first, value, stamp, unit, flags = ""] = teleplot;
    // In an x-y plot the first number is x, and a time comes last.
    const isXy = flags.includes("xy");
    if (stamp && !isXy) return null;
    const timeMs = isXy ? stamp : first;
    const time = timeMs ? [fieldOf("time", timeMs, "ms")] : [];
    const x = isXy && first ? [fieldOf("x", first)] : [];
    return labelledLine([...time, fieldOf(label, value, unit), ...x], TELEPLOT_MARK);
  }
  if (!/[:=]/.test(text)) return plainLine(line, patterns);
  if (LONG_WORDS.test(text)) return null;
  const fields: LineField[] = [];
  for (patterns.labelled.lastIndex = 0; patterns.labelled.lastIndex < text.length; ) {
    const match = patterns.labelled.exec(text);
    if (!match) return null;
    const [, label, value, unit, converted, convertedUnit] = match;
    fields.push(fieldOf(label, value, unit));
    // Converters' example sketches print the counts, and then the same in volts.
    const convertedLabel = `${label.trim()} ${convertedUnit ? `in ${convertedUnit}` : "converted"}`;
    if (converted) fields.push(fieldOf(convertedLabel, converted, convertedUnit));
  }
  return labelledLine(fields);
}

function labelledLine(fields: LineField[], mark: string = ""): ParsedLine {
  return { shape: mark + fields.map(({ label }) => `${label}:`).join(""), fields };
}

function plainLine(line: string, patterns: typeof WITH_POINT): ParsedLine | null {
  const text = withoutStatus(line.trim()).replace(/^([+-]) +/, "$1");
  const parsed = plainFields(text.replace(/[,;]$/, ""), patterns);
  if (!parsed) return null;
  if (/[,;]$/.test(text)) return { ...parsed, otherwise: plainFields(text, patterns) ?? undefined };
  // Some scales print their unit only while the reading is stable.
  return parsed.shape === "0" && /[ ?]$|^[+-] {2,}\d+[.,]\d/.test(line)
    ? { ...parsed, otherwise: { ...parsed, shape: "0u" } }
    : parsed;
}

function plainFields(text: string, patterns: typeof WITH_POINT): ParsedLine | null {
  if (!text) return null;
  const fields: LineField[] = [];
  let digits = "";
  for (const token of text.trim().split(patterns.separator)) {
    const number = patterns.number.exec(token);
    const last = fields.at(-1);
    digits = number?.[1] ?? (token ? digits : "nan");
    if (number || !token) fields.push(fieldOf(null, digits, number?.[2]));
    else if (last?.unit === null && UNIT_ALONE.test(token)) fields[fields.length - 1] = fieldOf(null, digits, token);
    else if (last?.unit && sizeIn("torque", `${last.unit} ${token}`)) last.unit += ` ${token}`;
    else return null;
  }
  const separator = fields.length > 1 ? (text.match(patterns === WITH_COMMA ? /[;|]/ : /[,;|]/)?.[0] ?? " ") : "";
  return { shape: fields.map(({ unit }) => (unit ? "0u" : "0")).join(separator), fields };
}

function fieldOf(label: string | null, number: string, unit?: string): LineField {
  const value = Number(number.replace(",", "."));
  return {
    label: label?.trim() ?? null,
    value: isOverloadCode(number, value, unit !== undefined && label !== "time") ? Infinity : value,
    unit: unit ?? null,
  };
}
