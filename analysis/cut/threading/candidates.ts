import { binned, type ChannelTrace, runningMedian, samplesBetween } from "../curve/bins.ts";
import type { Survey } from "../curve/loads.ts";
import type { Excursion } from "./excursions.ts";
import { excursionsIn } from "./excursions.ts";
import type { Expectations } from "./expectations.ts";
import { joinedPieces } from "./pieces.ts";

/** A stretch that may be one cut, with all of its pauses and reversals. */
export interface Candidate extends Excursion {
  /** It may well be something else that goes with cuts, and is then not worth a word: unscrewing, a knock, a restless zero. */
  isIncidental: boolean;
  /** Lower than the one before, soon after it, and the other way round. */
  mayBeUnscrewing: boolean;
  /** It may be, and it has no tail as a cut would. */
  isUnscrewing: boolean;
}

/** Below this share of the highest, a stretch is looked at only if it lasts as a cut does. */
const SMALL = 0.25;
/** Below this share of the highest, a stretch that is no cut is the zero's own unrest. */
const TINY = 0.01;
const HIGHEST_UNSCREWING = 0.7;
/** Before a cut, in its revolutions, what is lower and brief is left to the cut's own lead-in. */
const SHORTEST_REVS = 2.5;

/** The excursions of a trace, in order of time, with the pieces that halts have parted put together again. */
export function findCandidates(trace: ChannelTrace, survey: Survey, expected: Expectations): Candidate[] {
  const { revolutionS } = expected;
  const joined = joinedPieces(trace, excursionsIn(survey), expected);
  const lasting = joined.filter(
    (excursion, index) =>
      !joined.slice(Math.max(0, index - 6), index + 6).some((cut) => isJamOf(cut, excursion, revolutionS)),
  );
  // A trace that begins with unscrewing has its highest excursion to tell the direction.
  let cut = lasting.find(({ share }) => share > 0.99);
  return lasting.map((excursion) => {
    const mayBeUnscrewing = !!cut && cut.sign !== excursion.sign && excursion.height < HIGHEST_UNSCREWING * cut.height;
    if (!mayBeUnscrewing) cut = excursion;
    const isUnscrewing = mayBeUnscrewing && !hasTail(trace, excursion);
    return { ...excursion, mayBeUnscrewing, isUnscrewing, isIncidental: mayBeUnscrewing || excursion.share < TINY };
  });
}

/** A brief excursion close to a long one is a knock, or a jammed chip among the sizing turns as they leave. */
function isJamOf(cut: Excursion, { fromS, toS, height }: Excursion, revolutionS: number | null): boolean {
  const lengthS = cut.toS - cut.fromS;
  const isSmall = height < SMALL * cut.height;
  if (isSmall && toS - fromS < SHORTEST_REVS * (revolutionS ?? cut.likelyRevolutionS / 2)) return true;
  return toS - fromS < lengthS / 8 && fromS < cut.toS + lengthS && toS > cut.fromS - lengthS / 4;
}

/** A die's torque lingers while the sizing turns leave, and that of unscrewing falls straight to zero. */
function hasTail(trace: ChannelTrace, { sign, idleLevel, height, fromS, toS }: Excursion): boolean {
  const lengthS = toS - fromS;
  const { timeS, values } = binned(samplesBetween(trace, fromS, toS + lengthS), lengthS / 100);
  const shares = runningMedian(values, 2).map((value) => (sign * (value - idleLevel)) / height);
  const fall = timeS.findIndex((atS) => atS > toS);
  const floor = Math.max(0, Math.min(...shares.slice(fall, fall + 60)));
  const high = shares.findLastIndex((share, bin) => bin < fall && share > 2 / 3);
  const low = shares.findIndex((share, bin) => bin >= fall && share < floor + 0.035);
  return fall > 0 && low - fall > Math.max(8, 1.5 * (fall - high));
}
