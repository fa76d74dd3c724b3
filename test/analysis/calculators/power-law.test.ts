import { expect, it } from "vitest";
import { powerLaw } from "../../../analysis/calculators/working/working.ts";

it("shows a power law as it is computed", () => {
  expect(powerLaw("v", 3, { d: [4, 0.5], K: 5 }, { "l/D": [2, 2], S: 10 })).toEqual({
    formula: "v = 3·d^0.5·K / ((l/D)^2·S)",
    values: { d: 4, K: 5, "l/D": 2, S: 10 },
    result: 0.75,
  });
  expect(powerLaw("t", 1, { L: 6 }, { v: 3 })).toMatchObject({ formula: "t = L / v", result: 2 });
  expect(powerLaw("K", 8, {}, { HB: [2, 2] })).toMatchObject({ formula: "K = 8 / HB^2", result: 2 });
});
