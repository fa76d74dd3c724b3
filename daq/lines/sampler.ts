import { notice } from "../../analysis/quantities/notice.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { grown, readBareRows } from "../text/plain-rows.ts";
import type { LineFormat } from "./detect-format.ts";
import { holdsPeak } from "./dialects.ts";
import { headerNames } from "./header.ts";
import { NEW_HEADER, NEWS, OVERLOAD, RowReader } from "./row-reader.ts";
import type { Sink } from "./sink.ts";
import type { Clock, Skip } from "./time/clock.ts";
import { DeviceClock } from "./time/device-clock.ts";
import { HostClock, type StartingPace } from "./time/host-clock.ts";

const PEAK_HOLD = notice(
  "peak-hold",
  msg`The gauge is in peak hold: it sends the largest load so far, and not the present one. Switch it to real-time mode.`,
);
const CLOCK_STOPPED = notice(
  "clock-stopped",
  msg`The device's clock stands still, so the computer's has taken its place. The samples of the first seconds share one time.`,
);
const REJECTED = msg`lines were rejected`;
/** Longer than the step of a clock that counts whole seconds. */
const STILL_CLOCK_S = 3;
const MISFITS_BEFORE_RETHINKING = 50;
/** A header after this long a silence comes from a device that has begun again, and is not a garbled repeat. */
const RESET_S = 0.5;

/** Lines of a known format to timed samples. What it takes is gathered until `deliver` is called. */
export class Sampler {
  readonly format: LineFormat;
  clock: Clock;
  /** How many lines in a row have not fitted. */
  misfits = 0;
  /** A header of other columns among the first of them. */
  misfitHeader: string | null = null;
  readonly #sink: Sink;
  readonly #rows: RowReader;
  /** The samples since the time last moved on. */
  #still = { timeS: Number.NaN, sinceS: 0, samples: 0 };
  /** What is gathered, by the columns of a line. */
  #columns: Float64Array[];
  #count = 0;
  #skips: Skip[] = [];

  constructor(format: LineFormat, sink: Sink, pace: StartingPace) {
    this.format = format;
    this.#sink = sink;
    this.#rows = new RowReader(format);
    this.#columns = format.columns.map(() => new Float64Array());
    this.clock = format.clock ? new DeviceClock(format.clock.ticksPerS, pace.startS, sink) : new HostClock(pace, sink);
  }

  /** False for a line that calls for a new format: it adds to what was known, or contradicts it where that may change. */
  take(line: string, arrivalS: number, mayChange: () => boolean): boolean {
    const verdict = this.#rows.read(line);
    if (verdict === NEWS || (this.isLost && mayChange())) return false;
    if (verdict === true) {
      this.#makeRoom();
      for (const [at, column] of this.#columns.entries()) column[this.#count] = this.#rows.row[at];
      this.#count++;
      this.misfits = 0;
      if (holdsPeak(line)) this.#sink.warn(PEAK_HOLD);
    } else if (verdict) {
      const afterReset = this.#count === 0 && arrivalS - this.clock.latest.arrivalS > RESET_S;
      if (verdict === NEW_HEADER && afterReset && mayChange()) return false;
      if (this.misfits++ === 0) this.misfitHeader = null;
      if (this.misfits < 10 && headerNames(line)) this.misfitHeader = line;
      this.#sink.rejected(line, verdict);
      this.#skip(verdict === OVERLOAD ? OVERLOAD.text : null, arrivalS);
    }
    return true;
  }

  get isLost(): boolean {
    return this.misfits >= MISFITS_BEFORE_RETHINKING;
  }

  /** Takes the rows of bare numbers from a place in some lines on, and returns the place of the first other line. */
  takeBare(bytes: Buffer, from: number): number {
    const { bare } = this.format;
    if (!bare || !this.#rows.isUnchanged) return from;
    const position = { at: from, row: this.#count };
    do {
      this.#count = position.row;
      this.#makeRoom();
      readBareRows(bytes, bytes.length, bare, this.#columns, position);
    } while (position.row > this.#count);
    if (position.at > from) this.misfits = 0;
    return position.at;
  }

  deliver(atS: number): void {
    const count = this.#count;
    if (count === 0) return;
    const { clock, kept } = this.format;
    const [timeS, ...columns] = [clock?.column ?? 0, ...kept].map((at) => this.#columns[at].slice(0, count));
    this.#count = 0;
    // Lines that were rejected after the last sample come before the next one.
    const skips = this.#skips;
    this.#skips = skips.filter(({ index }) => index === count).map((skip) => ({ ...skip, index: 0 }));
    this.clock.take({ timeS, columns, skips: skips.filter(({ index }) => index < count), atS });
    if (this.clock instanceof DeviceClock) this.#watchClock(count, atS);
    else if (clock) this.#sink.warn(CLOCK_STOPPED);
  }

  /** Delivers whatever is held. With a reason, samples are missing from here on. */
  flush(nowS: number, reason?: Words): void {
    this.deliver(nowS);
    if (reason) this.clock.interrupt(reason);
    else this.clock.flush();
  }

  #watchClock(samples: number, atS: number): void {
    const { timeS } = this.clock.latest;
    if (timeS === this.#still.timeS) this.#still.samples += samples;
    else this.#still = { timeS, sinceS: atS, samples: 0 };
    const stillS = atS - this.#still.sinceS;
    if (stillS <= STILL_CLOCK_S || this.#still.samples < 3) return;
    const periodS = stillS / this.#still.samples;
    this.clock = new HostClock({ rateHz: null, periodS, startS: timeS + stillS + periodS }, this.#sink);
  }

  #makeRoom(): void {
    if (this.#count < this.#columns[0].length) return;
    this.#columns = this.#columns.map((values) => grown(values, new Float64Array(4 * this.#count + 64)));
  }

  /** With no clock of the device's, a rejected line may stand for a sample's time. */
  #skip(overload: Words | null, arrivalS: number): void {
    const last = this.#skips.at(-1);
    if (this.clock instanceof DeviceClock) {
      if (overload) this.flush(arrivalS, overload);
    } else if (last?.index === this.#count) last.count++;
    else this.#skips.push({ index: this.#count, count: 1, reason: overload ?? REJECTED });
  }
}
