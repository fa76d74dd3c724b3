// Expected values: the handbook's formulas and tables, worked out apart from this code, in Python and by hand.
import { expect, it } from "vitest";
import { milling } from "../../../../analysis/calculators/operations/milling/milling.ts";
import { about, calculatorOn, refusalOf } from "../../../support/calculate.ts";

const mill = calculatorOn(milling);

it.each([
  ["carbon-steel", 180, "rough", "T15K6", 0.11674, 94.878, 2.2294, 1065.4, 337.63],
  ["carbon-steel", 180, "finish", "R6M5", 0.27172, 67.115, 0.25967, 360.72, 110.94],
  ["carbon-steel", 180, "slot", "T5K10", 0.091071, 63.503, 1.0515, null, null],
  ["alloy-steel", 250, "rough", "R6M5", 0.10051, 17.545, 0.38503, 1476.1, 472.36],
  ["alloy-steel", 250, "finish", "R6M5", 0.18715, 36.419, 0.11206, 409.4, 129.0],
  ["alloy-steel", 250, "slot", "R6M5", 0.078409, 14.318, 0.22075, null, null],
  ["stainless-steel", 220, "rough", "R6M5", 0.074481, 14.003, 0.24387, 965.24, 314.96],
  ["stainless-steel", 220, "finish", "T15K6", 0.10711, 85.92, 0.17421, 212.5, 69.432],
  ["stainless-steel", 220, "slot", "R6M5", 0.090652, 10.393, 0.17568, null, null],
  ["grey-iron", 190, "rough", "VK8", 0.12023, 69.05, 1.1582, 1204.8, 381.09],
  ["grey-iron", 190, "finish", "VK6", 0.23637, 245.36, 0.653, 350.79, 108.87],
  ["grey-iron", 190, "slot", "R6M5", 0.10173, 22.533, 0.26198, null, null],
  ["malleable-iron", 150, "rough", "R6M5", 0.21108, 40.519, 0.92496, 1492.1, 454.99],
  ["malleable-iron", 150, "finish", "R6M5", 0.41498, 120.94, 0.43807, 434.43, 129.98],
  ["malleable-iron", 150, "slot", "R6M5", 0.14288, 28.447, 0.39422, null, null],
  ["aluminium", 105, "rough", "R6M5", 0.15182, 120.57, 1.4695, 1411.5, 439.74],
  ["aluminium", 105, "finish", "R6M3", 0.29756, 552.68, 1.0359, 409.84, 125.31],
  ["aluminium", 105, "slot", "R6M5", 0.10321, 81.194, 0.67138, null, null],
  ["copper", 160, "rough", "R6M5", 0.15295, 77.044, 0.94403, 2258.3, 703.21],
  ["copper", 160, "finish", "R6M5", 0.29978, 185.88, 0.35026, 655.72, 200.39],
  ["copper", 160, "slot", "R6M5", 0.10398, 51.876, 0.43134, null, null],
])("mills %s of HB %d: %s with %s (rough passes on a crust)", (material, hardness, kind, grade, ...expected) => {
  const cuts = {
    rough: { depth: 4, width: 12, crust: true },
    finish: { stage: "finish", depth: 0.25, width: 12 },
    slot: { cut: "slot", depth: undefined, width: 3 },
  };
  const alloy = { aluminium: "D16", copper: "BrAZhN10-4-4" }[material];
  const result = mill({ material, hardness, grade, alloy, diameter: 25, teeth: 5, life: 45, ...cuts[kind] });
  const keys = ["feedMmTooth", "speedMMin", "cuttingPowerKw", "forceN", "radialForceN"];
  expect(keys.map((key) => result[key])).toEqual(about(expected));
});

it.each(Object.entries({ AK6: 0.8, D20: 1.25, V95: 1.4, AMts: 1.7, AMg6: 2.2 }))(
  "cuts %s at %d times AL2's speed",
  (alloy, factor) => {
    const speed = (name) => mill({ material: "aluminium", hardness: 100, alloy: name }).speedMMin;
    expect(speed(alloy) / speed("AL2")).toBeCloseTo(factor, 9);
  },
);

