import { stripVTControlCharacters } from "node:util";
import { unitNamed } from "../../analysis/quantities/units.ts";

// What devices print around their readings. docs/devices.md lists the layouts.

/** Letters that say how a reading stands. A cut is never stable, so all are readings, and only `keep` stays. */
const STATUS_MARKS: { pattern: RegExp; keep: string }[] = [
  // A&D, Kern and most indicators: an address; stable, unstable, count or weight; then gross, net, or the comparator's verdict.
  { pattern: /^(?:\d\d)?(?:ST|US|QT|WT)[, ](?: *(?:GS?|NT?|OK|HI|LO|--)(?![A-Z]),?)* *(.*)$/, keep: "$1" },
  // Mettler Toledo's and Radwag's answers; gross or net, as from Sartorius; a mark while unstable.
  {
    pattern: /^(?:S [SD]|SU?I? *\??|(?:G|N|Gross|Net) |[?*~]) *([+-]? *\d[\d.,]* +[a-z][a-z.·]*|[+-] +[\d.,]+)$/i,
    keep: "$1",
  },
  // Imada: the unit, the mode and the comparator.
  { pattern: /^([+-][\d.]+)([A-Z])[A-Z]{2}$/, keep: "$1 $2" },
  // Ohaus: a mark while unstable, and gross or net.
  { pattern: /^([+-]? *[\d.,]+(?: *[a-z]+)?) *[?*](?: +(?:G|N|NET))?$/i, keep: "$1" },
  // The same when stable, Shinko's stable or unstable after its comparator, and a gauge that holds its peak.
  { pattern: /^([+-]? *[\d.,]+ *[a-z][a-z.·]*) +(?:G|NET|[LGH]?[SU]|Peak)$/i, keep: "$1" },
  // Net, or in motion. After another unit these letters could be part of it.
  { pattern: /^([+-]? *[\d.,]+ *(?:k?g|lb)) +(?:N|[GN]M)$/, keep: "$1" },
  // Counts, with the volts in brackets.
  { pattern: /^(-?\d+) ?\((.+)\)$/, keep: "$1 $2" },
];

const OVERLOADS = [
  /^(ST,|US,)?OL\b[ -~]*$/,
  /^[+-]?\W*(O\.?L|OVLD|OVER( ?(LOAD|RANGE|FLOW))?|UNDER( ?LOAD)?)\W*$/i,
  // Imada, Shinko and Mettler Toledo.
  /^[+-][\d.]+[A-Z]{2}E$/,
  /^[+-] *[\d.]+ ?[A-Z]{1,2} +E$/,
  /^S [+-]$/,
];

const PEAK_HELD = /^[+-][\d.]+[A-Z]P[A-Z]$|\d *[a-z.·]+ +Peak$/i;
/** Fluke's prompt after a good command, and the rule that a sketch prints between two rounds. */
const NO_CONTENT = /^\s*(=?>|[-=*_]{4,})?\s*$/;
/** Indicators may put a reading between STX and ETX. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is sought
const FRAME_MARKS = /^\x03?\x02|\x03$/g;
const TELEPLOT_BATCH = /^(>[^:]+:)((?:[^:;|§]+:[^:;|§]+;)+[^:;|§]+:[^:;|§]+);?([|§].*)?$/;
const JSON_OBJECT = /^\s*\{(".*)\}\s*$/;
/** ESP-IDF's log: a level, milliseconds, a tag and the message. */
const ESP_LOG = /^[EWIDV] \((\d+)\) ([^:]+): +(.*)$/;
/** The time that other loggers begin a line with, as `[00:00:01.250,000]` or `[  1250]`. */
const LOG_TIME = /^\[(?:[ \d]{3,}|\d+:[\d:.,]+|[ \d]+\.\d+(?=\] *[[<\p{L}]))\] *(?=.*\d)/u;
/** Sauter's first digit is the sign. */
const SIGN_DIGIT = /^([01])([\d.]{6})$/;

export const withoutColours = (text: string): string => (text.includes("\x1b") ? stripVTControlCharacters(text) : text);

export function withoutStatus(text: string): string {
  const mark = STATUS_MARKS.find(({ pattern }) => pattern.test(text));
  return mark ? text.replace(mark.pattern, mark.keep) : text;
}

export function reportsOverload(line: string): boolean {
  const text = line.trim();
  return OVERLOADS.some((pattern) => pattern.test(text));
}

/** SCPI meters answer an overload with 9.9E+37. */
export const OVERLOAD_ABOVE = 9e37;

/** OWON's meters answer it with 1E+9, others with a higher power of ten or all nines. As plain counts these would be readings. */
export function isOverloadCode(number: string, value: number, hasUnit: boolean = false): boolean {
  if (hasUnit && /^[+-]?9{5,}([.,]9+)?$/.test(number) && number.split("9").length > 7) return true;
  return Math.abs(value) > OVERLOAD_ABOVE || (Math.abs(value) >= 1e9 && /^[+-]?(1[.,]?0*|9[.,]9+0*)e/i.test(number));
}

export const holdsPeak = (line: string): boolean => PEAK_HELD.test(line.trim());

/** The unit of the readings that follow, from a line such as "Units: FTLB". */
export function announcedUnit(line: string): string | null {
  const unit = /^[#\s]*units?\s*[:=]\s*(\S.{0,19}?)\s*$/i.exec(line)?.[1];
  return unit && unitNamed(unit) ? unit : null;
}

/** A line as lines of one reading each: none for a prompt or a rule, and several for one of Teleplot's batches. */
export function singleLines(framed: string, signDigit: boolean): string[] {
  const line = framed.replace(FRAME_MARKS, "");
  if (signDigit) return [line.replace(SIGN_DIGIT, (_, sign, digits) => (sign === "0" ? "-" : "+") + digits)];
  if (NO_CONTENT.test(line)) return [];
  if (JSON_OBJECT.test(line)) return [line.replace(JSON_OBJECT, "$1").replaceAll('"', "")];
  const [, ms, tag, message] = ESP_LOG.exec(line) ?? [];
  // The tag stays, since two tasks may log under one label. Only a labelled line can take the time as a field.
  if (ms && /^\p{L}[^:=]*[:=] *[+-]?\.?\d/u.test(message)) return [`time: ${ms}ms, ${tag} ${message}`];
  if (ms) return [`${/^[+-]?[\d.]+\D*$/.test(message) ? `time: ${ms}ms, ` : ""}${tag}: ${message}`];
  const [, name, points, rest = ""] = (line.includes(";") && TELEPLOT_BATCH.exec(line.trim())) || [];
  return points
    ? points.split(";").map((point) => name + point + rest)
    : [line.replace(/^=> ?/, "").replace(LOG_TIME, "")];
}
