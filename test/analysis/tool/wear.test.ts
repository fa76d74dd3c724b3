import { describe, expect, it } from "vitest";
import { changedWithThread } from "../../../analysis/tool/setup.ts";
import { factorsInStepWithAge, judgeWear, riseAmongRepeats, wearSeries } from "../../../analysis/tool/wear.ts";

const numbered = (values) => values.map((value, index) => ({ number: index + 1, value }));

/** Each is a k_c, or a k_c with what else is special about its cut. */
function cutsOf(values) {
  return values.map((each, index) => {
    const { kc, level = null, ...more } = typeof each === "number" ? { kc: each } : each;
    const result = { kc, steadyLevel: level, cuttingTorqueNm: null, unit: null, doubts: [], byHand: null };
    const cut = { number: index + 1, run: `run-${index}`, cut: 0, grind: 0, simulated: false, setUp: null };
    return { ...cut, conditions: { material: "brass", fluid: "dry" }, levels: {}, result, ...more };
  });
}

describe("the wear alarm", () => {
  it.each([
    ["the second cut in a row over the limit", [100, 104, 98, 110, 121, 125, 130], 100, 6],
    ["no single cut over it", [100, 100, 100, 150, 110, 150, 110], 100, null],
    ["no cuts exactly on it", [100, 100, 100, 120, 120], 100, null],
    ["the first such pair, though the values come back", [100, 100, 100, 130, 130, 100, 140, 140], 100, 5],
    ["a median that one bad first cut does not move", [300, 100, 102, 125, 126], 102, 5],
    ["nothing before the third cut", [100, 200], null, null],
  ])("goes by %s", (_, values, baseline, alarmAt) => {
    expect(judgeWear(numbered(values), 20)).toEqual({ baseline, alarmAt });
  });

  it("starts afresh after a regrind", () => {
    const worn = [100, 100, 100, 130, 130];
    const reground = [110, 112, 111, 130, 131].map((kc) => ({ kc, grind: 1 }));
    expect(wearSeries(cutsOf(worn), 1, 20)[0]).toMatchObject({ baseline: null, alarmAt: null });
    expect(wearSeries(cutsOf([...worn, ...reground]), 1, 20)[0]).toMatchObject({ baseline: 111, alarmAt: null });
    expect(wearSeries(cutsOf([...worn, ...reground]), 1, 15)[0].alarmAt).toBe(10);
  });

  it.each([
    { conditions: { material: "steel", fluid: "dry" } },
    { conditions: { fluid: "oil" } },
    { simulated: true },
    { kc: null, level: 300 },
  ])("takes cuts with %j for no wear of the others", (other) => {
    const series = wearSeries(cutsOf([100, 100, 100, { kc: 300, ...other }, { kc: 300, ...other }]), 0, 20);
    expect(series.map(({ cuts, alarmAt }) => [cuts.length, alarmAt])).toEqual([
      [3, null],
      [2, null],
    ]);
  });

  it("holds together cuts that differ only in spelling, operator or a measured blank, and keeps their numbers", () => {
    const sharp = { thread: "M20", material: "Brass", blankMm: 19.9, operator: "A" };
    const later = { thread: "m20×2,5", material: "brass ", blankMm: 19.82, operator: "B", notes: "dull?" };
    const between = { kc: 500, conditions: { material: "steel" } };
    const cuts = [
      ...Array(3).fill({ kc: 100, conditions: sharp }),
      { kc: 130, conditions: later },
      between,
      { kc: 130, conditions: later },
    ];
    expect(wearSeries(cutsOf(cuts), 0, 20)[0].alarmAt).toBe(6);
  });
});

describe("wear that could pass for an effect", () => {
  const rowsOf = (levels, values = levels.map(() => 100)) =>
    cutsOf(levels.map((A, row) => ({ kc: values[row], levels: { A } })));

  it.each([
    [[0, 0, 0, 0, 20, 20, 20, 20], ["A"]],
    [[30, 25, 20, 15, 10], ["A"]],
    [["dry", "dry", "oil", "oil", "mist", "mist"], ["A"]],
    [[0, 20, 20, 0, 20, 0, 0, 20], []],
    [["dry", "oil", "mist", "oil", "dry", "mist"], []],
    [["dry", "oil", "mist", "paste"], []],
  ])("is in step with the levels %j: %j", (levels, factors) => {
    expect(factorsInStepWithAge(rowsOf(levels))).toEqual(factors);
  });

  it("is measured among repeats, whatever the factor's own effect", () => {
    const levels = [0, 20, 20, 0, 20, 0, 0, 20];
    const scatter = [1, 1.004, 0.997, 0.995, 1.003, 1.002, 0.999, 1];
    const withWear = (perCut) =>
      rowsOf(
        levels,
        levels.map((level, row) => (level ? 70 : 100) * perCut ** row * scatter[row]),
      );
    expect(riseAmongRepeats(withWear(1.03), 20)).toBeCloseTo(1.03 ** 7 - 1, 2);
    expect(riseAmongRepeats(withWear(1), 20)).toBeNull();
    expect(riseAmongRepeats(rowsOf([0, 10, 20, 0], [100, 90, 80, 125]), 20)).toBeCloseTo(0.25, 9);
    expect(riseAmongRepeats(rowsOf([0, 10, 20, 0], [100, 90, 80, 110]), 20)).toBeNull();
  });
});

it("clears a blank that was given for another thread, and keeps one that comes with the new", () => {
  const before = { thread: "M20x1.5", blankMm: 19.91 };
  expect(changedWithThread(before, { thread: "M16x1.5" })).toEqual({ thread: "M16x1.5" });
  expect(changedWithThread(before, { thread: "M20×1.5" }).blankMm).toBe(19.91);
  expect(changedWithThread(before, { thread: "M16x1.5", blankMm: 15.9 }).blankMm).toBe(15.9);
});
