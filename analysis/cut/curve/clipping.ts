import { notice } from "../../quantities/notice.ts";
import { tallyOf } from "../../signal/scan.ts";
import { medianOf } from "./bins.ts";

/** Means of equal readings may differ in their last bits. */
const SAME = 1e-11;
const FEWEST_AT_TOP = 8;
/** A gauge with fewer steps than this over the load rests on one of them anyway. */
const FEWEST_STEPS = 50;
const LAGS = [1, 8];

export const CLIPPED = notice(
  "clipped",
  "The curve is clipped: many readings share its highest value, so the true load is higher. Check the amplifier's and the converter's range.",
);

/** Whether over `share` of the readings pile up at the very top, though the others are too lively to rest there. */
export function isClipped(values: Float64Array, sign: number, share: number = 0.02): boolean {
  const { min, max } = tallyOf(values);
  const top = sign > 0 ? max : min;
  const countAt = (level: number): number =>
    values.reduce((count, value) => count + Number(Math.abs(value - level) <= SAME), 0);
  const atTop = countAt(top);
  if (atTop < FEWEST_AT_TOP || atTop <= share * values.length) return false;

  const below = [...values.filter((value) => Math.abs(value - top) > SAME)];
  const nearest = below.reduce((best, value) => (sign * value > sign * best ? value : best), -sign * Infinity);
  const bends = LAGS.map((lag) =>
    below.slice(2 * lag).map((next, at) => Math.abs(next - 2 * below[at + lag] + below[at])),
  );
  const step = bends[0].reduce((least, bend) => (bend > 100 * SAME ? Math.min(least, bend) : least), Infinity);
  const isLively = bends.some((sizes) => medianOf(sizes) > 1.5 * step);
  return atTop > 2 * countAt(nearest) && isLively && step < (max - min) / FEWEST_STEPS;
}
