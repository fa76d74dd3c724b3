import { describe, expect, it } from "vitest";
import { detectableEffect } from "../../../analysis/experiment/plan/advice.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { DIE_TEMPLATE } from "../../../analysis/experiment/plan/plan-options.ts";
import { refusalAt } from "../../support/made-tables.ts";

const coded = (count) => [..."ABCDEFG"].slice(0, count).map((name) => ({ name, low: -1, high: 1 }));
const settings = (runs) => runs.map(({ levels }) => Object.values(levels).join());
const total = (runs, term) =>
  runs.reduce((sum, { levels }) => sum + term.split("*").reduce((product, name) => product * levels[name], 1), 0);

describe("fractions", () => {
  // The best regular fractions, as every textbook lists them.
  it.each([
    [3, 0, null],
    [3, 1, 3],
    [4, 1, 4],
    [5, 1, 5],
    [5, 2, 3],
    [6, 1, 6],
    [6, 2, 4],
    [6, 3, 3],
    [7, 1, 7],
    [7, 2, 4],
    [7, 3, 4],
    [7, 4, 3],
  ])("makes the plan of %i factors less %i with resolution %s", (count, fraction, resolution) => {
    const plan = makePlan({ factors: coded(count), fraction });
    expect(plan.resolution).toBe(resolution);
    expect(new Set(settings(plan.runs)).size).toBe(2 ** (count - fraction));
    for (const [first, ...others] of plan.aliases) {
      expect(total(plan.runs, first)).toBe(0);
      for (const other of others) expect(Math.abs(total(plan.runs, `${first}*${other}`))).toBe(plan.runs.length);
    }
  });

  it("has minimum aberration: only three pairs of two-factor interactions are aliased in the 2^(7−2) plan", () => {
    const { aliases } = makePlan({ factors: coded(7), fraction: 2 });
    expect(aliases.filter((group) => group.filter((term) => term.length === 3).length > 1)).toHaveLength(3);
  });
});

describe("blocks", () => {
  it("splits one replicate along the highest interaction, and shares the centre runs", () => {
    const { runs, confounded } = makePlan({ factors: coded(3), blocks: 2, centreRuns: 4 });
    expect(confounded).toEqual(["A*B*C"]);
    expect(runs.map(({ block }) => block).join("")).toBe("111111222222");
    expect(Math.abs(total(runs.slice(0, 6), "A*B*C"))).toBe(4);
  });

  it("gives each block a whole replicate where it can", () => {
    const { runs, confounded } = makePlan({ factors: coded(2), blocks: 3, replicates: 3 });
    expect(confounded).toEqual([]);
    expect(new Set(settings(runs.filter(({ block }) => block === 2))).size).toBe(4);
  });
});

it("repeats its order from the seed, and changes only the order with another", () => {
  const [first, again, other] = [7, 7, 8].map((seed) => settings(makePlan({ ...DIE_TEMPLATE, seed }).runs));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
  expect(other.toSorted()).toEqual(first.toSorted());
  expect(first.filter((setting) => setting === "6,20,10")).toHaveLength(3);
});

it("adds star points after the runs already planned, with whole numbers of lands", () => {
  const { runs } = makePlan({ ...DIE_TEMPLATE, star: "rotatable" });
  expect(runs.slice(0, 11)).toEqual(makePlan(DIE_TEMPLATE).runs);
  // The distance is 8^¼ = 1.6818 half-ranges from the midpoint.
  expect(settings(runs.slice(11)).toSorted()).toEqual([
    "3,20,10",
    "6,11.23,10",
    "6,20,-6.82",
    "6,20,26.82",
    "6,34.77,10",
    "9,20,10",
  ]);
});

it("makes centre runs at both levels of a text factor", () => {
  const { runs } = makePlan({
    factors: [
      { name: "rpm", low: 0.1, high: 0.2 },
      { name: "fluid", low: "dry", high: "oil" },
    ],
    centreRuns: 2,
  });
  expect(settings(runs.filter(({ kind }) => kind === "centre")).toSorted()).toEqual(["0.15,dry", "0.15,oil"]);
});

it("gives the detectable effect of the die experiment", () => {
  expect(detectableEffect(makePlan(DIE_TEMPLATE))).toEqual({
    deviations: expect.closeTo((2 * 5.65349) / Math.sqrt(8), 4),
    errorDf: 2,
  });
});

it.each([
  [{ factors: coded(3), fraction: 2 }, "fraction", /\b2\b.*\b3\b.*\b1\b/],
  [{ factors: coded(3), blocks: 3 }, "blocks", /\b8\b.* 3 blocks/],
  [{ factors: coded(2), blocks: 4 }, "blocks", /^4 .* 4 blocks/],
  [{ factors: coded(2), replicates: 0 }, "replicates", /replicates.* 1 .* 50/],
  [{ factors: [...coded(2), ...coded(1)] }, "factors.2.name", /"A"/],
  [{ factors: [...coded(1), { name: "run", low: 1, high: 2 }] }, "factors.1.name", /"run"/],
  [{ factors: [...coded(1), { name: "B", low: 1, high: 2, centre: 2 }] }, "factors.1.centre", /"B".* 2 .* 1 .* 2/],
  [{ factors: [...coded(1), { name: "lands", low: 2, high: 8 }], star: "rotatable" }, "star", /lands = 1\b/],
])("refuses an impossible plan: %#", (request, field, value) => {
  expect(() => makePlan(request)).toThrow(refusalAt(field, value));
});
