import { cutSectionOf } from "../die/groove.ts";
import { InputError } from "../quantities/input-error.ts";
import type { Notice } from "../quantities/notice.ts";
import { notice } from "../quantities/notice.ts";
import { fixed } from "../quantities/numbers.ts";
import type { Conditions } from "../quantities/quantity.ts";
import type { TorqueTrace } from "./curve/bins.ts";
import { findExcursions } from "./curve/excursions.ts";
import { correctedLevels } from "./threading/corrections.ts";
import type { Cut, CutOptions, FoundCuts } from "./threading/cut.ts";
import { examine } from "./threading/examine.ts";
import { type Expectations, expectationsOf } from "./threading/expectations.ts";
import { measureCut } from "./threading/measure-cut.ts";

const MOST_OBJECTIONS_SHOWN = 3;
/** A fit takes a tenth of a second, and an hour of some other signal may hold thousands of excursions. */
const MOST_FAILED_FITS_IN_A_ROW = 12;

/** Every cut in a trace, in order of time. It never throws: impossible conditions are left out, with a warning. */
export function findCuts(trace: TorqueTrace, wanted: Conditions = {}, options: CutOptions = {}): FoundCuts {
  const { conditions, expected, warnings } = usable(wanted);
  const cuts: Cut[] = [];
  const objections: Notice[] = [];
  const excursions = findExcursions(trace, expected.revolutionS);
  let earliestS = -Infinity;
  let failedFits = 0;
  for (const [index, excursion] of excursions.entries()) {
    const { fromS, toS } = excursion;
    // The sizing turns of the cut before may stand out as an excursion of their own.
    if (fromS < earliestS) continue;
    if (failedFits === MOST_FAILED_FITS_IN_A_ROW) {
      warnings.push(
        notice(
          "search-given-up",
          `The search for cuts was given up at ${fixed(fromS, 2)} s, after ${failedFits} stretches in a row that were none. If cuts follow, put them in a file of their own.`,
        ),
      );
      break;
    }
    const verdict = examine(trace, excursion, [earliestS, excursions[index + 1]?.footS ?? Infinity], expected);
    if ("objection" in verdict) {
      objections.push(
        notice(
          `not-a-cut/${verdict.objection.code}`,
          `The torque from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s is not taken as a cut. ${verdict.objection.text}`,
        ),
      );
      failedFits += Number(verdict.wasFitted);
      earliestS = toS;
      continue;
    }
    const { evidence, doubts } = verdict;
    const found = evidence.levels;
    const correction = options.stageCorrections?.findLast(({ cut }) => cut === cuts.length);
    const corrected = correction && correctedLevels(found, correction.boundariesS, trace);
    if (corrected?.kind === "refused") {
      warnings.push(
        notice(corrected.code, `The correction of cut ${cuts.length + 1} by hand is not used. ${corrected.text}`),
      );
    }
    const levels = corrected?.kind === "corrected" ? corrected.levels : found;
    const cut = measureCut(trace, { ...evidence, levels }, { conditions, expected: verdict.expected, options });
    cuts.push({ ...cut, corrected: levels !== found, doubts });
    earliestS = found.boundariesS[found.boundariesS.length - 1];
    failedFits = 0;
  }

  cuts.forEach(({ doubts }, index) => {
    warnings.push(
      ...doubts.map((doubt) => (cuts.length > 1 ? notice(doubt.code, `Cut ${index + 1}: ${doubt.text}`) : doubt)),
    );
  });
  if (excursions.length === 0)
    warnings.push(notice("no-cut", "No cut was found: the torque never stands clear of its idle level."));
  warnings.push(...objections.slice(0, MOST_OBJECTIONS_SHOWN));
  if (objections.length > MOST_OBJECTIONS_SHOWN) {
    warnings.push(notice("more-not-cuts", `In all, ${objections.length} stretches of torque are not taken as cuts.`));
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
