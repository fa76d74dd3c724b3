import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { lineOf } from "../../../analysis/signal/channel.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { scratchFolder } from "../../support/product.ts";
import { noticeLike } from "../../support/texts.ts";

async function read(content, options = {}) {
  const { trace, warnings, simulated } = await readTrace(Buffer.from(content), "cut.txt", options);
  const [{ name, unit }] = trace.channels;
  const timeS = Array.from(trace.timeS, (time) => Number(time.toFixed(7)));
  const channels = trace.channels.map((channel) => channel.name);
  return {
    timeS,
    torque: Array.from(trace.columns[0]),
    name,
    unit,
    channels,
    gaps: worded(trace.gaps),
    warnings: worded(warnings),
    simulated,
  };
}

const rowsOf = (count, row) => Array.from({ length: count }, (_, index) => `${row(index)}\n`).join("");
const SAMPLES = { timeS: [0, 0.5, 1], torque: [1.5, 2.5, -3] };

describe("time", () => {
  it.each([
    ["time_s", "100.25", "100.75", "101.25"],
    ["Time (ms)", "0", "500", "1000"],
    ["millis", "7000", "7500", "8000"],
    ["Време, мкс", "0", "500000", "1000000"],
    ["time_us", "4294667296", "200000", "700000"],
    ["t [min]", "0", "0.0083333333", "0.0166666667"],
    ["timestamp", "1754178237.5", "1754178238", "1754178238.5"],
    ["timestamp", "1754178237500", "1754178238000", "1754178238500"],
    ["Elapsed (s)", "0.016", "0.516", "1.016"],
    ["Время", "23:59:59,5", "00:00:00,0", "00:00:00,5"],
    ["Clock", "11:59:59.5 AM", "12:00:00 PM", "12:00:00.5 PM"],
    ["Time", "59:59.5", "00:00.0", "00:00.5"],
    ["RX Date/Time", "2025/08/02 23:59:59::950", "2025/08/03 00:00:00::450", "2025/08/03 00:00:00::950"],
    ["Date", "31.12.2024 23:59:59.5", "01.01.2025 00:00:00", "01.01.2025 00:00:00.5"],
    ["Date", "01/02/2024 23:59:59.5", "01/03/2024 00:00:00", "01/03/2024 00:00:00.5"],
    ["Date", "01/02/2024 23:59:59.5", "02/02/2024 00:00:00", "02/02/2024 00:00:00.5"],
    ["When", "2024-10-27T03:59:59.5+03:00", "2024-10-27T03:00:00+02:00", "2024-10-27T01:00:00.500Z"],
  ])("reads %s from %s, in either column", async (name, ...times) => {
    const rows = [[name, "Torque"], ...times.map((time, index) => [time, SAMPLES.torque[index]])];
    for (const table of [rows, rows.map((row) => row.toReversed())]) {
      const text = table.map((row) => `${row.join(";")}\n`).join("");
      expect(await read(text)).toMatchObject({ ...SAMPLES, channels: ["Torque"], warnings: [] });
    }
  });

  it("asks for the rate where there is no time, and takes it from the user or the file", async () => {
    const text = "sample,torque\n1,1.5\n2,2.5\n3,-3\n";
    await expect(read(text)).rejects.toMatchObject({ details: { field: "rateHz" } });
    expect(await read(text, { rateHz: 2 })).toMatchObject(SAMPLES);
    expect(await read(`# Sample rate: 2 Hz\n${text}`)).toMatchObject(SAMPLES);
    expect(await read("Момент, Н·м\n1,5\n2,5\n-3,0\n", { rateHz: 2 })).toMatchObject({ ...SAMPLES, unit: "Н·м" });
  });

  it("says when it takes a time with no unit for seconds", async () => {
    expect((await read("time,torque\n0,1\n10,2\n20,3\n")).warnings).toEqual([
      noticeLike("time-unit-assumed", " 10 s "),
    ]);
  });

  it("keeps a few repeated times, and spreads those of a coarse clock", async () => {
    expect((await read("t,M\n0,1\n0.1,1\n0.1,2\n0.2,1\n0.3,1\n")).timeS).toEqual([0, 0.1, 0.1, 0.2, 0.3]);
    const coarse = await read(`time,M\n${rowsOf(12, (index) => `10:00:0${Math.floor((index + 2) / 4)},1`)}`);
    expect(coarse.timeS).toEqual(Array.from({ length: 12 }, (_, index) => index / 4));
    expect(coarse.warnings).toEqual([noticeLike("time-coarse")]);
  });

  it("tells thousands from decimals in a time that counts on", async () => {
    const { timeS } = await read(
      `time_ms;raw\n${rowsOf(200, (index) => `${String(10 * index).replace(/\B(?=\d{3}$)/, ".")};5`)}`,
    );
    expect(timeS.at(-1)).toBe(1.99);
  });

  it("marks a jump as a gap", async () => {
    const { gaps } = await read(`time_ms,M\n${rowsOf(40, (index) => `${10 * index + (index < 20 ? 0 : 1000)},1`)}`);
    expect(gaps).toMatchObject([{ fromS: 0.19, toS: 1.2 }]);
  });

  it("keeps the order when the clock starts again", async () => {
    const { torque, timeS, gaps, warnings } = await read(
      `time_ms,M\n${rowsOf(40, (index) => `${10 * (index % 20)},${index}`)}`,
    );
    expect(torque).toEqual([...Array(40).keys()]);
    expect([timeS[39], gaps.length]).toEqual([0.39, 1]);
    expect(warnings).toEqual([noticeLike("time-restarts", "row 22")]);
  });

  it.each(["x, y\n", ""])("sorts the points of a digitised chart under %j", async (header) => {
    const chart = await read(`${header}0.4, 1\n9.1, 4\n2.25, 2\n30.4, 5\n3.4, 3\n`);
    expect(chart).toMatchObject({ timeS: [0, 1.85, 3, 8.7, 30], torque: [1, 2, 3, 4, 5], gaps: [] });
    expect(chart.warnings).toContainEqual(noticeLike("time-sorted"));
  });
});

