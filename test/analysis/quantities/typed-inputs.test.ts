import { expect, it } from "vitest";
import { threadInspection } from "../../../analysis/calculators/die-aids/thread-inspection.ts";
import { drilling } from "../../../analysis/calculators/operations/drilling/drilling.ts";
import { readTypedInputs } from "../../../analysis/quantities/typed-inputs.ts";

it("reads decimal commas, choices in any case and switches, and leaves out what is empty", () => {
  const typed = { diameter: " 10,5 ", grade: "r6m5k5", through: "true", life: "", depth: "6O" };
  expect(readTypedInputs(drilling, typed)).toEqual({ diameter: 10.5, grade: "R6M5K5", through: true, depth: "6O" });
});

it.each(["0.1 0.25 1", "0,1 0,25 1", "0.1,0.25,1", "0.1, 0.25, 1,", "0,1;0,25;1", "0,1\r\n0,25\t1\n"])(
  "reads the list %j",
  (feedSteps) => {
    expect(readTypedInputs(drilling, { feedSteps })).toEqual({ feedSteps: [0.1, 0.25, 1] });
  },
);

it("refuses a list whose comma could be either", () => {
  expect(() => readTypedInputs(drilling, { spindleSteps: "63,90" })).toThrow(
    expect.objectContaining({ message: expect.stringContaining("63.90 or 63 90"), details: { field: "spindleSteps" } }),
  );
});

it("takes a lone comma among measured lengths for a decimal sign, and asks about several", () => {
  const typed = { major: "15,85", pitchDiameter: "14,84 14,86", pitches: "1.5,3.01" };
  expect(readTypedInputs(threadInspection, typed)).toEqual({
    major: [15.85],
    pitchDiameter: [14.84, 14.86],
    pitches: [1.5, 3.01],
  });
  expect(readTypedInputs(drilling, { feedSteps: "0,25", spindleSteps: "63,90,125" })).toEqual({
    feedSteps: [0.25],
    spindleSteps: [63, 90, 125],
  });
  expect(() => readTypedInputs(threadInspection, { major: "15,85,15,86" })).toThrow(
    expect.objectContaining({ details: { field: "major" } }),
  );
});
