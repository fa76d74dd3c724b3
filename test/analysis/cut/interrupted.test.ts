import { describe, expect, it } from "vitest";
import { boundariesOf } from "../../../analysis/cut/model/cut.ts";
import { findCuts } from "../../support/find-cuts.ts";
import { operationTrace } from "../../support/known-cuts.ts";
import { peckedHole } from "../../support/made-holes.ts";
import { joined } from "../../support/not-cuts.ts";
import { holes, teeth, traceThrough } from "../../support/steady-traces.ts";

const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);
const DRILLING = { operation: "drilling", diameterMm: 10, feedMmRev: 0.2 };
const MILLING = { operation: "milling", feedMmRev: 0.2, depthMm: 4, widthMm: 12 };

describe("a pecked hole", () => {
  const pecked = operationTrace("peck-drilling");

  it("has the level at which it cuts, and its pauses are left out", () => {
    const { cuts, warnings } = findCuts(pecked, DRILLING);
    expect(cuts).toMatchObject([{ steady: { mean: near(6) }, kc: near(2400), fromS: near(4), toS: near(19.6) }]);
    // Each of the twenty pecks takes 0.4 s of 0.8 s.
    expect(cuts[0].leftOut).toMatchObject(
      Array.from({ length: 19 }, (_, peck) => ({
        kind: "pause",
        fromS: near(4.4 + 0.8 * peck),
        toS: near(4.85 + 0.8 * peck),
      })),
    );
    expect(warnings).toEqual([]);
  });

  it("is told without its operation, but a milling cutter keeps its gaps", () => {
    const levels = [{ operation: "steady" }, MILLING].map(
      (conditions) => findCuts(pecked, conditions).cuts[0].steady.mean,
    );
    expect(levels).toEqual([near(6), near(3)]);
  });

  it("is found in a recording that begins and ends between pecks", () => {
    const [timeS, torqueNm] = [pecked.timeS, pecked.torqueNm].map((column) => column.slice(310, 710));
    expect(findCuts({ timeS, torqueNm }, DRILLING).cuts).toMatchObject([{ steady: { mean: near(6) } }]);
  });

  it("stays apart from the next, and from a hole that follows within a second", () => {
    expect(findCuts(joined([pecked, pecked]), DRILLING).cuts).toMatchObject([{ kc: near(2400) }, { kc: near(2400) }]);
    const { timeS, ...row } = traceThrough(holes(6, 6, 6), { noise: 0.05 });
    const { cuts } = findCuts({ ...row, timeS: timeS.map((atS) => atS / 6) }, DRILLING);
    expect(cuts.map(({ leftOut }) => leftOut)).toEqual([[], [], []]);
  });

  it("keeps its pauses out when a boundary is moved", () => {
    const [cut] = findCuts(pecked, DRILLING).cuts;
    const boundariesS = boundariesOf(cut).with(1, 8.2);
    const stageCorrections = [{ span: cut.span, staging: "steady", boundariesS }];
    expect(findCuts(pecked, DRILLING, { stageCorrections }).cuts).toMatchObject([
      { steady: { mean: near(6), fromS: near(8.2) }, corrected: true },
    ]);
  });

  it.each([1, 2, 3, 4, 5, 23])("is measured within 4%% (%i)", (seed) => {
    const { trace, conditions, truth } = peckedHole(seed);
    expect(findCuts(trace, conditions).cuts).toMatchObject([{ steady: { mean: near(truth.level, 0.04) }, doubts: [] }]);
  });
});

it("takes the round pulses of a slow cutter for no pecks", () => {
  const trace = traceThrough(holes(6), { noise: 0.05, rateHz: 200, shape: teeth(2, 0.5) });
  expect(findCuts(trace, { operation: "steady" }).cuts).toMatchObject([
    { steady: { mean: near(6, 0.03) }, leftOut: [] },
  ]);
});

it("takes a broken drill's rubbing for no second hole", () => {
  // biome-ignore format: a list
  const corners = [[0, 0], [0.3, 0], [3, 80], [3.05, 3], [4.5, 3], [7.5, 38]];
  expect(findCuts(traceThrough(corners, { noise: 1, rateHz: 50 }), DRILLING).cuts).toHaveLength(1);
});

describe("a recording with no rest", () => {
  it.each([
    ["milling-excerpt", 2.997, 1961],
    ["noisy-excerpt", 1.666, 1090],
  ])("gives no cut in %s, unless it is taken whole", (file, mean, kc) => {
    const trace = operationTrace(file);
    expect(findCuts(trace, MILLING)).toMatchObject({ cuts: [], warnings: [{ code: "no-cut" }] });
    expect(findCuts(trace, MILLING, { isWhole: true }).cuts).toMatchObject([
      { steady: { mean: near(mean) }, kc: near(kc), zeroNm: 0, doubts: [] },
    ]);
  });

  it.each([3, 5, 12])("gives no cut for each of %i teeth", (count) => {
    // biome-ignore format: a list
    const trace = traceThrough([[0, 6], [count / 50, 6]], { noise: 0.05, rateHz: 5000, shape: teeth(50, 0.5) });
    expect(findCuts(trace, MILLING).cuts).toEqual([]);
  });

  it("is taken whole as a steady cut, and never as a die's", () => {
    const { cuts } = findCuts(operationTrace("milling-excerpt"), { thread: "M20" }, { isWhole: true });
    expect(cuts).toMatchObject([{ operation: "steady", steady: { mean: near(2.997) }, kc: null }]);
  });

  it("is not what a cut under heavy noise is taken for", () => {
    const { cuts } = findCuts(traceThrough(holes(6), { noise: 8, rateHz: 2000 }), MILLING);
    expect(cuts).toMatchObject([{ steady: { mean: near(6, 0.05) } }]);
  });
});