describe("the torque's column", () => {
  it.each([
    ["time,Fz (N),Mz (Nm),Mx (Nm)", "Mz (Nm)"],
    ["t,T (°C),T (Nm),rpm", "T (Nm)"],
    ["TIME_S,ANGLE_DEG,TORQUE_NM,FILTERED_NM", "TORQUE_NM"],
    ["Време,Сила,Въртящ момент,Ъгъл", "Въртящ момент"],
    ["time_s,raw,torque_Nm,filtered_Nm", "torque_Nm"],
  ])("is found among %s", async (header, name) => {
    expect(await read(`${header}\n0,9,1.5,7\n0.5,9,2.5,7\n1,9,-3,7\n`)).toMatchObject({ ...SAMPLES, name });
  });

  it("is asked for where none is clear, and the others are kept", async () => {
    const text = "time,left,right,step\n0,9,1.5,in\n0.5,9,2.5,in\n1,,-3,out\n";
    await expect(read(text)).rejects.toMatchObject({
      message: expect.stringContaining('"left", "right"'),
      details: { field: "column" },
    });
    for (const column of ["RIGHT", "3"])
      expect(await read(text, { column })).toMatchObject({ ...SAMPLES, channels: ["right", "left"] });
    for (const column of ["step", "time", "middle"])
      await expect(read(text, { column })).rejects.toMatchObject({ details: { field: "column" } });
  });

  it("is not replaced by another when it cannot be read", async () => {
    await expect(read("time,rpm,torque\n0,22,(1.5)\n1,22,(2.5)\n")).rejects.toMatchObject({
      message: expect.stringContaining('Row 2, column "torque": "(1.5)"'),
      details: { field: "column" },
    });
  });

  it.each([
    ["Time (s)  Torque (lbf in)\n0 1.5\n0.5 2.5\n1 -3\n", "lbf in"],
    ["Time Torque\ns kgf·cm\n0 1.5\n0.5 2.5\n1 -3\n", "kgf·cm"],
    ["Време, с,Момент, Н·м\n0,1.5\n0.5,2.5\n1,-3\n", "Н·м"],
    ["time_s,torque_Ncm\n0\t1,5\n0,5\t2,5\n1\t-3\n", "Ncm"],
    ["time_s,torque_Ncm\nStarted\nTared\nReady\n0,1.5\n0.5,2.5\n1,-3\n", "Ncm"],
    ["time,load\n0,1.5 Ncm\n0.5,2.5 Ncm\n1,-3 Ncm\n", "Ncm"],
    ["time,load,unit\n0,1.5,lbFin\n0.5,2.5,lbFin\n1,-3,lbFin\n", "lbFin"],
  ])("has its unit in %j", async (text, unit) => {
    expect(await read(text)).toMatchObject({ ...SAMPLES, unit });
  });

  it.each([
    ["кгс·м", 9.80665],
    ["кг·см", 0.0980665],
    ["Newton-Meters", 1],
    ["N/mm²", undefined],
    ["0.1 Nm", undefined],
  ])("converts from %s", async (unit, scale) => {
    const line = lineOf(await read(`t;M [${unit}]\n0;1\n`));
    expect(line.quantity === "torque" ? line.scale : undefined).toBe(scale);
  });

  it("refuses more than 32 channels", async () => {
    const wide = (count) => `time,torque${",c".repeat(count - 1)}\n0${",1".repeat(count)}\n`;
    expect((await read(wide(32))).channels).toHaveLength(32);
    for (const count of [33, 500])
      await expect(read(wide(count))).rejects.toMatchObject({
        message: expect.stringContaining("32 channels"),
        details: { field: "column" },
      });
  });
});

