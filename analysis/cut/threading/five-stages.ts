import { cutSectionOf } from "../../die/groove.ts";
import { attempt } from "../../quantities/input-error.ts";
import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { fixed } from "../../quantities/wording.ts";
import { joined, msg } from "../../wording/message.ts";
import { type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import { isClipped } from "../curve/clipping.ts";
import type { Survey } from "../curve/loads.ts";
import { clockTimeS } from "../curve/spindle-time.ts";
import type { Findings, FoundCut, Staging, StagingInput } from "../curve/staging.ts";
import { type Candidate, findCandidates, surveyForDie } from "./candidates.ts";
import { type Accepted, examine } from "./examine.ts";
import { type Expectations, expectationsOf } from "./expectations.ts";
import { correctedLevels } from "./levels.ts";
import { type DieCut, highestHzOfDie, measureCut } from "./measure-cut.ts";
import type { Skipped } from "./window.ts";

const MOST_OBJECTIONS_SHOWN = 3;
const FLAT_TOP = {
  share: 0.2,
  advice: msg`It may be clipped, which hides a cut's shape: check the amplifier's and the converter's range.`,
};

export const FIVE_STAGES: Staging = {
  id: "die",
  levels: ["cuttingTorqueNm", "totalTorqueNm", "steadyLevel"],
  mayPulse: false,
  surveys: (trace, conditions) => [surveyForDie(trace, conditions)],
  stage,
  highestHz: highestHzOfDie,
  words: {
    heading: msg`Stages and k_c`,
    chart: msg`The five stages`,
    peak: msg`Filtered peak`,
    method: msg`A curve of five stages is fitted to the unfiltered torque: the cutting teeth enter, the sizing turns enter, the whole die works, the cutting teeth leave, and the sizing turns leave. Pauses, reversals, rubbing and packed chips are left out of the fit. M_cut is the torque once all cutting teeth are in, above the zero before the cut. M_total is that of the whole die, and K_M = M_total / M_cut.`,
  },
};

/** It never throws: impossible conditions are left out, with a warning. */
function stage(input: StagingInput): Findings {
  const { trace, survey, conditions } = input;
  const { value, refusal } = attempt(() => {
    cutSectionOf(conditions);
    return expectationsOf(conditions);
  });
  const expected = value ?? expectationsOf({ ...conditions, thread: undefined });
  const { found: accepted, refused, givenUpAtS } = searchForCuts(trace, survey, expected);
  const found = accepted.map(
    (cut): FoundCut => ({
      staged: measureCut(input, cut),
      movedTo(boundariesS) {
        const corrected = correctedLevels(cut, boundariesS);
        if (corrected.kind === "refused") return corrected;
        return { kind: "moved", ...measureCut(input, { ...cut, levels: corrected.levels }) };
      },
    }),
  );
  const notCuts = refused.slice(0, MOST_OBJECTIONS_SHOWN).map(({ fromS, toS, sign, objection }) => {
    const isFlatTopped = isClipped(samplesBetween(input.samples, fromS, toS).values, sign, FLAT_TOP.share);
    const text = msg`The torque from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s is not taken as a cut.`;
    return notice(`not-a-cut/${objection.code}`, joined([text, objection.text, isFlatTopped && FLAT_TOP.advice]));
  });
  const before = noticesOf({
    "geometry-unused": refusal && msg`The analysis does without the die's geometry. ${refusal.text}`,
    "search-given-up":
      givenUpAtS !== null &&
      msg`The search for cuts was given up at ${fixed(givenUpAtS, 2)} s, after many stretches in a row that were none. If cuts follow, put them in a file of their own.`,
  });
  const more = notice("more-not-cuts", msg`In all, ${refused.length} stretches of torque are not taken as cuts.`);
  return { found, warnings: [...before, ...notCuts, ...(refused.length > notCuts.length ? [more] : [])] };
}

type NotACut = Candidate & { objection: Notice };

/** A fit takes a twentieth of a second, and an hour of some other signal may hold thousands of excursions. */
const MOST_FAILED_FITS_IN_A_ROW = 12;
const SHORTEST_REST_S = 0.5;
/** As a share of the cut's height. What stands higher just before it may have been a part of it. */
const HIGHEST_FALSE_START = 0.6;
const LONGEST_WAIT_S = 10;

/** Examines each stretch of a trace that may be a cut. */
export function searchForCuts(
  trace: ChannelTrace,
  survey: Survey,
  expected: Expectations,
): { found: DieCut[]; refused: NotACut[]; givenUpAtS: number | null } {
  const candidates = findCandidates(trace, survey, expected);
  const [found, refused]: [DieCut[], NotACut[]] = [[], []];
  let earliestS = -Infinity;
  const failedFits = { main: 0, incidental: 0 };
  for (const [index, candidate] of candidates.entries()) {
    // The sizing turns of the cut before may stand out as an excursion of their own.
    if (candidate.fromS < earliestS) continue;
    if (failedFits.main === MOST_FAILED_FITS_IN_A_ROW) return { found, refused, givenUpAtS: candidate.fromS };
    const next = candidates.find((other, at) => at > index && !other.mayBeUnscrewing);
    if (candidate.isUnscrewing) {
      const { fromS, toS } = candidate;
      // What runs straight into a cut is that cut's own zero, which came back higher.
      if (next && next.footS - toS < SHORTEST_REST_S) continue;
      earliestS = toS + Math.min((toS - fromS) / 5, ((next?.fromS ?? Infinity) - toS) / 3);
      continue;
    }
    if (candidate.isIncidental && failedFits.incidental >= MOST_FAILED_FITS_IN_A_ROW) continue;
    const verdict = examine(trace, candidate, [earliestS, next?.footS ?? Infinity], expected);
    if (candidate.isIncidental && !(verdict.kind === "accepted" && verdict.levels.ending === "exit")) {
      failedFits.incidental++;
    } else if (verdict.kind === "objected") {
      refused.push({ ...candidate, objection: verdict.objection });
      failedFits.main += Number(verdict.wasFitted);
      earliestS = candidate.toS;
    } else {
      found.push(withFalseStarts(verdict, candidate, refused));
      const { window, levels } = verdict;
      earliestS = clockTimeS(window.halts, levels.boundariesS[levels.boundariesS.length - 1]);
      Object.assign(failedFits, { main: 0, incidental: 0 });
    }
  }
  return { found, refused, givenUpAtS: null };
}

/** Takes out of `refused` what was only the cut's own false start. */
function withFalseStarts(verdict: Accepted, cut: Candidate, refused: NotACut[]): DieCut {
  const falseStarts: Skipped[] = [];
  const doubts = [...verdict.doubts];
  for (let before = refused.at(-1); before?.sign === cut.sign; before = refused.at(-1)) {
    const { fromS, toS, height } = before;
    if ((falseStarts[0] ?? cut).fromS - toS > LONGEST_WAIT_S) break;
    if (height > HIGHEST_FALSE_START * cut.height) {
      const text = msg`The torque from ${fixed(fromS, 2)} to ${fixed(toS, 2)} s may be the start of this cut. If the die was in by then, M_cut is too high: read it by hand.`;
      if (verdict.fit.model.entry.length < verdict.fit.model.entry.turn) doubts.push(notice("earlier-start", text));
      break;
    }
    if (toS - fromS > (cut.toS - cut.fromS) / 3) break;
    falseStarts.unshift({ kind: "false-start", fromS, toS });
    refused.pop();
  }
  return { ...verdict, doubts, falseStarts };
}
