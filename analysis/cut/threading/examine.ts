import { type Notice, notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/wording.ts";
import { msg } from "../../wording/message.ts";
import { type ChannelTrace, samplesBetween } from "../curve/bins.ts";
import { spindleTimeS, withoutHalts } from "../curve/spindle-time.ts";
import type { Span } from "../model/span.ts";
import { findClogs } from "./clogs.ts";
import { doubtsAbout, OF_THE_SHAPE } from "./doubts.ts";
import { isDrawn, mayBeDrawn, objectionTo } from "./evidence.ts";
import { type Expectations, STRAIGHT } from "./expectations.ts";
import { fitStages } from "./fit-stages.ts";
import { findHalts } from "./halts.ts";
import { type Evidence, fittedLevels } from "./levels.ts";
import { type CutWindow, type Excursion, type Surroundings, skipping, windowOf } from "./window.ts";

/** `wasFitted` tells a costly objection from one that took no time. */
type Verdict = Accepted | { kind: "objected"; objection: Notice; wasFitted: boolean };

export type Accepted = Evidence & { kind: "accepted"; doubts: Notice[] };

const isBeyondDoubt = (verdict: Verdict): verdict is Accepted & { doubts: [] } =>
  verdict.kind === "accepted" && verdict.doubts.length === 0 && verdict.levels.ending === "exit";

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
export function examine(trace: ChannelTrace, excursion: Excursion, spanS: Span, expected: Expectations): Verdict {
  const { revolutionS } = expected;
  const { fromS, toS, likelyRevolutionS } = excursion;
  const reachS = LONGEST_PAUSE_S + 3 * (toS - fromS);
  const whole = samplesBetween(trace, Math.max(spanS[0], fromS - reachS), Math.min(spanS[1], toS + reachS));
  /** Without the pauses and reversals. */
  function surroundings(isEager: boolean): Surroundings {
    const halts = findHalts(whole, excursion, revolutionS ?? likelyRevolutionS, isEager);
    const spliced = { ...excursion, fromS: spindleTimeS(halts, fromS), toS: spindleTimeS(halts, toS) };
    const endsWithTrace = whole.timeS.at(-1) === trace.timeS.at(-1);
    return { samples: withoutHalts(whole, halts), excursion: spliced, halts, endsWithTrace };
  }
  const around = surroundings(false);
  const verdict = judged(around, expected);
  const isOfShape = ({ code }: Notice): boolean => OF_THE_SHAPE.includes(code);
  if (!(verdict.kind === "accepted" ? verdict.doubts.some(isOfShape) : verdict.wasFitted)) return verdict;

  const eager = surroundings(true);
  const paused = eager.halts.length > around.halts.length && judged(eager, expected);
  if (paused && isBeyondDoubt(paused)) return paused;
  if (revolutionS === null) return verdict;

  // k_c does not depend on the speed, so a wrong one need not spoil it.
  const free = judged(around, { ...expected, revolutionS: null });
  if (!isBeyondDoubt(free)) return verdict;
  const { turnS } = free.levels;
  if (Math.max(turnS / revolutionS, revolutionS / turnS) < OTHER_SPEED) return verdict;
  const doubt = notice(
    "other-speed",
    msg`The stages suit about ${significant(60 / turnS, 2)} rpm, and not the given ${significant(60 / revolutionS)} rpm, so they were fitted without it. Check the speed, the chamfer angle and the file's unit of time.`,
  );
  return { ...free, doubts: [doubt] };
}

function judged(around: Surroundings, expected: Expectations): Verdict {
  const whole = windowOf(around, expected.revolutionS);
  if (whole.kind === "refused") return { kind: "objected", objection: whole, wasFitted: false };
  const evidenceOf = (window: CutWindow, shape = expected.shape): Evidence => {
    const fit = fitStages(window, { ...expected, shape });
    return { window, expected, fit, levels: fittedLevels(window, fit) };
  };
  const first = evidenceOf(whole);
  const drawn = mayBeDrawn(first) && evidenceOf(whole, STRAIGHT);
  if (drawn && isDrawn(drawn, first) && !objectionTo(drawn))
    return { kind: "accepted", ...drawn, doubts: doubtsAbout(drawn) };
  const firstObjection = objectionTo(first);
  // A step that is left out as a clog would pass for the sizing turns.
  if (firstObjection?.code === "steps" && first.fit.ending === "exit")
    return { kind: "objected", objection: firstObjection, wasFitted: true };
  let evidence = first;
  for (let round = 0; round < MOST_REFITS; round++) {
    const clogs = findClogs(evidence.window, evidence.fit);
    if (clogs.length === 0) break;
    evidence = evidenceOf(clogs.reduce(skipping, evidence.window));
  }
  const objection = evidence === first ? firstObjection : objectionTo(evidence);
  if (!objection) return { kind: "accepted", ...evidence, doubts: doubtsAbout(evidence) };
  // Leaving out hump after hump may have left too little of a cut.
  if (firstObjection) return { kind: "objected", objection, wasFitted: true };
  return { kind: "accepted", ...first, doubts: [RESTLESS, ...doubtsAbout(first)] };
}
