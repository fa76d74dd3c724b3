import { posix } from "node:path";
import { msg } from "../../../analysis/wording/message.ts";
import { Flaw } from "../../zip/flaw.ts";
import { type Purpose, UNCALCULATED } from "../table/file-table.ts";
import type { Worksheet } from "../table/sheets.ts";
import {
  type CellRow,
  type Merge,
  numberCell,
  type SheetCell,
  type Showing,
  sheetOfRows,
  showingOf,
} from "./sheet-cells.ts";
import { type Tag, tagsOf, unescaped } from "./xml-tags.ts";

const BUILT_IN_FORMATS: [ids: RegExp, like: string][] = [
  [/^(9|10)$/, "0%"],
  [/^4[5-7]$/, "mm:ss"],
  [/^(1[4-9]|2[0-2])$/, "d-m-yy"],
];

/** What the cells of any sheet refer to. */
interface SharedParts {
  strings: string[];
  /** For each style. */
  showings: Showing[];
  /** A program that cannot calculate asks the spreadsheet to, and may write 0 for each formula's value. */
  awaitsCalculation: boolean;
}

/** Read here and not by a library, so that a long sheet is never held as an object a cell, and can be left early. */
export function xlsxSheets(entries: Map<string, Buffer>, purpose: Purpose): Worksheet[] {
  const elements = (path: string, name: string): Tag["attributes"][] =>
    [...tagsOf(entries.get(path))].filter((tag) => tag.name === name).map(({ attributes }) => attributes);
  const links = elements("xl/_rels/workbook.xml.rels", "Relationship");
  const part = ({ Target = "" }: Tag["attributes"] = {}): Buffer | undefined =>
    entries.get(posix.resolve("/xl", Target.toLowerCase()).slice(1));
  const partOfType = (type: string): Buffer | undefined => part(links.find(({ Type }) => Type?.endsWith(type)));
  const shared = {
    strings: sharedStrings(partOfType("/sharedStrings")),
    showings: showingsOfStyles(partOfType("/styles")),
    awaitsCalculation: /^(1|true)$/.test(elements("xl/workbook.xml", "calcPr")[0]?.fullCalcOnLoad ?? ""),
  };
  return elements("xl/workbook.xml", "sheet").flatMap(({ name = "", state = "visible", ...rest }) => {
    const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
    const link = links.find(({ Id }) => Id === id);
    if (!link?.Type?.endsWith("/worksheet")) return [];
    const xml = part(link);
    if (!xml) throw new Flaw(msg`the sheet "${name.slice(0, 60)}" is missing`);
    return { ...sheetOfRows(name, (merges) => rowsIn(xml, shared, merges), purpose), isHidden: state !== "visible" };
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
  return strings;
}

function showingsOfStyles(xml: Buffer | undefined): Showing[] {
  const formats = new Map<string | undefined, string>();
  const showings: Showing[] = [];
  let isCellStyle = false;
  for (const tag of tagsOf(xml)) {
    const { numFmtId, formatCode = "" } = tag.attributes;
    if (tag.name === "numFmt") formats.set(numFmtId, formatCode);
    else if (tag.name.endsWith("cellXfs")) isCellStyle = tag.name === "cellXfs";
    else if (tag.name === "xf" && isCellStyle) {
      const builtIn = BUILT_IN_FORMATS.find(([ids]) => ids.test(numFmtId ?? ""))?.[1] ?? "";
      showings.push(showingOf(formats.get(numFmtId) ?? builtIn));
    }
  }
  return showings;
}

function* rowsIn(xml: Buffer, shared: SharedParts, merges: Merge[]): Generator<CellRow> {
  let cells: SheetCell[] = [];
  let cell: Tag["attributes"] = {};
  let [content, isFormula] = ["", false];
  let [row, column] = [0, 0];
  /** The formulas so far, as long as every one of them gives 0. */
  let zeros: [cells: SheetCell[], place: number][] | undefined = shared.awaitsCalculation ? [] : undefined;
  for (const tag of tagsOf(xml)) {
    const { name } = tag;
    if (name === "c") {
      cell = tag.attributes;
      column = cell.r ? placeOfColumn(cell.r) : column + 1;
      [content, isFormula] = ["", false];
    } else if (name === "/v" || name === "/t") content += tag.text;
    else if (name === "f") isFormula = true;
    else if (name === "/c" && content !== "") {
      cells[column - 1] = cellOf(content, cell, shared);
      if (isFormula && content !== "0") zeros = undefined;
      else if (isFormula) zeros?.push([cells, column - 1]);
    } else if (name === "/c" && isFormula && cell.t !== "str") cells[column - 1] = UNCALCULATED;
    else if (name === "row") {
      row = Number(tag.attributes.r ?? row + 1);
      [cells, column] = [[], 0];
    } else if (name === "/row" && cells.length > 0) yield [row, cells];
    else if (name === "mergeCell") {
      const [, letters = "", first, last] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(tag.attributes.ref ?? "") ?? [];
      merges.push({ row: Number(first), lastRow: Number(last), place: placeOfColumn(letters) - 1 });
    }
  }
  for (const [holder, place] of zeros ?? []) holder[place] = UNCALCULATED;
}

/** From 1: "AB7" is in column 28. */
function placeOfColumn(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65 && at < 3; at++) column = column * 26 + address.charCodeAt(at) - 64;
  return column;
}

function cellOf(content: string, { t: type = "n", s: style = "0" }: Tag["attributes"], shared: SharedParts): SheetCell {
  if (type === "s") return shared.strings[Number(content)] ?? "#REF!";
  if (type === "b") return content === "1" ? "TRUE" : "FALSE";
  return type === "n" ? numberCell(Number(content), shared.showings[Number(style)]) : unescaped(content);
}
