import { notice } from "../../analysis/quantities/notice.ts";
import { significant } from "../../analysis/quantities/numbers.ts";
import { unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import type { Batch } from "../../analysis/signal/trace.ts";
import type { LineFormat } from "./detect-format.ts";
import { holdsPeak } from "./dialects.ts";
import { headerIn, splitNames } from "./header.ts";
import { NEW_HEADER, NEWS, OVERLOAD, type RowReader, readPlainRow, rowReader } from "./row-reader.ts";
import { rejectionOf, type Sink, type Stream } from "./sink.ts";
import { DeviceClock } from "./time/device-clock.ts";
import { HostClock, type Skip } from "./time/host-clock.ts";
import { PaceCheck } from "./time/pace-check.ts";
import { estimatedPeriod, setPeriod } from "./time/period.ts";

const PEAK_HOLD = notice(
  "peak-hold",
  "The gauge is in peak hold: it sends the largest load so far, and not the present one. Switch it to real-time mode.",
);
const OUT_OF_STEP = notice("time-out-of-step", "its time is out of step with the lines around it");
/** A header after this long a silence comes from a device that has begun again, and is not a garbled repeat. */
const RESET_S = 0.5;
/** The engine optimises a short loop that is called again sooner than a long one, and a jump wastes less of it. */
const ROWS_AT_ONCE = 256;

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
  readonly #clock: DeviceClock | HostClock;
  readonly #clockColumn: number;
  readonly #rowEnds = new Int32Array(ROWS_AT_ONCE);
  #timeS: Float64Array = new Float64Array();
  #columns: Float64Array[];
  #count = 0;
  #skips: Skip[] = [];
  /** A line whose stamp jumps. The next one tells a real jump from a garbled digit. */
  #suspect: { line: string; row: Float64Array; arrivalS: number } | null = null;

  constructor(format: LineFormat, sink: Sink, { rateHz, periodS, startS }: Timing) {
    const { clock, columns, torqueColumn, decimalComma } = format;
    this.format = format;
    this.#sink = sink;
    this.#rateHz = clock ? null : rateHz;
    this.#row = new Float64Array(columns.length).fill(Number.NaN);
    this.#rows = rowReader(format, this.#row);
    this.#columns = format.kept.map(() => new Float64Array());
    this.#clockColumn = clock?.column ?? -1;
    const gap: Sink["gap"] = (each) => sink.gap(each);
    this.#clock = clock
      ? new DeviceClock(clock.ticksPerS, startS, this.#pace, gap)
      : new HostClock(rateHz ? setPeriod(rateHz, startS) : estimatedPeriod(periodS, startS), {
          gap,
          samples: (batch, arrivalS) => this.#pass(batch, arrivalS),
        });

    this.timing = clock ? "device" : rateHz ? "rate" : "estimate";
    const { name, unit } = columns[torqueColumn];
    const time = clock
      ? `from "${columns[clock.column].name}" in ${unitSymbols("time").find((symbol) => unitsPerSecond(symbol) === clock.ticksPerS)}`
      : rateHz
        ? `from the set rate of ${significant(rateHz)} Hz`
        : "estimated from the lines' arrival";
    this.description = `Readings from "${name}"${unit ? ` in ${unit}` : ""}, time ${time}${decimalComma ? ", decimal comma" : ""}.`;
  }

  /**
   * Returns how many of the lines it took. It stops at one that tells more about the format, if `stopsAt` agrees:
   * "news" adds to what was known, and "change" contradicts it.
   */
  take(lines: string[], arrivalS: number, stopsAt: (kind: "news" | "change") => boolean): number {
    this.#makeRoom(lines.length);
    let taken = 0;
    for (; taken < lines.length; taken++) {
      const line = lines[taken];
      const verdict = this.#rows.read(line);
      if (verdict === true) this.#addRow(line, arrivalS);
      else if (verdict === NEWS) {
        if (stopsAt("news")) break;
      } else if (verdict) {
        const afterReset = this.#count === 0 && arrivalS - this.latest.arrivalS > RESET_S;
        if (verdict === NEW_HEADER && afterReset && stopsAt("change")) break;
        if (this.misfits++ === 0) this.misfitHeader = null;
        if (this.misfits < 10 && headerIn(line, splitNames(line).length)) this.misfitHeader = line;
        this.#sink.rejected(rejectionOf(line, verdict));
        this.#skip(verdict === OVERLOAD ? OVERLOAD.text : null);
      }
    }
    if (taken > 0 && holdsPeak(lines[taken - 1])) this.#sink.warn(PEAK_HOLD);
    return taken;
  }

  /** Takes the rows of bare numbers from a place in some lines on, and returns the place of the first other line. */
  takePlain(bytes: Uint8Array, from: number, arrivalS: number): number {
    const separator = this.#rows.plainSeparator();
    const clock = this.#clock instanceof DeviceClock ? this.#clock : null;
    if (separator === null || this.#suspect || clock?.isSettled === false) return from;
    let at = from;
    for (let taken = ROWS_AT_ONCE; taken === ROWS_AT_ONCE; ) {
      this.#makeRoom(ROWS_AT_ONCE);
      const start = this.#count;
      const end = start + this.#readRows(bytes, at, separator);
      this.#count = clock ? clock.stampOrdinary(this.#timeS, start, end, arrivalS) : end;
      taken = this.#count - start;
      if (taken > 0) at = this.#rowEnds[taken - 1];
    }
    if (at > from) this.misfits = 0;
    return at;
  }

  get readsPlain(): boolean {
    return this.#rows.plainSeparator() !== null;
  }

  tick(nowS: number): void {
    if (this.#clock instanceof HostClock) this.#clock.tick(nowS);
  }

  /** Samples are missing from here on. Delivers whatever is held. */
  interrupt(reason: string, nowS: number): void {
    this.flush(nowS);
    this.#clock.interrupt(reason);
  }

  flush(nowS: number): void {
    this.#makeRoom(0);
    if (this.#clock instanceof DeviceClock) this.#judgeSuspect(this.#clock, null);
    this.deliver(nowS);
    if (this.#clock instanceof HostClock) this.#clock.flush();
  }

  /** Puts some rows after those that are gathered, with the clock's own stamps for their time. Returns how many. */
  #readRows(bytes: Uint8Array, from: number, separator: number): number {
    const { kept } = this.format;
    const row = this.#row;
    const columns = this.#columns;
    const stamps = this.#timeS;
    const rowEnds = this.#rowEnds;
    const start = this.#count;
    const clockColumn = Math.max(0, this.#clockColumn);
    let rows = 0;
    for (let at = from; rows < ROWS_AT_ONCE && at < bytes.length; rows++) {
      at = readPlainRow(bytes, at, separator, row);
      if (at === 0) break;
      for (let column = 0; column < kept.length; column++) columns[column][start + rows] = row[kept[column]];
      stamps[start + rows] = row[clockColumn];
      rowEnds[rows] = at;
    }
    return rows;
  }

  /** For so many more rows, and a suspect one. */
  #makeRoom(rows: number): void {
    if (this.#count + rows < this.#timeS.length) return;
    const grown = (values: Float64Array): Float64Array => {
      const larger = new Float64Array(2 * (this.#count + rows + 1));
      larger.set(values);
      return larger;
    };
    this.#timeS = grown(this.#timeS);
    this.#columns = this.#columns.map(grown);
  }

  #skip(overload: string | null): void {
    const last = this.#skips.at(-1);
    if (this.#clock instanceof DeviceClock) {
      if (!overload) return;
      this.#judgeSuspect(this.#clock, null);
      this.#clock.interrupt(overload);
    } else if (last?.index === this.#count) last.count++;
    else this.#skips.push({ index: this.#count, count: 1, reason: overload ?? "lines were rejected" });
  }

  #addRow(line: string, arrivalS: number): void {
    const clock = this.#clock;
    this.misfits = 0;
    if (clock instanceof DeviceClock) {
      const ticks = this.#row[this.#clockColumn];
      if (this.#suspect) this.#judgeSuspect(clock, ticks);
      if (!clock.expects(ticks)) {
        this.#suspect = { line, row: this.#row.slice(), arrivalS };
        return;
      }
    }
    this.#add(this.#row, arrivalS);
  }

  #judgeSuspect(clock: DeviceClock, nextTicks: number | null): void {
    if (!this.#suspect) return;
    const { line, row, arrivalS } = this.#suspect;
    this.#suspect = null;
    if (clock.believes(row[this.#clockColumn], nextTicks, arrivalS)) this.#add(row, arrivalS);
    else this.#sink.rejected(rejectionOf(line, OUT_OF_STEP));
  }

  #add(row: Float64Array, arrivalS: number): void {
    const { kept } = this.format;
    for (let at = 0; at < kept.length; at++) this.#columns[at][this.#count] = row[kept[at]];
    if (this.#clock instanceof DeviceClock)
      this.#timeS[this.#count] = this.#clock.stamp(row[this.#clockColumn], arrivalS);
    this.#count++;
  }

  deliver(arrivalS: number): void {
    const count = this.#count;
    if (count === 0) return;
    const columns = this.#columns.map((column) => column.slice(0, count));
    this.#count = 0;
    if (this.#clock instanceof DeviceClock) {
      this.#pass({ timeS: this.#timeS.slice(0, count), columns }, arrivalS);
      return;
    }
    // Lines that were rejected after the last sample come before the next one.
    const skips = this.#skips;
    this.#skips = skips.filter(({ index }) => index === count).map((skip) => ({ ...skip, index: 0 }));
    this.#clock.take({ columns, skips: skips.filter(({ index }) => index < count), atS: arrivalS });
  }

  #pass(batch: Batch, arrivalS: number): void {
    this.latest = { timeS: batch.timeS[batch.timeS.length - 1], arrivalS };
    // Or a device far slower than its set rate would pass for one that keeps falling silent.
    const silentS = this.#clock instanceof HostClock ? this.#clock.silentS : 0;
    const isDue = this.timing !== "estimate" && this.#pace.note(this.latest.timeS - silentS, arrivalS);
    const warning = isDue && this.#pace.warning(this.#rateHz);
    if (warning) this.#sink.warn(warning);
    this.#sink.samples(batch);
  }
}
