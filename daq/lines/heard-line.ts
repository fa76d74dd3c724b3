import { MAX_LINE_BYTES } from "../text/plain-rows.ts";
import { type ParsedLine, parseLine } from "./fields.ts";

/** A line that is held until the format is known. Each detection looks at it again, so it is parsed only once. */
export interface HeardLine {
  text: string;
  arrivalS: number;
  /** The first line after opening a port may have lost its start. */
  mayBeCut: boolean;
  noisy: boolean;
  withPoint: ParsedLine | null;
  withComma: ParsedLine | null;
}

export type TimedLine = ParsedLine & Pick<HeardLine, "text" | "arrivalS">;

export function heardLine(text: string, arrivalS: number, mayBeCut: boolean): HeardLine {
  const noisy = isNoise(text);
  const mayRead = !mayBeCut && !noisy && text.length <= MAX_LINE_BYTES && /\d/.test(text);
  const withPoint = mayRead ? parseLine(text, false) : null;
  return { text, arrivalS, mayBeCut, noisy, withPoint, withComma: mayRead ? parseLine(text, true) : null };
}

export function isNoise(line: string): boolean {
  return /(?!\t)[\p{Cc}\uFFFD]/u.test(line) || (line.match(/[\xa0-\xff]/g)?.length ?? 0) > line.length / 3;
}
