import type { Findings, Staging, StagingInput } from "../curve/staging.ts";
import { surveysForSteadyCut } from "./averaging.ts";
import { DIE_SHAPE, hasDieShape } from "./die-shape.ts";
import { doubtsOnShape } from "./doubts.ts";
import { measureSteadyCut } from "./measure-steady-cut.ts";
import { outlineAround, placedBy } from "./place.ts";
import { stageLoads } from "./stage-loads.ts";

/** A drilled or reamed hole, or a pass of turning or milling: its entry, its level part and its exit. */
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

function stage({ samples, trace, survey, conditions }: StagingInput): Findings {
  const findings = stageLoads(survey.loads, samples, (load) => {
    const outline = outlineAround(trace, survey, load);
    const placed = outline && placedBy(outline, trace, survey, load);
    const cut = placed && measureSteadyCut(samples, placed.placing);
    return cut && { ...placed, cut: { ...cut, doubts: doubtsOnShape(cut) } };
  });
  const cuts = findings.found.map(({ staged }) => staged);
  if (cuts.length > 0 && hasDieShape(cuts, trace, conditions)) for (const { doubts } of cuts) doubts.unshift(DIE_SHAPE);
  return findings;
}