describe("faults in a long log", () => {
  const log = (faults) => `time_ms,torque_Nm\n${rowsOf(1000, (index) => faults[index + 2] ?? `${index},12.25`)}`;

  it.each([
    ["700,12.2S", "not-a-reading", 'Row 702, column "torque_Nm": "12.2S"'],
    ["700,9.9E+37", "not-a-reading", 'Row 702, column "torque_Nm": "9.9e+37"'],
    ["700,", "no-value", 'Row 702, column "torque_Nm"'],
    ["7OO,12.25", "not-a-reading", 'Row 702, column "time_ms": "7OO"'],
    ["700,12.700,12.25", "row-long", /Row 702, .* 3 cells.* 2 columns/],
    ["Tare complete", "row-not-data", 'Row 702, "Tare complete"'],
    ["700000,12.25", "time-out-of-step", "Row 702"],
    ["7,12.25", "time-out-of-step", "Row 702"],
  ])("leaves out and names %j", async (line, code, values) => {
    const { torque, timeS, warnings } = await read(log({ 702: line }));
    expect(torque).toEqual(Array(999).fill(12.25));
    expect(timeS.at(-1)).toBe(0.999);
    expect(warnings).toEqual([noticeLike(code, values)]);
  });

  it("never takes a torn last line for a sample", async () => {
    for (let cut = 1; cut <= 9; cut++) {
      expect((await read(log({}).slice(0, -cut))).torque).toEqual(Array(cut === 1 ? 1000 : 999).fill(12.25));
    }
  });

  it.each(["\n", "\r\n", "\r"])(
    "reads a file of many windows with %j line ends, NULs and a torn end",
    async (lineEnd) => {
      const path = join(scratchFolder(), "long.csv");
      const rows = Array.from(
        { length: 130_000 },
        (_, index) => `${index};${index === 129_000 ? "Грешка" : `${index},25`}`,
      );
      rows[90_000] = "\0".repeat(9000) + rows[90_000];
      writeFileSync(path, ["\ufeffВреме, мс;Момент", ...rows].join(lineEnd).slice(0, -1));
      const { trace, warnings } = await readTrace({ path }, "long.csv");
      expect(trace.timeS).toHaveLength(129_998);
      expect(trace.timeS.every((timeS, index) => trace.columns[0][index] === Math.round(1000 * timeS) + 0.25)).toBe(
        true,
      );
      expect(worded(warnings)).toEqual([
        noticeLike("row-torn", "Row 130001"),
        noticeLike("not-a-reading", /Row 129002.*"Грешка"/),
      ]);
    },
  );

  // Its first window of 2²⁰ bytes ends before, within and after a line break.
  it.each([8, 9, 10])("numbers the rows of a long file after a title of %i letters", async (length) => {
    const path = join(scratchFolder(), "long.csv");
    const rows = Array.from({ length: 170_000 }, (_, index) => `${100_000 + index},12.5\r\n`).join("");
    writeFileSync(path, `#${"a".repeat(length)}\r\ntime_ms,M\r\n${rows}270000,12.5\r\n270001,1`);
    const { trace, warnings } = await readTrace({ path }, "long.csv");
    expect([trace.timeS.length, worded(warnings)]).toEqual([170_001, [noticeLike("row-torn", /^Row 170004/)]]);
  });

  it("gives finite samples in order, or an InputError, whatever is garbled", async () => {
    const text = `time_ms;torque\n${rowsOf(12, (index) => `${10 * index};${index},5`)}`;
    const edit = fc.tuple(fc.nat(text.length), fc.nat(9), fc.constantFrom(...'\n,;.-e"9 :\t'.split(""), "", "e300"));
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 6 }), async (edits) => {
      const garbled = edits.reduce((each, [at, cut, put]) => each.slice(0, at) + put + each.slice(at + cut), text);
      const result = await read(garbled).catch((error) => error);
      if (result instanceof InputError) return;
      expect(result.timeS, result.stack).toEqual(result.timeS?.toSorted((a, b) => a - b) ?? []);
      expect([...result.timeS, ...result.torque].every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { numRuns: 200 });
  });
});

