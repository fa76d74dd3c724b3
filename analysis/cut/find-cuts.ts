import { cutSectionOf } from "../die/groove.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { fixed } from "../quantities/numbers.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { withoutSpikes } from "../signal/spikes.ts";
import { samplesBetween, type TorqueTrace, withoutCrowding } from "./curve/bins.ts";
import { correctedLevels } from "./threading/corrections.ts";
import type { CutOptions, FoundCuts } from "./threading/cut.ts";
import { isClipped } from "./threading/doubts.ts";
import { type Expectations, expectationsOf } from "./threading/expectations.ts";
import { measureCut } from "./threading/measure-cut.ts";
import { searchForCuts } from "./threading/search.ts";

const MOST_OBJECTIONS_SHOWN = 3;
const FLAT_TOP = {
  share: 0.2,
  advice: " It may be clipped, which hides a cut's shape: check the amplifier's and the converter's range.",
};

/** Every cut in a trace, in order of time. It never throws: impossible conditions are left out, with a warning. */
export function findCuts(read: TorqueTrace, wanted: Conditions = {}, options: CutOptions = {}): FoundCuts {
  const { conditions, expected, warnings } = usable(wanted);
  const cleaned = withoutSpikes(read.torqueNm);
  const trace = withoutCrowding({ ...read, torqueNm: cleaned.values }, conditions.rpm);
  warnings.push(...cleaned.warnings);
  const { found, refused, givenUpAtS } = searchForCuts(trace, expected);

  const cuts = found.map(({ evidence, doubts, expected, falseStarts }, index) => {
    const correction = options.stageCorrections?.findLast(({ cut }) => cut === index);
    const corrected =
      correction && correctedLevels(evidence.levels, correction.boundariesS, trace, evidence.window.halts);
    if (corrected?.kind === "refused") {
      warnings.push(
        notice(corrected.code, `The correction of cut ${index + 1} by hand is not used. ${corrected.text}`),
      );
    }
    const levels = corrected?.kind === "corrected" ? corrected.levels : evidence.levels;
    const cut = measureCut(trace, { ...evidence, levels }, { conditions, expected, options });
    return { ...cut, leftOut: [...falseStarts, ...cut.leftOut], corrected: levels !== evidence.levels, doubts };
  });

  if (givenUpAtS !== null) {
    warnings.push(
      notice(
        "search-given-up",
        `The search for cuts was given up at ${fixed(givenUpAtS, 2)} s, after many stretches in a row that were none. If cuts follow, put them in a file of their own.`,
      ),
    );
  }
  cuts.forEach(({ doubts }, index) => {
    warnings.push(
      ...doubts.map((doubt) => (cuts.length > 1 ? notice(doubt.code, `Cut ${index + 1}: ${doubt.text}`) : doubt)),
    );
  });
  if (found.length + refused.length === 0)
    warnings.push(notice("no-cut", "No cut was found: the torque never stands clear of its idle level."));
  for (const { fromS, toS, sign, objection } of refused.slice(0, MOST_OBJECTIONS_SHOWN)) {
    const isFlatTopped = isClipped(samplesBetween(trace, fromS, toS).torqueNm, sign, FLAT_TOP.share);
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
  return { cuts, warnings };
}

function usable(conditions: Conditions): { conditions: Conditions; expected: Expectations; warnings: Notice[] } {
  try {
    cutSectionOf(conditions);
    return { conditions, expected: expectationsOf(conditions), warnings: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { thread: _, ...rest } = conditions;
    const warnings = [notice("geometry-unused", `The analysis does without the die's geometry. ${error.message}`)];
    return { conditions: rest, expected: expectationsOf(rest), warnings };
  }
}
