import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { beforeAll, describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { cellsOf } from "../../../analysis/quantities/table.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { scratchFolder } from "../../support/product.ts";
import { saveAsXlsb, saveWithLibreOffice, saveWithScipy } from "./other-programs.ts";
import { tdmsSegment } from "./write-tdms.ts";

const CURVE = "fixtures/files/plain.csv";
const TRACES = [
  CURVE,
  "fixtures/simulated-cut.csv",
  "fixtures/files/tektronix-side-header.csv",
  "fixtures/files/rigol-sequence.csv",
];
const TABLES = ["fixtures/factorial-d16t.csv", "fixtures/calibration.csv", "fixtures/calibrations/two-sensors.csv"];
const TYPED = ["percent", "merged", "formula-trace"].map((name) => `fixtures/odd-files/${name}.xlsx`);
const FORMATS = { xls: "xls", xlsx: "xlsx", ods: "ods", fods: "fods", html: "html", xml: "xml:MS Excel 2003 XML" };

let folder = "";
const saved = (path, extension) => join(folder, basename(path).replace(/\.\w+$/, `.${extension}`));
const trace = (name, options) => readTrace({ path: join(folder, name) }, "renamed.txt", options);

beforeAll(async () => {
  folder = scratchFolder();
  const at = (ms) => ({
    value: new Date(Date.UTC(2024, 4, 1, 23, 59, 59, ms)),
    type: Date,
    format: "dd/mm/yyyy hh:mm:ss.000",
  });
  const ofDay = (seconds) => ({ value: seconds / 86_400, type: Number, format: "hh:mm:ss.00" });
  const sheets = {
    Дати: [
      ["When", "Момент, Н·м"],
      [at(0), 1],
      [at(750), 1],
      [at(1500), 2.125],
    ],
    Times: [
      ["Die  3"],
      [],
      [null, "Time", "Torque"],
      [null, ofDay(60), 4],
      [null, ofDay(60.75), 5],
      [null, ofDay(61.5), 6],
    ],
    Spans: [
      ["Time (s)", "Torque"],
      ...[0, 20.2, 40.4].map((seconds) => [{ ...ofDay(seconds), format: "mm:ss.00" }, 7]),
    ],
  };
  const book = join(scratchFolder(), "book.xlsx");
  writeFileSync(book, await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer());
  for (const format of Object.values(FORMATS)) saveWithLibreOffice(folder, [...TRACES, ...TABLES], format);
  for (const format of ["xls", "ods"]) saveWithLibreOffice(folder, [book, ...TYPED], format);
  for (const path of [...TRACES, ...TABLES, book]) saveAsXlsb(saved(path, "xls"), saved(path, "xlsb"));
  saveWithScipy(folder, CURVE);
}, 600_000);

describe.each([...Object.keys(FORMATS), "xlsb"])("our samples saved as %s", (extension) => {
  it.each(TRACES)("give the trace of %s", async (path) => {
    const [original, again] = await Promise.all(
      [path, saved(path, extension)].map((each) => readTrace({ path: each }, "cut")),
    );
    // As JSON, since a spreadsheet has no negative zero.
    const plain = ({ trace, simulated }) => JSON.parse(JSON.stringify([trace, simulated]));
    expect(plain(again)).toEqual(plain(original));
  });

  it.each(TABLES)("give the table of %s", async (path) => {
    const summary = async (each) => {
      const { columns, parts } = await readTable(readFileSync(each), "table");
      return [parts, columns.map((column) => [column.name, column.unit, cellsOf(column)])];
    };
    expect(await summary(saved(path, extension))).toEqual(await summary(path));
  });
});

it.each(["xls", "ods", "xlsb"])("reads the sheets, dates and times of a workbook saved as %s", async (extension) => {
  const [first, second] = [await trace(`book.${extension}`), await trace(`book.${extension}`, { sheet: "Times" })];
  expect(worded(first.warnings)).toMatchObject([
    { code: "sheet-chosen", text: expect.stringMatching(/"Дати".*"Times"/) },
  ]);
  expect([first, second].map(({ trace }) => [trace.timeS, trace.columns[0]].map((each) => Array.from(each)))).toEqual([
    [
      [0, 0.75, 1.5],
      [1, 1, 2.125],
    ],
    [
      [0, 0.75, 1.5],
      [4, 5, 6],
    ],
  ]);
});

it.each(["xls", "ods"])(
  "keeps the percentages, merged cells, times and formulas of a workbook saved as %s",
  async (extension) => {
    const columnsOf = async (name) => (await readTable({ path: join(folder, `${name}.${extension}`) }, name)).columns;
    expect(cellsOf((await columnsOf("percent"))[0])).toEqual(["3", "3", "6", "6", "9", "9"]);
    expect(cellsOf((await columnsOf("merged"))[0])).toEqual([...Array(6).fill("0"), ...Array(6).fill("20")]);
    expect((await trace(`book.${extension}`, { sheet: "Spans" })).trace.timeS.at(-1)).toBe(40.4);
    expect((await trace(`formula-trace.${extension}`)).trace.columns[0][0]).toBeCloseTo(-0.3, 12);
  },
);

describe.each([".mat", "-packed.mat"])("scipy's *%s", (ending) => {
  it.each([
    ["vectors", {}, "Nm", 1],
    ["vectors", { sheet: "torque_Nm" }, "Nm", 1],
    ["matrix", {}, null, 1],
    ["rows", {}, "Ncm", 1],
    ["rate", {}, "Nm", 1],
    ["time-beside", { column: "1" }, "volts", 1],
    ["struct", {}, null, 1],
    ["two", {}, null, 2],
    ["two", { sheet: "second" }, null, 1],
    ["struct-array", { sheet: "runs(2)" }, "Nm", 1],
    ["cells", { sheet: "cuts{2}" }, null, 1],
    ["counts", {}, "counts", 1000],
    ["catman", {}, "Nm", 1],
  ])("gives the curve of %s with %j", async (name, options, unit, factor) => {
    const { timeS, columns, channels } = (await trace(name + ending, options)).trace;
    const mean = columns[0].reduce((sum, value) => sum + value) / 540 / factor;
    expect([timeS.length, timeS[539], mean, channels[0].unit]).toEqual([
      540,
      expect.closeTo(53.9, 9),
      expect.closeTo(13.32475, 4),
      unit,
    ]);
  });

  it("gives an experiment's table, and says what it cannot read", async () => {
    const { columns } = await readTable(readFileSync(join(folder, `experiment${ending}`)), "plan.mat");
    expect(columns.map(cellsOf)).toEqual([
      ["oil", "dry", "oil"],
      ["5", "10", "15"],
      ["2501", "2736", "2214"],
    ]);
    await expect(trace(`nothing${ending}`)).rejects.toThrow(/"s" is .*sparse/);
  });
});

it("reads version 4, as PicoScope writes it", async () => {
  const { timeS, channels } = (await trace("version-4.mat")).trace;
  expect([timeS.length, timeS[539], channels[0].name]).toEqual([540, expect.closeTo(53.9, 9), "A"]);
});

describe("damage", () => {
  const MOST_MEMORY_BYTES = 2 ** 30;
  const MOST_CPU_S = 5;
  const edits = fc.array(
    fc.record({
      // Half of the edits fall in the first bytes, where the sizes and counts are.
      share: fc.oneof(fc.nat(99_999), fc.nat(3999)).map((count) => count / 1e5),
      bytes: fc.oneof(
        fc.uint8Array({ minLength: 1, maxLength: 4 }),
        fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 127], [255, 255, 255, 255]),
        fc.constant(null),
      ),
    }),
    { minLength: 1, maxLength: 5 },
  );

  /** No bytes stand for a cut at that place. */
  function damaged(original, each) {
    let bytes = Buffer.from(original);
    for (const edit of each) {
      const at = Math.floor(edit.share * bytes.length);
      if (edit.bytes) Buffer.from(edit.bytes).copy(bytes, at);
      else bytes = bytes.subarray(0, Math.max(at, bytes.length >> 1));
    }
    return bytes;
  }

  const whole = (name) => (each) => damaged(readFileSync(join(folder, name)), each);
  /** Damage within an archive's part gets past the unpacking. */
  const inPart = (name, part) => (each) => {
    const parts = unzipSync(readFileSync(join(folder, name)));
    return zipSync({ ...parts, [part]: damaged(parts[part], each) }, { level: 0 });
  };
  const inVariable = (each) => {
    const plain = readFileSync(join(folder, "struct-array.mat"));
    const packed = deflateSync(damaged(plain.subarray(128), each));
    return Buffer.concat([plain.subarray(0, 128), Buffer.from(Uint32Array.of(15, packed.length).buffer), packed]);
  };
  const channel = { path: "/'g'/'Torque'", type: "Int16", values: [1, 2, 3, 4], properties: { wf_increment: 0.5 } };
  const tdms = Buffer.concat(
    [{}, { daqmx: true }, { interleaved: true, bigEndian: true, chunks: 2 }].map((form) =>
      tdmsSegment([channel, { ...channel, path: "/'g'/'F'" }], form),
    ),
  );

  it.each([
    ["TDMS", 3000, (each) => damaged(tdms, each)],
    ["MAT", 1000, whole("rows.mat")],
    ["MAT of structs", 1000, whole("catman.mat")],
    ["packed MAT", 300, whole("vectors-packed.mat")],
    ["MAT, packed afterwards", 1000, inVariable],
    ["MAT 4", 500, whole("version-4.mat")],
    ["XLSX", 150, whole("calibration.xlsx")],
    ["XLSX's sheet", 150, inPart("calibration.xlsx", "xl/worksheets/sheet1.xml")],
    ["ODS", 150, whole("book.ods")],
    ["ODS's content", 150, inPart("book.ods", "content.xml")],
    ["HTML", 300, whole("calibration.html")],
    ["XLS", 40, whole("book.xls")],
    ["XLSB's sheet", 20, inPart("book.xlsb", "xl/worksheets/sheet1.bin")],
  ])(
    "to %s gives a trace or a clear error in %i tries, within the caps on time and memory",
    async (_, numRuns, make) => {
      const property = fc.asyncProperty(edits, async (each) => {
        const before = process.cpuUsage();
        const result = await readTrace(make(each), "cut").catch((error) => error);
        expect(result instanceof InputError || result.trace?.columns[0].every(Number.isFinite), result.stack).toBe(
          true,
        );
        expect(process.cpuUsage(before).user / 1e6).toBeLessThan(MOST_CPU_S);
      });
      await fc.assert(property, { numRuns, seed: 16, endOnFailure: true });
      expect(1024 * process.resourceUsage().maxRSS).toBeLessThan(MOST_MEMORY_BYTES);
    },
  );
});
