import { sizeIn } from "../../analysis/quantities/units.ts";
import { MAX_LINE_BYTES } from "../text/plain-rows.ts";
import { type LineField, type ParsedLine, parseLine } from "./fields.ts";
import { isTorque } from "./header.ts";

/** What a device prints before and after the readings of each line, such as `$DATA,` and `;`. */
export interface LineFrame {
  prefix: string;
  suffix: string;
}

const LONGEST_LINE = 400;
/** All before the first number. Digits in a word such as CH1, or in brackets, are none while another follows. " - " is a dash. */
const LEAD = /^(?:\p{L}[\p{L}\d_]*(?=[ ,;:|].*\d)|\[[^\]]*\](?=.*\d)|(?![+-]?\.?\d|(?:\+|- |(?<![ <-])-) +\d).)*/u;
const LABEL = /\p{L}[\p{L}\d_ ]*(?:[([][^)\]]*[)\]])? *[:=]\s*$/u;
/** All after the last number and its unit. */
const TAIL = /\d(?: ?[\p{L}°%](?:[\p{L}²³]|[·./*](?=\p{L}))*)?(\D*)$/u;

/** A line that is held until the format is known. Each detection looks at it again, so it is parsed only once. */
export interface HeardLine {
  text: string;
  arrivalS: number;
  /** The first line after opening a port may have lost its start. */
  mayBeCut: boolean;
  noisy: boolean;
  withPoint: ParsedLine | null;
  withComma: ParsedLine | null;
  /** Of a line that has numbers, but is no reading as it stands. */
  frame: LineFrame | null;
}

export type TimedLine = ParsedLine & Pick<HeardLine, "text" | "arrivalS">;

export function heardLine(text: string, arrivalS: number, mayBeCut: boolean): HeardLine {
  const noisy = isNoise(text);
  const mayRead = !mayBeCut && !noisy && text.length <= MAX_LINE_BYTES && /\d/.test(text);
  const [withPoint, withComma] = [false, true].map((decimalComma) => (mayRead ? parseLine(text, decimalComma) : null));
  const frame = mayRead && !withPoint ? frameAround(text) : null;
  return { text, arrivalS, mayBeCut, noisy, withPoint, withComma, frame };
}

export const fieldsIn = (line: HeardLine | undefined): LineField[] | undefined =>
  (line?.withPoint ?? line?.withComma)?.fields;

/** A byte or two that do not decode may be a unit in another encoding. */
export function isNoise(line: string): boolean {
  return /(?!\t)\p{Cc}/u.test(line) || (line.match(/\uFFFD/g)?.length ?? 0) > line.length / 3;
}

/** Lines as they are inside their frame, if they have one. */
export type FramedLines = { lines: HeardLine[]; frame: LineFrame | null };

/** The lines without the frame that the latest ones have in common, if `enough` do and they are not just a log. */
export function unframed(heard: HeardLine[], enough: number): FramedLines | null {
  const hasFrame = (line: HeardLine, frame: LineFrame): boolean =>
    line.frame?.prefix === frame.prefix && line.frame.suffix === frame.suffix;
  const frame = heard
    .slice(-enough)
    .findLast(({ frame }) => frame && heard.filter((line) => hasFrame(line, frame)).length >= enough)?.frame;
  if (!frame) return null;
  const since = heard.slice(heard.findIndex((line) => hasFrame(line, frame)));
  const plain = since.filter((line) => fieldsIn(line) && !line.frame);
  if (3 * plain.length > since.filter((line) => hasFrame(line, frame)).length) return null;
  const lines = heard.map((line) => {
    const inside = insideFrame(line.text, frame);
    if (inside === null) return { ...line, withPoint: null, withComma: null };
    return heardLine(inside, line.arrivalS, line.mayBeCut);
  });
  const readings = lines.map(fieldsIn).filter((fields) => fields !== undefined);
  return hasWords(frame) && isCounting(frame, readings) ? null : { frame, lines };
}

/** "Taring in 5" and "Error 12" are no readings: a lone whole number that counts or stands still, and is not called a load. */
function isCounting({ prefix }: LineFrame, readings: LineField[][]): boolean {
  const steps = new Set(readings.slice(1).map(([{ value }], index) => value - readings[index][0].value));
  const isLoad = (unit: string | null): boolean =>
    isTorque({ name: prefix.trim(), unit }) || sizeIn("mass", unit) !== undefined;
  const isBare = ([{ value, unit }, ...more]: LineField[]): boolean =>
    more.length === 0 && Number.isInteger(value) && !isLoad(unit);
  return steps.size === 1 && readings.every(isBare);
}

/** What a line has around its numbers, their labels and their units. Only further lines can show that it is constant. */
function frameAround(line: string): LineFrame | null {
  const text = line.trim();
  if (text.length > LONGEST_LINE) return null;
  const [lead, suffix] = [LEAD.exec(text)?.[0] ?? "", TAIL.exec(text)?.[1] ?? ""];
  // "torque:" labels one number, but "DATA:" may head several.
  const frames = [lead.replace(LABEL, ""), lead].map((prefix) => ({ prefix, suffix }));
  const holdsReadings = (frame: LineFrame): boolean =>
    [false, true].some((decimalComma) => parseLine(insideFrame(text, frame) ?? "", decimalComma));
  return frames.find((frame) => (frame.prefix || suffix) && holdsReadings(frame)) ?? null;
}

/** Whether it reads as a sentence of a log might. */
export const hasWords = ({ prefix, suffix }: LineFrame): boolean => /\p{L}.* $/u.test(prefix) || / \p{L}/u.test(suffix);

/** Null for a line that lacks any of the frame. */
export function insideFrame(line: string, { prefix, suffix }: LineFrame): string | null {
  const text = line.trim();
  return text.startsWith(prefix) && text.endsWith(suffix)
    ? text.slice(prefix.length, text.length - suffix.length)
    : null;
}
