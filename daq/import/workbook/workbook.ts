import { posix } from "node:path";
import { InputError, messageOf } from "../../../analysis/quantities/input-error.ts";
import type { Notice } from "../../../analysis/quantities/notice.ts";
import { notice } from "../../../analysis/quantities/notice.ts";
import { unzip } from "./unzip.ts";
import { readWorksheet, type SheetText, sharedPartsOf } from "./worksheet.ts";
import { tagsOf } from "./xml-tags.ts";

const MIB = 2 ** 20;
const MAX_WORKBOOK_BYTES = 50 * MIB;

/** A workbook's sheet of data as tab-separated text, so that the one reader finds its table. */
export function workbookAsText(bytes: Buffer): { text: Buffer; warnings: Notice[] } {
  if (bytes.length > MAX_WORKBOOK_BYTES) {
    throw new InputError(
      `It is ${Math.ceil(bytes.length / MIB)} MiB, and the limit for a workbook is 50 MiB. Save the sheet as CSV.`,
    );
  }
  const tables: NamedSheet[] = [];
  let fullest: NamedSheet | undefined;
  try {
    for (const sheet of sheetsOf(unzip(bytes))) {
      if (sheet.numberRows > (fullest?.numberRows ?? -1)) fullest = sheet;
      if (sheet.tableRows >= 3 && tables.push(sheet) === 2) break;
    }
    if (!fullest) throw new Error("it has no sheets");
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `This is not an XLSX workbook, or it is damaged (${messageOf(error)}). Save it again as XLSX or CSV.`,
    );
  }
  const [chosen = fullest, other] = tables;
  const warnings = other
    ? [
        notice(
          "sheet-chosen",
          `The sheet "${chosen.name}" was read. To read another, such as "${other.name}", move it to the front.`,
        ),
      ]
    : [];
  return { text: Buffer.from(chosen.text), warnings };
}

type NamedSheet = SheetText & { name: string };

/**
 * The visible sheets, in order. They are read here and not by read-excel-file, which overflows the stack on a long
 * sheet, has no limit on what it unpacks, and turns error cells into empty ones.
 */
function* sheetsOf(entries: Map<string, Buffer>): Generator<NamedSheet> {
  const elements = (path: string, name: string) =>
    [...tagsOf(entries.get(path))].filter((tag) => tag.name === name).map(({ attributes }) => attributes);
  const links = elements("xl/_rels/workbook.xml.rels", "Relationship");
  const part = (link: (typeof links)[number] | undefined): Buffer | undefined =>
    entries.get(
      posix
        .resolve("/xl", link?.Target ?? "")
        .slice(1)
        .toLowerCase(),
    );
  const partOfType = (type: string): Buffer | undefined => part(links.find(({ Type }) => Type?.endsWith(type)));
  const shared = sharedPartsOf(partOfType("/sharedStrings"), partOfType("/styles"));
  for (const { name = "", state = "visible", ...rest } of elements("xl/workbook.xml", "sheet")) {
    const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
    const link = links.find(({ Id }) => Id === id);
    if (state !== "visible" || !link?.Type?.endsWith("/worksheet")) continue;
    const xml = part(link);
    if (!xml) throw new Error(`the sheet "${name}" is missing`);
    yield { name, ...readWorksheet(xml, shared) };
  }
}
