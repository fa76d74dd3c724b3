import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { english, worded } from "../../../analysis/wording/word.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { LineReader } from "../../../daq/lines/line-reader.ts";
import { DEFAULT_LINE_SETTINGS } from "../../../daq/lines/line-settings.ts";
import { noticeLike } from "../../support/texts.ts";

function listen(settings = {}, mayRethink?) {
  const got = { streams: [], timeS: [], torque: [], further: [], gaps: [], rejected: [], warnings: [] };
  const sink = {
    stream: (stream) => got.streams.push(worded(stream)),
    samples({ timeS, columns }) {
      got.timeS.push(...timeS);
      got.torque.push(...columns[0]);
      got.further.push(...(columns[1] ?? []));
    },
    gap: (gap) => got.gaps.push(worded(gap)),
    rejected: (line, { code, text }) => got.rejected.push({ line, code, reason: english(text) }),
    warn: (warning) => got.warnings.push(worded(warning)),
  };
  return { got, reader: new LineReader({ ...DEFAULT_LINE_SETTINGS, ...settings }, sink, mayRethink) };
}

function read(text, settings = {}, cuts = []) {
  const bytes = Buffer.from(text);
  const { got, reader } = listen(settings);
  const ends = [...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
  for (const [index, end] of ends.entries()) reader.push(bytes.subarray(ends[index - 1] ?? 0, end), 0);
  reader.flush(0);
  return got;
}

const VALUES = [12.34, 0.5, -3.25, 7.75, 10.01, 0.07, 33.12, -0.04];
const each = (line, end = "\n") => VALUES.map((value, index) => line(value.toFixed(2), index) + end).join("");
const signed = (text) => (text.startsWith("-") ? text : `+${text}`);
const comma = (text) => text.replace(".", ",");
const POLLED = { pollCommand: "?" };

const DEVICES = [
  { name: "the bridge", text: `\r\ntime_us,raw\r\n${each((v, i) => `${1520 + 5000 * i},${v}`, "\r\n")}`, stepS: 0.005 },
  {
    name: "the bridge, joined in mid-line",
    text: `20,9\n${each((v, i) => `${i === 6 ? "time_us,raw\n" : ""}${5000 * i},${v}`)}`,
    stepS: 0.005,
  },
  {
    name: "a header cut to look like seconds",
    text: `s,raw\n${each((v, i) => `${i === 6 ? "time_us,raw\n" : ""}${5000 * i},${v}`)}`,
    stepS: 0.005,
  },
  { name: "one number a line", text: `.34\n${each((v) => v)}` },
  { name: "spaces and tabs", text: `\n${each((v, i) => `${v} ${i % 2}\t3`)}`, further: 0 },
  { name: "labels with digits", text: `\n${each((v) => `A1: ${v}, B:3`)}`, channel: "A1", further: 3 },
  { name: "labels with only spaces between", text: `\n${each((v) => `A1:${v} B2:3`)}`, channel: "A1", further: 3 },
  {
    name: "labels with units",
    text: `\n${each((v) => `T2: 21.5C, Torque: ${v}Nm`)}`,
    channel: "Torque",
    unit: "Nm",
    further: 21.5,
  },
  {
    name: "labels of two words",
    text: `\n${each((v) => `PWM Percent: 0.00%, Thrust: ${v}lbs`)}`,
    settings: { column: "thrust" },
    unit: "lbs",
    further: 0,
  },
  { name: "Cyrillic labels", text: `\n${each((v) => `Сила: 5, Момент: ${comma(v)} Н·м`)}`, unit: "Н·м", further: 5 },
  { name: "Teleplot", text: `\n${each((v) => `>temp:21\n>torque:${v}`)}`, channel: "torque", further: 21 },
  {
    name: "Teleplot with time and a log",
    text: `\n${each((v, i) => `>torque:${1627551892437 + 20 * i}:${v}${i === 3 ? "\nmotor 2 on" : ""}`)}`,
    stepS: 0.02,
    rejected: 1,
  },
  {
    name: "Teleplot with a log of numbers",
    text: `\n${each((v, i) => `>torque:${v}\n${i}\nloop: ${i}`)}`,
    channel: "torque",
    rejected: 16,
  },
  {
    name: "Teleplot with many channels",
    text: `\n${each((v) => `${Array.from({ length: 20 }, (_, c) => `>c${c}:7\n`).join("")}>torque:${v}`)}`,
    further: 7,
  },
  {
    name: "Teleplot with a faster channel",
    text: `\n${each((v) => `${">rpm:22\n".repeat(6)}>torque:${v}`)}`,
    further: 22,
  },
  { name: "a label used twice", text: `\n${each((v) => `x: ${v}, x: 3`)}`, further: 3 },
  {
    name: "a load after a percentage",
    text: `\n${each((v) => `PWM Percent: 0.00%, Thrust: ${v}lbs`)}`,
    channel: "Thrust",
  },
  {
    name: "a column chosen without its unit",
    text: `time_ms,Torque (Nm),Force (N)\n${each((v, i) => `${10 * i},1,${v}`)}`,
    settings: { column: "force" },
  },
  { name: "a banner printed twice", text: `\nGain: 128\nGain: 128\n${each((v) => `val: ${v}`)}`, rejected: 2 },
  { name: "a logger with uneven times", text: `\n${each((v, i) => `${i * i},5;${comma(v)}`)}` },
  {
    name: "an HX711 sketch",
    text: `\nStarting...\nCalibration value: 696.00\n${each((v, i) => `${i === 6 ? "Tare complete\r\n" : ""}Load_cell output val: ${v}`, "\r\n")}`,
    channel: "Load_cell output val",
    rejected: 3,
  },
  {
    name: "OpenScale",
    text: `\n${each((v, i) => `${1520 + 200 * i},${v},kg,22.50,`, "\r\n")}`,
    stepS: 0.2,
    unit: "kg",
    further: 22.5,
  },
  { name: "a Mark-10 gauge", text: each((v) => ` ${v} N.m`, "\r"), settings: POLLED, unit: "N.m" },
  { name: "a gauge with no leading zero", text: each((v) => v.replace(/^(-?)0/, "$1"), "\r"), settings: POLLED },
  { name: "an Imada gauge", text: each((v, i) => `${signed(v)}NT${"OHL"[i % 3]}`, "\r"), settings: POLLED },
  {
    name: "an A&D scale",
    text: `\n${each((v, i) => `${i % 3 ? "ST" : "US"},${signed(v)[0]}${signed(v).slice(1).padStart(8, "0")}  g`, "\r\n")}OL,+9999999E+19\r\n`,
    unit: "g",
    rejected: 1,
  },
  {
    name: "a SCPI meter",
    text: `${each((v) => signed(Number(v).toExponential(8).toUpperCase()))}+9.9E+37\n`,
    settings: POLLED,
    rejected: 1,
  },
  {
    name: "a European logger",
    text: `\n${each((v, i) => `${comma((0.125 * i).toFixed(3))};${comma(v)}`)}`,
    stepS: 0.125,
  },
  { name: "one number with a decimal comma", text: `\n${each(comma)}` },
  {
    name: "a coloured log",
    text: `\n${each((v, i) => `\x1b[0;32mI (${900 + 30 * i}) main: torque: ${v} Nm\x1b[0m`, "\r\n")}`,
    stepS: 0.03,
    unit: "Nm",
  },
  {
    name: "a log with a tag a channel",
    text: `\n${each((v, i) => `I (${20 * i}) temp: 21\nI (${20 * i}) torque: ${v}`)}`,
    stepS: 0.02,
    further: 21,
  },
  { name: "a log of sentences", text: `\n${each((v, i) => `I (${7 * i}) hx711: Torque ${v} Nm`)}`, unit: "Nm" },
  { name: "a dash before the number", text: `\n${each((v) => `Torque - ${v}`)}` },
  { name: "a sign apart from the number", text: `\n${each((v) => `<${signed(v).replace(/^./, "$& ")}>`)}` },
  { name: "a log of rows", text: `\n${each((v, i) => `I (${7 * i}) adc: ${v},3`)}`, further: 3 },
  {
    name: "Zephyr's log",
    text: `\n${each((v, i) => `[00:00:0${i}.000,000] <inf> app: torque: ${v}`)}`,
    channel: "torque",
  },
  {
    name: "a log that names its line",
    text: `\n${each((v, i) => `[ ${990 + 9 * i}][I][main.cpp:20] loop(): M=${v}`)}`,
    channel: "M",
  },
  {
    name: "a frame around a header too",
    text: `\n/*time_ms,raw*/\n${each((v, i) => `/*${10 * i},${v}*/`)}`,
    stepS: 0.01,
  },
  { name: "a prefix with a digit", text: `\n${each((v) => `$CH1,${v},3;`)}`, further: 3 },
  { name: "a word before a unit", text: `\n${each((v) => `Weight ${v} kg`)}`, unit: "kg" },
  { name: "brackets around a unit", text: `\n${each((v) => `[${comma(v)} N·m]`)}`, unit: "N·m" },
  { name: "a letter before the number", text: each((v) => `W${signed(v)}#`, "\r"), settings: POLLED },
  { name: "readings among a log", text: `\n${each((v, i) => `loop took ${i * i} ms\n${v}`)}`, rejected: 8 },
  { name: "NUL bytes and an unfinished end", text: `\0\n${each((v) => `${v[0]}\0${v.slice(1)}`)}17.` },
];

describe.each(DEVICES)("$name", ({ text, settings, stepS, channel, unit, further, rejected = 0 }) => {
  it("gives its values, however the bytes are chunked", () => {
    fc.assert(
      fc.property(fc.array(fc.nat(), { maxLength: 60 }), (cuts) => {
        const got = read(text, settings, cuts);
        expect(got.torque).toEqual(VALUES);
        expect(got.rejected).toHaveLength(rejected);
        expect(got.streams).toHaveLength(1);
        if (stepS) expect(got.timeS).toEqual(VALUES.map((_, index) => expect.closeTo(index * stepS, 9)));
        if (channel) expect(got.streams[0].channels[0].name).toBe(channel);
        if (unit) expect(got.streams[0].channels[0].unit).toBe(unit);
        if (further !== undefined) expect(got.further[0]).toBe(further);
      }),
      { numRuns: 15 },
    );
  });
});

describe("lines that do not fit", () => {
  const around = (line) => read(`\ntime_ms,raw\n0,1\n10,2\n${line}\n20,3\n30,4\n`);

  it.each([
    ["15,24O1", "other-format"],
    ["15", "other-width", /^1 value .* 2$/],
    ["15,2,7", "other-width", /^3 values .* 2$/],
    ["15 2", "other-format"],
    ["15,", "other-width", /^1 value/],
    ["15,nan", "not-a-number", /"raw"/],
    ["15,0x1F", "other-format"],
    ["15,1e999", "device-overload"],
    ["15,1.2.3", "other-format"],
    ["\x01\x9f\x02", "noise"],
    ["9".repeat(5000), "too-long", /4096/],
    ["1,7", "time-out-of-step"],
    ["9915,7", "time-out-of-step"],
  ])("rejects %j with its reason", (line, code, values = /./) => {
    const { torque, timeS, rejected } = around(line);
    expect(torque).toEqual([1, 2, 3, 4]);
    expect(timeS).toEqual([0, 0.01, 0.02, 0.03]);
    expect(rejected).toEqual([{ line: expect.any(String), code, reason: expect.stringMatching(values) }]);
  });

  it("converts a torque whose unit changes, and rejects any other change of unit", () => {
    const { torque, rejected } = read(`\n${"2.00 N.m\n".repeat(5)}50 N.cm\n10 lbf.in\n3 kg\n3\n`);
    expect(torque.slice(5)).toEqual([0.5, expect.closeTo(1.129848, 6)]);
    expect(rejected).toHaveLength(2);
  });

  it("names the doubt where a comma could be a separator or a decimal mark", () => {
    const text = "\n12,34\n11,56\n12,78\n10,91\n12,12\n";
    expect(read(text).streams[0].doubts).toContainEqual(noticeLike("comma-unclear", '"12,34"'));
    expect(read(text, { decimalMark: "comma" }).torque).toEqual([12.34, 11.56, 12.78, 10.91, 12.12]);
  });

  it("reads past bytes that do not decode, and asks for the encoding only if they are in the torque's unit", () => {
    const lines = (unit) => Buffer.from(`\n${each((v) => `Torque: ${v}${unit}, T: 21.5°C`)}`, "latin1");
    const outcome = (unit, settings = {}) => {
      const { torque, streams } = read(lines(unit), settings);
      return [torque, streams[0].channels[0].unit, streams[0].doubts.map(({ code }) => code)];
    };
    expect(outcome("Nm")).toEqual([VALUES, "Nm", []]);
    expect(outcome("N·m")).toEqual([VALUES, "N\uFFFDm", ["encoding-unknown"]]);
    expect(outcome("N·m", { encoding: "windows-1252" })).toEqual([VALUES, "N·m", []]);
  });

  it("loses only one line to noise that looks like a byte-order mark", () => {
    const bytes = Buffer.from(`\xff\xfe\n${each((v) => `val: ${v}`)}`, "latin1");
    expect(read(bytes).torque).toEqual(VALUES);
  });

  it("takes no reading from a line that has lost a part of its frame", () => {
    const { torque, rejected } = read(`\n${each((v) => `<${v}>`)}<12.3\n2.34>\n5\n`);
    expect([torque, rejected.length]).toEqual([VALUES, 3]);
  });

  it.each(["Taring in #", "Connecting, attempt #...", "Error 12"])("takes no readings from the log %j", (log) => {
    const { reader, got } = listen();
    for (let second = 0; second < 9; second++) {
      reader.push(Buffer.from(`${log.replace("#", `${9 - second}`)}\n`), second);
      reader.tick(second);
    }
    reader.push(Buffer.from(each((v) => v)), 9);
    reader.flush(9);
    expect(got.torque).toEqual(VALUES);
  });

  it.each(["$TRQ,0", "DATA:0,0,0", "Weight 0 kg"])("reads the idle device %j", (line) => {
    expect(read(`\n${`${line}\n`.repeat(6)}`).torque).toEqual(Array(6).fill(0));
  });

  it.each(["colour-log.txt", "framed.txt"])("reads every torque of %s", async (name) => {
    const text = readFileSync(`fixtures/devices/${name}`, "utf8");
    const { torque, rejected } = read(`\n${text}`);
    expect(torque.slice(0, 4)).toEqual([3, 4.85, 6.7, 3.5]);
    expect([torque.length, rejected]).toEqual([text.trim().split("\n").length, []]);
    expect(torque.every((value) => value >= 3 && value <= 8)).toBe(true);
    const { trace } = await readTrace(Buffer.from(text), name, { timeUnit: "ms" });
    expect([[...trace.columns[0]], trace.timeS[1]]).toEqual([torque, 0.03]);
  });

  it("says which columns there are when the chosen one is missing", () => {
    const { reader, got } = listen({ column: "twist" });
    reader.push(Buffer.from("\ntime_us,raw\n0,1\n5,2\n"), 0);
    expect(got.torque).toEqual([]);
    expect(worded(reader.diagnosis())).toEqual(noticeLike("settings-contradict", /"twist".*"time_us", "raw"/));
  });

  it("takes random bytes for a wrong baud rate, and never for readings", () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 8000, maxLength: 8000 }), (seed) => {
        const { reader, got } = listen();
        reader.push(Buffer.from(seed.map((byte, index) => (byte * 167 + index * 13) % 256)), 0);
        reader.flush(5);
        expect(got.torque).toEqual([]);
        expect(worded(reader.diagnosis())).toEqual(noticeLike("noise", "baud rate (now 115200)"));
      }),
      { numRuns: 10 },
    );
  });

  it("holds nothing of an endless line, and reads on after it", () => {
    const { reader, got } = listen({ rateHz: 10 });
    const chunk = Buffer.alloc(1 << 16, "7");
    for (let count = 0; count < 150; count++) reader.push(chunk, 0);
    expect(reader.recent.join("").length).toBeLessThan(5000);
    reader.push(Buffer.from(`\n${each((v) => v)}`), 0);
    reader.push(chunk, 0);
    reader.push(Buffer.from("7\n1.5\n"), 0);
    expect(got.torque).toEqual([...VALUES, 1.5]);
  });

  it("detects afresh when the device changes, but only where it may", () => {
    const text = Buffer.from(`\n${"1.5\n".repeat(6)}${"Torque: 2.5\n".repeat(60)}`);
    const streamsWith = (mayRethink) => {
      const { reader, got } = listen({ rateHz: 10 }, () => mayRethink);
      reader.push(text, 0);
      reader.push(Buffer.from("Torque: 2.5\n".repeat(6)), 1);
      reader.tick(3);
      return got.streams.map(({ channels }) => channels[0].name);
    };
    expect(streamsWith(true)).toEqual(["column 1", "Torque"]);
    expect(streamsWith(false)).toEqual(["column 1"]);
  });
});

