import { expect, it } from "vitest";
import { fitExperiment } from "../../../analysis/experiment/fit/fit.ts";
import { seededRandom } from "../../../analysis/statistics/random.ts";
import { EFFECTS, SCATTER, trialRows, trialTable } from "../../support/blocked-trials.ts";
import { table } from "../../support/made-tables.ts";

const TRIALS = 600;
const early = (size, pace) => (time) => size * (1 - Math.exp(-time / pace));

it.each([
  ["steady wear and carry-over, one block of each", { plan: "RABRCDR", cuts: 5, carry: 0.5 }, 1, 0.935],
  ["steady wear and carry-over, default plan", { carry: 0.5 }, 1, 0.935],
  ["steady wear, default plan", {}, 0, 0.935],
  ["fast early wear of 6%", { wear: early(0.06, 0.15) }, 0, 0.9],
  ["fast early wear of 12%", { wear: early(0.12, 0.3) }, 0, 0.9],
  ["an offset at each change", { offset: SCATTER }, 0, 0.9],
  ["an offset at each change, two levels", { plan: "RARAR", offset: SCATTER }, 0, 0.9],
  ["early wear, offsets and carry-over", { wear: early(0.06, 0.15), offset: SCATTER, carry: 0.5 }, 1, 0.9],
])("holds all the true differences under %s", (name, trial, runIn, least) => {
  const random = seededRandom(25);
  const options = { response: "torque", factors: ["fluid"], reference: "R", runIn };
  const held = Array.from({ length: TRIALS }, () => fitExperiment(trialTable(random, trial), options)).filter(
    ({ against }) =>
      against.overall.every(({ level, interval: [low, high] }) => {
        const truth = 100 * Math.expm1(EFFECTS[level]);
        return low < truth && truth < high;
      }),
  );
  console.log(name, held.length / TRIALS);
  expect(held.length / TRIALS).toBeGreaterThan(least);
  expect(held.length / TRIALS).toBeLessThan(0.985);
});

it("holds the true differences in each of three materials, with an offset at each change of die", () => {
  const random = seededRandom(26);
  const held = Array.from({ length: TRIALS }).filter(() => {
    const cuts = trialRows(random, { plan: "RARAR", cuts: 6, offset: SCATTER });
    const rows = cuts.map(([die, torque], cut) => [die, "xyzzyx"[cut % 6], torque]);
    const { within } = fitExperiment(table("die,material,torque", rows), { reference: "R" }).against;
    const truth = 100 * Math.expm1(EFFECTS.A);
    return within.every(({ contrasts: [{ interval }] }) => interval[0] < truth && truth < interval[1]);
  });
  console.log(held.length / TRIALS);
  expect(held.length / TRIALS).toBeGreaterThan(0.88);
});
