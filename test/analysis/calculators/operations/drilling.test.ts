// Expected values: the handbook's formulas and tables, worked out apart from this code, in Python and by hand.
import { expect, it } from "vitest";
import { drilling } from "../../../../analysis/calculators/operations/drilling/drilling.ts";
import { about, calculatorOn, refusalOf, warned } from "../../../support/calculate.ts";

const drill = calculatorOn(drilling, { material: "carbon-steel", hardness: 200, diameter: 16, depth: 56 });

const KEYS = ["computedFeedMmRev", "feedMmRev", "computedSpeedMMin", "rpm", "toolLifeMin", "thrustN", "cuttingPowerKw"];
const figures = (result) => KEYS.map((key) => result[key]);

it.each([
  ["free-cutting-steel", 160, "normal", 0.50141, 0.56, 24.287, 350, 41.786, 8153.4, 1.8089],
  ["free-cutting-steel", 160, "forced", 0.63671, 0.8, 27.048, 500, 10.0, 10466.0, 3.317],
  ["carbon-steel", 180, "moderate", 0.20051, 0.28, 14.487, 250, 740.62, 5482.5, 0.86881],
  ["carbon-steel", 180, "normal", 0.36277, 0.4, 21.539, 350, 41.786, 7037.4, 1.5613],
  ["carbon-steel", 180, "forced", 0.46066, 0.56, 24.231, 350, 10.0, 8906.4, 1.976],
  ["low-alloy-steel", 210, "moderate", 0.14999, 0.2, 10.871, 180, 2130.2, 4863.0, 0.55486],
  ["low-alloy-steel", 210, "normal", 0.27135, 0.28, 20.168, 350, 41.786, 6154.5, 1.3654],
  ["low-alloy-steel", 210, "forced", 0.34458, 0.4, 22.461, 350, 10.0, 7899.9, 1.7527],
  ["medium-alloy-steel", 240, "moderate", 0.11358, 0.14, 7.7117, 125, 6372.6, 4187.6, 0.3318],
  ["medium-alloy-steel", 240, "normal", 0.20549, 0.28, 14.904, 250, 41.786, 6802.8, 1.078],
  ["medium-alloy-steel", 240, "forced", 0.26094, 0.28, 19.838, 350, 10.0, 6802.8, 1.5092],
  ["stainless-steel", 220, "moderate", 0.11032, 0.14, 6.2549, 90, 8799.6, 3923.0, 0.22381],
  ["stainless-steel", 220, "normal", 0.19959, 0.2, 15.257, 250, 41.786, 5035.6, 0.798],
  ["stainless-steel", 220, "forced", 0.25345, 0.28, 17.163, 250, 10.0, 6373.0, 1.0099],
  ["grey-iron", 210, "moderate", 0.22161, 0.28, 11.1, 180, 4679.8, 3379.9, 0.37149],
  ["grey-iron", 210, "normal", 0.40093, 0.56, 13.554, 250, 68.0, 5884.8, 0.89834],
  ["grey-iron", 210, "forced", 0.50912, 0.56, 17.224, 250, 10.0, 5884.8, 0.89834],
])("drills %s of HB %d in the %s mode", (material, hardness, mode, ...expected) => {
  expect(figures(drill({ material, hardness, mode }))).toEqual(about(expected));
});

it.each([
  [{ diameter: 8, depth: 30 }, 0.18834, 0.2, 21.0, 700, 25.723, 2344.1, 0.52006],
  [{ through: true }, 0.19181, 0.2, 27.705, 500, 41.786, 4688.2, 1.4859],
  [{ heavy: true }, 0.19181, 0.2, 27.705, 500, 41.786, 4688.2, 1.4859],
  [{ grade: "R9M4K8", coated: true }, 0.31968, 0.4, 26.359, 500, 41.786, 7616.1, 2.4138],
  [{ grade: "R6M5K5", class: "B1" }, 0.31968, 0.4, 21.804, 350, 41.786, 7616.1, 1.6897],
  [{ grade: "R2M5", class: "A1" }, 0.31968, 0.4, 19.781, 350, 52.78, 7616.1, 1.6897],
  [{ point: "double", grade: "11R3M3F2" }, 0.31968, 0.4, 21.628, 350, 41.786, 7616.1, 1.6897],
  [{ series: "short", fluteLength: 70 }, 0.31968, 0.4, 22.091, 350, 41.786, 7616.1, 1.6897],
  [{ mode: "forced", series: "long", fluteLength: 200 }, 0.40595, 0.56, 17.171, 250, 13.147, 9638.7, 1.5274],
  [{ material: "grey-iron", class: "A1" }, 0.43138, 0.56, 15.142, 250, 126.67, 5715.0, 0.87243],
])("allows for %o", (changes, ...expected) => {
  expect(figures(drill(changes))).toEqual(about(expected));
});

