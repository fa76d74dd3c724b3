import { posix } from "node:path";
import type { Purpose } from "../table/file-table.ts";
import type { Sheet } from "../table/sheets.ts";
import { dateCell, numberCell, type SheetRow, sheetOfRows, showsDate, textCell } from "./sheet-text.ts";
import { type Tag, tagsOf, unescaped } from "./xml-tags.ts";

const BUILT_IN_DATE_FORMAT = /^(1[4-9]|2[0-2]|4[5-7])$/;

/** What the cells of any sheet refer to. */
interface SharedParts {
  strings: string[];
  /** For each style, whether it shows a number as a date or a time. */
  isDate: boolean[];
}

/** Read here and not by a library, so that a long sheet is never held as an object a cell, and can be left early. */
export function xlsxSheets(entries: Map<string, Buffer>, purpose: Purpose): Sheet[] {
  const elements = (path: string, name: string): Tag["attributes"][] =>
    [...tagsOf(entries.get(path))].filter((tag) => tag.name === name).map(({ attributes }) => attributes);
  const links = elements("xl/_rels/workbook.xml.rels", "Relationship");
  const part = (link: Tag["attributes"] | undefined): Buffer | undefined =>
    entries.get(
      posix
        .resolve("/xl", link?.Target ?? "")
        .slice(1)
        .toLowerCase(),
    );
  const partOfType = (type: string): Buffer | undefined => part(links.find(({ Type }) => Type?.endsWith(type)));
  const shared = { strings: sharedStrings(partOfType("/sharedStrings")), isDate: dateStyles(partOfType("/styles")) };
  return elements("xl/workbook.xml", "sheet").flatMap(({ name = "", state = "visible", ...rest }) => {
    const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
    const link = links.find(({ Id }) => Id === id);
    if (!link?.Type?.endsWith("/worksheet")) return [];
    const xml = part(link);
    if (!xml) throw new Error(`the sheet "${name}" is missing`);
    return { ...sheetOfRows(name, () => rowsIn(xml, shared), purpose), isHidden: state !== "visible" };
  });
}

function sharedStrings(xml: Buffer | undefined): string[] {
  const strings: string[] = [];
  let isPhonetic = false;
  for (const { name, text } of tagsOf(xml)) {
    if (name === "si") strings.push("");
    else if (name.endsWith("rPh")) isPhonetic = name === "rPh";
    else if (name === "/t" && !isPhonetic) strings[strings.length - 1] += unescaped(text);
  }
  return strings.map(textCell);
}

function dateStyles(xml: Buffer | undefined): boolean[] {
  const formats = new Map<string | undefined, string>();
  const isDate: boolean[] = [];
  let isCellStyle = false;
  for (const tag of tagsOf(xml)) {
    const { numFmtId, formatCode = "" } = tag.attributes;
    if (tag.name === "numFmt") formats.set(numFmtId, formatCode);
    else if (tag.name.endsWith("cellXfs")) isCellStyle = tag.name === "cellXfs";
    else if (tag.name === "xf" && isCellStyle) {
      const format = formats.get(numFmtId);
      isDate.push(format === undefined ? BUILT_IN_DATE_FORMAT.test(numFmtId ?? "") : showsDate(format));
    }
  }
  return isDate;
}

function* rowsIn(xml: Buffer, shared: SharedParts): Generator<SheetRow> {
  let cells: string[] = [];
  let cell: Tag["attributes"] = {};
  let content = "";
  let [row, column] = [0, 0];
  for (const tag of tagsOf(xml)) {
    const { name } = tag;
    if (name === "c") {
      cell = tag.attributes;
      column = cell.r ? columnOf(cell.r) : column + 1;
      content = "";
    } else if (name === "/v" || name === "/t") content += tag.text;
    else if (name === "/c" && content !== "") cells[column - 1] = cellText(content, cell, shared);
    else if (name === "row") {
      row = Number(tag.attributes.r ?? row + 1);
      [cells, column] = [[], 0];
    } else if (name === "/row" && cells.length > 0) yield [row, cells];
  }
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
  if (type !== "n") return textCell(unescaped(content));
  return shared.isDate[Number(style)] ? dateCell(Number(content)) : numberCell(content);
}
