// Expected values: the handbook's formulas and tables, worked out apart from this code, in Python and by hand.
import { expect, it } from "vitest";
import { turning } from "../../../../analysis/calculators/operations/turning/turning.ts";
import { about, calculatorOn, refusalOf, warned } from "../../../support/calculate.ts";

const turn = calculatorOn(turning, { material: "carbon-steel", hardness: 200, diameter: 100, length: 400, depth: 2 });

it.each([
  ["carbon-steel", 180, "T15K6", "rough", 0.76627, 136.13, 2986.7],
  ["carbon-steel", 180, "T15K6", "semi-finish", 0.54072, 156.5, 2251.9],
  ["carbon-steel", 180, "T14K8", "rough", 0.8429, 144.14, 3226.4],
  ["carbon-steel", 180, "T14K8", "semi-finish", 0.54072, 148.67, 2251.9],
  ["carbon-steel", 180, "T5K10", "rough", 0.88121, 141.6, 3344.7],
  ["carbon-steel", 180, "T5K10", "semi-finish", 0.51368, 143.77, 2160.2],
  ["alloy-steel", 260, "T15K6", "rough", 0.57731, 94.52, 2971.7],
  ["alloy-steel", 260, "T15K6", "semi-finish", 0.40738, 108.66, 2240.6],
  ["stainless-steel", 220, "VK6", "rough", 0.32828, 106.24, null],
  ["stainless-steel", 220, "VK6", "semi-finish", 0.26501, 115.74, null],
  ["stainless-steel", 220, "VK6M", "rough", 0.36111, 112.49, null],
  ["stainless-steel", 220, "VK6M", "semi-finish", 0.26501, 127.32, null],
  ["stainless-steel", 220, "VK6-OM", "rough", 0.39394, 108.65, null],
  ["stainless-steel", 220, "VK6-OM", "semi-finish", 0.2891, 134.14, null],
  ["stainless-steel", 220, "VK8", "rough", 0.36111, 112.49, null],
  ["stainless-steel", 220, "VK8", "semi-finish", 0.24092, 108.22, null],
  ["grey-iron", 190, "VK6", "rough", 1.1753, 83.026, 2690.5],
  ["grey-iron", 190, "VK6", "semi-finish", 1.1973, 82.414, 2725.6],
  ["grey-iron", 190, "VK6M", "rough", 1.2372, 89.474, 2788.9],
  ["grey-iron", 190, "VK6M", "semi-finish", 1.317, 95.197, 2913.7],
  ["grey-iron", 190, "VK8", "rough", 1.2372, 97.608, 2788.9],
  ["grey-iron", 190, "VK8", "semi-finish", 1.1374, 92.534, 2629.5],
  ["aluminium", 400, "VK6", "rough", 0.92605, 94.097, null],
  ["aluminium", 400, "VK6", "semi-finish", 0.68786, 105.98, null],
  ["aluminium", 400, "VK6M", "rough", 0.97479, 101.4, null],
  ["aluminium", 400, "VK6M", "semi-finish", 0.75665, 112.22, null],
  ["copper", 300, "VK6", "rough", 1.0559, 107.82, null],
  ["copper", 300, "VK6", "semi-finish", 0.78431, 121.43, null],
  ["copper", 300, "VK6M", "rough", 1.1115, 116.19, null],
  ["copper", 300, "VK6M", "semi-finish", 0.86274, 128.58, null],
])(
  "turns %s of %d with %s, %s (rough passes on a crust)",
  (material, property, grade, stage, feedMmRev, speedMMin, forceN) => {
    const result = turn({ material, hardness: property, strength: property, grade, stage, crust: stage === "rough" });
    expect(result).toMatchObject(about({ feedMmRev, speedMMin, forceN }));
    expect(result.codes.includes("no-handbook-value") && result.warnings.includes("Table 13")).toBe(forceN === null);
  },
);

it.each([
  ["triangle", 0.60279, 155.22, 2622.3],
  ["trigon", 0.63433, 139.9, 2732.9],
  ["square", 0.92158, 116.11, 3698.5],
  ["hexagon", 0.96499, 104.87, 3839.0],
  ["rhombus", 0.64132, 139.31, 2757.3],
])("takes a %s's angles and thickness from the tables", (insert, feedMmRev, speedMMin, forceN) => {
  expect(turn({ insert })).toMatchObject(about({ feedMmRev, speedMMin, forceN }));
});

it.each([
  ["chuck", 200, 0.10782, 200.9, 975.76],
  ["centres", 500, 0.11103, 199.43, 999.18],
  ["chuck-and-centre", 700, 0.080977, 215.81, 773.78],
])("lowers the feed until a blank held by %s sags 0.1 mm", (holding, length, feedMmRev, speedMMin, forceN) => {
  const result = turn({ holding, length, diameter: 40, depth: 3 });
  expect(result).toMatchObject(about({ feedMmRev, speedMMin, forceN, blankDeflectionMm: 0.1 }));
  expect(result).toMatchObject(warned("feed-lowered", "blank stiffness"));
});