it.each([
  [14, [20]],
  [12, [17.25, 20]],
  [8, [17, 19.72, 20]],
  [7, [17, 19.7, 19.9, 20]],
])("lists the tools for a 20 mm hole of IT%d, and drills with the first", (holeIt, diameters) => {
  const { tools, drillDiameterMm } = drill({ diameter: 20, holeIt });
  expect(tools.map(({ diameterMm }) => diameterMm)).toEqual(about(diameters));
  expect(drillDiameterMm).toBe(diameters[0]);
});

it("lowers the feed until the chosen machine has the thrust and the power", () => {
  // Every feed that passes the thrust needs over 2.2 kW, since the speed rises as the feed falls.
  expect(drill({ diameter: 20, depth: 60, machine: "2N125" })).toMatchObject({ machine: null, feedMmRev: 0.4 });
  // 0.2 mm/rev needs 1.86 kW of the 1.5 there are, and 0.14 needs 1.45.
  expect(drill({ machine: "2N118" })).toMatchObject({
    machine: "2N118",
    feedMmRev: 0.14,
    ...warned("feed-lowered", "0.4 to 0.14"),
  });
});

it("takes the steps of the user's own machine", () => {
  // 0.3197 goes up to 0.35; the speed for it, 19.59·√(0.4/0.35) m/min, is 416.6 rpm.
  expect(drill({ feedSteps: [0.5, 0.2, 0.35], spindleSteps: [280, 400, 420] })).toMatchObject({
    feedMmRev: 0.35,
    rpm: 400,
  });
});

it("gives the times, output and drills of a shift", () => {
  // (0.5·16 + 56 + 2) mm at 0.2 mm/rev and 500 rpm, with a life of 41.786 min.
  expect(drill({ through: true, point: "double-thinned", spindleSteps: [500] })).toMatchObject(
    about({ timeMin: 0.66, pieceTimeMin: 1.055, piecesPerShift: 454.99, toolsPerShift: 0.78398 }),
  );
});

it.each([
  ["carbon-steel", 140, "R2M5"],
  ["carbon-steel", 230, "R6M5K5"],
  ["grey-iron", 260, "R9M4K8"],
  ["stainless-steel", 180, "R9M4K8"],
])("advises a drill for %s of HB %d", (material, hardness, advisedGrade) => {
  expect(drill({ material, hardness })).toMatchObject({ advisedGrade });
});

it("refuses what the handbook lacks, and warns outside its range", () => {
  expect(() => drill({ material: "free-cutting-steel", mode: "moderate" })).toThrow(
    refusalOf("baseSpeed", "free-cutting"),
  );
  expect(() => drill({ series: "long" })).toThrow(refusalOf("fluteLength"));
  expect(() => drill({ material: "aluminium" })).toThrow(refusalOf("material", '"aluminium"'));
  expect(drill({ diameter: 40, depth: 300, holeIt: 8 })).toMatchObject({
    codes: expect.arrayContaining(["extrapolated", "no-handbook-value", "hole-too-deep"]),
    warnings: expect.stringMatching(/table 15.*8–30.75 mm/s),
  });
  expect(drill({ diameter: 2, depth: 6 }).codes).toContain("feed-past-steps");
  expect(drill({ diameter: 90, depth: 270 })).toMatchObject(warned("machine-too-small", "table 22"));
});
