import { type Notice, notice, noticesOf } from "../../quantities/notice.ts";
import { fixed, significant } from "../../quantities/wording.ts";
import { joined, msg, type Words } from "../../wording/message.ts";
import { type Bins, binned, type ChannelTrace, medianOf, samplesBetween, valuesBetween } from "../curve/bins.ts";
import { overlapS } from "../model/span.ts";
import type { LevelCut } from "./measure-steady-cut.ts";
import type { Placing } from "./outline.ts";

/** Real drilled holes rise by up to 40% along their level part, as the flutes fill with chips. */
const MOST_TREND_PERCENT = 50;
/** Nothing in a sound cut makes it fall as much. */
const MOST_FALL_PERCENT = 25;
const LEAST_LEVEL_SHARE = 0.18;
const MOST_UNEVEN = 0.15;
const FEWEST_SAMPLES = 8;

const BY_HAND = msg`Read the level that you want by hand.`;
const misshapen = (code: string, text: Words): Notice[] => [notice(code, joined([text, BY_HAND]))];

/** Why the curve is not an entry, one level and an exit. Empty if it is. */
export function doubtsOnShape({ steadyLevel: mean, stages, levelChangePercent, curve }: LevelCut): Notice[] {
  const { fromS, toS } = stages[1];
  const boundariesS = [stages[0].fromS, fromS, toS, stages[2].toS];
  const slopeAgainstEntry = ((levelChangePercent / 100) * (fromS - stages[0].fromS)) / (toS - fromS);
  const isRamp =
    Math.abs(levelChangePercent) > MOST_TREND_PERCENT || (levelChangePercent > 15 && slopeAgainstEntry > 0.35);
  if (isRamp || toS - fromS < LEAST_LEVEL_SHARE * (stages[2].toS - stages[0].fromS))
    return misshapen("no-level", msg`The load never holds a level, so its mean depends on where it is taken.`);
  const loads = { timeS: curve.timeS, values: curve.measured };
  if (longestShelfS(loads, boundariesS, mean) > (toS - fromS) / 4 || hasStep(valuesBetween(loads, fromS, toS), mean))
    return misshapen("two-levels", msg`The load rests at more than one level, and one mean cannot tell both.`);

  if (levelChangePercent < -MOST_FALL_PERCENT) {
    const text = msg`The level sinks by ${fixed(-levelChangePercent, 0)}% along the cut, as when a tool fails or a sensor leaks its charge.`;
    return misshapen("sinking-level", text);
  }
  // A tool leaves the work no slower than it entered it.
  if (stages[2].toS - toS > 1.4 * Math.max(toS - fromS, fromS - stages[0].fromS))
    return misshapen(
      "slow-exit",
      msg`The load dies away over a longer time than it holds its level, as when a tool fails or rubs.`,
    );

  const misses = { timeS: curve.timeS, values: curve.measured.map((load, bin) => load - curve.fitted[bin]) };
  const along = Float64Array.from(valuesBetween(misses, fromS, toS));
  const parts = binned({ timeS: along.map((_, bin) => bin), values: along, gaps: [] }, Math.max(4, along.length / 10));
  const worst = Math.max(0, ...parts.values.slice(0, 10).map(Math.abs)) / mean;
  if (worst <= MOST_UNEVEN) return [];
  const text = msg`The level part is uneven: a stretch of it lies ${fixed(100 * worst, 0)}% off the rest, as with a jam, a pause or a change of depth.`;
  return misshapen("uneven-level", text);
}

/** Whether the level part is two flat levels, with nearly all of its change within one tenth. */
function hasStep(loads: number[], level: number): boolean {
  if (loads.length < 30) return false;
  const tenths = Array.from({ length: 10 }, (_, part) =>
    medianOf(loads.slice((part * loads.length) / 10, ((part + 1) * loads.length) / 10)),
  );
  const span = (part: number[]): number => Math.max(...part) - Math.min(...part);
  return [2, 3, 4, 5, 6, 7].some((at) => {
    const [early, late] = [tenths.slice(0, at), tenths.slice(at + 1)];
    const step = Math.abs(medianOf(late) - medianOf(early));
    return step > 0.08 * level && step > 4 * Math.max(span(early), span(late));
  });
}

/** What may be wrong with the samples or the zero. */
export function doubtsOnFigures(cut: LevelCut, { before, after, isWhole }: Placing, trace: ChannelTrace): Notice[] {
  const { steadyLevel: mean, sign, zero } = cut;
  const { fromS, toS } = cut.stages[1];
  const level = samplesBetween(trace, fromS, toS).values;
  const missingS = trace.gaps.reduce((sum, gap) => sum + overlapS(gap, fromS, toS), 0);
  const change = before && after && cut.driftPerS === 0 ? (medianOf(after.values) - medianOf(before.values)) / mean : 0;
  return noticesOf({
    "few-samples":
      level.length < FEWEST_SAMPLES && msg`The level part has only ${level.length} samples. Sample faster.`,
    "gap-in-cut":
      missingS > (toS - fromS) / 5 && msg`Samples are missing for ${significant(missingS, 2)} s of the level part.`,

    "no-zero":
      !(before || after || isWhole) &&
      msg`The load does not come to rest beside this cut, so its zero is taken from the recording's ends.`,
    "zero-moved":
      Math.abs(change) > 0.12 &&
      msg`The zero after the cut differs from that before it by ${fixed(100 * Math.abs(change), 0)}% of the level. The one before is used.`,
    "towards-zero":
      Math.abs(zero + sign * mean) < 0.1 * Math.abs(zero) &&
      msg`The readings fall to about zero here, so this may be a pause in a cut, and no cut. ${BY_HAND}`,
  });
}

/** The longest time that the entry or the exit rests at one load, which is a second level. */
function longestShelfS(loads: Bins, [contactS, fromS, toS, endS]: number[], level: number): number {
  const shelves = [valuesBetween(loads, contactS, fromS), valuesBetween(loads, toS, endS)].map((side) => {
    const within = side.filter((load) => load > 0.2 * level && load < 0.78 * level);
    const most = Math.max(
      0,
      ...within.map((load) => within.filter((other) => Math.abs(other - load) < 0.05 * level).length),
    );
    // An even ramp spends a sixth of its time in such a band.
    return most > within.length / 2 ? most : 0;
  });
  return (Math.max(...shelves) * (loads.timeS[loads.timeS.length - 1] - loads.timeS[0])) / loads.timeS.length;
}
