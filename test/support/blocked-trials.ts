import { normalFrom } from "../../analysis/statistics/random.ts";
import { table } from "./made-tables.ts";

// Simulated trials of fluids, cut in blocks. Everything is in logarithms, and a cut scatters by 1.5%.

export const SCATTER = 0.015;
export const EFFECTS = { R: 0, A: -0.08, B: -0.03, C: 0, D: 0.06 };
export const DEFAULT_PLAN = "RABCDRDCBAR";

/** `wear` takes the place in the order, from 0 to 1. A block's first cut keeps `carry` of the level before it. */
export function trialRows(
  random,
  { plan = DEFAULT_PLAN, cuts = 3, wear = (time) => 0.06 * time, carry = 0, offset = 0 } = {},
) {
  return [...plan].flatMap((level, block) => {
    const shared = offset * normalFrom(random);
    return Array.from({ length: cuts }, (_, cut) => {
      const carried = cut === 0 && block > 0 ? carry * (EFFECTS[plan[block - 1]] - EFFECTS[level]) : 0;
      const worn = wear((block * cuts + cut) / (plan.length * cuts - 1));
      return [level, 3 * Math.exp(EFFECTS[level] + worn + carried + shared + SCATTER * normalFrom(random))];
    });
  });
}

export const trialTable = (random, options?) => table("fluid,torque", trialRows(random, options));
