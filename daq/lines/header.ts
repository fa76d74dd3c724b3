import { timeRank, torqueRank } from "../../analysis/quantities/channels.ts";
import { nameWithoutUnit, readHeading } from "../../analysis/quantities/headings.ts";
import { factorBetween } from "../../analysis/quantities/units.ts";
import type { Channel } from "../../analysis/signal/channel.ts";

/** A column's name with its unit: the one given, else the one in `Torque (N·m)`, `time_us` or `millis`. */
export function channelNamed(name: string, unit: string | null = null): Channel {
  return { name, unit: unit ?? readHeading(name).unit ?? (name === "s" ? name : null) };
}

export const isTime = (channel: Channel): boolean => timeRank(channel, () => true) > 2;

export const isTorque = (channel: Channel): boolean => torqueRank(channel) > 0;

/** Whether a header names a time or a torque, as a banner with a comma in it does not. */
export function namesTimeOrTorque(names: string[]): boolean {
  return names.map((name) => channelNamed(name)).some((each) => isTime(each) || isTorque(each));
}

/** Whether a line that comes in mid-stream is a header, as "Warning, torque high" is not. */
export function isSureHeader(line: string): boolean {
  const names = headerNames(line) ?? [];
  const channels = names.map((name) => channelNamed(name));
  const isList = /[,;\t]/.test(line) && names.every((name) => !name.includes(" "));
  return namesTimeOrTorque(names) && (isList || channels.some((each) => isTime(each) || each.unit !== null));
}

export function splitNames(line: string): string[] {
  const text = line.replace(/^\s*#/, "").trim();
  if (/^time ?: ?\p{L}+$/iu.test(text)) return text.split(/ ?: ?/);
  const separator = text.match(/[;\t]/)?.[0] ?? (text.includes(",") ? "," : /\s+(?![([])/);
  return text
    .replace(/[,;]$/, "")
    .split(separator)
    .map((name) => name.trim().replace(/^"(.*)"$/, "$1"));
}

/** The names in a line that is a header. Words with only spaces between them are more likely a banner. */
export function headerNames(line: string): string[] | null {
  const names = splitNames(line);
  if (!names.every((name) => /^[\p{L}µ][^:!\p{C}]{0,63}$/u.test(name))) return null;
  return namesTimeOrTorque(names) || (names.length > 1 && /[,;\t]/.test(line)) ? names : null;
}

/** Where a column lies under a new header, and what brings it back to its own unit. */
export interface Move {
  from: number;
  factor: number;
}

/** Null unless the new header holds the same columns, in any order and any unit that can be converted. */
export function movesUnder(names: string[], columns: Channel[]): Move[] | null {
  const renamed = names.map((name) => channelNamed(name));
  const stem = (channel: Channel): string => (isTime(channel) ? "" : nameWithoutUnit(channel).toLowerCase());

  const moves = columns.map(({ name }) => {
    if (names.includes(name)) return { from: names.indexOf(name), factor: 1 };
    const column = channelNamed(name);
    const from = renamed.findIndex((each) => stem(each) === stem(column));
    return { from, factor: from < 0 ? Number.NaN : factorBetween(renamed[from].unit, column.unit) };
  });
  const isWhole = new Set(moves.map(({ from }) => from)).size === columns.length;
  return isWhole && moves.every(({ factor }) => factor > 0) ? moves : null;
}
