import { median } from "simple-statistics";
import { type Notice, notice } from "../../../analysis/quantities/notice.ts";
import { significant } from "../../../analysis/quantities/wording.ts";
import type { Batch } from "../../../analysis/signal/trace.ts";
import { msg, type Words } from "../../../analysis/wording/message.ts";
import type { Sink } from "../sink.ts";

/** Readings that came but were of no use, before the sample at `index`. */
export interface Skip {
  index: number;
  count: number;
  reason: Words;
}

/** Samples that arrived together. Their `timeS` holds the device's stamps, if any, until a clock writes their times there. */
export interface Arrival extends Batch {
  skips: Skip[];
  atS: number;
}

/** Gives samples their times, and passes them on. It may hold some back, until the next show where they belong. */
export abstract class Clock {
  /** The latest sample that was passed on. */
  latest = { timeS: 0, arrivalS: Number.NEGATIVE_INFINITY };
  protected readonly sink: Sink;
  protected readonly pace = new PaceCheck();
  /** Why samples are missing before the next one. */
  protected missing: Words | null = null;

  constructor(sink: Sink) {
    this.sink = sink;
  }

  abstract take(arrival: Arrival): void;
  /** Passes on whatever is held. */
  abstract flush(): void;

  interrupt(reason: Words): void {
    this.flush();
    if (Number.isFinite(this.latest.arrivalS)) this.missing = reason;
  }

  protected pass(batch: Batch, arrivalS: number, warning: Notice | null): void {
    this.latest = { timeS: batch.timeS[batch.timeS.length - 1], arrivalS };
    if (warning) this.sink.warn(warning);
    this.sink.samples(batch);
  }
}

const STRETCH_S = 0.5;
const FEWEST_STRETCHES = 4;
const MOST_STRETCHES = 12;
/** A ceramic resonator is good to 0.5%, and USB's bunches blur a stretch by a few. */
const TOLERANCE = 0.05;
const LEAST_LOSS_S = 1;

/** Holds a stream's own time against the computer's, stretch by stretch, so that one delay or silence does not count. */
class PaceCheck {
  /** Roughly, and from the first stretch on. */
  #keepsPace = false;
  readonly #marks: { streamS: number; arrivalS: number }[] = [];

  /** Says what is amiss, as each stretch ends. `rateHz` is the set rate, or null where the time is the device's own. */
  note(streamS: number, arrivalS: number, rateHz: number | null): Notice | null {
    const marks = this.#marks;
    if (marks.length > 0 && arrivalS - marks[marks.length - 1].arrivalS < STRETCH_S) return null;
    if (marks.push({ streamS, arrivalS }) > MOST_STRETCHES + 1) marks.shift();
    if (marks.length === 1) return null;
    // Seconds of the stream in a second of the computer.
    const ratios = marks
      .slice(1)
      .map((mark, at) => (mark.streamS - marks[at].streamS) / (mark.arrivalS - marks[at].arrivalS));
    const ratio = median(ratios);
    const offBy = 1 - Math.min(ratio, 1 / ratio);
    this.#keepsPace = offBy < 4 * TOLERANCE;
    const agreeing = ratios.filter((each) => Math.abs(each / ratio - 1) < Math.max(0.6 * TOLERANCE, offBy / 3));
    if (ratios.length < FEWEST_STRETCHES || agreeing.length < 0.75 * ratios.length) return null;
    if (offBy <= TOLERANCE) return rateHz ? null : this.#lostTime();
    const text = rateHz
      ? msg`The sample rate is set to ${significant(rateHz)} Hz, but readings arrive at about ${significant(rateHz * ratio, 2)} Hz, so the run's times are wrong. Correct the rate, or leave it unset.`
      : msg`The device's clock counts ${significant(ratio, 3)} s in each second of the computer's, so the run's times are wrong. On the Rig page, set the clock's unit, or set the clock to none.`;
    return notice(ratio < 1 ? "clock-slow" : "clock-fast", text);
  }

  /** How much later than usual a sample of this time arrives. Infinite unless the stream keeps the computer's pace. */
  lateS(streamS: number, arrivalS: number): number {
    if (!this.#keepsPace) return Number.POSITIVE_INFINITY;
    return arrivalS - streamS - Math.min(...this.#marks.map((mark) => mark.arrivalS - mark.streamS));
  }

  /** Samples that were only delayed catch up. These have stayed late, so the device's clock stood still meanwhile. */
  #lostTime(): Notice | null {
    const latesS = this.#marks.map(({ arrivalS, streamS }) => arrivalS - streamS);
    const lostS = Math.min(...latesS.slice(-FEWEST_STRETCHES)) - Math.min(...latesS);
    if (!(lostS > LEAST_LOSS_S)) return null;
    const text = msg`The device fell silent for about ${significant(lostS, 2)} s, and its clock did not count that time, so it is missing from the run.`;
    return notice("clock-paused", text);
  }
}
