import type { Notice } from "../../../analysis/quantities/notice.ts";
import type { Batch } from "../../../analysis/signal/trace.ts";
import type { Words } from "../../../analysis/wording/message.ts";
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