it.each([
  ["insert strength", { diameter: 300, depth: 5, insert: "square", thickness: 3.7 }, 7728.4],
  ["shank strength", { shankWidth: 10, shankHeight: 10, overhang: 20 }, (10 * 100 * 250) / 6 / 20],
  ["shank stiffness", { overhang: 170 }, (3 * 0.3 * 210_000 * 16 * 20 ** 3) / 12 / 170 ** 3],
  ["feed drive strength", { feedForce: 500 }, 500 / 0.035 / 11.665],
  [
    "blank stiffness",
    { material: "grey-iron", hardness: 190, modulus: 100, diameter: 40, length: 700, depth: 3 },
    368.47,
  ],
])("lowers the force to what %s allows", (check, changes, forceN) => {
  expect(turn(changes)).toMatchObject({ forceN: about(forceN), ...warned("feed-lowered", check) });
});

it("keeps the user's own feed, and says what the checks allow", () => {
  const result = turn({ holding: "chuck", length: 200, diameter: 40, depth: 3, feed: 0.3 });
  expect(result).toMatchObject({ feedMmRev: 0.3, ...warned("feed-too-high", "0.1078") });
});

it.each([
  [{ roughness: "Rz80" }, 0.5],
  [{ roughness: "Rz40", thickness: 4.7 }, 0.45],
  [{ roughness: "Rz20", insert: "square", thickness: 3.7 }, 0.25],
  [{ roughness: "Ra5" }, 0.13],
])("holds the feed to table 8 for %o", (changes, feedMmRev) => {
  expect(turn(changes).feedMmRev).toBe(feedMmRev);
});

it("finishes at the feed that the roughness allows, and leaves a fine pass's stiffness unchecked", () => {
  const finish = { stage: "finish", roughness: "Ra5", depth: undefined, thickness: 5.7 };
  expect(turn(finish)).toMatchObject(about({ depthMm: 0.9, feedMmRev: 0.13, speedMMin: 229.67, forceN: 340.61 }));
  expect(turn({ ...finish, stage: "fine" }).checks).toHaveLength(3);
});

it("uses iron's constant for light feeds, and checks malleable iron at the user's conditions", () => {
  expect(turn({ material: "grey-iron", hardness: 190, stage: "semi-finish", feed: 0.3 })).toMatchObject(
    about({ speedMMin: 154.33 }),
  );
  expect(turn({ material: "malleable-iron", hardness: 150, feed: 0.5, rpm: 300 })).toMatchObject(
    about({ forceN: 1178.8 }),
  );
});

it("plans every stage from the blank to the part", () => {
  const result = turn({ diameter: 118, depth: undefined, stage: "semi-finish", partIt: 7 });
  // 118 + 2·4.5 would pass 120 mm, so the rough pass takes the next row's 5 mm.
  expect(result.stages.map(({ depthMm }) => depthMm)).toEqual([5, 1.7, 0.9, 0.3]);
  expect(result).toMatchObject(about({ blankDiameterMm: 128, partDiameterMm: 112.2, totalAllowanceMm: 7.9 }));
  expect(turn({ diameter: 390, depth: undefined }).depthMm).toBe(7.5);
});

it("gives the times, output and inserts of a shift", () => {
  // 400 + 2 + 2/tan 60° + 2 mm at 200 mm/min; at this feed and 30 min the speed would be 140.81 m/min.
  const result = turn({ feed: 0.5, rpm: 400 });
  expect(result).toMatchObject(
    about({ timeMin: 2.0258, toolLifeMin: 39.87, pieceTimeMin: 3.4882, piecesPerShift: 137.61, toolsPerShift: 1.678 }),
  );
});

it("chooses the smallest lathe that can, and keeps to its speeds", () => {
  expect(turn({ depth: 1 }).machine).toBe("16B16T1");
  expect(turn().machine).toBe("16K20F3");
  expect(turn({ diameter: 500, length: 2000 }).machine).toBe("RT755F301");
  expect(turn({ diameter: 15, length: 40, depth: 0.5 })).toMatchObject({
    rpm: 2000,
    ...warned("speed-changed", "2000 rpm"),
  });
  expect(turn({ machine: "16B16T1" })).toMatchObject(warned("machine-too-small", "7.1 kW"));
  expect(turn({ diameter: 600 })).toMatchObject({ machine: null, blankDiameterMm: 600 });
});

it.each([
  [{ material: "malleable-iron" }, "feed", "malleable iron"],
  [{ material: "malleable-iron", feed: 0.3 }, "rpm", "malleable iron"],
  [{ grade: "VK8" }, "grade", "table 3 has no factor for VK8 on carbon steel"],
  [{ material: "copper", strength: 300, grade: "VK8" }, "grade", "table 11 has no factor for VK8"],
  [{ material: "aluminium" }, "strength", "aluminium"],
  [{ stage: "finish" }, "roughness", "finish stage"],
  [{ diameter: 600, depth: undefined }, "depth", "500 mm"],
  [{ depth: 50 }, "depth", "50 mm"],
  [{ approach: 90 }, "approach", "90°"],
  [{ blankIt: 12 }, "blankIt", "IT12"],
])("refuses %o by name", (changes, field, named) => {
  expect(() => turn(changes)).toThrow(refusalOf(field, named));
});

it("warns outside the handbook's range", () => {
  expect(turn({ hardness: 450, depth: 8, life: 200 })).toMatchObject({
    codes: expect.arrayContaining(["extrapolated"]),
    warnings: expect.stringMatching(/ 8 mm.*450 HB.*200 min/s),
  });
});
