// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the marks of binary formats
import { InputError } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Purpose } from "./table/file-table.ts";
import type { Book } from "./table/sheets.ts";

// A format is told by how its files begin. Each reader is loaded only when one of its files turns up.

type Reader = (bytes: Buffer, purpose: Purpose, encoding?: string) => Book | Promise<Book>;

interface Format {
  /** Its first bytes, each as one letter. */
  start?: RegExp;
  /** Names a binary file whose start says nothing. It never decides how one is read. */
  extension?: RegExp;
  load?: () => Promise<Reader>;
  /** For a format that we do not read: what it is, and the way out. */
  refusal?: Words;
}

const MARKUP = /^\s*<(\?xml|!doctype|!--|html|head|body|meta|style|table|div|h\d|p>|Document>|Workbook)/i;
const AS_TEXT = msg`Export the data as CSV or text from the program that made it.`;

// biome-ignore format: a table
const FORMATS: Format[] = [
  { start: /^PK\x03\x04/, load: async () => (await import("./workbook/workbook.ts")).readZippedWorkbook },
  { start: /^(\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0)/, load: async () => (await import("./workbook/workbook.ts")).readOldWorkbook },
  { start: /^TDSm/, load: async () => (await import("./binary/tdms.ts")).readTdms },
  { start: /^TDSh/, refusal: msg`This is the index of a TDMS file, and holds no readings. Open the .tdms file beside it.` },
  { start: /^(MATLAB 7\.3|.{124}(\0\x02IM|\x02\0MI))/s, refusal: msg`This is a MAT file of version 7.3 (HDF5), which is not read. In MATLAB, save it again with save('cut.mat', '-v7'), or export it as CSV with writematrix.` },
  { start: /^(MATLAB 5\.0 MAT|.{124}(\0\x01IM|\x01\0MI))/s, load: async () => (await import("./binary/mat.ts")).readMat },
  // Version 4 has no mark: a type, two sizes, a flag, and a short name.
  { start: /^[\0\x01\x0a\x0b\x14\x1e\x28\x32\x33]\0{3}.{8}[\0\x01]\0{3}[\x02-\x40]\0{3}[A-Za-z]/s, load: async () => (await import("./binary/mat.ts")).readMat },
  { start: /^\x89HDF\r\n/, refusal: msg`This is an HDF5 file, which is not read. ${AS_TEXT}` },
  { start: /^(Octave-1-[LB]|# Created by Octave)/, refusal: msg`This is in Octave's own format, which is not read. Save it again with save -v7 cut.mat.` },
  { start: /^MULTI_STREAM_FILE/, extension: /\.(dxd|dxz|d7d|d7z)$/i, refusal: msg`This is a Dewesoft data file, which is not read. In Dewesoft, export it as text, Excel or MATLAB.` },
  { start: /^[\x91-\x95]\x13..\0\0/s, refusal: msg`This is a catman binary file, which is not read. In catman, export it as ASCII, Excel or MATLAB.` },
  { extension: /\.psdata$/i, refusal: msg`This is a PicoScope data file, which is not read. In PicoScope, save it as CSV or MATLAB.` },
  { extension: /\.dwd$/i, refusal: msg`This is a DynoWare data file, which is not read. In DynoWare, export it as text.` },
  { extension: /\.(zs2|zse)$/i, refusal: msg`This is a testXpert series, which is not read. In testXpert, export it as ASCII or Excel.` },
  { extension: /\.(mtw|mpj|jmp|sav|dxpx?)$/i, refusal: msg`This is a statistics program's own file, which is not read. Save its worksheet as XLSX or CSV.` },
  { start: /^(..:WFM#|:WFMP|.{0,11}WAVEDESC|AG\d\d.{3}\0|RG\d\d.{3}\0)/s, extension: /\.(wfm|isf|trc|wdf)$/i, refusal: msg`This is an oscilloscope's binary waveform, which is not read. Save it as CSV on the oscilloscope.` },
  { start: /^\|CF,\d/, refusal: msg`This is an imc FAMOS file, which is not read. ${AS_TEXT}` },
  { start: /^MDF {5}/, refusal: msg`This is an ASAM MDF file, which is not read. ${AS_TEXT}` },
  { start: /^CPYU?A /, refusal: msg`This is an Origin project, which is not read. In Origin, export the worksheet as ASCII or Excel.` },
  { start: /^\x93NUMPY/, refusal: msg`This is a NumPy array, which is not read. Write it with numpy.savetxt.` },
  { start: /^PAR1\x15/, refusal: msg`This is a Parquet file, which is not read. ${AS_TEXT}` },
  { start: /^SQLite format 3/, refusal: msg`This is an SQLite database, which is not read. ${AS_TEXT}` },
  { start: /^RIFF.{4}WAVE/s, refusal: msg`This is a WAV file, which is not read. ${AS_TEXT}` },
  { start: /^(%PDF-|\{\\rtf)/, refusal: msg`This is a PDF or RTF document, not a text file or a workbook. Copy its table into a spreadsheet, and save that.` },
  { start: /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0)/, refusal: msg`This is a picture. Pick its curve's points with a digitiser, and save them as CSV.` },
  { start: /^(7z\xbc\xaf|Rar!\x1a|\xfd7zXZ)/, extension: /\.t?gz$/i, refusal: msg`This is a compressed archive. Unpack it, and open the file inside.` },
];

/** Undefined where the file does not begin as any binary format does. */
export async function binaryBookIn(bytes: Buffer, purpose: Purpose, encoding?: string): Promise<Book | undefined> {
  const { load, refusal } = FORMATS.find(({ start }) => start?.test(bytes.toString("latin1", 0, 128))) ?? {};
  if (refusal) throw new InputError(refusal);
  return (await load?.())?.(bytes, purpose, encoding);
}

/** The tables of a web page or of a workbook saved as XML. Undefined for any other text; what is no text is refused. */
export async function markupBookIn(utf8: Buffer, fileName: string, purpose: Purpose): Promise<Book | undefined> {
  const first = utf8.toString("latin1", 0, 4096);
  if (first.replace(/[^\x01-\x08\x0b\x0e-\x1a\x1c-\x1f]/g, "").length > 4 + first.length / 25) {
    throw new InputError(
      FORMATS.find(({ extension }) => extension?.test(fileName))?.refusal ??
        msg`This is not a text file, a workbook, a TDMS or a MAT file. If it is UTF-16 text, give that encoding. ${AS_TEXT}`,
    );
  }
  return MARKUP.test(first) ? (await import("./workbook/workbook.ts")).readMarkup(utf8, purpose) : undefined;
}
