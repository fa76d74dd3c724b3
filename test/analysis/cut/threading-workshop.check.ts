import { expect, it } from "vitest";
import { MISHAP_NAMES } from "../../../analysis/die/mishaps.ts";
import { simulateCut } from "../../../analysis/die/simulate-cut.ts";
import { findCuts } from "../../support/find-cuts.ts";
import { scoredSweep } from "../../support/workshop-sweep.ts";

const FIRST_SEED = 100_000;
const COUNT = 300;

it("loses none of 300 workshop cuts, and is right or says that it may not be", { timeout: 600_000 }, () => {
  const results = scoredSweep(FIRST_SEED, COUNT);
  const those = (test) => results.filter(test).map(({ name }) => name);
  expect(those(({ isLost }) => isLost)).toEqual([]);
  expect(those(({ percent, isDoubted }) => percent > 3 && !isDoubted)).toEqual([]);
  expect(those(({ percent }) => percent <= 2).length).toBeGreaterThanOrEqual(0.95 * COUNT);
  expect(those(({ isDoubted }) => isDoubted).length).toBeLessThanOrEqual(COUNT / 3);
  expect(those(({ isHeld }) => isHeld).length).toBeGreaterThanOrEqual(0.9 * COUNT);
});

it.each(MISHAP_NAMES)("finds k_c in the simulator's own cut with: %s", (mishap) => {
  const conditions = { thread: "M20x1.5", blankMm: 19.9, lands: 5, chamferDeg: 20, rpm: 31.5 };
  const { truth, ...samples } = simulateCut(conditions, { mishaps: [mishap], unscrew: true });
  const { cuts } = findCuts({ ...samples, gaps: [] }, conditions);
  expect(cuts.map(({ doubts }) => doubts.map(({ code }) => code))).toEqual([
    mishap === "speed-change" ? ["speed-changed"] : [],
  ]);
  expect(Math.abs(cuts[0].kc / truth.kc - 1)).toBeLessThan(0.01);
  expect(Math.abs(cuts[0].stages[0].fromS - truth.contactS)).toBeLessThan(0.3);
});
