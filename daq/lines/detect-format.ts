import { torqueRank, withGivenUnit } from "../../analysis/quantities/channels.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { distinctNames } from "../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { findColumn, listColumns } from "../../analysis/quantities/table.ts";
import { factorBetween, sizeIn } from "../../analysis/quantities/units.ts";
import { unitText } from "../../analysis/quantities/wording.ts";
import type { Channel } from "../../analysis/signal/channel.ts";
import { MAX_CHANNELS } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { RowShape } from "../text/plain-rows.ts";
import { announcedUnit } from "./dialects.ts";
import { OPEN_SCALE, type ParsedLine, TELEPLOT_MARK } from "./fields.ts";
import { findClock } from "./find-clock.ts";
import { channelNamed, headerNames, isTime, namesTimeOrTorque, splitNames } from "./header.ts";
import { type FramedLines, type HeardLine, hasWords, type LineFrame, type TimedLine, unframed } from "./heard-line.ts";
import type { LineSettings } from "./line-settings.ts";
import type { LoadColumn } from "./sink.ts";

export interface LineFormat {
  frame: LineFrame | null;
  decimalComma: boolean;
  /** Set where the lines are bare numbers, which is nearly all that a fast device sends. */
  bare: RowShape | null;
  /** Every field that the lines hold, the clock's too. */
  columns: Channel[];
  /** Each column's unit as the lines print it, which a header's unit is not. */
  lineUnits: (string | null)[];
  /** Whether the device's own header named the columns. */
  named: boolean;
  /** Whether a header may yet name them. */
  awaitsHeader: boolean;
  reading: LoadColumn;
  /** For each shape of line, the column of each of its fields. */
  shapes: Map<string, number[]>;
  torqueColumn: number;
  clock: { column: number; ticksPerS: number } | null;
  /** The columns that are stored, the torque's first. */
  kept: number[];
  /** What had to be guessed. */
  doubts: Notice[];
}

export interface Found {
  format: LineFormat;
  /** How long to listen before trusting it. */
  listenS: number;
  /** When the first sample came, and the mean time between the later ones, if they came apart. */
  firstS: number;
  periodS: number | null;
}

/** The bridge repeats its header every second. */
const LONG_WAIT_S = 1.5;
/** For the pace of the lines, and for further labels. */
const SHORT_WAIT_S = 0.2;
/** Fewer lines do not show that what stands around their numbers is constant. */
const FRAMED_LINES = 5;

/** Finds the format of the lines, once at least `enough` of them have one shape. Throws if the settings contradict them. */
export function detectFormat(lines: HeardLine[], settings: LineSettings, enough: number): Found | null {
  const asSent = detectIn({ lines, frame: null }, settings, enough);
  const framed = asSent ? null : unframed(lines, FRAMED_LINES);
  return framed ? detectIn(framed, settings, FRAMED_LINES) : asSent;
}

