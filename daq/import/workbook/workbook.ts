import { InputError } from "../../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import { Flaw, flawIn } from "../../zip/flaw.ts";
import type { Purpose } from "../table/file-table.ts";
import type { Book, Worksheet } from "../table/sheets.ts";
import { binarySheets, MIB } from "./excel-binary.ts";
import { MAX_UNPACKED_BYTES, unpackedSizeError } from "./sheet-cells.ts";

const MAX_WORKBOOK_BYTES = 50 * MIB;
const SHEET = msg`sheet @@ of a workbook`;

/** XLSX, XLSB or ODS, going by the parts of the archive. */
export function readZippedWorkbook(bytes: Buffer, purpose: Purpose): Promise<Book> {
  const damage = msg`This is not an XLSX workbook, nor an XLSB or ODS one, or it is damaged`;
  return bookOf(bytes, damage, async () => {
    const entries = await partsOf(bytes);
    if (entries.has("xl/workbook.bin")) return binarySheets(bytes, purpose);
    const content = entries.get("content.xml");
    if (content) return (await import("./ods.ts")).odsSheets(content, purpose);
    if (entries.has("xl/workbook.xml")) return (await import("./xlsx.ts")).xlsxSheets(entries, purpose);
    const [first = ""] = entries.keys();
    throw new Flaw(msg`it is a ZIP archive that holds "${first.slice(0, 60)}"; if that is the data, unpack it`);
  });
}

/** An archive's entries by their lower-case names. Pictures and embedded files are not unpacked. */
async function partsOf(bytes: Buffer): Promise<Map<string, Buffer>> {
  const { filesInZip } = await import("../../zip/zip.ts");
  const files = await filesInZip(bytes.length, (start, end) => [bytes.subarray(start, end)]);
  if (files.reduce((sum, { size }) => sum + size, 0) > MAX_UNPACKED_BYTES) throw unpackedSizeError();
  const parts = new Map<string, Buffer>();
  for (const { name, read } of files) {
    const pieces: Buffer[] = [];
    if (/\.(xml|rels)$/i.test(name)) for await (const piece of read()) pieces.push(piece);
    parts.set(name.replaceAll("\\", "/").toLowerCase(), Buffer.concat(pieces));
  }
  return parts;
}

export function readOldWorkbook(bytes: Buffer, purpose: Purpose): Promise<Book> {
  const damage = msg`This begins like an old .xls workbook, but it is another kind of file, is locked, or is damaged`;
  return bookOf(bytes, damage, () => binarySheets(bytes, purpose));
}

/** A web page, as many programs save under the name .xls, or a workbook as one XML file. */
export async function readMarkup(utf8: Buffer, purpose: Purpose): Promise<Book> {
  const start = utf8.toString("latin1", 0, 8192);
  const damage = msg`This is a workbook saved as XML, and it is damaged`;
  if (/<office:document\b/.test(start))
    return bookOf(utf8, damage, async () => (await import("./ods.ts")).odsSheets(utf8, purpose));
  if (/<(\w+:)?Workbook\b/.test(start)) return bookOf(utf8, damage, () => binarySheets(utf8, purpose));
  if (/<Document>/.test(start) && utf8.includes("<DataColumn>"))
    throw new InputError(
      msg`This is a Logger Pro or Graphical Analysis document, which is not read. Export it as CSV.`,
    );
  const { htmlSheets } = await import("./html.ts");
  const noTable = msg`This is a web page or an XML file, and no table could be read from it`;
  return bookOf(utf8, noTable, async () => htmlSheets(utf8.toString(), purpose), msg`table @@ of a web page`);
}

/** Words any fault of a reader as damage, also one that shows only when a sheet is read to its end. */
async function bookOf(bytes: Buffer, damage: Words, open: () => Promise<Worksheet[]>, noun = SHEET): Promise<Book> {
  if (bytes.length > MAX_WORKBOOK_BYTES) {
    throw new InputError(
      msg`It is ${Math.ceil(bytes.length / MIB)} MiB, and the limit for a workbook is 50 MiB. Save the sheet as CSV.`,
    );
  }
  const refuse = (error: unknown): never => {
    throw new InputError(msg`${damage} (${flawIn(error)}). Save it again as XLSX or CSV.`);
  };
  const sheets = await open().catch(refuse);
  if (sheets.length === 0) refuse(new Flaw(msg`it has no cells`));
  const guarded = ({ read }: Worksheet): ReturnType<Worksheet["read"]> => {
    try {
      return read();
    } catch (error) {
      return refuse(error);
    }
  };
  return { noun, sheets: sheets.map((sheet) => ({ ...sheet, read: () => guarded(sheet) })) };
}
