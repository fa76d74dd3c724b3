import { combinations } from "simple-statistics";
import { describe, expect, it } from "vitest";
import { detectableEffect, suggestedPlan } from "../../../analysis/experiment/plan/advice.ts";
import { slotsFor } from "../../../analysis/experiment/plan/arrays.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { parseLevels } from "../../../analysis/experiment/plan/plan-factor.ts";
import { english } from "../../../analysis/wording/word.ts";
import { refusalAt } from "../../support/made-tables.ts";

/** A factor for each digit, with that many levels: 1, 2, … */
const factorsOf = (counts) =>
  [...counts].map((count, index) => ({
    name: `F${index}`,
    levels: Array.from({ length: Number(count) }, (_, level) => level + 1),
  }));
const settings = ({ runs }) => runs.map(({ levels }) => Object.values(levels).join(""));
const count = (runs, wanted) =>
  runs.filter(({ levels }) => Object.entries(wanted).every(([name, level]) => levels[name] === level)).length;

describe("orthogonal arrays", () => {
  it.each([
    ["L4", "222", 3],
    ["L8", "222", null],
    ["L8", "2222", 4],
    ["L8", "2222222", 3],
    ["L8", "22422", 3],
    ["L9", "3333", 3],
    ["L9", "323", 3],
    ["L16", "22222", 5],
    ["L16", "22222222", 4],
    ["L16", "222222222222222", 3],
    ["L16", "44444", 3],
    ["L16", "4242432", 3],
    ["L18", "33323333", 3],
    ["L18", "3633333", 3],
    ["L27", "333", null],
    ["L27", "3333", 4],
    ["L27", "3333333333333", 3],
  ])("balances every pair of factors in %s with the levels %s", (design, counts, resolution) => {
    const factors = factorsOf(counts);
    const plan = makePlan({ factors, design });
    const { runs } = plan;
    expect([runs.length, plan.resolution]).toEqual([Number(design.slice(1)), resolution]);
    for (const [first, second] of combinations(factors, 2)) {
      for (const a of first.levels) {
        for (const b of second.levels) {
          const expected = (count(runs, { [first.name]: a }) * count(runs, { [second.name]: b })) / runs.length;
          expect(expected).toBeGreaterThan(0);
          expect(count(runs, { [first.name]: a, [second.name]: b })).toBe(expected);
        }
      }
    }
  });

  it("makes Taguchi's L9, and puts five factors into L27 at columns 1, 2, 5, 9 and 10", () => {
    const rows = "1111 1222 1333 2123 2231 2312 3132 3213 3321".split(" ");
    expect(settings(makePlan({ factors: factorsOf("3333"), design: "L9" })).sort()).toEqual(rows);
    expect(slotsFor("L27", [3, 3, 3, 3, 3]).flatMap(({ columns }) => columns)).toEqual([1, 2, 5, 9, 10]);
  });

  it("takes a given centre as the third level, and says when a level is doubled", () => {
    const factors = [
      { name: "rpm", low: 20, high: 60, centre: 30 },
      { name: "fluid", low: "dry", high: "oil" },
    ];
    const { runs, warnings } = makePlan({ factors, design: "L9" });
    expect([count(runs, { rpm: 30 }), count(runs, { fluid: "dry" })]).toEqual([3, 6]);
    expect(warnings.map(({ code }) => code)).toEqual(["level-doubled"]);
  });
});

it.each([
  [3, 15, 2],
  [4, 27, 2],
  [5, 46, 2],
  [6, 54, 3],
  [7, 62, 3],
])("makes Box and Behnken's plan of %i factors, with %i runs", (factorCount, runCount, moved) => {
  const factors = factorsOf("3".repeat(factorCount));
  const { runs } = makePlan({ factors, design: "box-behnken" });
  expect(runs).toHaveLength(runCount);
  const edges = runs.filter(({ kind }) => kind === "edge");
  expect(new Set(settings({ runs: edges })).size).toBe(edges.length);
  for (const setting of settings({ runs: edges })) expect(setting.replaceAll("2", "")).toHaveLength(moved);
  for (const [a, b] of combinations(factors, 2)) expect(count(runs, { [a.name]: 1, [b.name]: 3 })).toBeGreaterThan(0);
});

it("gives each block of a mixed factorial every combination once", () => {
  const { runs, name } = makePlan({ factors: factorsOf("243"), replicates: 2, blocks: 2 });
  expect([english(name), runs.length]).toEqual(["2×4×3 full factorial", 48]);
  expect(new Set(settings({ runs: runs.filter(({ block }) => block === 2) })).size).toBe(24);
});

it("sizes the effect that a series of one category detects", () => {
  const plan = makePlan({ factors: [{ name: "fluid", levels: ["dry", "oil", "mist"] }], replicates: 3 });
  // For 80% power on 6 df, the noncentral t needs a shift of 3.367 standard errors.
  expect(detectableEffect(plan)).toEqual({ errorDf: 6, deviations: expect.closeTo(3.367 * Math.sqrt(2 / 3), 2) });
});

it.each([
  ["5", "one factor at 5 levels"],
  ["222", "2³ full factorial"],
  ["22222", "2⁵⁻¹ fractional factorial"],
  ["332", "3×3×2 full factorial"],
  ["333", "Box–Behnken"],
  ["33333", "L18 orthogonal array"],
  ["444", "L16 orthogonal array"],
])("suggests for the levels %s: %s", (counts, name) => {
  expect(english(suggestedPlan(factorsOf(counts)).name)).toBe(name);
});

it.each([
  ["16,23,30", [16, 23, 30]],
  ["0,1;0,2; 0,3", [0.1, 0.2, 0.3]],
  ["0,1, 0,2, 1", [0.1, 0.2, 1]],
  ["4,6,8,", [4, 6, 8]],
  ["5086, 40Kh, D16T", [5086, "40Kh", "D16T"]],
])("reads the levels %s", (text, levels) => {
  expect(parseLevels(text)).toEqual(levels);
});

it.each([
  [() => parseLevels("10,2O,30", "levels"), "levels", /"2O"/],
  [
    () => makePlan({ factors: [{ name: "f", levels: parseLevels("0,1,0,2") }] }),
    "factors.0.levels",
    /"f".* 0 .*0,1;0,2/,
  ],
  [() => makePlan({ factors: factorsOf("33333"), design: "L9" }), "design", /L9.* 4 .*3, 3, 3, 3 and 3/],
  [() => makePlan({ factors: factorsOf("222"), design: "L9" }), "design", /L9.*2, 2 and 2/],
  [() => makePlan({ factors: factorsOf("32"), design: "L8" }), "design", /L8.*3 and 2/],
  [() => makePlan({ factors: factorsOf("33"), design: "box-behnken" }), "design", /Behnken.* 2\./],
  [() => makePlan({ factors: factorsOf("334"), design: "box-behnken" }), "design", /"F2"/],
  [() => makePlan({ factors: factorsOf("333"), design: "box-behnken", centreRuns: 0 }), "centreRuns", /Behnken/],
  [() => makePlan({ factors: factorsOf("333"), fraction: 1 }), "fraction", /L9/],
  [() => makePlan({ factors: factorsOf("33"), blocks: 2 }), "blocks", /2 blocks/],
  [() => makePlan({ factors: factorsOf("99999") }), "design", /59049/],
])("refuses a plan that cannot be: %#", (make, field, value) => {
  expect(make).toThrow(refusalAt(field, value));
});