function detectIn({ lines, frame }: FramedLines, settings: LineSettings, enough: number): Found | null {
  const decimalComma = settings.decimalMark === "auto" ? showsDecimalComma(lines) : settings.decimalMark === "comma";
  const groups = channelLines(lines, decimalComma);
  if (groups.length === 0) return null;
  const main = largest(groups);
  const { fields } = main[0];
  const labelled = fields[0].label !== null;
  const header = labelled ? null : headerOf(lines, fields.length, settings);
  if (main.length < (header && namesTimeOrTorque(header) ? 1 : enough)) return null;
  if (header && header.length !== fields.length)
    throw new InputError(msg`${header.length} column names are set, but the lines have ${fields.length} columns.`);

  const columns: Channel[] = [];
  const lineUnits: (string | null)[] = [];
  const shapes = new Map<string, number[]>();
  for (const group of groups) {
    const names = group[0].fields.map(({ label }, index) => label ?? header?.[index] ?? `column ${index + 1}`);
    const places = (labelled ? distinctNames(names) : names).map((name, index) => {
      const unit = group.find(({ fields }) => fields[index].unit)?.fields[index].unit ?? null;
      const column = channelNamed(name, unit);
      const known = labelled ? columns.findIndex(({ name }) => name === column.name) : -1;
      if (known >= 0) return known;
      lineUnits.push(unit);
      return columns.push(column) - 1;
    });
    shapes.set(group[0].shape, places);
  }

  const { column: wanted } = settings;
  const chosen = wanted === null ? -1 : columns.indexOf(findColumn({ columns }, wanted) ?? columns[Number(wanted) - 1]);
  if (wanted !== null && chosen < 0) {
    const choices = columns.map(({ name }) => name);
    const text = msg`The lines have no column "${wanted}". Choose one of ${listColumns(columns)}.`;
    refuseAt("column", text, choices);
  }
  const time = findClock(columns, shapes.get(main[0].shape) ?? [], main, settings, chosen);
  const others = [...columns.keys()].filter((index) => index !== time.column);
  const top = Math.max(...others.map((index) => torqueRank(columns[index])));
  const likely = others.filter((index) => torqueRank(columns[index]) === top);
  const torqueColumn = chosen >= 0 ? chosen : likely[0];
  const clock = time.ticksPerS ? { column: time.column, ticksPerS: time.ticksPerS } : null;
  const kept = [...new Set([torqueColumn, ...columns.keys()])].filter((index) => index !== clock?.column);
  if (kept.length > MAX_CHANNELS)
    throw new InputError(msg`The lines have ${kept.length} channels, and the limit is ${MAX_CHANNELS}.`);
  columns[torqueColumn].unit ??= lines.map(({ text }) => announcedUnit(text)).findLast(Boolean) ?? null;
  const named = header !== null && settings.header === null;
  const awaitsHeader = !labelled && header === null;
  const isUnitDue = (awaitsHeader && fields.length > 1) || main.every(({ otherwise }) => otherwise?.shape === "0u");
  const reading = {
    name: labelled || named ? columns[torqueColumn].name : null,
    column: torqueColumn,
    unit: columns[torqueColumn].unit ?? (isUnitDue ? undefined : null),
  };
  const { heading, warnings } = inSetUnit(columns[torqueColumn], lineUnits[torqueColumn], settings.unit);
  columns[torqueColumn] = heading;
  const [torque, clockName] = [heading.name, columns[time.column]?.name];
  const isGuess = chosen < 0 && top <= 0 && !OPEN_SCALE.test(main[0].text);
  const commaIsUnclear =
    settings.decimalMark === "auto" && !header && time.column < 0 && !decimalComma && mayBeDecimals(main);
  const isClockGuess = isGuess && time.column >= 0 && !isTime(columns[time.column]);
  const hasRivals = chosen < 0 && top > 0 && likely.length > 1;
  const undecoded = [torque, heading.unit, clockName].find((text) => text?.includes("\uFFFD"));
  const doubts = noticesOf({
    "clock-assumed":
      isClockGuess &&
      msg`"${clockName}" rises steadily, so it is taken for a clock or a count, and "${torque}" for the torque. Choose another column if it is not.`,
    "column-assumed": isGuess
      ? others.length > 1 &&
        !isClockGuess &&
        msg`No column is named as a torque, so "${torque}" is taken. Choose another if it is not.`
      : hasRivals && msg`Several columns could be the torque, and "${torque}" is taken. Choose another if it is not.`,
    "comma-unclear":
      commaIsUnclear &&
      msg`"${main[0].text}" is read as two columns. If it is one number, set the decimal mark to a comma.`,
    "encoding-unknown":
      undecoded && msg`"${undecoded}" is not in ${settings.encoding}. Set the device's encoding, such as windows-1252.`,
  });

  const mayHaveHeader = !labelled && settings.header === null && !settings.rateHz;
  const isUnsure =
    (mayHaveHeader && (time.guessed || (chosen < 0 && commaIsUnclear))) ||
    // The torque may be a slower channel, which has yet to come.
    (isGuess && main[0].shape.startsWith(TELEPLOT_MARK)) ||
    // These may be a log of the start, before the readings.
    (frame && hasWords(frame));
  const hasMoreToLearn = labelled || !(clock || settings.rateHz);
  const listenS = settings.pollCommand ? 0 : isUnsure ? LONG_WAIT_S : hasMoreToLearn ? SHORT_WAIT_S : 0;
  const separator = /[,;]/.exec(main[0].shape)?.[0] ?? (main[0].text.includes("\t") ? "\t" : " ");
  const isBare = !frame && !decimalComma && /^0([,; ]0)*$/.test(main[0].shape);
  const bare = isBare ? { separator, decimalMark: ".", fewestCells: fields.length } : null;
  const about = { bare, named, awaitsHeader, reading, doubts: [...warnings, ...doubts] };
  const format = { frame, decimalComma, columns, lineUnits, shapes, torqueColumn, clock, kept, ...about };
  const samples = groups.filter(([{ shape }]) => shapes.get(shape)?.includes(torqueColumn));
  return { format, listenS, ...paceOf(samples.flat()) };
}

