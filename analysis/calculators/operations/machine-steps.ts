/** A value that is a step but for rounding must not go on to the next one. */
const SLACK = 1e-9;

/** The least step at or over the value, else the largest there is. */
export function stepUp(steps: readonly number[], value: number): number {
  return Math.min(...steps.filter((step) => step >= value * (1 - SLACK)), Math.max(...steps));
}

/** The largest step at or under the value, else the least there is. */
export function stepDown(steps: readonly number[], value: number): number {
  return Math.max(...steps.filter((step) => step <= value * (1 + SLACK)), Math.min(...steps));
}
