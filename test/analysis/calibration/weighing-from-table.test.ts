import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fitCalibration } from "../../../analysis/calibration/fit-calibration.ts";
import { weighingFromTable } from "../../../analysis/calibration/weighing-from-table.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { readTable } from "../../../daq/import/read-table.ts";

const read = async (text, choices = {}) =>
  weighingFromTable(await readTable(Buffer.from(text), "weights.csv"), choices);

it.each([
  ["reading,torque_Nm\n10,0\n20,4.903325", {}],
  ["Момент, kgf·cm;Показание\n0;10\n50;20", {}],
  ["No,mass (g),ADC\n1,0,10\n2,1000,20", { armMm: 500 }],
  ["force_N,arm_cm,dial\n0,50,10\n9.80665,50,20", {}],
  ["a,b\n0,10\n4.903325,20", { torque: "a" }],
  ["Load,Output\n0,10\n9.80665,20", { armMm: 500 }],
  ["0 10\n1000 20", { load: "1", unit: "g", armMm: 500 }],
  ["Lever arm: 0.5 m\nmass_kg,raw\n0,10\n1,20", {}],
  ["Mass (kg),0,1,2\nReading,10,20,-", { armMm: 500 }],
  ["applied torque (N·m),indicated torque (N·m)\n0,10\n4.903325,20", {}],
])("reads 1 kg on half a metre from %j", async (text, choices) => {
  expect((await read(text, choices)).points).toMatchObject([
    { raw: 10, load: 0 },
    { raw: 20, load: expect.closeTo(4.903325, 9) },
  ]);
});

it("sums added masses, also past a row whose reading is missing", async () => {
  const { points, warnings } = await read("added_kg,raw\n1,10\n1,\n2,40\n-2,21", { armMm: 500 });
  expect(points.map(({ massKg }) => massKg)).toEqual([1, 4, 2]);
  expect(worded(warnings)).toEqual([{ code: "rows-left-out", text: expect.stringContaining("row 3") }]);
});

it.each([
  ["mass_kg,raw\n1,10\n2,20", {}, "--arm 500", "arm"],
  ["mass_kg,raw\n1,10\n2,20", { armMm: 0.5 }, "For 0.5 m, write --arm 500", "arm"],
  ["a,b\n1,10\n2,20", {}, 'The columns are "a", "b"', "torque"],
  ["torque_Nm,raw left,raw right\n1,10,11\n2,20,21", {}, 'any of "raw left", "raw right"', "reading"],
  ["torque_Nm,raw\n1,10\n2,2O\n3,30", {}, 'Row 3, column "raw": "2O" is not a number', undefined],
  ["added_kg,raw\n1,10\n,20\n1,30", { armMm: 500 }, "Row 3", undefined],
])("refuses %j with the way out", async (text, choices, message, field) => {
  const refusal = { message: expect.stringContaining(message), details: field ? { field } : {} };
  await expect(read(text, choices)).rejects.toMatchObject(refusal);
});