describe("instruments' files", () => {
  const labview = (columns, segment) =>
    `LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\nX_Columns\t${columns}\nTime\t09:51:39,19\n***End_of_Header***\t\n\t\n${segment}`;
  const segment = (units, steps, rows) =>
    `Channels\t2\t\t\nSamples\t99\t99\t\nY_Unit_Label\t${units}\nX_Dimension\tTime\tTime\nX0\t0,0E+0\t0,0E+0\nDelta_X\t${steps}\n***End_of_Header***\t\n${rows}`;

  it("reads LabVIEW with no time column, in two segments", async () => {
    const part = (rows) => segment("N\tNm", "0,500\t0,500", `X_Value\tF\tch1\tComment\n${rows}`);
    const result = await read(labview("No", part("\t9\t1,500\tstart\n\t\t2,500\n\n") + part("\t9\t-3,000\n")));
    expect(result).toMatchObject({
      ...SAMPLES,
      channels: ["ch1", "F"],
      unit: "Nm",
      warnings: [noticeLike("segments-joined")],
    });
  });

  it("reads LabVIEW with one time column, or one for each channel", async () => {
    const one = segment("N\tNm", "1\t1", "X_Value\tF\tch1\tComment\n0\t\t1,5\n0,5\t\t2,5\n1\t\t-3\n");
    expect(await read(labview("One", one))).toMatchObject({ ...SAMPLES, warnings: [] });
    const multi = segment(
      "N\t\tNm",
      "2\t\t0,5",
      "X_Value\tF\tX_Value\tch1\tComment\n0\t9\t0\t1,5\n2\t9\t0,5\t2,5\n\t\t1\t-3\n",
    );
    expect(await read(labview("Multi", multi))).toMatchObject({ ...SAMPLES, channels: ["ch1"] });
  });

  const dynoWare = (rows) =>
    `DynoWare,Version 3.2.5.0\nPath:,C:\\Data\\\nSetup ID:,0\nFilename 1:,\nDate:,Tuesday, January 15, 2019\nTime:,16:57:15\nSampling rate [Hz]:,2\nMeasuring time [s]:,1\nCycles:,1\nSamples per channel:,10001\nCycle No:,1\nTime,Fz,Mz\ns,N,Ncm\n${rows}`;

  it("reads DynoWare, unless its commas mean two things", async () => {
    expect(await read(dynoWare("0,9,1.5\n0.5,9,2.5\n1,9,-3\n"))).toMatchObject({
      ...SAMPLES,
      name: "Mz",
      unit: "Ncm",
      warnings: [],
    });
    await expect(read(dynoWare("0,000,9,1,5\n0,500,9,2,5\n1,000,9,-3\n"))).rejects.toMatchObject({
      message: expect.stringContaining("export again with a semicolon"),
      details: { field: "decimal" },
    });
  });

  it("trusts catman's dt over its rounded time column", async () => {
    const header = "HBM_CATMAN_DATAFILE_40\n\n13.11.2026\n14:06\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 3\n\n";
    const channels =
      "Die\tTime  1 - default sample rate\nNm\ts\nT0 =05.11.2026 12:13:58\tT0 =05.11.2026 12:13:58\ndt =5 ms\tdt =5 ms\n0\t0\n\n";
    const result = await read(`${header}${channels}1,500\t0,00\t\n2,500\t0,01\t\n-3,000\t0,01\t\n`);
    expect(result).toMatchObject({ timeS: [0, 0.005, 0.01], torque: SAMPLES.torque, channels: ["Die"], warnings: [] });
  });
});

