import type { Load } from "../curve/loads.ts";
import { spindleTimeS, withoutHalts } from "../curve/spindle-time.ts";
import type { Findings, Staging, StagingInput } from "../curve/staging.ts";
import type { StagedCut } from "../model/cut.ts";
import { surveysForSteadyCut } from "./averaging.ts";
import { DIE_SHAPE, hasDieShape } from "./die-shape.ts";
import { doubtsOnShape } from "./doubts.ts";
import { measureSteadyCut } from "./measure-steady-cut.ts";
import { findPauses, type Pecking, QUICKEST_PECKS_S, withPauses } from "./pecks.ts";
import { outlineAround, placedBy } from "./place.ts";
import { type Shaped, stageLoads } from "./stage-loads.ts";

/** A pass of turning or milling: its entry, its level part and its exit. */
export const THREE_STAGES: Staging = {
  id: "steady",
  levels: ["steadyLevel"],
  mayPulse: true,
  surveys: surveysForSteadyCut,
  stage,
  words: {
    heading: "Steady level",
    chart: "Entry, level part and exit",
    peak: "Peak",
    method:
      "Each cut is divided into its entry, its level part and its exit. The level is the mean of the unfiltered samples of the level part, above the zero just before the cut; a drift of that zero is taken out where the idle readings on both sides show one. The peak is the highest unfiltered load, and the pulsation is the scatter about a straight line through the level part.",
  },
};

/** The same for a hole, whose level is its load while it cuts. */
export function peckedStages(pecking: Pecking): Staging {
  const method = `${THREE_STAGES.words.method} The pauses between pecks are left out.`;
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
  const { found, warnings } = stageLoads(
    survey.loads,
    samples,
    (load) => steadyCut({ ...input, samples, trace, survey }, load),
    pauses,
  );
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

function steadyCut({ samples, trace, survey }: StagingInput, load: Load): Shaped | null {
  const outline = outlineAround(trace, survey, load);
  const placed = outline && placedBy(outline, trace, survey, load);
  const cut = placed && measureSteadyCut(samples, placed.placing);
  return cut && { ...placed, cut: { ...cut, doubts: doubtsOnShape(cut) } };
}

function stage(input: StagingInput): Findings {
  const { samples, trace, survey, conditions } = input;
  const findings = stageLoads(survey.loads, samples, (load) => steadyCut(input, load));
  const cuts = findings.found.map(({ staged }) => staged);
  if (cuts.length > 0 && hasDieShape(cuts, trace, conditions)) for (const { doubts } of cuts) doubts.unshift(DIE_SHAPE);
  return findings;
}
