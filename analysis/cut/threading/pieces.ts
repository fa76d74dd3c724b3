import { binned, type ChannelTrace, meanBetween, samplesBetween } from "../curve/bins.ts";
import { examine } from "./examine.ts";
import type { Excursion } from "./excursions.ts";
import type { Expectations } from "./expectations.ts";
import { findHalts } from "./halts.ts";

const MARGIN_S = 3;
const RESTART_S = 0.3;
/** Nobody changes a blank faster. */
const SHORTEST_CHANGE_S = 2.5;
/** As shares of the cut's height. The zero may come back high, but what is lower is the die being backed off. */
const IDLE = { lowest: -0.04, highest: 0.1 };
/** Torques that differ by more, as a ratio, are not the same level. */
const SAME_LEVEL = { lower: 0.96, higher: 1.15 };

/** A deep pause or a reversal parts a cut into several excursions. This puts them together again. */
export function joinedPieces(trace: ChannelTrace, pieces: Excursion[], expected: Expectations): Excursion[] {
  const joined: Excursion[] = [];
  const latest = new Map<number, Excursion>();
  for (const piece of pieces) {
    const previous = latest.get(piece.sign);
    latest.set(piece.sign, piece);
    const at = joined.findLastIndex(({ sign }) => sign === piece.sign);
    const before = joined[at];
    // Between the pieces of a cut there is only the lower torque of backing off.
    const isParted = joined.slice(at + 1).some(({ height }) => height > Math.max(before?.height, piece.height));
    if (
      previous &&
      !isParted &&
      isHaltBetween(trace, { ...before, fromS: previous.fromS, toS: previous.toS }, piece, expected)
    ) {
      const earliestS = joined.slice(0, at).findLast(({ sign }) => sign === piece.sign)?.toS ?? -Infinity;
      if (piece.fromS - previous.toS < SHORTEST_CHANGE_S || !areTwoCuts(trace, [before, piece], earliestS, expected)) {
        joined.splice(at, Infinity, together(before, piece));
        continue;
      }
    }
    joined.push(piece);
  }
  return joined;
}

function isHaltBetween(
  trace: ChannelTrace,
  before: Excursion,
  after: Excursion,
  { revolutionS }: Expectations,
): boolean {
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
  if ("objection" in first) return false;
  const { ending, total, turnS } = first.evidence.levels;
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
