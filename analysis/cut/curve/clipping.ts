import { type Notice, notice } from "../../quantities/notice.ts";
import { spreadOf } from "../../signal/scan.ts";
import { msg } from "../../wording/message.ts";
import type { StagedCut } from "../model/cut.ts";
import { type ChannelTrace, medianOf, samplesBetween } from "./bins.ts";

/** Equal readings may differ in their last bits, once they are converted. */
const SAME = 1e-11;
const FEWEST_AT_TOP = 8;
const FEWEST_IDLE = 5;
/** A gauge with fewer steps than this over the load rests on one of them anyway. */
const FEWEST_STEPS = 50;
/** Enough readings to tell how lively they are. */
const MOST_LOOKED_AT = 20_000;
const FIRST_LOOK = 2000;
/** Of a cut's length. So near to it, the tool may touch the work. */
const IDLE_MARGIN = 0.03;

export const CLIPPED = notice(
  "clipped",
  msg`The curve is clipped: many readings share its highest value, so the true load is higher. Check the amplifier's and the converter's range.`,
);

export const channelClipped = ({ name }: { name: string }): Notice =>
  notice("channel-clipped", msg`The channel "${name}" is clipped, so its true load is larger. Check its range.`);

export const ZERO_HIDDEN = notice(
  "zero-hidden",
  msg`The idle readings are all equal, and are the limit of a noisy curve. The true zero may lie beyond the converter's range, and the true load be higher. Move the amplifier's zero into range; or, if this gauge holds its zero by design, say so (--holds-zero).`,
);

/** Whether over `share` of the readings pile up at the very top, though the others are too lively to rest there. */
export function isClipped(values: Float64Array, sign: number, share: number = 0.02): boolean {
  // A pile shows among some of the readings too, which spares most long curves the passes over all.
  const step = Math.floor(values.length / FIRST_LOOK) | 1;
  if (step > 1) {
    const some = Float64Array.from({ length: values.length / step }, (_, at) => values[at * step]);
    if (countOf(some, spreadOf(some)[sign > 0 ? "max" : "min"]) < (share / 4) * some.length) return false;
  }
  const { min, max } = spreadOf(values);
  const top = sign > 0 ? max : min;
  const atTop = countOf(values, top);
  if (atTop < FEWEST_AT_TOP || atTop <= share * values.length) return false;
  const below = values.filter((value) => Math.abs(value - top) > SAME);
  const nearest = spreadOf(below)[sign > 0 ? "max" : "min"];
  return atTop > 2 * countOf(below, nearest) && isLively(below, max - min, [1, 8]);
}

/** Whether the zero that a cut was measured from may be only the end of the converter's range. */
export function isZeroHidden(samples: ChannelTrace, { fromS, toS, sign }: StagedCut): boolean {
  const lengthS = toS - fromS;
  const [before, after] = [
    samplesBetween(samples, fromS - lengthS / 8, fromS - IDLE_MARGIN * lengthS).values,
    samplesBetween(samples, toS + IDLE_MARGIN * lengthS, toS + lengthS / 8).values,
  ];
  const idle = before.length >= FEWEST_IDLE ? before : after;
  if (idle.length < FEWEST_IDLE || countOf(idle, idle[0]) < idle.length) return false;
  const { min, max } = spreadOf(samples.values);
  const loaded = samplesBetween(samples, fromS, toS).values.filter((value) => value !== idle[0]);
  // Noise from one reading to the next would show at rest too. A slower pulsation is the cut's own.
  return idle[0] === (sign > 0 ? min : max) && isLively(loaded, max - min, [1]);
}

function countOf(values: Float64Array, level: number): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at] - level) <= SAME) count++;
  return count;
}

/** Whether readings so many apart stray from a straight line by more than the gauge's step, and that step is fine. */
function isLively(values: Float64Array, range: number, lags: number[]): boolean {
  const middle = [...values.subarray(Math.max(0, values.length - MOST_LOOKED_AT) >> 1).subarray(0, MOST_LOOKED_AT)];
  const bends = lags.map((lag) =>
    middle.slice(2 * lag).map((next, at) => Math.abs(next - 2 * middle[at + lag] + middle[at])),
  );
  const step = bends[0].reduce((least, bend) => (bend > 100 * SAME ? Math.min(least, bend) : least), Infinity);
  return step < range / FEWEST_STEPS && bends.some((sizes) => medianOf(sizes) > 1.5 * step);
}
