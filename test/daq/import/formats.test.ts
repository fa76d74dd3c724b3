import { describe, expect, it } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { english } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";

async function read(bytes, options = {}, name = "cut.dat") {
  const { trace, warnings } = await readTrace(Buffer.from(bytes), name, options);
  const [timeS, values] = [trace.timeS, trace.columns[0]].map((each) => Array.from(each));
  return {
    ...trace.channels[0],
    timeS,
    values,
    codes: warnings.map(({ code }) => code),
    texts: warnings.map(({ text }) => english(text)),
  };
}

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
    const { values, codes, texts } = await read(await book);
    expect([values[0], codes, texts]).toEqual([
      5,
      ["sheet-chosen"],
      [expect.stringMatching(/"Die A".*"Results", "Die B"/)],
    ]);
    const seen = [];
    await readTable(await book, "book.xlsx", { onSeen: (each) => seen.push(each) });
    expect(seen).toMatchObject([
      { file: { sheet: { name: "Results" }, book: { sheets: Object.keys(sheets).map((name) => ({ name })) } } },
    ]);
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