describe("terminal captures", () => {
  const torque = Array.from({ length: 400 }, (_, index) => index / 4);
  const stamp = (ms) => new Date(Date.UTC(2024, 0, 1, 23, 59, 58, ms)).toISOString().slice(11, 23);

  it("reads a PuTTY log that begins and ends in mid-line", async () => {
    const banner = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2024.05.01 10:00:00 =~=~=~=~=~=~=~=~=~=~=~=\r\n";
    const rows = torque.map(
      (value, index) => `${index === 7 ? "time_us,raw\r\n" : ""}${1e6 + 1e4 * index},${value}\r\n`,
    );
    for (const start of [banner, ""]) {
      const result = await read(`${start}00,99\r\n${rows.join("")}5000000,1`);
      expect(result).toMatchObject({
        torque,
        name: "raw",
        warnings: [noticeLike("row-torn", '"00,99"'), noticeLike("row-torn", '"5000000,1"')],
      });
      expect(result.timeS.at(-1)).toBe(3.99);
    }
  });

  it("times the Arduino IDE's lines by their stamps, which come in bunches and pass midnight", async () => {
    const rows = rowsOf(
      400,
      (index) => `${stamp(40 * Math.floor(index / 4))} -> Torque: ${torque[index]}Nm, T2: 21.5C`,
    );
    const result = await read(`${stamp(0)} -> Ready\n${rows}`);
    expect(result).toMatchObject({ torque, unit: "Nm", channels: ["Torque", "T2"], gaps: [] });
    expect(result.timeS.at(-1)).toBeCloseTo(3.99, 1);
  });

  it.each(["Load_cell output val: #", ">torque:#", "ST,+#  g", "A1: #", "# N.m"])(
    "asks for the rate of %j",
    async (line) => {
      const text = rowsOf(400, (index) => line.replace("#", torque[index].toFixed(2)));
      await expect(read(text)).rejects.toMatchObject({ details: { field: "rateHz" } });
      expect(await read(text, { rateHz: 100 })).toMatchObject({ torque });
    },
  );
});
