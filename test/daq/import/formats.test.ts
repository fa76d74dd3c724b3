import fc from "fast-check";
import { describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { tdmsSegment } from "./write-tdms.ts";

async function read(bytes, options = {}, name = "cut.dat") {
  const { trace, warnings } = await readTrace(Buffer.from(bytes), name, options);
  const [timeS, values] = [trace.timeS, trace.columns[0]].map((each) => Array.from(each));
  return {
    ...trace.channels[0],
    timeS,
    values,
    codes: warnings.map(({ code }) => code),
    texts: warnings.map(({ text }) => text),
  };
}

describe("TDMS", () => {
  const timed = { wf_increment: 0.25, unit_string: "Nm" };
  const channels = (torque, more = {}) => [
    {
      path: "/'Cut ''1'''/'Thrust'",
      type: "Int16",
      values: torque.map(() => 7),
      properties: { ...timed, unit_string: "N" },
      ...more,
    },
    { path: "/'Cut ''1'''/'Die'", type: "Float32", values: torque, properties: timed, ...more },
  ];

  it.each([{}, { bigEndian: true }, { interleaved: true }, { interleaved: true, bigEndian: true }])(
    "joins segments written as %j",
    async (form) => {
      const file = Buffer.concat([
        tdmsSegment([{ path: "/" }, ...channels([1, 2, 3, 4])], { ...form, chunks: 2 }),
        tdmsSegment(channels([5, 6]), { ...form, metadata: false }),
        tdmsSegment(channels([7, 8], { index: "same", properties: {} }), { ...form, newList: false }),
        tdmsSegment(channels([9]).reverse(), form),
      ]);
      const values = [1, 2, 3, 4, 5, 6, 7, 8, 9];
      expect(await read(file, { sheet: "Cut '1'" })).toMatchObject({
        name: "Die",
        unit: "Nm",
        values,
        timeS: values.map((n) => (n - 1) / 4),
        codes: [],
      });
    },
  );

  const raw = (properties) =>
    tdmsSegment(
      [{ path: "/'g'/'Torque'", type: "Int16", values: [-100, 300], properties: { ...timed, ...properties } }],
      { daqmx: true },
    );
  const scale = (number, kind, settings) => ({
    NI_Scaling_Status: "unscaled",
    NI_Number_Of_Scales: number + 1,
    [`NI_Scale[${number}]_Scale_Type`]: kind,
    ...Object.fromEntries(
      Object.entries(settings).map(([key, value]) => [`NI_Scale[${number}]_${kind}_${key}`, value]),
    ),
  });

  it("scales DAQmx raw data, through a chain of scales", async () => {
    const toVolts = scale(1, "Polynomial", {
      Coefficients_Size: 2,
      "Coefficients[0]": 0.5,
      "Coefficients[1]": 0.01,
      Input_Source: 0,
    });
    const toTorque = scale(2, "Linear", { Slope: 4, Y_Intercept: 1, Input_Source: 1 });
    expect(await read(raw({ ...toVolts, ...toTorque }))).toMatchObject({ values: [-1, 15], unit: "Nm" });
  });

  it("never gives raw counts the unit that they would have after a scale", async () => {
    expect(await read(raw({}))).toMatchObject({ values: [-100, 300], unit: "counts" });
    expect(await read(raw(scale(1, "Strain", {})))).toMatchObject({ unit: "counts", codes: ["scale-unknown"] });
  });

  it("asks for the rate where the increment is LabVIEW's default", async () => {
    const file = tdmsSegment([{ path: "/'g'/'Torque'", values: [1, 2], properties: { wf_increment: 1 } }]);
    await expect(read(file)).rejects.toMatchObject({ details: { field: "rateHz" } });
  });

  it.each([{}, { interleaved: true }])(
    "keeps what was written before a crash, wherever that came: %j",
    async (form) => {
      const [first, second] = [
        [1, 2, 3],
        [4, 5, 6, 7],
      ].map((values) => tdmsSegment(channels(values), form));
      const unclosed = Buffer.from(second).fill(0xff, 12, 20);
      for (let length = 1; length <= second.length; length += length < second.length - 30 ? 11 : 1) {
        const { values, codes } = await read(Buffer.concat([first, unclosed.subarray(0, length)]));
        expect(values).toEqual(
          [1, 2, 3, 4, 5, 6, 7].slice(0, length === second.length ? 7 : Math.max(3, values.length)),
        );
        expect(codes).toEqual(["file-cut-off"]);
      }
    },
  );

  it("gives a trace or an InputError, whichever bytes are changed", async () => {
    const file = Buffer.concat([
      tdmsSegment(channels([1, 2, 3, 4])),
      raw(scale(1, "Linear", { Slope: 2, Y_Intercept: 0 })),
    ]);
    const edits = fc.array(fc.tuple(fc.nat(file.length - 1), fc.constantFrom(0, 1, 0x20, 0x7f, 0xff)), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.asyncProperty(edits, async (each) => {
      const damaged = Buffer.from(file);
      for (const [at, byte] of each) damaged[at] = byte;
      const result = await read(damaged).catch((error) => error);
      expect(result instanceof InputError || result.values?.every(Number.isFinite), result.stack).toBe(true);
    });
    await fc.assert(property, { numRuns: 200 });
  });
});

describe("sheets", () => {
  const trace = (level) => [["time_s", "torque_Nm"], ...Array.from({ length: 60 }, (_, index) => [index / 10, level])];
  const sheets = {
    Results: [
      ["Die", "Peak"],
      [1, 5],
      [2, 6],
      [3, 7],
    ],
    "Die A": trace(5),
    "Die B": trace(6),
  };
  const book = writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

  it("takes the first long sheet for a trace, and names the others", async () => {
    const { values, texts } = await read(await book);
    expect([values[0], texts]).toEqual([5, [expect.stringMatching(/"Die A" was read.*"Results", "Die B"/)]]);
    expect(await readTable(await book, "book.xlsx")).toMatchObject({ sheet: "Results", sheets: Object.keys(sheets) });
  });

  it.each(["Die B", "die b", "3"])("picks the sheet %j", async (sheet) => {
    expect(await read(await book, { sheet })).toMatchObject({ values: Array(60).fill(6), codes: [] });
  });

  it("lists the sheets when the one asked for is not there", async () => {
    await expect(read(await book, { sheet: "Die C" })).rejects.toMatchObject({
      details: { field: "sheet", choices: Object.keys(sheets) },
    });
  });
});

describe("a format is told by the content", () => {
  it.each([
    "Time (s)\tTorque (N·m)\n0\t1.5\n0.5\t2.125\n",
    `<html><style>td{a:"<td>9"}</style><!-- <table><tr><td>1 --><TABLE><tr><th colspan=2>Die &amp; blank<tr><th>Time (s)<th>Torque<br>(N&middot;m)
     <tr><td>0<td><b>1,5</b><tr><td>&nbsp;0,5</td><td x:num="2.125">2,13</td></tr></TABLE>`,
    `<table><tr><td rowspan="3">Die 1<td>Time (s)<td>Torque (N&#183;m)<tr><td>0<td>1.5<tr><td>0.5<td>2.125</table>`,
  ])("reads an .xls that is text or HTML: case %#", async (text) => {
    expect(await read(text, {}, "cut.xls")).toMatchObject({ timeS: [0, 0.5], values: [1.5, 2.125], unit: "N·m" });
  });

  const noise = Buffer.from(Array.from({ length: 600 }, (_, index) => (index * 37) % 256));
  it.each([
    ["MATLAB 7.3 MAT-file, Platform: PCWIN64", "cut.mat", /version 7\.3.*-v7/],
    ["\x89HDF\r\n\x1a\n", "cut.csv", /HDF5/],
    ["TDSh", "cut.tdms_index", /index of a TDMS/],
    ["", "cut.psdata", /PicoScope.*CSV/],
    ["", "cut.dwd", /DynoWare.*text/],
    ["", "cut.bin", /not a text file.*Export/],
  ])("refuses %j in %s by name", async (start, name, message) => {
    await expect(read(Buffer.concat([Buffer.from(start, "latin1"), noise]), {}, name)).rejects.toThrow(message);
  });
});
