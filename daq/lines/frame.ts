import { parseLine } from "./fields.ts";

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

/** What a line has around its numbers, their labels and their units. Only further lines can show that it is constant. */
export function frameAround(line: string): LineFrame | null {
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
