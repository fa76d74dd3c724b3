import { expect, it } from "vitest";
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
  expect(() => readTypedInputs(drilling, { spindleSteps: "63,90" })).toThrow("Write 63.90 or 63 90");
});
