export interface LineField {
  label: string | null;
  /** NaN where the device prints `nan`, `inf` or `ovf`. */
  value: number;
  unit: string | null;
}

export interface ParsedLine {
  /** Lines of one shape hold the same fields in the same order. */
  shape: string;
  fields: LineField[];
}

/** SCPI meters answer an overload with 9.9E+37. */
export const OVERLOAD_ABOVE = 9e37;
/** SparkFun's OpenScale: milliseconds, a reading, its unit as a field, and temperatures. */
export const OPEN_SCALE = /^\d+,[-\d.]+,(kg|lbs),/;
/** Begins a Teleplot line, and its shape. */
export const TELEPLOT_MARK = ">";

const UNIT = String.raw`[\p{L}°%][\p{L}\d°%.·*/^²³-]*`;

function grammar(mark: string, separator: RegExp): Record<"labelled" | "teleplot" | "number" | "separator", RegExp> {
  const number = String.raw`[+-]?(?:(?:\d+(?:${mark}\d*)?|${mark}\d+)(?:e[+-]?\d+)?|nan\b|inf\b|ovf\b)`;
  const label = String.raw`[^:=,;|\t]*?\p{L}[^:=,;|\t]*?`;
  return {
    labelled: new RegExp(
      String.raw`(${label}) *[:=]\s*(${number})(?: ?(${UNIT}))?(?:\s*[,;|]\s*|\s+|$)(?![:=\s])`,
      "iuy",
    ),
    teleplot: new RegExp(String.raw`^>([^:]+):(?:(\d+(?:\.\d+)?):)?(${number})(?:§([^|]+))?(?:\|\w*)?$`, "iu"),
    number: new RegExp(`^(${number})(${UNIT})?$`, "iu"),
    separator,
  };
}

const WITH_POINT = grammar(String.raw`\.`, /\s*[,;|]\s*|\s+/);
const WITH_COMMA = grammar(String.raw`,(?=\d)`, /\s*[;|]\s*|,?\s+/);
const UNIT_ALONE = new RegExp(`^${UNIT}$`, "u");
/** A&D scales begin a line with "stable" or "unstable". */
const STATUS_PREFIX = /^(ST|US|QT),((GS|NT),)?/;
/** Imada gauges end a reading with letters for the unit, the mode and the comparator. Only the unit must stay. */
const STATUS_SUFFIX = /^([+-][\d.]+)([A-Z])[A-Z]{2}$/;
/** The labelled pattern backtracks, and no label is this long. */
const LONG_WORDS = /[^:=,;|\t]{200}/;

export function reportsOverload(line: string): boolean {
  return /^\s*(OL\b[ -~]*$|[+-][\d.]+[A-Z]{2}E\s*$)/.test(line);
}

/** The numbers of a line, with their labels and units. Null unless the whole line is made of such fields. */
export function parseLine(line: string, decimalComma: boolean): ParsedLine | null {
  const text = line.trim();
  const patterns = decimalComma ? WITH_COMMA : WITH_POINT;
  const teleplot = patterns.teleplot.exec(text);
  if (teleplot) {
    const [, label, timeMs, value, unit] = teleplot;
    const time = timeMs ? [fieldOf("time", timeMs, "ms")] : [];
    return labelledLine([...time, fieldOf(label, value, unit)], TELEPLOT_MARK);
  }
  if (!/[:=]/.test(text)) return plainLine(text, patterns);
  if (LONG_WORDS.test(text)) return null;
  const fields: LineField[] = [];
  for (patterns.labelled.lastIndex = 0; patterns.labelled.lastIndex < text.length; ) {
    const match = patterns.labelled.exec(text);
    if (!match) return null;
    fields.push(fieldOf(match[1], match[2], match[3]));
  }
  return labelledLine(fields);
}

function labelledLine(fields: LineField[], mark: string = ""): ParsedLine {
  return { shape: mark + fields.map(({ label }) => `${label}:`).join(""), fields };
}

function plainLine(line: string, patterns: typeof WITH_POINT): ParsedLine | null {
  const text = line
    .replace(STATUS_PREFIX, "")
    .replace(STATUS_SUFFIX, "$1 $2")
    .replace(/^([+-]) +/, "$1")
    .replace(/[,;]$/, "");
  const fields: LineField[] = [];
  for (const token of text.trim().split(patterns.separator)) {
    const number = patterns.number.exec(token);
    const last = fields.at(-1);
    if (number) fields.push(fieldOf(null, number[1], number[2]));
    else if (last?.unit === null && UNIT_ALONE.test(token)) last.unit = token;
    else return null;
  }
  const separator = fields.length > 1 ? (text.match(patterns === WITH_COMMA ? /[;|]/ : /[,;|]/)?.[0] ?? " ") : "";
  return { shape: fields.map(({ unit }) => (unit ? "0u" : "0")).join(separator), fields };
}

function fieldOf(label: string | null, number: string, unit: string | undefined): LineField {
  return { label: label?.trim() ?? null, value: Number(number.replace(",", ".")), unit: unit ?? null };
}
