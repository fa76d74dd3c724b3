import { notice } from "../../quantities/notice.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { joined, msg } from "../../wording/message.ts";
import { type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import { spindleTimeS, withoutHalts } from "../curve/spindle-time.ts";
import type { Findings, Staging, StagingInput } from "../curve/staging.ts";
import type { StagedCut } from "../model/cut.ts";
import { surveyForDie } from "../threading/candidates.ts";
import { expectationsOf } from "../threading/expectations.ts";
import { searchForCuts } from "../threading/five-stages.ts";
import { surveysForSteadyCut } from "./averaging.ts";
import { doubtsOnShape } from "./doubts.ts";
import { measureSteadyCut } from "./measure-steady-cut.ts";
import type { Placing } from "./outline.ts";
import { findPauses, type Pecking, QUICKEST_PECKS_S, withPauses } from "./pecks.ts";
import { type Shaped, stageLoads } from "./stage-loads.ts";

/** A pass of turning or milling: its entry, its level part and its exit. */
export const THREE_STAGES: Staging = {
  id: "steady",
  levels: ["steadyLevel"],
  mayPulse: true,
  surveys: surveysForSteadyCut,
  stage,
  words: {
    heading: msg`Steady level`,
    chart: msg`Entry, level part and exit`,
    peak: msg`Peak`,
    method: msg`Each cut is divided into its entry, its level part and its exit. The level is the mean of the unfiltered samples of the level part, above the zero just before the cut; a drift of that zero is taken out where the idle readings on both sides show one. The peak is the highest unfiltered load, and the pulsation is the scatter about a straight line through the level part.`,
  },
};

/** The same for a hole, whose level is its load while it cuts. */
export function peckedStages(pecking: Pecking): Staging {
  const method = joined([THREE_STAGES.words.method, msg`The pauses between pecks are left out.`]);
  const slowestTeethS = pecking === "likely" ? QUICKEST_PECKS_S : undefined;
  return {
    ...THREE_STAGES,
    surveys: (trace, conditions) => surveysForSteadyCut(trace, conditions, slowestTeethS),
    stage: (input) => stageBetweenPauses(input, pecking),
    words: { ...THREE_STAGES.words, method },
  };
}

function stageBetweenPauses(input: StagingInput, pecking: Pecking): Findings {
  const pauses = findPauses(input.trace, input.survey, input.conditions, pecking);
  if (pauses.length === 0) return stage(input);
  const [samples, trace] = [input.samples, input.trace].map((each) => withoutHalts(each, pauses));
  const [survey] = surveysForSteadyCut(trace, {});
  const { found, warnings } = stageLoads({ ...input, samples, trace, survey }, shapedAsSteady, pauses);
  const onClock = (cut: StagedCut): StagedCut => withPauses(cut, pauses, input.trace);
  return {
    warnings,
    found: found.map(({ staged, movedTo }) => ({
      staged: onClock(staged),
      movedTo(boundariesS) {
        const moved = movedTo(boundariesS.map((atS) => spindleTimeS(pauses, atS)));
        return moved.kind === "moved" ? { ...moved, ...onClock(moved) } : moved;
      },
    })),
  };
}

function shapedAsSteady({ samples }: StagingInput, placing: Placing): Shaped | null {
  const cut = measureSteadyCut(samples, placing);
  return cut && { placing, cut: { ...cut, doubts: doubtsOnShape(cut) } };
}

function stage(input: StagingInput): Findings {
  const { trace, conditions } = input;
  const findings = stageLoads(input, shapedAsSteady);
  const cuts = findings.found.map(({ staged }) => staged);
  if (cuts.length > 0 && hasDieShape(cuts, trace, conditions)) for (const { doubts } of cuts) doubts.unshift(DIE_SHAPE);
  return findings;
}

/** The die's fit is slow, and one run has one tool. */
const MOST_TRIED = 4;
/** A die's sizing turns add at least this much to its cutting teeth's torque. */
const LEAST_TORQUE_RATIO = 1.04;
/** A longer or a faster cut is no die's. */
const MOST_OF_A_DIE = { turns: 80, rpm: 300 };

const DIE_SHAPE = notice(
  "die-shape",
  msg`This curve has the stages of a threading die's, whose level includes the sizing turns' friction. If it is one, choose the operation threading.`,
);

/** The first cuts are tried together, since a die that is backed off looks like several. */
function hasDieShape(cuts: StagedCut[], whole: ChannelTrace, { rpm }: Conditions): boolean {
  const [{ fromS }, { toS }] = [cuts[0], cuts[Math.min(cuts.length, MOST_TRIED) - 1]];
  if (rpm && (rpm > MOST_OF_A_DIE.rpm || (cuts[0].toS - fromS) * rpm > 60 * MOST_OF_A_DIE.turns)) return false;
  const trace = samplesBetween(whole, fromS - (toS - fromS) / 3, toS + (toS - fromS));
  const { found } = searchForCuts(trace, surveyForDie(trace, { rpm }), expectationsOf({ rpm }));
  const areClean = cuts.length > 1 && cuts.slice(0, MOST_TRIED).every(({ doubts }) => doubts.length === 0);
  return found.some(({ doubts, levels, window }) => {
    // The rest between two whole cuts is no halt of one.
    if (areClean && window.halts.length > 0) return false;
    const [, teethInS, allInS = teethInS, exitS = allInS] = levels.boundariesS;
    // With no exit to go by, only a flat stage 3 tells a die at a shoulder from a hole that fills with chips.
    const isTelling = levels.ending === "exit" || exitS - allInS > (allInS - teethInS) / 3;
    const hasSizingTurns = levels.total >= LEAST_TORQUE_RATIO * levels.cutting;
    return isTelling && hasSizingTurns && doubts.every(({ code }) => code === "no-level");
  });
}
