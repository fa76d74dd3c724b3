import type { Batch, Gap } from "../../../analysis/signal/trace.ts";

/** Readings that came but were of no use, before the sample at `index`. */
export interface Skip {
  index: number;
  count: number;
  reason: string;
}

/** Samples that arrived together. Their `timeS` holds the device's stamps, if any, until a clock writes their times there. */
export interface Arrival extends Batch {
  skips: Skip[];
  atS: number;
}

/** Gives samples their times. It may hold some back, until the next show where they belong. */
export interface Clock {
  /** The time of all silences so far, which no sample stands for. */
  readonly silentS: number;
  take(arrival: Arrival): void;
  tick(nowS: number): void;
  /** Delivers whatever is held. */
  flush(): void;
  /** Samples are missing before the next one, for this reason. */
  interrupt(reason: string): void;
}

export interface Outlet {
  samples(batch: Batch, arrivalS: number): void;
  gap(gap: Gap): void;
  /** A sample whose stamp is not believed, with that stamp for its time. */
  outOfStep(sample: Batch): void;
}