describe("tables as labs keep them", () => {
  const fitOf = async (text, choices = {}) => {
    const { points, warnings } = await read(text, { armMm: 500, ...choices });
    return { ...fitCalibration(points), count: points.length, codes: warnings.map(({ code }) => code) };
  };
  const fixture = (name) => readFileSync(`fixtures/calibrations/${name}.csv`, "utf8");

  it.each([
    ["two-sensors", { table: "Sensor A" }, { slope: expect.closeTo(12.2604, 4), codes: [] }],
    ["two-sensors", { table: "2" }, { slope: expect.closeTo(11.9581, 4) }],
    ["two-sensors", { table: "all" }, { slope: expect.closeTo(12.1016, 4), codes: ["series-differ"] }],
    ["force-no-unit", {}, { slope: expect.closeTo(12.265, 3), codes: ["unit-assumed"] }],
    ["force-no-unit", { unit: "kgf" }, { slope: expect.closeTo(120.28, 2), codes: [] }],
    ["repeats-beside", {}, { slope: expect.closeTo(12.2514, 4), count: 18, hysteresisPercent: null }],
    ["repeats-beside", { reading: "V1,V2,V3" }, { slope: expect.closeTo(12.2514, 4), count: 18 }],
    ["up-down-beside", {}, { slope: expect.closeTo(0.122653, 6), hysteresisPercent: expect.closeTo(3, 1) }],
    ["load-in-kn", {}, { slope: expect.closeTo(0.00125012, 8) }],
  ])("reads %s with %j", async (name, choices, expected) => {
    expect(await fitOf(fixture(name), choices)).toMatchObject(expected);
  });

  const rows = (line) => [0, 1, 2, 3].map((kg) => `${line(kg)}\n`).join("");
  const [a, b] = [rows((kg) => `${kg},${10 * kg}`), rows((kg) => `${kg},${11 * kg}`)];
  const both = rows((kg) => `${kg},${10 * kg},${11 * kg}`);

  it.each([
    [fixture("two-sensors"), "table", /"Sensor A", has a slope of 12\.2604.*11\.9581/],
    [`mass_kg,raw\n${a}mass_kg,raw\n${b}`, "table", /2 tables/],
    [`mass_kg,raw\n${a}\n${b}`, "table", /2 tables/],
    [`A,,,B,\nmass_kg,raw,,mass_kg,raw\n${rows((kg) => `${kg},${10 * kg},,${kg},${11 * kg}`)}`, "table", /"A".*"B"/],
    [`sensor,mass_kg,raw\n${a.replace(/^(?=.)/gm, "1,")}${b.replace(/^(?=.)/gm, "2,")}`, "table", /2 tables/],
    [`mass_kg,V1,V2\n${both}`, "reading", /differ too much to be repeats/],
    [`mass_kg,Sensor 1 (V),Sensor 2 (V)\n${both}`, "reading", /could be any of/],
  ])("asks which sensor is meant: case %#", async (text, field, message) => {
    await expect(fitOf(text)).rejects.toMatchObject({ message: expect.stringMatching(message), details: { field } });
  });

  const down = (kg) => 10 * kg + (kg === 1 ? 3 : 0);
  it.each([
    `mass_kg,Loading,Unloading\n${rows((kg) => `${kg},${10 * kg},${down(kg)}`)}`,
    `Load (kg),raw up,raw down,difference\n${rows((kg) => `${kg},${10 * kg},${down(kg)},0`)}`,
    `,Loading,Unloading\nmass_kg,mV,mV\n${rows((kg) => `${kg},${10 * kg},${down(kg)}`)}`,
    `Loading\nmass_kg,raw\n${a}\nUnloading\nmass_kg,raw\n${rows((kg) => `${kg},${down(kg)}`)}`,
    `Loading,,Unloading,\nmass_kg,raw,mass_kg,raw\n${rows((kg) => `${kg},${10 * kg},${3 - kg},${down(3 - kg)}`)}`,
  ])("finds a tenth of hysteresis in layout %#", async (text) => {
    expect(await fitOf(text)).toMatchObject({ count: 8, hysteresisPercent: expect.closeTo(10, 0) });
  });

  it.each([
    `mass_kg,raw\n${a}\n${a}`,
    `mass_kg,1,2\n${rows((kg) => `${kg},${10 * kg},${10 * kg}`)}`,
    `Run 1\nmass_kg,raw\n${a}Run 2\nmass_kg,raw\n${a}`,
    `mass_kg,Force (N),Trial 1,Trial 2,Mean\n${rows((kg) => `${kg},${9.81 * kg},${10 * kg},${10 * kg},${10 * kg}`)}`,
  ])("pools the repeats in layout %#", async (text) => {
    expect(await fitOf(text)).toMatchObject({ count: 8, slope: expect.closeTo(0.4903325, 7), codes: [] });
  });
});
