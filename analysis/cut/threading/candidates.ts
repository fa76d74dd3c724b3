import type { Conditions } from "../../quantities/quantity.ts";
import { binned, type ChannelTrace, meanBetween, runningMedian, samplesBetween } from "../curve/bins.ts";
import { type Load, type Survey, surveyLoads } from "../curve/loads.ts";
import { examine } from "./examine.ts";
import type { Expectations } from "./expectations.ts";
import { findHalts } from "./halts.ts";
import type { Excursion } from "./window.ts";

const BINS_IN_REV = 12;
/** Where the speed is unknown. */
const BIN_S = 0.2;
const FEWEST_BINS = 200;
const SPIKE_REACH = 4;
/** Lower than this, a sizing turn's step would stand out as a load. */
const LOW_SHARE = 0.25;

export function surveyForDie(trace: ChannelTrace, { rpm }: Conditions): Survey {
  const durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  const binS = Math.min(rpm ? 60 / rpm / BINS_IN_REV : BIN_S, durationS / FEWEST_BINS);
  return surveyLoads(trace, { binS, reach: SPIKE_REACH, edge: 1 / 3, lowShare: LOW_SHARE, signalToNoise: 8 });
}

/** The torque usually stands high for about nine revolutions. On a long blank, its flanks tell better. */
function excursionOf(load: Load, { timeS, heights }: Survey): Excursion {
  const { first, last, sign, base, height } = load;
  const isLow = (bin: number): boolean => sign * heights[bin] - base < 0.7 * height;
  let [risen, falling] = [first, last];
  while (risen < last && isLow(risen)) risen++;
  while (falling > first && isLow(falling)) falling--;
  const flankS = Math.max(timeS[risen] - timeS[first], timeS[last] - timeS[falling]);
  const lengthS = timeS[last] - timeS[first];
  const likelyRevolutionS = Math.min(lengthS / 9, Math.max(2 * flankS, lengthS / 30));
  return { ...load, footS: load.fromS - likelyRevolutionS, likelyRevolutionS };
}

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
  const pieces = survey.loads.map((load) => excursionOf(load, survey));
  const joined = joinedPieces(trace, pieces, expected);
  const lasting = joined.filter(
    (excursion, index) =>
      !joined.slice(Math.max(0, index - 6), index + 6).some((cut) => isJamOf(cut, excursion, revolutionS)),
  );
  // A trace that begins with unscrewing has its highest excursion to tell the direction.
  let cut = lasting.find(({ share }) => share > 0.99);
  return lasting.map((excursion) => {
    const mayBeUnscrewing = !!cut && cut.sign !== excursion.sign && excursion.height < HIGHEST_UNSCREWING * cut.height;
    if (!mayBeUnscrewing) cut = excursion;
    const isUnscrewing = mayBeUnscrewing && !lingers(trace, excursion);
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
function lingers(trace: ChannelTrace, { sign, idleLevel, height, fromS, toS }: Excursion): boolean {
  const lengthS = toS - fromS;
  const { timeS, values } = binned(samplesBetween(trace, fromS, toS + lengthS), lengthS / 100);
  const shares = runningMedian(values, 2).map((value) => (sign * (value - idleLevel)) / height);
  const fall = timeS.findIndex((atS) => atS > toS);
  const floor = Math.max(0, Math.min(...shares.slice(fall, fall + 60)));
  const high = shares.findLastIndex((share, bin) => bin < fall && share > 2 / 3);
  const low = shares.findIndex((share, bin) => bin >= fall && share < floor + 0.035);
  return fall > 0 && low - fall > Math.max(8, 1.5 * (fall - high));
}

const MARGIN_S = 3;
const RESTART_S = 0.3;
/** Nobody changes a blank faster. */
const SHORTEST_CHANGE_S = 2.5;
/** As shares of the cut's height. The zero may come back high, but what is lower is the die being backed off. */
const IDLE = { lowest: -0.04, highest: 0.1 };
/** Torques that differ by more, as a ratio, are not the same level. */
const SAME_LEVEL = { lower: 0.96, higher: 1.15 };

/** A deep pause or a reversal parts a cut into several excursions. This puts them together again. */
function joinedPieces(trace: ChannelTrace, pieces: Excursion[], expected: Expectations): Excursion[] {
  const joined: Excursion[] = [];
  const latest = new Map<number, Excursion>();
  for (const piece of pieces) {
    const previous = latest.get(piece.sign);
    latest.set(piece.sign, piece);
    const at = joined.findLastIndex(({ sign }) => sign === piece.sign);
    const before = joined[at];
    // Between the pieces of a cut there is only the lower torque of backing off.
    const isParted = joined.slice(at + 1).some(({ height }) => height > Math.max(before?.height, piece.height));
    const last = previous && !isParted && { ...before, fromS: previous.fromS, toS: previous.toS };
    const earliestS = joined.findLast(({ sign }, index) => index < at && sign === piece.sign)?.toS ?? -Infinity;
    const goesOn =
      last &&
      isHaltBetween(trace, last, piece, expected.revolutionS) &&
      (piece.fromS - last.toS < SHORTEST_CHANGE_S || !areTwoCuts(trace, [before, piece], earliestS, expected));
    if (goesOn) joined.splice(at, Infinity, together(before, piece));
    else joined.push(piece);
  }
  return joined;
}

function isHaltBetween(trace: ChannelTrace, before: Excursion, after: Excursion, revolutionS: number | null): boolean {
  const both = together(before, after);
  const samples = samplesBetween(trace, before.fromS - MARGIN_S, after.toS + MARGIN_S);
  const middleS = (before.toS + after.fromS) / 2;
  return findHalts(samples, both, revolutionS ?? both.likelyRevolutionS).some(
    ({ fromS, toS }) => toS > Math.max(middleS, after.fromS - 1) && fromS < after.fromS,
  );
}

/**
 * The time between two cuts can look like a halt: on a fast spindle, or from a stop to a chamfered blank. But then
 * the first has left the blank, or the second has its sizing turns still to come and does not go on where the first was.
 */
function areTwoCuts(
  trace: ChannelTrace,
  [before, after]: Excursion[],
  earliestS: number,
  expected: Expectations,
): boolean {
  const restS = after.fromS - Math.min(after.likelyRevolutionS, (after.fromS - before.toS) / 4);
  const gap = binned(samplesBetween(trace, before.toS, after.fromS), 0.2);
  const zero = Math.min(before.sign * before.idleLevel, after.sign * after.idleLevel);
  const idleBins = gap.values
    .map((value) => (before.sign * value - zero) / before.height)
    .filter((share) => share > IDLE.lowest && share < IDLE.highest);
  if (idleBins.length * 0.2 < SHORTEST_CHANGE_S / 2) return false;

  const first = examine(trace, before, [earliestS, restS], expected);
  if (first.kind === "objected") return false;
  const { ending, total, turnS } = first.levels;
  const hasLeft = ending === "exit" && first.doubts.every(({ code }) => code === "faint-bend");
  if (first.doubts.some(({ code }) => code === "no-level") && ending === "exit") return false;

  const lengthS = after.toS - after.fromS;
  const curve = binned(samplesBetween(trace, after.fromS, after.toS), lengthS / 200);
  const levelOver = (fromS: number, toS: number): number =>
    after.sign * (meanBetween(curve, after.fromS + fromS, after.fromS + toS) - after.idleLevel);
  const spanS = Math.min(turnS, lengthS / 5);
  const [atStart, later] = [levelOver(RESTART_S, RESTART_S + spanS), levelOver(0.55 * lengthS, 0.8 * lengthS)];
  if (hasLeft) return later > SAME_LEVEL.lower * atStart;
  const goesOn = atStart > SAME_LEVEL.lower * total && atStart < SAME_LEVEL.higher * total;
  return atStart < SAME_LEVEL.lower * later && !goesOn;
}

/** A piece under a third of the other's height does not lengthen it. */
function together(first: Excursion, second: Excursion): Excursion {
  const higher = second.height > first.height ? second : first;
  const counts = ({ height }: Excursion): boolean => height > higher.height / 3;
  return {
    ...higher,
    idleLevel: first.idleLevel,
    footS: first.footS,
    fromS: (counts(first) ? first : second).fromS,
    toS: (counts(second) ? second : first).toS,
    likelyRevolutionS: Math.hypot(first.likelyRevolutionS, second.likelyRevolutionS),
  };
}
