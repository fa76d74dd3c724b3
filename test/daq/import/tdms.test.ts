import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../analysis/quantities/input-error.ts";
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
    further: trace.columns.slice(1).map((each) => Array.from(each)),
    gaps: trace.gaps.map(({ fromS, toS }) => [fromS, toS]),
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
    expect(await read(raw(scale(1, "Thermocouple", {})))).toMatchObject({ unit: "counts", codes: ["scale-unknown"] });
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

  it("applies a channel's own scale, else its group's, else the file's", async () => {
    const times = (Slope) => scale(0, "Linear", { Slope, Y_Intercept: 0 });
    const file = (group, own) =>
      tdmsSegment([
        { path: "/", properties: times(2) },
        { path: "/'g'", properties: group },
        { path: "/'g'/'Torque'", values: [1.5, 2.5], properties: { ...timed, ...own } },
      ]);
    expect(await read(file({}, {}))).toMatchObject({ values: [3, 5], codes: [] });
    expect(await read(file(times(4), {}))).toMatchObject({ values: [6, 10], codes: [] });
    expect(await read(file(times(4), times(10)))).toMatchObject({ values: [15, 25], codes: [] });
  });

  it("applies a table, and a strain bridge's formula", async () => {
    const list = (key, values) => [[`${key}_Size`, 3], ...values.map((value, at) => [`${key}[${at}]`, value])];
    const points = [...list("Pre_Scaled_Values", [500, 100, 0]), ...list("Scaled_Values", [30, 10, 2])];
    expect((await read(raw(scale(1, "Table", Object.fromEntries(points))))).values).toEqual([2, 20]);
    // One gauge of factor 2 under a strain of 0.001, in a quarter bridge on 5 V.
    const volts = 5 * (1 / 2.002 - 0.5);
    const bridge = scale(0, "Strain", {
      Configuration: 10271,
      Gage_Factor: 2,
      Gage_Resistance: 350,
      Lead_Wire_Resistance: 0,
      Initial_Bridge_Voltage: 0,
      Bridge_Shunt_Calibration_Gain_Adjustment: 1,
      Voltage_Excitation: 5,
    });
    const file = tdmsSegment([{ path: "/'g'/'Torque'", values: [volts, volts], properties: { ...timed, ...bridge } }]);
    expect((await read(file)).values[0]).toBeCloseTo(0.001, 12);
  });

  it.each([{}, { interleaved: true }, { daqmx: true }])(
    "reads a short last chunk and what follows: %j",
    async (form) => {
      const both = (values) => channels(values, { type: "Int16", properties: { wf_increment: 0.25 } });
      const [full, short, later] = [[1, 2, 3, 4], [5, 6], [7]].map((values) => tdmsSegment(both(values), form));
      const joined = Buffer.concat([full, short.subarray(-8)]);
      joined.writeBigUInt64LE(BigInt(joined.length - 28), 12);
      expect(await read(Buffer.concat([joined, later]), { column: "Die" })).toMatchObject({
        values: [1, 2, 3, 4, 5, 6, 7],
        further: [Array(7).fill(7)],
        codes: [],
      });
    },
  );

  it("asks for the encoding of names that do not decode", async () => {
    const file = tdmsSegment([1, 2].map((n) => ({ path: `/'g'/'@${n}'`, values: [n, n], properties: timed })));
    for (const n of [1, 2]) file.fill(0xe0 + n, file.indexOf(`@${n}`), file.indexOf(`@${n}`) + 2);
    await expect(read(file, { column: "2" })).rejects.toMatchObject({ details: { field: "encoding" } });
    expect(await read(file, { column: "вв", encoding: "windows-1251" })).toMatchObject({
      values: [2, 2],
      further: [[1, 1]],
    });
  });

  const at = (seconds) => new Date(Date.UTC(2024, 4, 1) + 1000 * seconds);
  const torque = (values, properties = {}) => tdmsSegment([{ path: "/'g'/'Torque'", values, properties }]);
  const begun = torque([1, 2], { ...timed, wf_start_time: at(0) });

  it.each([
    ["a later start", { wf_start_time: at(60) }, [60, 60.25]],
    ["a later offset", { wf_start_offset: 60 }, [60, 60.25]],
    ["another increment", { wf_increment: 0.125 }, [0.5, 0.625]],
    ["the first start again", { wf_start_time: at(0) }, [0.5, 0.75]],
    ["a start that a computer's clock stamped", { wf_start_time: at(0.515) }, [0.5, 0.75]],
    ["a clock that was set back", { wf_start_time: at(-3600) }, [0.5, 0.75]],
  ])("times a segment with %s", async (_, properties, later) => {
    expect((await read(Buffer.concat([begun, torque([3, 4], properties)]))).timeS).toEqual([0, 0.25, ...later]);
  });

  it("takes timing that is set after the values", async () => {
    const set = torque(undefined, { wf_increment: 0.5 });
    expect((await read(Buffer.concat([begun, set]))).timeS).toEqual([0, 0.5]);
    expect((await read(Buffer.concat([torque([1, 2]), set, torque([3])]))).timeS).toEqual([0, 0.5, 1]);
  });

  it("sees no gaps in a short stretch at a slower rate", async () => {
    const file = Buffer.concat([
      torque(Array(20).fill(1), timed),
      torque(Array(3000).fill(1), { wf_increment: 0.001 }),
    ]);
    expect(await read(file)).toMatchObject({ gaps: [], codes: [] });
  });

  it.each([
    [0.5, [Number.NaN, Number.NaN, 1, 2]],
    [-0.25, [2, 3, 4, Number.NaN]],
    [1e-3, [1, 2, 3, 4]],
  ])("lays a channel that starts %d s later beside the torque's samples of the same time", async (laterS, thrust) => {
    const file = tdmsSegment([
      { path: "/'g'/'Fz'", values: [1, 2, 3, 4], properties: { wf_increment: 0.25, wf_start_time: at(laterS) } },
      { path: "/'g'/'Torque'", values: [5, 6, 7, 8], properties: { ...timed, wf_start_time: at(0) } },
    ]);
    expect(await read(file)).toMatchObject({ timeS: [0, 0.25, 0.5, 0.75], values: [5, 6, 7, 8], further: [thrust] });
  });

  describe("sample files", () => {
    const sample = (name) => read(readFileSync(`fixtures/tdms/${name}.tdms`));

    it("give the same curve from a short last chunk, from under one chunk, and by a group's scale", async () => {
      const [short, ...others] = await Promise.all(["short-last-chunk", "under-one-chunk", "group-scale"].map(sample));
      expect([short.values.length, short.values[0], short.codes]).toEqual([4041, -0.3, []]);
      const same = { values: short.values.map((value) => expect.closeTo(value, 2)), codes: [] };
      expect(others).toMatchObject([same, same]);
    });

    it("give each segment its own increment and start", async () => {
      const [changed, appended] = await Promise.all(["rate-changes", "appended-later"].map(sample));
      expect([100, 300, 400, 500].map((row) => changed.timeS[row])).toEqual([5, 15, 600, 601]);
      expect([appended.timeS.at(-1), appended.gaps, changed.gaps]).toEqual([619.95, [[19.95, 600]], [[19.95, 600]]]);
    });

    it("give a channel its own start", async () => {
      const { timeS, further } = await sample("channel-starts-later");
      expect(timeS[further[0].findIndex(Number.isFinite)]).toBe(3);
    });
  });
});
