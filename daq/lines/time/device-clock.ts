import { notice } from "../../../analysis/quantities/notice.ts";
import { sliceBatch } from "../../../analysis/signal/trace.ts";
import { msg } from "../../../analysis/wording/message.ts";
import type { Sink } from "../sink.ts";
import { type Arrival, Clock } from "./clock.ts";

const OUT_OF_STEP = notice("time-out-of-step", msg`its time is out of step with the lines around it`);
const ROLLOVER_TICKS = 2 ** 32;
const JUMPED = msg`the device's clock jumped`;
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

/** A device's stamps as seconds that never decrease. */
export class DeviceClock extends Clock {
  readonly ticksPerS: number;
  #last = Number.NaN;
  #lastArrivalS = 0;
  #elapsed: number;
  #usualStep = 0;
  #longestStep: number;
  #steps = 0;
  #regularSince = 0;
  /** A last sample whose stamp jumps. The next one tells a real jump from a garbled digit. */
  #suspect: Arrival | null = null;

  constructor(ticksPerS: number, startS: number, sink: Sink) {
    super(sink);
    this.ticksPerS = ticksPerS;
    this.#elapsed = startS * ticksPerS;
    this.#longestStep = LONGEST_FIRST_STEP_S * ticksPerS;
  }

  take(arrival: Arrival): void {
    this.flush(arrival.timeS[0]);
    this.#stampAll(arrival, undefined);
  }

  flush(nextTicks: number | null = null): void {
    const suspect = this.#suspect;
    this.#suspect = null;
    if (suspect) this.#stampAll(suspect, nextTicks);
  }

  /** `following` is the stamp after the last of these: null if there is none, and undefined if it is yet to come. */
  #stampAll(arrival: Arrival, following: number | null | undefined): void {
    const { timeS, columns, atS } = arrival;
    let kept = 0;
    for (let index = 0; index < timeS.length; index++) {
      const ticks = timeS[index];
      if (!this.#expects(ticks)) {
        const next = timeS.at(index + 1) ?? following;
        if (next === undefined) {
          this.#suspect = { ...arrival, ...sliceBatch(arrival, index) };
          break;
        }
        if (!this.#believes(ticks, next, atS)) {
          this.sink.rejected([timeS, ...columns].map((column) => column[index]).join(" "), OUT_OF_STEP);
          continue;
        }
      }
      if (kept < index) for (const column of columns) column[kept] = column[index];
      timeS[kept++] = this.#stamp(ticks, atS);
    }
    if (kept > 0) this.pass(sliceBatch(arrival, 0, kept), atS, this.pace.note(timeS[kept - 1], atS, null));
  }

  /** Whether a stamp is the first, or follows the last with no jump. */
  #expects(ticks: number): boolean {
    return Number.isNaN(this.#last) || this.#isOrdinary(ticksBetween(this.#last, ticks));
  }

  /** Whether a stamp that jumps is true, going by the next one if there is any. A spliced line's is not. */
  #believes(ticks: number, nextTicks: number | null, arrivalS: number): boolean {
    const step = ticksBetween(this.#last, ticks);
    const isPossible = step / this.ticksPerS < arrivalS - this.#lastArrivalS + IMPOSSIBLE_S;
    if (nextTicks === null) return isPossible;
    if (this.#expects(nextTicks)) return false;
    const onward = ticksBetween(ticks, nextTicks);
    // A first stamp that lies impossibly far back has lost its first digits, or is stale. The time begins after it.
    if (this.#usualStep === 0 && onward > 0 && this.#isOrdinary(onward) && !isPossible) this.#last = ticks - onward;
    if (this.#isOrdinary(onward)) return true;
    // Only one line is lost this way, since the device may just have slowed down.
    const wasRegular = this.#steps - this.#regularSince >= REGULAR_STEPS;
    this.#regularSince = this.#steps;
    return onward > 0 && !wasRegular && (step > 0 || ticksBetween(this.#last, nextTicks) < 0);
  }

  #stamp(ticks: number, arrivalS: number): number {
    if (!Number.isNaN(this.#last)) {
      const step = ticksBetween(this.#last, ticks);
      const isFirst = this.#usualStep === 0 && step > 0;
      if (this.missing !== null || !(isFirst || this.#isOrdinary(step))) this.#jump(step, arrivalS);
      else if (step > 0) {
        if (++this.#steps === 2) this.#judgeFirstStep(step);
        if (step !== this.#usualStep)
          this.#expect(this.#usualStep + (step - this.#usualStep) * (isFirst ? 1 : FOLLOWING));
        this.#elapsed += step;
      }
    }
    this.missing = null;
    this.#last = ticks;
    this.#lastArrivalS = arrivalS;
    return this.#elapsed / this.ticksPerS;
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
    if (fromS === 0) this.sink.gap({ fromS, toS, reason: JUMPED });
    this.#expect(step);
  }

  #jump(step: number, arrivalS: number): void {
    const fromS = this.#elapsed / this.ticksPerS;
    const waited = Math.round((arrivalS - this.#lastArrivalS) * this.ticksPerS);
    const late = Math.round(this.pace.lateS(fromS, arrivalS) * this.ticksPerS);
    // A clock that began again, or was set, says nothing of the time between.
    if (step < 0 || (this.missing !== null && step < waited - this.ticksPerS)) {
      this.#elapsed += Math.max(waited, this.#usualStep);
    } else if (step > late + IMPOSSIBLE_S * this.ticksPerS) this.#elapsed += Math.max(late, this.#usualStep);
    else {
      this.#elapsed += step;
      // So that a device which has slowed down is not one gap after another.
      if (this.#usualStep > 0) this.#expect(1.5 * this.#usualStep);
    }
    this.#regularSince = this.#steps;
    const reason = this.missing ?? (step < 0 ? msg`the device restarted` : JUMPED);
    this.sink.gap({ fromS, toS: this.#elapsed / this.ticksPerS, reason });
  }
}
