import { cutSectionOf } from "../../die/groove.ts";
import { InputError } from "../../quantities/input-error.ts";
import type { Notice } from "../../quantities/notice.ts";
import { notice } from "../../quantities/notice.ts";
import { fixed } from "../../quantities/numbers.ts";
import type { Conditions } from "../../quantities/quantity.ts";
import { samplesBetween } from "../curve/bins.ts";
import { isClipped } from "../curve/clipping.ts";
import type { Findings, FoundCut, Staging, StagingInput } from "../curve/staging.ts";
import type { StagedCut } from "../model/cut.ts";
import { correctedLevels } from "./corrections.ts";
import { surveyForDie } from "./excursions.ts";
import type { Expectations } from "./expectations.ts";
import { expectationsOf } from "./expectations.ts";
import type { FittedLevels } from "./levels.ts";
import { highestHzOfDie, measureCut } from "./measure-cut.ts";
import { searchForCuts } from "./search.ts";

const MOST_OBJECTIONS_SHOWN = 3;
const FLAT_TOP = {
  share: 0.2,
  advice: " It may be clipped, which hides a cut's shape: check the amplifier's and the converter's range.",
};

export const FIVE_STAGES: Staging = {
  id: "die",
  levels: ["cuttingTorqueNm", "totalTorqueNm", "steadyLevel"],
  mayPulse: false,
  surveys: (trace, conditions) => [surveyForDie(trace, conditions)],
  stage,
  highestHz: highestHzOfDie,
  words: {
    heading: "Stages and k_c",
    chart: "The five stages",
    peak: "Filtered peak",
    method:
      "A curve of five stages is fitted to the unfiltered torque: the cutting teeth enter, the sizing turns enter, the whole die works, the cutting teeth leave, and the sizing turns leave. Pauses, reversals, rubbing and packed chips are left out of the fit. M_cut is the torque once all cutting teeth are in, above the zero before the cut. M_total is that of the whole die, and K_M = M_total / M_cut.",
  },
};

/** It never throws: impossible conditions are left out, with a warning. */
function stage(input: StagingInput): Findings {
  const { trace, survey } = input;
  const { expected, warnings } = usable(input.conditions);
  const { found: accepted, refused, givenUpAtS } = searchForCuts(trace, survey, expected);
  const found = accepted.map(({ evidence, doubts, expected, falseStarts }): FoundCut => {
    const stagedAt = (levels: FittedLevels): StagedCut => {
      const cut = measureCut(trace, { ...evidence, levels }, input, expected);
      return { ...cut, leftOut: [...falseStarts, ...cut.leftOut], doubts };
    };
    return {
      staged: stagedAt(evidence.levels),
      movedTo(boundariesS) {
        const corrected = correctedLevels(evidence.levels, boundariesS, evidence.window.halts);
        return corrected.kind === "refused" ? corrected : { kind: "moved", ...stagedAt(corrected.levels) };
      },
    };
  });
  if (givenUpAtS !== null) {
    warnings.push(
      notice(
        "search-given-up",
        `The search for cuts was given up at ${fixed(givenUpAtS, 2)} s, after many stretches in a row that were none. If cuts follow, put them in a file of their own.`,
      ),
    );
  }

  for (const { fromS, toS, sign, objection } of refused.slice(0, MOST_OBJECTIONS_SHOWN)) {
    const isFlatTopped = isClipped(samplesBetween(input.samples, fromS, toS).values, sign, FLAT_TOP.share);
    warnings.push(
      notice(
        `not-a-cut/${objection.code}`,
        `The torque from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s is not taken as a cut. ${objection.text}${isFlatTopped ? FLAT_TOP.advice : ""}`,
      ),
    );
  }
  if (refused.length > MOST_OBJECTIONS_SHOWN) {
    warnings.push(notice("more-not-cuts", `In all, ${refused.length} stretches of torque are not taken as cuts.`));
  }
  return { found, warnings };
}

function usable(conditions: Conditions): { expected: Expectations; warnings: Notice[] } {
  try {
    cutSectionOf(conditions);
    return { expected: expectationsOf(conditions), warnings: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const warnings = [notice("geometry-unused", `The analysis does without the die's geometry. ${error.message}`)];
    return { expected: expectationsOf({ ...conditions, thread: undefined }), warnings };
  }
}
