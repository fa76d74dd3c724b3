import type { Notice } from "../../quantities/notice.ts";
import { notice } from "../../quantities/notice.ts";
import { significant } from "../../quantities/numbers.ts";
import type { TorqueTrace } from "../curve/bins.ts";
import type { Excursion } from "../curve/excursions.ts";
import { doubtsAbout, type Evidence, objectionTo } from "./doubts.ts";
import type { Expectations } from "./expectations.ts";
import { fitStages } from "./fit-stages.ts";
import { levelsOf } from "./levels.ts";
import { windowOf } from "./window.ts";

export type Examination =
  | { evidence: Evidence; doubts: Notice[]; expected: Expectations }
  /** `wasFitted` tells a costly objection from one that took no time. */
  | { objection: Notice; wasFitted: boolean };

/** By this factor the curve's own speed must differ from the given one to overrule it. */
const OTHER_SPEED = 1.3;

/** Fits an excursion within the times that its neighbours leave, and judges the fit. */
export function examine(
  trace: TorqueTrace,
  excursion: Excursion,
  spanS: [number, number],
  expected: Expectations,
): Examination {
  const verdict = judged(trace, excursion, spanS, expected);
  const { revolutionS } = expected;
  if (revolutionS === null || ("doubts" in verdict ? verdict.doubts.length === 0 : !verdict.wasFitted)) return verdict;

  // k_c does not depend on the speed, so a wrong one need not spoil it.
  const free = judged(trace, excursion, spanS, { ...expected, revolutionS: null });
  if (!("doubts" in free) || free.doubts.length > 0 || free.evidence.levels.ending !== "exit") return verdict;
  const { turnS } = free.evidence.levels;
  if (Math.max(turnS / revolutionS, revolutionS / turnS) < OTHER_SPEED) return verdict;
  const doubt = notice(
    "other-speed",
    `The stages suit about ${significant(60 / turnS, 2)} rpm, and not the given ${significant(60 / revolutionS)} rpm, so they were fitted without it. Check the speed, the chamfer angle and the file's unit of time.`,
  );
  return { ...free, doubts: [doubt] };
}

function judged(
  trace: TorqueTrace,
  excursion: Excursion,
  spanS: [number, number],
  expected: Expectations,
): Examination {
  const window = windowOf(trace, excursion, spanS, expected.revolutionS);
  if (window.kind === "refused") return { objection: window, wasFitted: false };
  const fit = fitStages(window, expected);
  const evidence = { window, fit, levels: levelsOf(window, fit) };
  const objection = objectionTo(evidence);
  return objection
    ? { objection, wasFitted: true }
    : { evidence, expected, doubts: doubtsAbout(evidence, expected, trace) };
}
