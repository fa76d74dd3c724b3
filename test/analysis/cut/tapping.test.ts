import { describe, expect, it } from "vitest";
import { boundariesOf } from "../../../analysis/cut/model/cut.ts";
import { OPERATIONS } from "../../../analysis/cut/operations/operations.ts";
import { tapGroove } from "../../../analysis/die/tap.ts";
import { parseThread } from "../../../analysis/die/thread.ts";
import { depthBlocks, fittedLoads } from "../../../analysis/display/cut/charts.ts";
import { analysed, findCuts } from "../../support/find-cuts.ts";
import { operationTrace } from "../../support/known-cuts.ts";
import { tappedHole } from "../../support/made-holes.ts";
import { joined } from "../../support/not-cuts.ts";
import { traceThrough } from "../../support/steady-traces.ts";

const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);
const tapped = (trace, conditions, options) => findCuts(trace, { operation: "tapping", ...conditions }, options);
const [cutting, forming] = ["tap-cutting", "tap-forming"].map(operationTrace);
const M6 = { thread: "M6x1", boreMm: 5, rpm: 200 };
const FORMING = { tap: "forming", thread: "M6x1", boreMm: 5.55, rpm: 400 };

it("gives the groove of M6×1 in a bore of 5 mm", () => {
  const { areaMm2, momentMm3 } = tapGroove(parseThread("M6x1"), 5);
  expect([areaMm2, momentMm3 / areaMm2]).toEqual([expect.closeTo(0.206838, 6), expect.closeTo(2.691847, 6)]);
});

it.each([
  ["tap-cutting", M6, 1.5, near(2694), { peak: near(0.18, 0.05), mean: near(0.09, 0.1) }],
  ["tap-forming", FORMING, 3.221, null, { peak: near(1.34, 0.05), mean: near(0.67, 0.05) }],
  ["tap-through", { thread: "M10x1.5", boreMm: 8.5, rpm: 800 }, 6.713, near(3179), {}],
])("takes %s and its reversal for one cut", (file, conditions, mean, kc, reversal) => {
  const { cuts, warnings } = tapped(operationTrace(file), conditions);
  expect(cuts).toMatchObject([{ steady: { mean: near(mean) }, kc, reversal, stages: { length: 4 } }]);
  expect(warnings).toEqual([]);
});

it("finds each hole of a row, whatever the gauge's sign", () => {
  const { timeS, torqueNm } = joined([cutting, cutting, cutting]);
  const { cuts } = tapped({ timeS, torqueNm: torqueNm.map((value) => -value) }, M6);
  expect(cuts).toMatchObject(
    [0, 1, 2].map(() => ({ kc: near(2694), reversal: { peak: near(0.18, 0.05) }, doubts: [] })),
  );
});

it("gives no reversal where the recording has none", () => {
  // biome-ignore format: a list
  const trace = traceThrough([[0, 0], [2, 0], [3, 6], [9, 6], [9.1, 0], [12, 0]], { noise: 0.05 });
  expect(tapped(trace, {}).cuts).toMatchObject([{ steady: { mean: near(6) }, reversal: null, doubts: [] }]);
});

it.each([1, 2, 3, 4, 5, 6, 7, 8])("measures a simulated hole within 2%% (%i)", (seed) => {
  const { trace, conditions, truth } = tappedHole(seed);
  expect(findCuts(trace, conditions).cuts).toMatchObject([{ steady: { mean: near(truth.level, 0.02) }, doubts: [] }]);
});

it("takes the usual drill for a bore that is not given, and widens the ±", () => {
  const [guessed, given] = [{ thread: "M6" }, M6].map((conditions) => tapped(cutting, conditions).cuts[0]);
  expect(guessed.kc).toEqual(near(2694));
  expect([guessed, given].map(({ kc, kcUncertainty }) => kcUncertainty.combined > 0.05 * kc)).toEqual([true, false]);
});

describe("a depth window", () => {
  it("is counted from first contact, and leaves the hole's length as it is", () => {
    const [cut] = tapped(forming, { ...FORMING, windowMm: "4:10" }).cuts;
    expect(cut).toMatchObject({ doubts: [], lengthMm: near(19.2, 0.03) });
    expect(cut.steady).toMatchObject({ mean: near(3.138, 0.003), fromS: near(1.6), toS: near(2.5) });
  });

  it.each([{ windowMm: "4:30" }, { windowMm: "4:10", rpm: undefined }])(
    "is doubted where it cannot be used: %o",
    (change) => {
      expect(tapped(forming, { ...FORMING, ...change }).cuts).toMatchObject([
        { steady: { mean: near(3.221) }, doubts: [{ code: "window-unused" }] },
      ]);
    },
  );

  it("is drawn on the torque against depth", () => {
    const conditions = { operation: "tapping", ...FORMING, windowMm: "4,5–10" };
    const [, { chart }] = depthBlocks(analysed(forming, conditions).results[0], conditions);
    expect(chart.marks[1].points.map(([depthMm]) => depthMm)).toEqual([near(4.5), near(10)]);
  });

  it("has no fitted line beside it, where the tap goes on cutting", () => {
    const [cut] = analysed(forming, { operation: "tapping", ...FORMING, windowMm: "4:10" }).results;
    const drawn = fittedLoads(cut).filter(Number.isFinite);
    expect([Math.min(...drawn), Math.max(...drawn)]).toEqual([near(3.138, 0.04), near(3.138, 0.04)]);
  });
});

it.each([
  ["windowMm", { ...M6, windowMm: "10:4" }],
  ["windowMm", { ...M6, windowMm: "4" }],
  ["windowMm", { thread: "M6", windowMm: "4:10" }],
  ["boreMm", { ...M6, boreMm: 6 }],
  ["boreMm", { ...M6, boreMm: 3 }],
])("refuses the %s of %o", (field, conditions) => {
  expect(() => OPERATIONS.tapping.check(conditions)).toThrow(expect.objectContaining({ details: { field } }));
});

it("reads the level between boundaries that were moved, and keeps the reversal", () => {
  const [cut] = tapped(forming, FORMING).cuts;
  const boundariesS = boundariesOf(cut).with(1, 1.6).with(2, 2.5);
  const [moved] = tapped(forming, FORMING, {
    stageCorrections: [{ span: cut.span, staging: "tap", boundariesS }],
  }).cuts;
  expect(moved).toMatchObject({ steady: { mean: near(3.138, 0.003) }, reversal: cut.reversal });
});

it.each(["cutting", "forming"])("finds the simulator's own %s tap", (tap) => {
  const conditions = { thread: "1/2-13 UNC", rpm: 200, tap };
  const { torqueNm, truth } = OPERATIONS.tapping.simulate(conditions, { rateHz: 100 });
  const { cuts } = tapped({ timeS: torqueNm.map((_, at) => at / 100), torqueNm }, conditions);
  expect(cuts).toMatchObject([{ steady: { mean: near(truth.steadyNm) }, stages: { length: 4 }, doubts: [] }]);
});
