import { expect, it } from "vitest";
import { weighingFromTable } from "../../../analysis/calibration/weighing-from-table.ts";
import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import { readTable } from "../../../daq/import/read-table.ts";

const read = async (text, choices = {}) =>
  weighingFromTable(await readTable(Buffer.from(text), "weights.csv"), choices);

it.each([
  ["reading,torque_Nm\n10,0\n20,4.903325", {}],
  ["Момент, kgf·cm;Показание\n0;10\n50;20", {}],
  ["No,mass (g),ADC\n1,0,10\n2,1000,20", { armMm: 500 }],
  ["force_N,arm_cm,dial\n0,50,10\n9.80665,50,20", {}],
  ["a,b\n0,10\n4.903325,20", { torque: "a" }],
  ["applied torque (N·m),indicated torque (N·m)\n0,10\n4.903325,20", {}],
])("reads 1 kg on half a metre from %j", async (text, choices) => {
  expect((await read(text, choices)).points).toMatchObject([
    { raw: 10, torqueNm: 0 },
    { raw: 20, torqueNm: expect.closeTo(4.903325, 9) },
  ]);
});

it("sums added masses, also past a row whose reading is missing", async () => {
  const { points, warnings } = await read("added_kg,raw\n1,10\n1,\n2,40\n-2,21", { armMm: 500 });
  expect(points.map(({ massKg }) => massKg)).toEqual([1, 4, 2]);
  expect(noticeTexts(warnings)).toEqual([expect.stringContaining("row 3")]);
});

it.each([
  ["mass_kg,raw\n1,10\n2,20", {}, "--arm 500"],
  ["mass_kg,raw\n1,10\n2,20", { armMm: 0.5 }, "For 0.5 m, write --arm 500"],
  ["a,b\n1,10\n2,20", {}, 'The columns are "a", "b"'],
  ["torque_Nm,raw left,raw right\n1,10,11\n2,20,21", {}, 'any of "raw left", "raw right"'],
  ["torque_Nm,raw\n1,10\n2,2O\n3,30", {}, 'Row 3, column "raw": "2O" is not a number'],
  ["added_kg,raw\n1,10\n,20\n1,30", { armMm: 500 }, "Row 3"],
])("refuses %j with the way out", async (text, choices, message) => {
  await expect(read(text, choices)).rejects.toThrow(message);
});
