import { MAX_UNPACKED_BYTES, unpackedSizeError } from "./unzip.ts";
import type { Tag } from "./xml-tags.ts";
import { tagsOf, unescaped } from "./xml-tags.ts";

const LONGEST_TEXT = 500;
const MAX_ROWS = 2 ** 20;
const DAYS_BEFORE_1970 = 25_569;
const BUILT_IN_DATE_FORMAT = /^(1[4-9]|2[0-2]|4[5-7])$/;

/** What the cells of any sheet refer to. */
export interface SharedParts {
  strings: string[];
  /** For each style, whether it shows a number as a date or a time. */
  showsDate: boolean[];
}

export interface SheetText {
  /** Tab-separated, a line for each row of the sheet. */
  text: string;
  /** How many rows hold a number, and how many hold two or more. */
  numberRows: number;
  tableRows: number;
}

export function sharedPartsOf(stringsXml: Buffer | undefined, stylesXml: Buffer | undefined): SharedParts {
  const strings: string[] = [];
  let isPhonetic = false;
  for (const { name, text } of tagsOf(stringsXml)) {
    if (name === "si") strings.push("");
    else if (name.endsWith("rPh")) isPhonetic = name === "rPh";
    else if (name === "/t" && !isPhonetic) strings[strings.length - 1] += unescaped(text);
  }
  const formats = new Map<string | undefined, string>();
  const showsDate: boolean[] = [];
  let isCellStyle = false;
  for (const tag of tagsOf(stylesXml)) {
    const { numFmtId, formatCode = "" } = tag.attributes;
    if (tag.name === "numFmt") formats.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
    else if (tag.name.endsWith("cellXfs")) isCellStyle = tag.name === "cellXfs";
    else if (tag.name === "xf" && isCellStyle) {
      const format = formats.get(numFmtId);
      showsDate.push(
        format === undefined ? BUILT_IN_DATE_FORMAT.test(numFmtId ?? "") : /yy|[dm]\W+[dmy]|:[ms]/i.test(format),
      );
    }
  }
  return { strings: strings.map(textCell), showsDate };
}

export function readWorksheet(xml: Buffer, shared: SharedParts): SheetText {
  const lines: string[] = [];
  const widths: number[] = [];
  const counts = { numberRows: 0, tableRows: 0 };
  let cells: string[] = [];
  let cell: Tag["attributes"] = {};
  let content = "";
  let [row, column, widest, size] = [0, 0, 0, 0];

  for (const tag of tagsOf(xml)) {
    const { name } = tag;
    if (name === "c") {
      cell = tag.attributes;
      column = cell.r ? columnOf(cell.r) : column + 1;
      content = "";
    } else if (name === "/v" || name === "/t") content += tag.text;
    else if (name === "/c" && content !== "") {
      cells[column - 1] = cellText(unescaped(content), cell, shared);
      size += cells[column - 1].length;
      widest = Math.max(widest, column);
      // A few cells can stand for a vast rectangle, or each for a long shared text.
      if (size + widest * row > MAX_UNPACKED_BYTES) throw unpackedSizeError();
    } else if (name === "row") {
      row = Number(tag.attributes.r ?? row + 1);
      if (!(row >= 1 && row <= MAX_ROWS)) throw new Error(`it has a row ${row}`);
      [cells, column] = [[], 0];
    } else if (name === "/row" && cells.length > 0) {
      lines[row - 1] = cells.join("\t");
      widths[row - 1] = cells.length;
      const numbers = cells.filter((text) => /^[-+]?\d/.test(text)).length;
      if (numbers > 0) counts.numberRows++;
      if (numbers > 1) counts.tableRows++;
    }
  }

  const padded = Array.from(lines, (line, index) => (line ? line + "\t".repeat(widest - widths[index]) : ""));
  return { text: `${padded.join("\n")}\n`, ...counts };
}

/** From 1: "AB7" is in column 28. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65 && at < 3; at++) column = column * 26 + address.charCodeAt(at) - 64;
  return column;
}

function cellText(content: string, { t: type = "n", s: style = "0" }: Tag["attributes"], shared: SharedParts): string {
  if (type === "s") return shared.strings[Number(content)] ?? "#REF!";
  if (type === "b") return content === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return textCell(content);
  if (shared.showsDate[Number(style)]) {
    const days = Number(content);
    const moment = new Date(Math.round((days - DAYS_BEFORE_1970) * 86_400_000)).toJSON() ?? "#DATE!";
    return days >= 0 && days < 1 ? moment.slice(11) : moment;
  }
  // With an exponent, a number cell can never be taken for one with a thousands point.
  return content.at(-4) === "." && !/e/i.test(content) ? `${content}e0` : content;
}

function textCell(content: string): string {
  const text = content.slice(0, LONGEST_TEXT).replace(/[\t\r\n]+/g, " ");
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}
