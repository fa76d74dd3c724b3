import { stripVTControlCharacters } from "node:util";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import { OPEN_SCALE } from "../lines/fields.ts";
import { clockReader } from "../text/clock.ts";
import type { Recipe } from "./recipe/recipe.ts";
import { isComment, type Line, type LineSource, linesOf } from "./table/lines.ts";
import { missingNameNotice } from "./text/find-headings.ts";
import { risesThroughout } from "./text/split-cells.ts";
import type { ImportedTrace } from "./trace-of-table.ts";

const PUTTY_BANNER = /^=~=~=~.*PuTTY log/;
/** The Arduino IDE's `23:24:46.397 -> `, or Tera Term's `[2024-05-01 23:24:46.397] `. */
const STAMP = /^(?:(\d\d:\d\d:\d\d[.,:]\d+) ?-> ?|\[((?:[\d/.-]+ )?\d\d:\d\d:\d\d[.,:]\d+)\] ?)/;
/** What a device sends and no table holds: a label before a number, or a gauge's status around it. */
const DEVICE_LINE =
  /^\s*(>?\p{L}[^:=,;\t]*[:=] *[-+]?\.?\d+(?!\d*:\d\d:)|>[^:]+:\d|[+-][\d.]+[A-Z]{3}\s*$|[+-] +\d|(ST|US|OL),)/u;
/** A microcontroller's log, or the usual frames around a line's numbers. */
const FRAMED_LINE = /^([EWIDV] \(\d+\) |\/\*.*\*\/$|<[^<>]+>$|\$[A-Z]+\d*,)/;
/** Where a sketch forgot the separator between one value and the next label: "t: 100r: 2". */
const RUN_ON = /(?<=[:=] *[-+]?[\d.]*\d)(?=\p{L}+ *[:=] *[-+]?\.?\d)/gu;
const BRIDGE_HEADER = /^time_us,raw$/;

/** What a terminal saved from a serial port, read as the port would be. Undefined for any other file. */
export async function readTerminalCapture(
  head: Line[],
  source: LineSource,
  options: Recipe,
): Promise<ImportedTrace | undefined> {
  const all = head.map(({ text }) => stripVTControlCharacters(text));
  const hasBanner = all.some((text) => PUTTY_BANNER.test(text));
  const latest = all.filter((text) => /\d/.test(text) && !isComment(text)).slice(-50);
  const mostly = (pattern: RegExp): boolean => 2 * latest.filter((text) => pattern.test(text)).length > latest.length;
  const hasStamps = mostly(STAMP);
  const isJoinedLate = /^[\d,.-]+$/.test(all[0]) && all.some((text) => BRIDGE_HEADER.test(text));
  const isDevice = [DEVICE_LINE, FRAMED_LINE, OPEN_SCALE].some(
    (pattern) => mostly(pattern) && latest.slice(-3).some((text) => pattern.test(text)),
  );
  if (!(hasBanner || hasStamps || isJoinedLate || isDevice)) return undefined;

  const lines: string[] = [];
  const arrivalS: number[] = [];
  const secondsOf = clockReader();
  let torn: string | undefined;
  for (const { text, isOpen } of linesOf(source)) {
    const [stamp = "", arduino, teraTerm] = (hasStamps && STAMP.exec(text)) || [];
    const line = stripVTControlCharacters(text.slice(stamp.length)).replace(RUN_ON, ", ");
    if (PUTTY_BANNER.test(text) || (hasStamps && !stamp && arrivalS.length === 0)) continue;
    if (isOpen) torn = line.trim();
    else lines.push(line);
    if (!isOpen && hasStamps) arrivalS.push((stamp && secondsOf(arduino ?? teraTerm)) || (arrivalS.at(-1) ?? 0));
  }
  const { readCapture } = await import("../lines/capture.ts");
  const firstLineIsWhole = !(hasBanner || hasStamps || isJoinedLate) || looksWhole(lines);
  const missingName = nameFirstColumn(lines);
  const { value: captured, refusal } = attempt(() =>
    readCapture(lines, { ...options, arrivalS: hasStamps ? arrivalS : undefined, firstLineIsWhole }),
  );
  const example = msg`One of its lines is "${latest.at(-2)?.slice(0, 80)}".`;
  if (!captured) throw new InputError(msg`${refusal?.message} ${example}`, refusal?.details);
  const faults = [
    missingName,
    !firstLineIsWhole &&
      notice("row-torn", msg`"${lines[0].slice(0, 60)}" may have lost its start, so it was left out.`),
    torn && notice("row-torn", msg`The last line, "${torn.slice(0, 60)}", may be cut short, so it was left out.`),
  ];
  return { ...captured, warnings: [...captured.warnings, ...faults.flatMap((fault) => fault || [])] };
}

/** A sketch may print a time that its header forgets. The header is mended in place. */
function nameFirstColumn(lines: string[]): Notice | undefined {
  const at = lines.slice(0, 50).findLastIndex((line) => /^\p{L}.*[,;\t]\s*\p{L}/u.test(line));
  const separator = lines[at]?.match(/[;\t]/)?.[0] ?? ",";
  const names = lines[at]?.split(separator) ?? [];
  const rows = lines.slice(at + 1, at + 51).map((line) => line.split(separator));
  const lacksOne = rows.filter((cells) => cells.length === names.length + 1).length > 0.8 * rows.length;
  if (at < 0 || !lacksOne || !risesThroughout(rows.map(([first]) => first))) return undefined;
  const warning = missingNameNotice(lines[at]);
  lines[at] = joined([msg`column 1`, ...names], separator);
  return warning;
}

/** A terminal may join in mid-line. A whole first line is no reading, or is built like the next, or counts up to it. */
function looksWhole([first = "", second = "", third = ""]: string[]): boolean {
  if (!/\d/.test(first)) return true;
  const [one, two, three] = [first, second, third].map(Number.parseFloat);
  const skeleton = (line: string): string => line.replace(/-?\d+(\.\d+)?/g, "0");
  const lead = (line: string): number => line.match(/^\s*-?(\d*)/)?.[1].length ?? 0;
  const countsUp = two > one && Math.abs(three - 2 * two + one) < (two - one) / 2;
  return skeleton(first) === skeleton(second) && (lead(first) >= lead(second) || countsUp);
}