/** The set unit overrules a header's, but not a unit of torque that each line prints. */
function inSetUnit(heading: Channel, printed: string | null, set: string | null): ReturnType<typeof withGivenUnit> {
  if (!set) return { heading, warnings: [] };
  if (!printed || !sizeIn("torque", printed) || factorBetween(printed, set) === 1) return withGivenUnit(heading, set);
  const text = msg`The device prints ${unitText(printed)} after each reading, so that is used, and not the set ${unitText(set)}.`;
  return { heading, warnings: [notice("unit-in-lines", text)] };
}

function paceOf(samples: TimedLine[]): Pick<Found, "firstS" | "periodS"> {
  const arrivalsS = samples.map(({ arrivalS }) => arrivalS);
  const firstS = Math.min(...arrivalsS);
  const later = arrivalsS.filter((atS) => atS > firstS);
  return { firstS, periodS: later.length > 0 ? (Math.max(...later) - firstS) / later.length : null };
}

function largest(groups: TimedLine[][]): TimedLine[] {
  return groups.reduce((most, group) => (group.length > most.length ? group : most));
}

/** The readings by shape: the commonest shape, and where that is labelled, the channels on lines of their own. */
function channelLines(lines: HeardLine[], decimalComma: boolean): TimedLine[][] {
  const asSent = lines.map(({ withComma, withPoint }) => (decimalComma ? withComma : withPoint));
  const sent = new Set(asSent.map((parsed) => parsed?.shape));
  const texts = lines.filter((_, index) => !asSent[index]).map(({ text }) => text);
  const isKnown = ({ shape, fields }: ParsedLine): boolean =>
    sent.has(shape) || (fields.length > 1 && texts.some((text) => headerNames(text)?.length === fields.length));
  const parsedLines = asSent.map((parsed) =>
    parsed?.otherwise && isKnown(parsed.otherwise) ? parsed.otherwise : parsed,
  );
  const timed: TimedLine[] = parsedLines.flatMap((parsed, index) => (parsed ? { ...lines[index], ...parsed } : []));
  const all = groupedBy(timed, ({ shape }) => shape);
  if (all.length === 0) return [];
  // Beside Teleplot's lines, all others are log text.
  const plotted = all.filter((group) => group.length > 1 && group[0].shape.startsWith(TELEPLOT_MARK));
  const candidates = plotted.length > 0 ? plotted : all;
  const main = largest(candidates);
  if (main[0].fields[0].label === null) return [main];
  // What was over before the readings began is a banner.
  const goesOn = (group: TimedLine[]): boolean =>
    group[0].fields[0].label !== null && timed.indexOf(group[group.length - 1]) > timed.indexOf(main[0]);
  const groups = candidates.filter((group) => group === main || (group.length > 1 && goesOn(group)));
  // Numbered channels keep their order, wherever in their round the port was opened.
  const areNumbered = new Set(groups.map(([{ shape }]) => shape.replace(/\d+/g, ""))).size === 1;
  return areNumbered ? groups.sort(([a], [b]) => a.shape.localeCompare(b.shape, "en", { numeric: true })) : groups;
}

function headerOf(lines: HeardLine[], columns: number, settings: LineSettings): string[] | null {
  if (settings.header !== null) return splitNames(settings.header);
  const headers = lines.map(({ text }) => headerNames(text) ?? []).filter((names) => names.length === columns);
  return headers.findLast((names) => names.some((name) => isTime(channelNamed(name)))) ?? headers.at(-1) ?? null;
}

/** A comma between digits is a decimal mark where something else separates the fields, or a zero follows it. */
function showsDecimalComma(lines: HeardLine[]): boolean {
  if (lines.some(({ text }) => text.includes(",") && !text.includes(";") && headerNames(text)?.length === 2))
    return false;
  const asComma = lines.filter(({ withComma }) => withComma).map(({ text }) => text.trim());
  const asPoint = lines.filter(({ withPoint }) => withPoint);
  const evidence = asComma.filter((text) => /\d,\d/.test(text) && /[;\s:=\p{L}]|,0\d|^-0,|^\+/u.test(text));
  // One garbled line must not decide.
  return asComma.length >= asPoint.length && evidence.length >= Math.min(2, asComma.length) && evidence.length > 0;
}

function mayBeDecimals(readings: TimedLine[]): boolean {
  const tails = readings.map(({ text }) => text.trim().match(/^-?\d+,(\d+)$/)?.[1].length);
  return tails.every((length) => length !== undefined && length === tails[0]);
}
