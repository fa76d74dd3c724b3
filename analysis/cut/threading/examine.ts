import type { Notice } from "../../quantities/notice.ts";
import { notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";
import { samplesBetween, type TorqueTrace } from "../curve/bins.ts";
import { type Excursion, likelyRevolutionIn } from "../curve/excursions.ts";
import { findClogs } from "./clogs.ts";
import { doubtsAbout, OF_THE_SHAPE } from "./doubts.ts";
import type { Evidence } from "./evidence.ts";
import type { Expectations } from "./expectations.ts";
import { fitStages } from "./fit-stages.ts";
import { findHalts } from "./halts.ts";
import { levelsOf } from "./levels.ts";
import { objectionTo } from "./objections.ts";
import { type Halt, spindleTimeS, withoutHalts } from "./spindle-time.ts";
import { type Surroundings, skipping, windowOf } from "./window.ts";

export interface Accepted {
  evidence: Evidence;
  doubts: Notice[];
  expected: Expectations;
}

type Examination =
  | Accepted
  /** `wasFitted` tells a costly objection from one that took no time. */
  | { objection: Notice; wasFitted: boolean };

/** By this factor the curve's own speed must differ from the given one to overrule it. */
const OTHER_SPEED = 1.3;

/** How far a pause may hold the rest of a cut from the part that stands high. */
const LONGEST_PAUSE_S = 60;
const MOST_REFITS = 3;

/** Fits an excursion within the times that its neighbours leave, and judges the fit. */
export function examine(
  trace: TorqueTrace,
  excursion: Excursion,
  spanS: [number, number],
  expected: Expectations,
): Examination {
  const { revolutionS } = expected;
  const likelyS = revolutionS ?? excursion.likelyRevolutionS;
  const whole = samplesAround(trace, excursion, spanS);
  const without = (halts: Halt[]): Surroundings => ({
    ...spliced(whole, excursion, halts),
    endsWithTrace: whole.timeS.at(-1) === trace.timeS.at(-1),
  });
  const around = without(findHalts(whole, excursion, likelyS));
  const verdict = judged(around, expected);
  if ("doubts" in verdict && !verdict.doubts.some(({ code }) => OF_THE_SHAPE.includes(code))) return verdict;

  // A halt may have been overlooked, or the wait after a false start taken for one.
  const isCheaplyRefused = "objection" in verdict && !verdict.wasFitted;
  const within = around.halts.filter(({ fromS }) => fromS > excursion.fromS);
  for (const halts of isCheaplyRefused ? [within] : [findHalts(whole, excursion, likelyS, true), within]) {
    if (halts.length === around.halts.length) continue;
    const other = judged(without(halts), expected);
    if ("doubts" in other && other.doubts.length === 0 && other.evidence.levels.ending === "exit") return other;
  }
  if (revolutionS === null || isCheaplyRefused) return verdict;

  // k_c does not depend on the speed, so a wrong one need not spoil it.
  const free = judged(around, { ...expected, revolutionS: null });
  if (!("doubts" in free) || free.doubts.length > 0 || free.evidence.levels.ending !== "exit") return verdict;
  const { turnS } = free.evidence.levels;
  if (Math.max(turnS / revolutionS, revolutionS / turnS) < OTHER_SPEED) return verdict;
  const doubt = notice(
    "other-speed",
    `The stages suit about ${significant(60 / turnS, 2)} rpm, and not the given ${significant(60 / revolutionS)} rpm, so they were fitted without it. Check the speed, the chamfer angle and the file's unit of time.`,
  );
  return { ...free, doubts: [doubt] };
}

function samplesAround(trace: TorqueTrace, { fromS, toS }: Excursion, spanS: [number, number]): TorqueTrace {
  const reachS = LONGEST_PAUSE_S + 3 * (toS - fromS);
  return samplesBetween(trace, Math.max(spanS[0], fromS - reachS), Math.min(spanS[1], toS + reachS));
}

/** With the pauses and reversals taken out. */
function spliced(whole: TorqueTrace, found: Excursion, halts: Halt[]): Omit<Surroundings, "endsWithTrace"> {
  if (halts.length === 0) return { samples: whole, excursion: found, halts };
  const samples = withoutHalts(whole, halts);
  const excursion = { ...found, fromS: spindleTimeS(halts, found.fromS), toS: spindleTimeS(halts, found.toS) };
  if (excursion.toS > excursion.fromS) excursion.likelyRevolutionS = likelyRevolutionIn(samples, excursion);
  return { samples, excursion, halts };
}

function judged(around: Surroundings, expected: Expectations): Examination {
  const whole = windowOf(around, expected.revolutionS);
  if (whole.kind === "refused") return { objection: whole, wasFitted: false };
  let [window, fit] = [whole, fitStages(whole, expected)];
  for (let round = 0; round < MOST_REFITS; round++) {
    const clogs = findClogs(window, fit);
    if (clogs.length === 0) break;
    window = clogs.reduce(skipping, window);
    fit = fitStages(window, expected);
  }
  const evidence = { window, fit, levels: levelsOf(window, fit) };
  const objection = objectionTo(evidence);
  return objection ? { objection, wasFitted: true } : { evidence, expected, doubts: doubtsAbout(evidence, expected) };
}
