import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import { readBareRows } from "../text/plain-rows.ts";
import type { LineFormat } from "./detect-format.ts";
import { holdsPeak } from "./dialects.ts";
import { namesIn } from "./header.ts";
import { NEW_HEADER, NEWS, OVERLOAD, type RowReader, rowReader } from "./row-reader.ts";
import { rejectionOf, type Sink, type Stream } from "./sink.ts";
import type { Clock, Outlet, Skip } from "./time/clock.ts";
import { DeviceClock } from "./time/device-clock.ts";
import { HostClock } from "./time/host-clock.ts";
import { PaceCheck } from "./time/pace-check.ts";
import { estimatedPeriod, setPeriod } from "./time/period.ts";

const PEAK_HOLD = notice(
  "peak-hold",
  "The gauge is in peak hold: it sends the largest load so far, and not the present one. Switch it to real-time mode.",
);
const OUT_OF_STEP = notice("time-out-of-step", "its time is out of step with the lines around it");
/** A header after this long a silence comes from a device that has begun again, and is not a garbled repeat. */
const RESET_S = 0.5;

export interface Timing {
  /** Gives the time where the lines hold none. */
  rateHz: number | null;
  /** Without either, the time is an estimate that starts at this period. */
  periodS: number;
  startS: number;
}

/** Lines of a known format to timed samples. What it takes is gathered until `deliver` is called. */
export class Sampler {
  readonly format: LineFormat;
  readonly timing: Stream["timing"];
  readonly description: string;
  /** How many lines in a row have not fitted. */
  misfits = 0;
  /** A header of other columns among the first of them. */
  misfitHeader: string | null = null;
  /** The latest sample. */
  latest = { timeS: 0, arrivalS: Number.NEGATIVE_INFINITY };
  readonly #sink: Sink;
  readonly #rateHz: number | null;
  readonly #row: Float64Array;
  readonly #rows: RowReader;
  readonly #pace = new PaceCheck();
  readonly #clock: Clock;
  /** What is gathered, by the columns of a line. */
  #columns: Float64Array[];
  #count = 0;
  #skips: Skip[] = [];

  constructor(format: LineFormat, sink: Sink, { rateHz, periodS, startS }: Timing) {
    const { clock, columns } = format;
    this.format = format;
    this.#sink = sink;
    this.#rateHz = clock ? null : rateHz;
    this.#row = new Float64Array(columns.length).fill(Number.NaN);
    this.#rows = rowReader(format, this.#row);
    this.#columns = columns.map(() => new Float64Array());
    const outlet: Outlet = {
      samples: (batch, arrivalS) => this.#pass(batch, arrivalS),
      gap: (gap) => sink.gap(gap),
      outOfStep: ({ timeS, columns }) => sink.rejected(rejectionOf([timeS, ...columns].join(" "), OUT_OF_STEP)),
    };
    this.#clock = clock
      ? new DeviceClock(clock.ticksPerS, startS, this.#pace, outlet)
      : new HostClock(rateHz ? setPeriod(rateHz, startS) : estimatedPeriod(periodS, startS), outlet);

    this.timing = clock ? "device" : rateHz ? "rate" : "estimate";
    this.description = described(format, rateHz);
  }

  /** False for a line that calls for a new format: it adds to what was known, or contradicts it where that may change. */
  take(line: string, arrivalS: number, mayChange: () => boolean): boolean {
    const verdict = this.#rows.read(line);
    if (verdict === NEWS) return false;
    if (verdict === true) {
      this.#makeRoom();
      for (const [at, column] of this.#columns.entries()) column[this.#count] = this.#row[at];
      this.#count++;
      this.misfits = 0;
      if (holdsPeak(line)) this.#sink.warn(PEAK_HOLD);
    } else if (verdict) {
      const afterReset = this.#count === 0 && arrivalS - this.latest.arrivalS > RESET_S;
      if (verdict === NEW_HEADER && afterReset && mayChange()) return false;
      if (this.misfits++ === 0) this.misfitHeader = null;
      if (this.misfits < 10 && namesIn(line)) this.misfitHeader = line;
      this.#sink.rejected(rejectionOf(line, verdict));
      this.#skip(verdict === OVERLOAD ? OVERLOAD.text : null, arrivalS);
    }
    return true;
  }

  /** Takes the rows of bare numbers from a place in some lines on, and returns the place of the first other line. */
  takeBare(bytes: Buffer, from: number): number {
    const { bare } = this.format;
    if (!bare || !this.#rows.isUnchanged()) return from;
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
    this.#clock.take({ timeS, columns, skips: skips.filter(({ index }) => index < count), atS });
  }

  tick(nowS: number): void {
    this.#clock.tick(nowS);
  }

  /** Delivers whatever is held. */
  flush(nowS: number): void {
    this.deliver(nowS);
    this.#clock.flush();
  }

  /** Samples are missing from here on. Delivers whatever is held. */
  interrupt(reason: string, nowS: number): void {
    this.flush(nowS);
    this.#clock.interrupt(reason);
  }

  #makeRoom(): void {
    if (this.#count < this.#columns[0].length) return;
    this.#columns = this.#columns.map((values) => {
      const larger = new Float64Array(4 * this.#count + 64);
      larger.set(values);
      return larger;
    });
  }

  /** With no clock of the device's, a rejected line may stand for a sample's time. */
  #skip(overload: string | null, arrivalS: number): void {
    const last = this.#skips.at(-1);
    if (this.format.clock) {
      if (overload) this.interrupt(overload, arrivalS);
    } else if (last?.index === this.#count) last.count++;
    else this.#skips.push({ index: this.#count, count: 1, reason: overload ?? "lines were rejected" });
  }

  #pass(batch: Batch, arrivalS: number): void {
    this.latest = { timeS: batch.timeS[batch.timeS.length - 1], arrivalS };
    // Or a device far slower than its set rate would pass for one that keeps falling silent.
    const isDue = this.timing !== "estimate" && this.#pace.note(this.latest.timeS - this.#clock.silentS, arrivalS);
    const warning = isDue && this.#pace.warning(this.#rateHz);
    if (warning) this.#sink.warn(warning);
    this.#sink.samples(batch);
  }
}

function described({ clock, columns, torqueColumn, decimalComma }: LineFormat, rateHz: number | null): string {
  const { name, unit } = columns[torqueColumn];
  const tick = unitSymbols("time").find((symbol) => unitsPerSecond(symbol) === clock?.ticksPerS);
  const hostTime = rateHz
    ? `Time from the set rate of ${significant(rateHz)} Hz.`
    : "Time estimated from the lines' arrival.";
  return [
    unit ? `Readings from "${name}" in ${unit}.` : `Readings from "${name}".`,
    clock ? `Time from "${columns[clock.column].name}" in ${tick}.` : hostTime,
    ...(decimalComma ? ["The decimal mark is a comma."] : []),
  ].join(" ");
}