// 20^1.6 is 120.68, so one pass takes 199 or 140 mm² in a shoulder, and 96.5 or 72.4 mm² in a slot with a floor.
it.each([
  [{ depth: 9.9 }, 1, 9.9, 20],
  [{ depth: 10 }, 2, 5, 20],
  [{ depth: 15, grade: "T15K6" }, 3, 5, 20],
  [{ depth: 13, material: "aluminium", alloy: "D16" }, 1, 13, 20],
  [{ cut: "slot", width: 12 }, 3, 20, 4],
  [{ cut: "slot", width: 12, grade: "T15K6" }, 4, 20, 3],
  [{ cut: "slot", width: 6.9, material: "aluminium", alloy: "D16" }, 1, 20, 6.9],
  [{ cut: "through-slot", width: 12 }, 2, 20, 6],
])("shares %o among passes", (changes, passes, passDepthMm, passWidthMm) => {
  expect(mill(changes)).toMatchObject({ passes, passDepthMm, passWidthMm });
});

it.each([
  [{}, 0.064428, 0.09],
  [{ material: "grey-iron" }, 0.055685, 0.08],
  [{ material: "aluminium", alloy: "D16" }, 0.034405, 0.065],
])("leaves a finishing pass where one stage cannot hold the tolerance: %o", (changes, stageIndex, least) => {
  expect(mill({ ...changes, tolerance: 0.05 })).toMatchObject(about({ stageIndex, stages: 2, passDepthMm: 4.75 }));
  const enough = (0.05 * least) / stageIndex;
  expect([0.99, 1.01].map((share) => mill({ ...changes, tolerance: share * enough }).stages)).toEqual([2, 1]);
});

it("goes down to a spindle step and up to a feed step, and times the pass", () => {
  // 475.2 rpm becomes 400, and 125.3 mm/min 160. The stroke is 100 + 2·√75 + 4 mm.
  const result = mill({ spindleSteps: [315, 400, 500], feedSteps: [125, 160, 200] });
  expect(result).toMatchObject(about({ rpm: 400, feedRateMmMin: 160, feedMmTooth: 0.1, timeMin: 0.75825 }));
  expect(mill({ feed: 0.1, rpm: 250, depth: 15, width: 5 }).timeMin).toBeCloseTo(1.24, 9);
  expect(mill()).toMatchObject(about({ pieceTimeMin: 1.4653, piecesPerShift: 327.57, toolsPerShift: 5.3403 }));
});

it("lowers the feed until the motor can drive the cut", () => {
  // The power goes as S_z^0.51, so 0.6 kW of the 0.7331 needed allows 67.5% of the feed.
  expect(mill({ motor: 0.6 }).feedMmTooth).toEqual(about(0.67 * 0.0783));
  expect(mill({ motor: 0.1 }).codes).toContain("machine-too-small");
});

it("refuses what the handbook lacks, and says where it is silent", () => {
  expect(() => mill({ grade: "VK8" })).toThrow(refusalOf("grade", "table 30 has no factor for VK8"));
  expect(() => mill({ material: "copper", alloy: "D16" })).toThrow(refusalOf("alloy", "BrAZhN10-4-4"));
  expect(() => mill({ cut: "slot", stage: "finish" })).toThrow(refusalOf("stage"));
  expect(() => mill({ depth: 21 })).toThrow(refusalOf("depth", "21 mm"));
  expect(mill({ material: "stainless-steel", tolerance: 0.1 })).toMatchObject({ stages: null });
  expect(mill({ cut: "slot" })).toMatchObject({
    codes: expect.arrayContaining(["input-unused", "no-handbook-value"]),
    warnings: expect.stringContaining("t of 5 mm"),
  });
  expect(mill({ teeth: 8, width: 30 }).codes).toContain("power-understated");
});
