import { type Bins, medianOf, noiseOf, robustSpread } from "../curve/bins.ts";

/** What lies before a cut. Places are bins. */
export interface LeadIn {
  /** The idle stretch from which the zero is taken. */
  first: number;
  last: number;
  zero: number;
  /** Where the die scraped the end face, between that stretch and the bite. */
  rubbing: [first: number, last: number] | null;
}

/** How far from its expected level idle torque may stray, as a share of the cut's. */
export const IDLE_BAND = 0.015;
const LEAST_RUBBING = 0.01;

/**
 * `rise` is the bin at which the torque passes a third of `height`, `reach` a quarter of a revolution in bins, and
 * `zeroAfter` the idle level after the cut, if the recording shows it.
 */
export function leadInOf(
  { values }: Bins,
  smooth: number[],
  { rise, reach, height, zeroAfter }: { rise: number; reach: number; height: number; zeroAfter: number | null },
): LeadIn {
  // First contact is where the rise, followed backwards, levels out.
  let foot = rise - 1;
  const riseBehind = (index: number): number => smooth[index] - smooth[Math.max(0, index - reach)];
  while (foot > 0 && (riseBehind(foot) > height * IDLE_BAND || smooth[foot] > smooth[rise] - height / 8)) foot--;
  const noise = noiseOf(values.slice(0, foot + 1));
  const band = height * LEAST_RUBBING + (2 * noise) / Math.sqrt(reach);
  const levelBefore = (last: number): number =>
    last === 0 ? Math.min(...values.slice(0, 3)) : medianOf(values.slice(Math.max(0, last - 2 * reach), last + 1));
  const idleUpTo = (last: number): LeadIn => {
    const zero = levelBefore(last);
    let first = last;
    const bandAt = (bin: number): number => (last - bin < 6 * reach ? height * IDLE_BAND + 2 * noise : band);
    while (first > 0 && Math.abs(smooth[first - 1] - zero) < bandAt(first)) first--;
    return { first, last, zero, rubbing: null };
  };
  const plain = idleUpTo(foot);

  // Rubbing is a step up from a calm level. A drift has no step.
  const lowest = Math.min(...smooth.slice(0, foot + 1));
  let last = smooth.findLastIndex((level, bin) => bin <= foot && level < lowest + band / 2);
  while (last > 0 && riseBehind(last) > band / 4) last--;
  const earlier = idleUpTo(last);
  const step = Math.max(plain.zero, medianOf(smooth.slice(last, foot + 1))) - earlier.zero;
  const soonAfter = Math.max(...smooth.slice(last, last + 8 * reach).filter((_, bin) => last + bin <= foot));
  if (step < band || soonAfter - earlier.zero < band) return plain;

  // The lower level may also be the unscrewing of the cut before, or the time before the die was put in its holder.
  const scatter = (from: number, to: number): number =>
    robustSpread(values.slice(from, to + 1).map((value, bin) => value - smooth[from + bin]));
  const isLivelier = scatter(last, foot) > 2 * scatter(earlier.first, last) + 0.001 * height;
  if (zeroAfter !== null && zeroAfter > earlier.zero + 0.8 * step && !isLivelier) return plain;
  if (zeroAfter === null && earlier.first > 0) return plain;
  let bite = foot;
  while (bite < rise && smooth[bite] < earlier.zero + 1.6 * step + band) bite++;
  return { ...earlier, rubbing: [last + 1, bite] };
}
