import { expect, it } from "vitest";
import { drawnCut } from "../../support/drawn-cuts.ts";
import { findCuts } from "../../support/find-cuts.ts";
import { operationTrace } from "../../support/known-cuts.ts";
import { creepingHole } from "../../support/not-cuts.ts";

const near = (truth, share = 0.01) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < share);

it.each([{ thread: "M20x1.5", rpm: 60 }, {}])("finds five stages between straight flanks, given %o", (conditions) => {
  expect(findCuts(operationTrace("straight-flanks"), conditions).cuts).toMatchObject([
    { cuttingTorqueNm: near(12), totalTorqueNm: near(15), stages: { length: 5 }, doubts: [] },
  ]);
});

it.each([1, 2, 3, 4])("finds the levels of a curve that was drawn with a ruler (%i)", (seed) => {
  const { trace, conditions, truth } = drawnCut(seed);
  expect(findCuts(trace, conditions).cuts).toMatchObject([
    { cuttingTorqueNm: near(truth.cuttingNm, 0.02), totalTorqueNm: near(truth.totalNm), doubts: [] },
  ]);
});

it("doubts a hole that creeps up, unless the blank is said to be chamfered", () => {
  const doubtsOf = (more) =>
    findCuts(operationTrace("creeping-hole"), { thread: "M16x1.5", rpm: 22.5, ...more }).cuts[0].doubts;
  expect([doubtsOf({}), doubtsOf({ blankChamferDeg: 30 })]).toMatchObject([[{ code: "not-die-shape" }], []]);
});

it.each([2, 4, 6, 10])("trusts no other such hole (%i)", (seed) => {
  const { cuts } = findCuts(creepingHole(seed), { thread: "M16x1.5", rpm: 22.5 });
  expect(cuts.filter(({ doubts }) => doubts.length === 0)).toEqual([]);
});