it("gives finite readings at times that never go back, whichever bytes of any device are changed", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from("\0\n\r\x1b,.-9<: ", "latin1"), 0xff)));
  const property = fc.property(fc.constantFrom(...DEVICES), edits, ({ text, settings }, changes) => {
    const bytes = Buffer.from(text);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const { torque, timeS } = read(
      bytes,
      settings,
      changes.map(([at]) => at),
    );
    expect(torque.every(Number.isFinite) && timeS.every((atS, index) => atS >= (timeS[index - 1] ?? 0))).toBe(true);
  });
  fc.assert(property, { numRuns: 150 });
});

describe("columns", () => {
  const rows = (line, from = 0) => Array.from({ length: 6 }, (_, index) => `${line(from + index)}\n`).join("");
  const first = `time_ms,force,torque_Nm\n${rows((i) => `${10 * i},7,2`)}`;

  it("follows a header that changes their order and units", () => {
    const { torque, further, timeS } = read(`${first}time_s,torque_Ncm,force\n${rows((i) => `${i / 100},200,7`, 6)}`);
    expect([torque, further]).toEqual([Array(12).fill(2), Array(12).fill(7)]);
    expect(timeS.at(-1)).toBeCloseTo(0.11, 9);
  });

  it("keeps the lines that come before the header which names the chosen column", () => {
    const lines = (from, length) => Array.from({ length }, (_, index) => `${5000 * (from + index)},7\n`).join("");
    const { torque } = read(`\n${lines(0, 150)}time_us,raw\n${lines(150, 2)}`, { column: "raw" });
    expect(torque).toEqual(Array(152).fill(7));
  });

  it("reports a header with other names, and loses no sample to it", () => {
    const { torque, rejected } = read(`${first}time_ms,frce,torque_Nm\n${rows((i) => `${10 * i},7,2`, 6)}`);
    expect([torque.length, rejected[0].code]).toEqual([12, "header-changed"]);
  });

  it.each([
    ["load,temp\n", (i) => `${i},7`, "load"],
    ["\n", (i) => `${i} 7\t3`, "column 1"],
    ["n,load\n", (i) => `${i},7`, "load"],
    ["\n", (i) => `${100 * i} 7`, "column 2"],
  ])("tells a rising reading from a count, and names the doubt (%#)", (header, line, name) => {
    const [{ channels, doubts }] = read(header + rows(line), { rateHz: 10 }).streams;
    expect([channels[0].name, doubts.length > 0]).toEqual([name, true]);
  });

  it("reads a decimal comma that first shows late, and a stream of one line", () => {
    expect(read(`\n${rows(() => "1;12")}1,5;12\n`, { rateHz: 10 }).torque.at(-1)).toBe(1.5);
    expect(read("\n12.34\n").torque).toEqual([12.34]);
  });
});

