import { notice } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import type { ChannelTrace } from "../curve/bins.ts";
import { samplesBetween } from "../curve/bins.ts";
import type { StagedCut } from "../model/cut.ts";
import { surveyForDie } from "../threading/excursions.ts";
import { expectationsOf } from "../threading/expectations.ts";
import { searchForCuts } from "../threading/search.ts";

/** The die's fit is slow, and one run has one tool. */
const MOST_TRIED = 4;
/** A die's sizing turns add at least this much to its cutting teeth's torque. */
const LEAST_TORQUE_RATIO = 1.04;
/** A longer cut is spared the fit. */
const MOST_DIE_TURNS = 80;

export const DIE_SHAPE = notice(
  "die-shape",
  "This curve has the stages of a threading die's, whose level includes the sizing turns' friction. If it is one, choose the operation threading.",
);

/** The first cuts are tried together, since a die that is backed off looks like several. */
export function hasDieShape(cuts: StagedCut[], whole: ChannelTrace, { rpm }: Conditions): boolean {
  const [{ fromS }, { toS }] = [cuts[0], cuts[Math.min(cuts.length, MOST_TRIED) - 1]];
  if (rpm !== undefined && (cuts[0].toS - fromS) * rpm > 60 * MOST_DIE_TURNS) return false;
  const trace = samplesBetween(whole, fromS - (toS - fromS) / 3, toS + (toS - fromS));
  const { found } = searchForCuts(trace, surveyForDie(trace, { rpm }), expectationsOf({ rpm }));
  const areClean = cuts.length > 1 && cuts.slice(0, MOST_TRIED).every(({ doubts }) => doubts.length === 0);
  return found.some(({ doubts, evidence: { levels, window } }) => {
    // The rest between two whole cuts is no halt of one.
    if (areClean && window.halts.length > 0) return false;
    const [, teethInS, allInS = teethInS, exitS = allInS] = levels.boundariesS;
    // With no exit to go by, only a flat stage 3 tells a die at a shoulder from a hole that fills with chips.
    const isTelling = levels.ending === "exit" || exitS - allInS > (allInS - teethInS) / 3;
    const hasSizingTurns = levels.total >= LEAST_TORQUE_RATIO * levels.cutting;
    return isTelling && hasSizingTurns && doubts.every(({ code }) => code === "no-level");
  });
}
