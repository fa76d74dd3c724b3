import { expect, it } from "vitest";
import { findCuts } from "../../support/find-cuts.ts";
import { peckedHole, tappedHole } from "../../support/made-holes.ts";

/** The analysis was tuned on lower seeds. */
const FIRST_SEED = 50_000;

it.each([
  [200, "tapped", 2, tappedHole],
  [100, "pecked", 4, peckedHole],
])(
  "takes each of %i %s holes for one cut within %i percent, and doubts none",
  { timeout: 120_000 },
  (count, _, percent, make) => {
    const missed = Array.from({ length: count }, (_, index) => FIRST_SEED + index).filter((seed) => {
      const { trace, conditions, truth } = make(seed);
      const { cuts } = findCuts(trace, conditions);
      return (
        cuts.length !== 1 ||
        cuts[0].doubts.length > 0 ||
        100 * Math.abs(cuts[0].steady.mean / truth.level - 1) > percent
      );
    });
    expect(missed).toEqual([]);
  },
);