describe("time", () => {
  const stamped = (ticks) => read(`\ntime_us,raw\n${ticks.map((tick) => `${tick},1\n`).join("")}`);

  it("unwraps a 32-bit clock", () => {
    const { timeS, gaps } = stamped([4294957296, 4294962296, 0, 5000]);
    expect(timeS).toEqual([0, 0.005, 0.01, 0.015]);
    expect(gaps).toEqual([]);
  });

  it("marks a jump as a gap of its length", () => {
    const { timeS, gaps } = stamped([0, 5000, 10000, 510000, 515000]);
    expect(timeS).toEqual([0, 0.005, 0.01, 0.51, 0.515]);
    expect(gaps).toEqual([{ fromS: 0.01, toS: 0.51, reason: "the device's clock jumped" }]);
  });

  it("marks a jump after the very first line, and the next one too", () => {
    const { gaps } = stamped([0, 5e6, 5005000, 5010000, 5110000, 5115000]);
    expect(gaps.map(({ fromS, toS }) => [fromS, toS])).toEqual([
      [0, 5],
      [5.01, 5.11],
    ]);
  });

  it("goes on by the wall clock when the device restarts", () => {
    const { reader, got } = listen();
    reader.push(Buffer.from("\ntime_us,raw\n9000000,1\n9005000,1\n"), 100);
    reader.push(Buffer.from("\ntime_us,raw\n1520,1\n6520,1\n"), 102);
    expect(got.timeS).toEqual([0, 0.005, 2.005, 2.01]);
    expect(got.gaps).toEqual([{ fromS: 0.005, toS: 2.005, reason: "the device restarted" }]);
  });

  it("counts at the set rate where there is no clock", () => {
    expect(read(`\n${each((v) => v)}`, { rateHz: 4 }).timeS).toEqual([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75]);
  });

  /** 80 lines a second, delivered in uneven bunches. */
  function bunched(line) {
    const { reader, got } = listen();
    reader.push(Buffer.from("\n"), 0);
    for (let sent = 0, bunch = 0; sent < 1600; bunch++) {
      const lines = Array.from({ length: [1, 9, 3, 7][bunch % 4] }, () => line(sent++));
      reader.push(Buffer.from(lines.join("")), sent / 80);
      reader.tick(sent / 80);
    }
    return got;
  }

  it("smooths bunched arrivals into even steps", () => {
    const { timeS, gaps } = bunched(() => "1.5\n");
    for (let index = 1; index < timeS.length; index++) expect(timeS[index] - timeS[index - 1]).toBeCloseTo(1 / 80, 3);
    expect(timeS.at(-1)).toBeCloseTo(1599 / 80, 1);
    expect(gaps).toEqual([]);
  });

  it("finds an unnamed clock's unit from its pace", () => {
    const { timeS, torque } = bunched((index) => `${7000 + 12.5 * index},3.5\n`);
    expect([timeS[80], torque[0]]).toEqual([1, 3.5]);
  });
});
