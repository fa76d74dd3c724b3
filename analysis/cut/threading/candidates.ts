import { binned, runningMedian, samplesBetween, type TorqueTrace } from "../curve/bins.ts";
import { type Excursion, findExcursions } from "../curve/excursions.ts";
import { findHalts } from "./halts.ts";

/** A stretch that may be one cut, with all of its pauses and reversals. */
export interface Candidate extends Excursion {
  /** It may well be something else that goes with cuts, and is then not worth a word: unscrewing, a knock, a restless zero. */
  isIncidental: boolean;
  /** Lower than the one before, soon after it, and the other way round. */
  mayBeUnscrewing: boolean;
}

/** Below this share of the highest, a stretch is looked at only if it lasts as a cut does. */
const SMALL = 0.25;
/** Below this share of the highest, a stretch that is no cut is the zero's own unrest. */
const TINY = 0.01;
const HIGHEST_UNSCREWING = 0.7;
/** Before a cut, in its revolutions, what is lower and brief is left to the cut's own lead-in. */
const SHORTEST_REVS = 2.5;
const MARGIN_S = 3;

/** The excursions of a trace, in order of time, with the pieces that halts have parted put together again. */
export function findCandidates(trace: TorqueTrace, revolutionS: number | null): Candidate[] {
  const joined: Excursion[] = [];
  const latest = new Map<number, Excursion>();
  for (const piece of findExcursions(trace, revolutionS)) {
    const [previous, at] = [latest.get(piece.sign), joined.findLastIndex(({ sign }) => sign === piece.sign)];
    latest.set(piece.sign, piece);
    const isParted = joined
      .slice(at + 1)
      .some(({ heightNm }) => heightNm > Math.max(joined[at]?.heightNm, piece.heightNm));
    if (previous && !isParted && resumes(trace, { ...joined[at], fromS: previous.fromS }, piece, revolutionS)) {
      joined.splice(at, Infinity, together(joined[at], piece));
    } else joined.push(piece);
  }
  const lasting = joined.filter(
    (excursion, index) =>
      !joined.slice(Math.max(0, index - 6), index + 6).some((cut) => isJamOf(cut, excursion, revolutionS)),
  );
  return lasting
    .map((excursion, index) => {
      const cut = lasting.slice(Math.max(0, index - 3), index).findLast(({ sign }) => sign !== excursion.sign);
      const isReversed =
        excursion.share < HIGHEST_UNSCREWING &&
        lasting.some(({ sign, share }) => share > 0.99 && sign !== excursion.sign);
      const mayBeUnscrewing = isReversed || (!!cut && excursion.heightNm < HIGHEST_UNSCREWING * cut.heightNm);
      return { ...excursion, mayBeUnscrewing, isIncidental: mayBeUnscrewing || excursion.share < TINY };
    })
    .filter((candidate) => !candidate.mayBeUnscrewing || hasTail(trace, candidate));
}

function resumes(trace: TorqueTrace, before: Excursion, after: Excursion, revolutionS: number | null): boolean {
  const both = together(before, after);
  const samples = samplesBetween(trace, before.fromS - MARGIN_S, after.toS + MARGIN_S);
  const middleS = (before.toS + after.fromS) / 2;
  return findHalts(samples, both, revolutionS ?? both.likelyRevolutionS).some(
    ({ fromS, toS }) => toS > Math.max(middleS, after.fromS - 1) && fromS < after.fromS,
  );
}

/** A piece under a third of the other's height does not lengthen it. */
function together(first: Excursion, second: Excursion): Excursion {
  const higher = second.heightNm > first.heightNm ? second : first;
  const counts = ({ heightNm }: Excursion): boolean => heightNm > higher.heightNm / 3;
  return {
    ...higher,
    idleNm: first.idleNm,
    footS: first.footS,
    fromS: (counts(first) ? first : second).fromS,
    toS: (counts(second) ? second : first).toS,
    likelyRevolutionS: Math.hypot(first.likelyRevolutionS, second.likelyRevolutionS),
  };
}

/** A brief excursion close to a long one is a knock, or a jammed chip among the sizing turns as they leave. */
function isJamOf(cut: Excursion, { fromS, toS, heightNm }: Excursion, revolutionS: number | null): boolean {
  const lengthS = cut.toS - cut.fromS;
  const isSmall = heightNm < SMALL * cut.heightNm;
  if (isSmall && toS - fromS < SHORTEST_REVS * (revolutionS ?? cut.likelyRevolutionS / 2)) return true;
  return toS - fromS < lengthS / 8 && fromS < cut.toS + lengthS && toS > cut.fromS - lengthS / 4;
}

/** A die's torque lingers while the sizing turns leave, and that of unscrewing falls straight to zero. */
function hasTail(trace: TorqueTrace, { sign, idleNm, heightNm, fromS, toS }: Excursion): boolean {
  const lengthS = toS - fromS;
  const { timeS, values } = binned(samplesBetween(trace, fromS, toS + lengthS), lengthS / 100);
  const shares = runningMedian(values, 2).map((value) => (sign * (value - idleNm)) / heightNm);
  const fall = timeS.findIndex((atS) => atS > toS);
  const floor = Math.max(0, Math.min(...shares.slice(fall, fall + 60)));
  const high = shares.findLastIndex((share, bin) => bin < fall && share > 2 / 3);
  const low = shares.findIndex((share, bin) => bin >= fall && share < floor + 0.035);
  return fall > 0 && low - fall > Math.max(8, 1.5 * (fall - high));
}
