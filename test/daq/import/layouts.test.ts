import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { textAt } from "../../../analysis/quantities/table.ts";
import { readTable } from "../../../daq/import/read-table.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";

async function read(content, options = {}) {
  const { trace, warnings } = await readTrace(Buffer.from(content), "cut.txt", options);
  const [values] = trace.columns;
  return {
    ...trace.channels[0],
    samples: values.length,
    durationS: Number(trace.timeS.at(-1).toFixed(3)),
    mean: values.reduce((sum, value) => sum + value) / values.length,
    codes: warnings.map(({ code }) => code),
  };
}

describe("one curve in many layouts", () => {
  const curve = (factor = 1) => ({ samples: 540, durationS: 53.9, mean: expect.closeTo(13.32475 * factor, 3) });

  it.each([
    ["digitiser-two-curves.csv", "4", { samples: 150, durationS: 53.911, mean: expect.closeTo(13.2512, 4) }],
    ["digitiser-two-curves.csv", "Die B", { name: "Die B: Y", samples: 150, codes: ["channels-left-out"] }],
    ["rigol-sequence.csv", undefined, { ...curve(0.1), unit: "Volt", codes: [] }],
    ["rigol-no-x.csv", "CH1", { ...curve(0.1), unit: "Volt", codes: [] }],
    ["tektronix-side-header.csv", undefined, { ...curve(0.1), unit: "V", codes: [] }],
    ["many-runs.csv", "2", { samples: 135, mean: expect.closeTo(13.3294, 4) }],
    ["settings-rows.csv", undefined, { ...curve(), name: "Torque", unit: "Nm", codes: [] }],
    ["putty-heading-short.log", undefined, { ...curve(), unit: "Nm" }],
    ["units-line-above.txt", undefined, { ...curve(1 / 1.355818), unit: "FTLB" }],
    ["counts-per-unit.csv", "Tz", { ...curve(), unit: "Nm", codes: ["scale-applied"] }],
    ["index-then-ms.dat", "3", { ...curve(), codes: ["time-unit-assumed"] }],
    ["blocks-with-wide-titles.dat", undefined, { ...curve(), unit: "N-m", codes: [] }],
    ["tool-holder-torsion.txt", undefined, { ...curve(), name: "Torsion" }],
    ["polish-1250.csv", "Obciążenie", { ...curve(), unit: "N" }],
  ])("reads %s, column %s", async (name, column, expected) => {
    const encoding = name.includes("1250") ? "windows-1250" : undefined;
    expect(await read(readFileSync(`fixtures/files/${name}`), { column, encoding })).toMatchObject(expected);
  });

  it("shows a line whose labels run on, and reads it at a given rate", async () => {
    const bytes = readFileSync("fixtures/files/labelled-run-on.txt");
    await expect(read(bytes)).rejects.toThrow(/One of its lines is "t: \d+r: 2/);
    expect(await read(bytes, { rateHz: 10 })).toMatchObject(curve());
  });
});

it("says that it took a time with no unit for seconds, where the numbers would do for milliseconds too", async () => {
  const file = (count) => `time,torque_Nm\n${Array.from({ length: count }, (_, at) => `${at / 2},5\n`).join("")}`;
  expect((await read(file(4000))).codes).toEqual(["time-unit-assumed"]);
  expect((await read(file(100))).codes).toEqual([]);
});

/** 50 samples, 20 ms apart, whose readings 0.5, 1.5, … have a mean of 25. In a pattern, T is the time and M the reading. */
function rows(pattern, from = 0, to = 50) {
  const line = (_, offset) => {
    const index = from + offset;
    const cells = { T: (0.02 * index).toFixed(2), M: index + 0.5, I: index, L: 20 * index, C: 1000 * index + 500 };
    return `${pattern.replace(/[TMILC]/g, (key) => cells[key])}\n`;
  };
  return Array.from({ length: to - from }, line).join("");
}
const RAMP = { samples: 50, durationS: 0.98, mean: 25 };
const commas = (text) => text.replace(/(?<=\d)\.(?=\d)/g, ",");

describe("instruments' layouts", () => {
  // biome-ignore format: a table
  it.each([
    ["PicoScope", `Time\tChannel A\tChannel B\n(ms)\t(mV)\t(V)\n\n${rows("L.00\tM\t0.1")}`, { column: "Channel A" }, "mV"],
    ["Dewesoft", `Data info\nFile name: C:\\a.dxd\nStart time: 3/4/2024 09:00:00.123\nNumber of channels: 2\nSample rate: 50\nStore type: always fast\n\nEvents\nEvent Type\tEvent\tTime\tComment\n1\tstoring started\t0\t\n2\tstoring stopped\t0.98\t\n\nData1\nTime (s)\tTorque (Nm)\tAI 2 (V)\n${rows("T\tM\t1.5")}`, {}, "Nm"],
    ["Logger Pro's text", `Vernier Format 2\na.cmbl 5/5/2019 9:37:43 .\nRun 1\nTime\tForce\nt\tF\ns\tN\n\n${rows("T\tM")}`, { column: "Force" }, "N"],
    ["Logger Pro's runs", `"Run 1: Time (s)","Run 1: Force (N)","Latest: Time (s)","Latest: Force (N)"\n${rows("I.5,7,T,M")}${rows("I.5,7,,", 50, 70)}`, { column: "4" }, "N"],
    ["MTS", commas(`MTS793|MPT|DEU|1|2\n\nInfo\t\t\tZeit:\t18.19\ts\nDatum\t17/03/2014\nMasse [g]:\t1950\nInfo Ende\n${[0, 25].map((from) => `\nDatenerfassung\t\t\t\t\t\tZeit:\t${from}.14\ts\nDatum\tTageszeit\tLaufzeit\tCh 1 Kraft\tCh 1 Weg\nd\td\ts\tkN\tmm\n${rows("41716\t0.61L\tT\tM\t-0.25", from, from + 25)}`).join("")}`), { column: "Ch 1 Kraft" }, "kN"],
    ["Instron", commas(`Test : Rate 1;"15.00000";mm/min\n\nResults Table 1\n;Maximum Load;Label\n;(N);\n1;"49.5";a\n\nTime;Extension;Load\n(s);(mm);(N)\n${rows('"T";"0.25";"M"')}`), { column: "Load" }, "N"],
    ["Shimadzu's specimens", `"1 _ 1",,,"1 _ 2",,,\n"Time","Force","Stroke","Time","Force","Stroke",\n"sec","N","mm","sec","N","mm",\n${rows("I.5,7,1,T,M,1,")}`, { column: "1 _ 2: Force" }, "N"],
    ["Yokogawa", `"Model","DL850"\n"TraceName","CH1","CH2"\n"BlockSize",50,50\n"VUnit","V","mV"\n"SampleRate",50,50\n"HResolution",2.0E-02,2.0E-02\n"HUnit","s","s"\n\n${rows(",M,0.1")}`, { column: "CH1" }, "V"],
    ["Hioki", `"COMMENT","MEM DATA"\n"INTERVAL",2.0E-02\n"HORZ_UNITS","S"\n"VERT_UNITS","S","V","Bit"\n"SIGNAL","TIME","ACH1","LCHA1"\n"DATA"\n${rows("T,M,1")}`, { column: "ACH1" }, "V"],
    ["Keysight", `x-axis,1\nsecond,Volt\n${rows("T,M")}`, {}, "Volt"],
    ["Siglent", `Record Length,Analog:50\nSample Interval,CH1:2.0E-02\nVertical Units,CH1:V,,\nHorizontal Units,s\nSource,CH1\nSecond,Value\n${rows("T,M")}`, {}, "V"],
    ["a newer Rigol", `CH1V,t0 =-5.0e-01, tInc = 2.0e-02,\n${rows("M,,")}`, {}, "V"],
    ["a newer Tektronix", `Model,MSO2024\nHorizontal Units,S\nSample Interval,0.02\nVertical Units,V\nLabel,\nTIME,CH1\n${rows("T,M")}`, {}, "V"],
    ["an interval in ms", `Interval: 20 ms\nUnit: kgf.cm\n\n${rows("M")}`, {}, "kgf.cm"],
    ["a start and a step in comments", `# t0 = 5\n# dt = 0.02\n# unit = Ncm\nsample,value\n${rows("I,M")}`, {}, "Ncm"],
    ["a rate in kS/s", `Sample Rate;0,05 kS/s\nX;Torque [Nm]\n${commas(rows("I;M"))}`, {}, "Nm"],
    ["settings on the right", `time,reading,,Setting,Value\n0.00,0.5,,Operator,me\n0.02,1.5,,Units,mV\n${rows("T,M,,,", 2)}`, {}, "mV"],
    ["counts for each unit", `Rate: 50 Hz\nUnits: Nm\nCounts per Nm: 1000\nsignal\n${rows("C")}`, {}, "Nm"],
    ["counts under a heading in N·m", `Counts per Nm: 1000\ntime_s,Torque (Nm)\n${rows("T,C")}`, {}, "Nm"],
    ["a scale for each count", `Scale: 0.001 Nm/count\ntime_s,torque\n${rows("T,C")}`, {}, "Nm"],
    ["a sensitivity", `Sensitivity;1;V/Ncm\ntime_s;U (mV)\n${rows("T;C")}`, {}, "Ncm"],
    ["a rate with three decimals", `Sample rate: 50.000 Hz\ntorque\n${rows("M")}`, {}, null],
    ["settings in a wider sheet", `Die,A,\nSample rate,50,Hz\nTorque (Nm),,\n${rows("M,,")}`, {}, "Nm"],
    ["a rate below", `Sample,Torque (Nm)\n${rows("I,M")}\nSample rate,50 Hz\n`, {}, "Nm"],
    ["settings past the last heading", `time,torque\n0.00,0.5,,Units,lbf.ft\n${rows("T,M", 1)}`, {}, "lbf.ft"],
    ["a unit in words", `All readings in kgf·cm, as shown\ntime torque\n${rows("T M")}`, {}, "kgf·cm"],
    ["one name over two columns", `Torque (Ncm)\n${rows("T,M")}`, {}, "Ncm"],
    ["a count, then a time with no unit", `No,t,M\n${rows("I,L,M")}`, {}, null],
    ["blocks with numbered titles", [0, 25].map((from) => `Block ${from} of 2\nTime Torque\ns Nm\n${rows("T M", from, from + 25)}`).join(""), {}, "Nm"],
    ["a second curve below", `x,Curve1\n${rows("T,M")}\nx,Curve2\n${rows("T,3.5")}`, {}, null],
    ["three rows of headings", `Time,Torque,Torque\n,raw,filtered\ns,V,V\n${rows("T,1.5,M")}`, { column: "3" }, "V"],
    ["a unit after the quantity", `Torque: Ncm\ntime,torque\n${rows("T,M")}`, {}, "Ncm"],
    ["a heading that is a unit", `torque,V,time_s\n${rows("M,1.5,T")}`, {}, null],
    ["curves with only a title each", `Die A,,Die B,\n${rows("I.5,7,T,M")}`, { column: "4" }, null],
    ["rows in place of columns", `time_s,${rows("T").trim().split("\n")}\ntorque_Nm,${rows("M").trim().split("\n")}\n`, {}, "Nm"],
    ["times on the right", `A (N),Time 1 (s),B (Nm),Time 2 (s)\n${rows("7,I.5,M,T")}`, {}, "Nm"],
    ["numbered times", `t1,M1,t2,M2\n${rows("I.5,7,T,M")}`, { column: "M2" }, null],
    ["pairs with no names", `${rows("I.5,7,T,M")}${rows("I.5,7,,", 50, 60)}`, { column: "4" }, null],
    ["R's row names", `"time_s" "torque_Nm"\n${rows('"I" T M')}`, {}, "Nm"],
    ["a clock with no name", `Temp (C);Torque (Nm)\n${rows("T;22.5;M")}`, {}, "Nm"],
    ["a second table below", `time_s,torque_Nm\n${rows("T,M")}\ntime_s,force_N\n${rows("T,900")}`, {}, "Nm"],
    ["results below", `time_s,torque_Nm\n${rows("T,M")}\nStatistic,Value,Unit\nMean,25,Nm\nMaximum,49.5,Nm\n`, {}, "Nm"],
    ["a block in another unit", `Time,Torque\ns,Nm\n${rows("T,M")}\nTime,Torque\ns,Ncm\n${rows("T,C", 50, 90)}`, {}, "Nm"],
    ["a message in mid-log", `time_s,torque_Nm\n${rows("T,M", 0, 20)}\nError,retrying\n${rows("T,M", 20)}`, {}, "Nm"],
    ["a chosen time", `a,b,c\n${rows("M,7,L")}`, { column: "a", timeColumn: "c", timeUnit: "ms" }, null],
    ["lines of over 4 KiB", `${"Time (s) of this run,Torque (Nm) of this run,".repeat(300)}\n${rows("T000000,M000000,".repeat(300))}`, { column: "600" }, "Nm"],
  ])("reads %s", async (_, text, options, unit) => {
    expect(await read(text, options)).toMatchObject({ ...RAMP, unit });
  });

  it("keeps whole numbers as counts where a scale may be still to apply", async () => {
    const text = `Rate: 50 Hz\nUnits: Nm\nScale factor: 0.001\nsignal\n${rows("C")}`;
    expect(await read(text)).toMatchObject({ unit: "counts", codes: ["scale-unclear"] });
  });

  it.each([
    [`X,CH1\nSequence,Volt\n${rows("I,M")}`, "rateHz", "only counts the samples"],
    [`Interval: 20\nsignal\n${rows("M")}`, "rateHz", "no time column"],
    [`time,torque\n${rows("T,22.5,M")}`, "column", "one name fewer"],
  ])("asks where the layout leaves a doubt: case %#", async (text, field, message) => {
    await expect(read(text)).rejects.toMatchObject({ message: expect.stringContaining(message), details: { field } });
  });
});

describe("what follows a table", () => {
  const table = "Speed,Rake,Torque\n20,5,18.6\n60,5,*\n20,15,15.2\n60,15,21.4\n";

  it.each([
    ",,\n,,\nFactor,Low,High\nSpeed,slow,fast\n",
    "\nLegend\nSpeed,20,60\nRake,5,15\n",
    "Factor,Low,High\nSpeed,20,60\n",
    "\nLevel,Mean torque,n\n20,16.9,2\n60,21.4,1\n",
    "\nSpeed: in rpm, as set on the lathe, and not as measured\n",
    "Mean,,18.4\n",
  ])("leaves out %j, and says so", async (below) => {
    const { columns, warnings } = await readTable(Buffer.from(table + below), "table.csv");
    expect([0, 1, 2, 3].map((row) => textAt(columns[2], row))).toEqual(["18.6", "*", "15.2", "21.4"]);
    expect([columns[2].values.length, warnings.length]).toEqual([4, 1]);
  });

  it("refuses a table as soon as it passes 10,000 rows", async () => {
    const long = (count) => Buffer.from(`a,b\n${"1,2\n".repeat(count)}`);
    expect((await readTable(long(10_000), "table.csv")).rowNumbers).toHaveLength(10_000);
    const endsBadly = Buffer.concat([long(20_000), Buffer.alloc(5000, "9")]);
    for (const bytes of [long(10_001), endsBadly])
      await expect(readTable(bytes, "table.csv")).rejects.toThrow("10,000 at most");
  });
});

it.each([
  ["Total,60\n", 3],
  ["Mean,20\nSD,10\n", 3],
  ["max,40\n", 4],
  ["average,25\nwet,40\n", 5],
])("tells a row of totals from a level, in %j", async (below, count) => {
  const { rowNumbers, warnings } = await readTable(Buffer.from(`fluid,kc\ndry,10\noil,20\nmist,30\n${below}`), "t.csv");
  expect([rowNumbers.length, warnings.length]).toEqual([count, count === 3 ? 1 : 0]);
});

it("takes a letter and its accent for the accented letter", async () => {
  const { columns } = await readTable(Buffer.from("fluid,kc\n\u00f6l,10\no\u0308l,20\n"), "t.csv");
  expect(columns[0].texts).toEqual(["öl", "öl"]);
});
