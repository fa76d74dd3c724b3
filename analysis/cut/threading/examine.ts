import { type Notice, notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";
import { msg } from "../../wording/message.ts";
import { type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import { spindleTimeS, withoutHalts } from "../curve/spindle-time.ts";
import { findClogs } from "./clogs.ts";
import { doubtsAbout, OF_THE_SHAPE, objectionTo } from "./doubts.ts";
import { type Evidence, isDrawn, mayBeDrawn } from "./evidence.ts";
import { type Expectations, STRAIGHT } from "./expectations.ts";
import { fitStages } from "./fit-stages.ts";
import { findHalts } from "./halts.ts";
import { fittedLevels } from "./levels.ts";
import { type CutWindow, type Excursion, type Surroundings, skipping, windowOf } from "./window.ts";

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
const MOST_REFITS = 2;
const RESTLESS = notice(
  "restless",
  msg`The torque has humps that could not be told from the die's own, as from packed chips or an eccentric blank. They were left in the fit.`,
);

/** Fits an excursion within the times that its neighbours leave, and judges the fit. */
export function examine(
  trace: ChannelTrace,
  excursion: Excursion,
  spanS: [number, number],
  expected: Expectations,
): Examination {
  const { revolutionS } = expected;
  const surroundings = (isEager: boolean): Surroundings =>
    surroundingsOf(trace, excursion, spanS, revolutionS ?? excursion.likelyRevolutionS, isEager);
  const around = surroundings(false);
  const verdict = judged(around, expected);
  if ("doubts" in verdict ? !verdict.doubts.some(({ code }) => OF_THE_SHAPE.includes(code)) : !verdict.wasFitted)
    return verdict;

  const eager = surroundings(true);
  if (eager.halts.length > around.halts.length) {
    const paused = judged(eager, expected);
    if ("doubts" in paused && paused.doubts.length === 0 && paused.evidence.levels.ending === "exit") return paused;
  }
  if (revolutionS === null) return verdict;

  // k_c does not depend on the speed, so a wrong one need not spoil it.
  const free = judged(around, { ...expected, revolutionS: null });
  if (!("doubts" in free) || free.doubts.length > 0 || free.evidence.levels.ending !== "exit") return verdict;
  const { turnS } = free.evidence.levels;
  if (Math.max(turnS / revolutionS, revolutionS / turnS) < OTHER_SPEED) return verdict;
  const doubt = notice(
    "other-speed",
    msg`The stages suit about ${significant(60 / turnS, 2)} rpm, and not the given ${significant(60 / revolutionS)} rpm, so they were fitted without it. Check the speed, the chamfer angle and the file's unit of time.`,
  );
  return { ...free, doubts: [doubt] };
}

/** The samples around an excursion, without its pauses and reversals. */
function surroundingsOf(
  trace: ChannelTrace,
  excursion: Excursion,
  [earliestS, latestS]: [number, number],
  revolutionS: number,
  isEager: boolean,
): Surroundings {
  const { fromS, toS } = excursion;
  const reachS = LONGEST_PAUSE_S + 3 * (toS - fromS);
  const whole = samplesBetween(trace, Math.max(earliestS, fromS - reachS), Math.min(latestS, toS + reachS));
  const endsWithTrace = whole.timeS.at(-1) === trace.timeS.at(-1);
  const halts = findHalts(whole, excursion, revolutionS, isEager);
  if (halts.length === 0) return { samples: whole, excursion, halts, endsWithTrace };
  const samples = withoutHalts(whole, halts);
  const spliced = { ...excursion, fromS: spindleTimeS(halts, fromS), toS: spindleTimeS(halts, toS) };
  return { samples, excursion: spliced, halts, endsWithTrace };
}

function judged(around: Surroundings, expected: Expectations): Examination {
  const whole = windowOf(around, expected.revolutionS);
  if (whole.kind === "refused") return { objection: whole, wasFitted: false };
  const evidenceOf = (window: CutWindow, shape = expected.shape): Evidence => {
    const fit = fitStages(window, { ...expected, shape });
    return { window, fit, levels: fittedLevels(window, fit) };
  };
  const first = evidenceOf(whole);
  const drawn = mayBeDrawn(first) && evidenceOf(whole, STRAIGHT);
  if (drawn && isDrawn(drawn, first) && !objectionTo(drawn))
    return { evidence: drawn, expected, doubts: doubtsAbout(drawn, expected) };
  const firstObjection = objectionTo(first);
  // A step that is left out as a clog would pass for the sizing turns.
  if (firstObjection?.code === "steps" && first.fit.ending === "exit")
    return { objection: firstObjection, wasFitted: true };
  let evidence = first;
  for (let round = 0; round < MOST_REFITS; round++) {
    const clogs = findClogs(evidence.window, evidence.fit);
    if (clogs.length === 0) break;
    evidence = evidenceOf(clogs.reduce(skipping, evidence.window));
  }
  const objection = evidence === first ? firstObjection : objectionTo(evidence);
  if (!objection) return { evidence, expected, doubts: doubtsAbout(evidence, expected) };
  // Leaving out hump after hump may have left too little of a cut.
  if (firstObjection) return { objection, wasFitted: true };
  return { evidence: first, expected, doubts: [RESTLESS, ...doubtsAbout(first, expected)] };
}
