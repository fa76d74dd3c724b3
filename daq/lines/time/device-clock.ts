import type { Gap } from "../../../analysis/signal/trace.ts";
import type { PaceCheck } from "./pace-check.ts";

const ROLLOVER_TICKS = 2 ** 32;
const JUMPED = "the device's clock jumped";
const STEPS_IN_A_GAP = 4;
const SHORTEST_GAP_S = 0.005;
/** How quickly the usual step follows the latest ones. */
const FOLLOWING = 0.1;
const LONGEST_FIRST_STEP_S = 1;
/** After so many ordinary steps, a stamp with a jump on both sides is not believed. */
const REGULAR_STEPS = 8;
/** A jump this much longer than the computer has waited is the clock's fault. */
const IMPOSSIBLE_S = 10;

/** The step between two stamps of a 32-bit counter. Negative if the device began again. */
function ticksBetween(from: number, to: number): number {
  const step = to - from;
  return step < -0.98 * ROLLOVER_TICKS && step > -ROLLOVER_TICKS ? step + ROLLOVER_TICKS : step;
}

/**
 * A device's stamps as seconds that never decrease. A class, since a closure would allocate each of these numbers anew
 * for every sample.
 */
export class DeviceClock {
  readonly ticksPerS: number;
  readonly #pace: PaceCheck;
  readonly #onGap: (gap: Gap) => void;
  #last = Number.NaN;
  #lastArrivalS = 0;
  #elapsed: number;
  #usualStep = 0;
  #longestStep: number;
  #steps = 0;
  #regularSince = 0;
  #missing: string | null = null;

  constructor(ticksPerS: number, startS: number, pace: PaceCheck, onGap: (gap: Gap) => void) {
    this.ticksPerS = ticksPerS;
    this.#elapsed = startS * ticksPerS;
    this.#longestStep = LONGEST_FIRST_STEP_S * ticksPerS;
    this.#pace = pace;
    this.#onGap = onGap;
  }

  /** Samples are missing before the next one, for this reason. */
  interrupt(reason: string): void {
    this.#missing = reason;
  }

  /** Whether a stamp is the first, or follows the last with no jump. */
  expects(ticks: number): boolean {
    return Number.isNaN(this.#last) || this.#isOrdinary(ticksBetween(this.#last, ticks));
  }

  /** Whether a stamp that jumps is true, going by the next one if there is any. A spliced line's is not. */
  believes(ticks: number, nextTicks: number | null, arrivalS: number): boolean {
    const step = ticksBetween(this.#last, ticks);
    const isPossible = step / this.ticksPerS < arrivalS - this.#lastArrivalS + IMPOSSIBLE_S;
    if (nextTicks === null) return isPossible;
    if (this.expects(nextTicks)) return false;
    const onward = ticksBetween(ticks, nextTicks);
    // A first stamp that lies impossibly far back has lost its first digits, or is stale. The time begins after it.
    if (this.#usualStep === 0 && onward > 0 && this.#isOrdinary(onward) && !isPossible) this.#last = ticks - onward;
    if (this.#isOrdinary(onward)) return true;
    // Only one line is lost this way, since the device may just have slowed down.
    const wasRegular = this.#steps - this.#regularSince >= REGULAR_STEPS;
    this.#regularSince = this.#steps;
    return onward > 0 && !wasRegular && (step > 0 || ticksBetween(this.#last, nextTicks) < 0);
  }

  stamp(ticks: number, arrivalS: number): number {
    if (!Number.isNaN(this.#last)) {
      const step = ticksBetween(this.#last, ticks);
      const isFirst = this.#usualStep === 0 && step > 0;
      if (this.#missing !== null || !(isFirst || this.#isOrdinary(step))) this.#jump(step, arrivalS);
      else if (step > 0) {
        if (++this.#steps === 2) this.#judgeFirstStep(step);
        if (step !== this.#usualStep)
          this.#expect(this.#usualStep + (step - this.#usualStep) * (isFirst ? 1 : FOLLOWING));
        this.#elapsed += step;
      }
    }
    this.#missing = null;
    this.#last = ticks;
    this.#lastArrivalS = arrivalS;
    return this.#elapsed / this.ticksPerS;
  }

  /** Whether `stampOrdinary` can take over from `stamp`. */
  get isSettled(): boolean {
    return this.#steps >= 2 && this.#missing === null;
  }

  /** Turns stamps into seconds in place, as `stamp` would but several times faster. Stops before one that jumps. */
  stampOrdinary(stamps: Float64Array, from: number, to: number, arrivalS: number): number {
    const { ticksPerS } = this;
    const shortestGap = SHORTEST_GAP_S * ticksPerS;
    let last = this.#last;
    let elapsed = this.#elapsed;
    let usual = this.#usualStep;
    let steps = this.#steps;
    let index = from;
    for (; index < to; index++) {
      const step = stamps[index] - last;
      if (step < 0 || (step > shortestGap && step > STEPS_IN_A_GAP * usual)) break;
      if (step > 0 && step !== usual) usual += (step - usual) * FOLLOWING;
      if (step > 0) steps++;
      last = stamps[index];
      elapsed += step;
      stamps[index] = elapsed / ticksPerS;
    }
    if (index > from) this.#lastArrivalS = arrivalS;
    this.#last = last;
    this.#elapsed = elapsed;
    this.#steps = steps;
    this.#expect(usual);
    return index;
  }

  #isOrdinary(step: number): boolean {
    return step >= 0 && step <= this.#longestStep;
  }

  #expect(step: number): void {
    this.#usualStep = step;
    this.#longestStep = Math.max(STEPS_IN_A_GAP * step, SHORTEST_GAP_S * this.ticksPerS);
  }

  /** Only the second step can show that the first was a jump, as after a stale line in a buffer. */
  #judgeFirstStep(step: number): void {
    if (this.#usualStep <= Math.max(STEPS_IN_A_GAP * step, SHORTEST_GAP_S * this.ticksPerS)) return;
    const [fromS, toS] = [this.#elapsed - this.#usualStep, this.#elapsed].map((ticks) => ticks / this.ticksPerS);
    if (fromS === 0) this.#onGap({ fromS, toS, reason: JUMPED });
    this.#expect(step);
  }

  #jump(step: number, arrivalS: number): void {
    const fromS = this.#elapsed / this.ticksPerS;
    const waited = Math.round((arrivalS - this.#lastArrivalS) * this.ticksPerS);
    const late = Math.round(this.#pace.lateS(fromS, arrivalS) * this.ticksPerS);
    // A clock that began again, or was set, says nothing of the time between.
    if (step < 0 || (this.#missing !== null && step < waited - this.ticksPerS)) {
      this.#elapsed += Math.max(waited, this.#usualStep);
    } else if (step > late + IMPOSSIBLE_S * this.ticksPerS) this.#elapsed += Math.max(late, this.#usualStep);
    else {
      this.#elapsed += step;
      // So that a device which has slowed down is not one gap after another.
      if (this.#usualStep > 0) this.#expect(1.5 * this.#usualStep);
    }
    this.#regularSince = this.#steps;
    const reason = this.#missing ?? (step < 0 ? "the device restarted" : JUMPED);
    this.#onGap({ fromS, toS: this.#elapsed / this.ticksPerS, reason });
  }
}
