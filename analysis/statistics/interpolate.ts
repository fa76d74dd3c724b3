import { bisectLeft } from "d3-array";

/** Reads a table or a curve between its points, along straight lines. Past either end it gives that end's value. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const above = bisectLeft(xs, x);
  if (above === 0 || above === xs.length) return ys[Math.min(above, xs.length - 1)];
  const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] + share * (ys[above] - ys[above - 1]);
}

/** Both ends and the points between them, for a curve. */
export function evenlySpaced(from: number, to: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, index) => from + ((to - from) * index) / intervals);
}
