import { InputError } from "../../../analysis/quantities/input-error.ts";
import { MAX_LINE_BYTES } from "../../text/plain-rows.ts";
import { MAX_WIDE_LINE_BYTES, TextWindow } from "./text-window.ts";

const [NEWLINE, RETURN] = Buffer.from("\n\r");
const HEAD_ROWS = 300;
const HEAD_LINES = 20_000;

/** One row of a text file, as a spreadsheet counts them: a quoted cell may hold line breaks. */
export interface Line {
  text: string;
  number: number;
  /** Byte offsets of this line and of the next. */
  start: number;
  next: number;
  /** False for a last line that has no line break, and so may be cut short. */
  ended: boolean;
}

/** How long a row of so many cells may be: runs side by side pass the limit for a line. */
export function longestLine(cells: number): number {
  return Math.min(MAX_WIDE_LINE_BYTES, Math.max(MAX_LINE_BYTES, 128 * cells));
}

export function longLineError(number: number): InputError {
  return new InputError(
    `Row ${number} is longer than the limit of 4 KiB for a line (64 KiB in a table of many columns). Each row needs a line of its own.`,
  );
}

export function lineAt(bytes: Buffer, start: number, number: number): Line {
  let end = lineEnd(bytes, start, Math.min(bytes.length, start + MAX_WIDE_LINE_BYTES + 1));
  const limit = Math.min(bytes.length, start + MAX_LINE_BYTES + 1);
  const cells = end - start > MAX_LINE_BYTES ? bytes.toString("latin1", start, end).split(/[,;\t]| +/).length : 0;
  if (end - start > longestLine(cells)) throw longLineError(number);
  let text = bytes.toString("utf8", start, end);
  if (text.includes('"') && text.split('"').length % 2 === 0 && /(^|[,;\t])"([^"]|"")*$/.test(text)) {
    const rest = bytes
      .toString("latin1", end, limit)
      .match(/^([^"]|"")*"(?=[,;\t\r\n]|$)([^"\r\n]|"[^"]*")*(?=[\r\n]|$)/);
    end += rest?.[0].length ?? 0;
    text = bytes.toString("utf8", start, end);
  }
  const next = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
  return { text, number, start, next, ended: end < bytes.length };
}

function lineEnd(bytes: Buffer, start: number, limit: number): number {
  let at = start;
  while (at < limit && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
  return at;
}

export function* linesOf(text: TextWindow): Generator<Line> {
  for (let start = 0, number = 1; start < text.bytes.length; number++) {
    const line = lineAt(text.bytes, start, number);
    yield line;
    start = text.reach(line.next);
  }
}

/** Enough of the first lines to tell how a file is laid out. */
export function headOf(bytes: Buffer, mostRows: number = HEAD_ROWS): Line[] {
  const head: Line[] = [];
  let rows = 0;
  for (const line of linesOf(new TextWindow(bytes))) {
    head.push(line);
    if (/\d/.test(line.text) && !isComment(line.text)) rows++;
    if (rows === mostRows || head.length === HEAD_LINES) break;
  }
  return head;
}

/** A spreadsheet's error value, such as #DIV/0!, is no comment, and nor is a first heading that is only "#". */
export function isComment(text: string): boolean {
  return /^\s*"?(#(?!"?[,;\t]+[^,;\t]|N\/A|Н\/Д|[A-ZА-Я/0]+[!?])|%(?![,;\t])|\/\/|```)/.test(text);
}
