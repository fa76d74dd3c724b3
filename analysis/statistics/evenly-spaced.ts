/** Both ends and the points between them, for a curve. */
export function evenlySpaced(from: number, to: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, index) => from + ((to - from) * index) / intervals);
}
