import { stripVTControlCharacters } from "node:util";
import { withGivenUnit } from "../../analysis/quantities/channels.ts";
import { attempt, InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { hasNoHeadings, holdsNumbers, transposed } from "../../analysis/quantities/table.ts";
import { joined, msg } from "../../analysis/wording/message.ts";
import { OPEN_SCALE } from "../lines/fields.ts";
import { clockReader } from "../text/clock.ts";
import { ownFileOf, withoutDerived } from "./export-columns.ts";
import { type FileOptions, type OpenFile, readByRecipe, type Seen, tableIn } from "./read-by-recipe.ts";
import type { FileSource } from "./read-file.ts";
import type { Recipe } from "./recipe/recipe.ts";
import { withoutSideSettings } from "./settings.ts";
import { columnsUnder, encodingFault, type FileTable } from "./table/file-table.ts";
import { isComment, type Line, type LineSource, linesOf } from "./table/lines.ts";
import { missingNameNotice } from "./text/find-headings.ts";
import { risesThroughout } from "./text/split-cells.ts";
import { type ImportedTrace, traceOfTable } from "./trace-of-table.ts";

/** From `dietorque simulate`, which keeps to the bridge's header. */
const SIMULATOR_NOTE = /^# simulated.*raw is the torque in N\.m/;

/** The trace in a file. An error that the user can answer has an option's name as its field. */
export function readTrace(source: FileSource, fileName: string, options: FileOptions = {}): Promise<ImportedTrace> {
  return readByRecipe(source, fileName, "trace", options, async (file, seen) => {
    const imported = (await capturedIn(file, seen)) ?? traceIn(file, seen, fileName);
    const { trace, timing } = imported;
    const timeColumn = timing?.kind === "column" ? timing.column : undefined;
    Object.assign(seen.choices.found, { column: trace.channels[0].name, timeColumn });
    if (options.unit === undefined) return imported;
    const { heading, warnings } = withGivenUnit(trace.channels[0], options.unit);
    const channels = trace.channels.with(0, heading);
    return { ...imported, trace: { ...trace, channels }, warnings: [...imported.warnings, ...warnings] };
  });
}

/** A layout that was chosen makes a table of any text. */
async function capturedIn({ content, head }: OpenFile, seen: Seen): Promise<ImportedTrace | undefined> {
  const { choices } = seen;
  const isTable =
    (["separator", "headerRow"] as const).some((key) => choices.corrected(key) !== undefined) || choices.given.dataRow;
  if ("columns" in content || isTable) return undefined;
  const captured = await readTerminalCapture(head, content, choices.given);
  if (!captured) return undefined;
  const [first] = captured.trace.channels;
  const undecoded = encodingFault([first.name, first.unit]);
  if (undecoded) throw undecoded;
  if (choices.given.unit === undefined) first.unit ??= choices.recalledUnit(first.name) ?? null;
  seen.table = {
    columns: columnsUnder(captured.trace.channels).map((each) => ({ ...each, place: -1, values: Float64Array.of(0) })),
  };
  return captured;
}

/** A few long rows with no headings are a trace that was written across the page. */
function upright(table: FileTable): FileTable {
  if (table.columns.length < Math.max(20, 5 * table.rowNumbers.length) || !hasNoHeadings(table)) return table;
  const { columns, rowNumbers } = transposed(table);
  const isNamed = !holdsNumbers(table.columns[0]);
  const placed = columns.map((column, place) => ({ ...column, place, isNamed, isClock: false }));
  return { ...table, rowNumbers, columns: placed };
}

function traceIn(file: OpenFile, seen: Seen, fileName: string): ImportedTrace {
  const [{ sheet, head }, { choices }] = [file, seen];
  const { column, sheet: asked = "" } = choices.given;
  const whole = withoutSideSettings(upright(tableIn(file, seen, "trace")));
  seen.table = whole;
  const own = ownFileOf(whole, file.book, fileName);
  const table = withoutDerived(whole, column);
  const variable = sheet?.members?.includes(asked) ? asked.split(".").at(-1) : undefined;
  const raw = head.some(({ text }) => SIMULATOR_NOTE.test(text)) && table.columns.find(({ name }) => name === "raw");
  if (raw) raw.unit ??= "N·m";
  return { ...traceOfTable(table, choices, own ? table.columns[1]?.name : variable), own };
}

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
async function readTerminalCapture(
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
  const { readCapture } = await import("./capture.ts");
  const firstLineIsWhole = !(hasBanner || hasStamps || isJoinedLate) || looksWhole(lines);
  const missingName = nameFirstColumn(lines);
  const { value: captured, refusal } = attempt(() =>
    readCapture(lines, { ...options, arrivalS: hasStamps ? arrivalS : undefined, firstLineIsWhole }),
  );
  const example = msg`One of its lines is "${latest.at(-2)?.slice(0, 80) ?? ""}".`;
  if (!captured) throw new InputError(joined([refusal?.text, example]), refusal?.details);
  const tornEnds = [
    !firstLineIsWhole && msg`"${lines[0].slice(0, 60)}" may have lost its start, so it was left out.`,
    torn && msg`The last line, "${torn.slice(0, 60)}", may be cut short, so it was left out.`,
  ];
  return { ...captured, warnings: [...captured.warnings, ...missingName, ...noticesOf({ "row-torn": tornEnds })] };
}

/** A sketch may print a time that its header forgets. The header is mended in place. */
function nameFirstColumn(lines: string[]): Notice[] {
  const at = lines.slice(0, 50).findLastIndex((line) => /^\p{L}.*[,;\t]\s*\p{L}/u.test(line));
  const separator = lines[at]?.match(/[;\t]/)?.[0] ?? ",";
  const names = lines[at]?.split(separator) ?? [];
  const rows = lines.slice(at + 1, at + 51).map((line) => line.split(separator));
  const lacksOne = rows.filter((cells) => cells.length === names.length + 1).length > 0.8 * rows.length;
  if (at < 0 || !lacksOne || !risesThroughout(rows.map(([first]) => first))) return [];
  const warning = missingNameNotice(lines[at]);
  lines[at] = ["column 1", ...names].join(separator);
  return [warning];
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
