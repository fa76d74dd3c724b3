import { significant } from "../../analysis/quantities/numbers.ts";
import { unitSymbols, unitsPerSecond } from "../../analysis/quantities/units.ts";
import { DeviceClock, estimatedClock, type HostClock, rateClock } from "./clocks.ts";
import type { LineFormat } from "./detect-format.ts";
import { type LineVerdict, OVERLOAD, rowReader } from "./row-reader.ts";
import type { Sink, Stream } from "./sink.ts";
import { rejectionOf } from "./sink.ts";

/** Lines of a known format to timed samples. */
export class Sampler {
  readonly timing: Stream["timing"];
  readonly description: string;
  /** How many lines in a row have not fitted. */
  misfits = 0;
  readonly #format: LineFormat;
  readonly #sink: Sink;
  readonly #row: Float64Array;
  readonly #read: (line: string) => LineVerdict;
  readonly #clock: DeviceClock | HostClock;
  readonly #clockColumn: number;
  #columns: Float64Array[] = [];
  #count = 0;
  /** A line whose stamp jumps. The next one tells a real jump from a garbled digit. */
  #suspect: { line: string; row: Float64Array } | null = null;

  /** Without a clock in the lines, `rateHz` gives the time; without that, an estimate that starts at `periodS`. */
  constructor(format: LineFormat, sink: Sink, { rateHz, periodS }: { rateHz: number | null; periodS: number }) {
    this.#format = format;
    this.#sink = sink;
    this.#row = new Float64Array(format.columns.length).fill(Number.NaN);
    this.#read = rowReader(format, this.#row);
    const onGap: Sink["gap"] = (gap) => sink.gap(gap);
    const { clock, columns, torqueColumn, decimalComma } = format;
    this.#clockColumn = clock?.column ?? -1;
    if (clock) this.#clock = new DeviceClock(clock.ticksPerS, onGap);
    else this.#clock = rateHz ? rateClock(rateHz, onGap) : estimatedClock(periodS, onGap);

    this.timing = clock ? "device" : rateHz ? "rate" : "estimate";
    const { name, unit } = columns[torqueColumn];
    const time = clock
      ? `from "${columns[clock.column].name}" in ${unitSymbols("time").find((symbol) => unitsPerSecond(symbol) === clock.ticksPerS)}`
      : rateHz
        ? `from the set rate of ${significant(rateHz)} Hz`
        : "estimated from the lines' arrival";
    this.description = `Torque from "${name}"${unit ? ` in ${unit}` : ""}, time ${time}${decimalComma ? ", decimal comma" : ""}.`;
  }

  take(lines: string[], arrivalS: number): void {
    this.#columns = this.#format.columns.map(() => new Float64Array(lines.length + 1));
    for (const line of lines) {
      const verdict = this.#read(line);
      if (typeof verdict === "object") {
        this.misfits++;
        if (verdict === OVERLOAD) this.interrupt(verdict.text, arrivalS);
        this.#sink.rejected(rejectionOf(line, verdict));
      } else if (verdict) {
        this.misfits = 0;
        if (this.#clock instanceof DeviceClock) this.#addChecked(line, this.#clock, arrivalS);
        else this.#add(this.#row, arrivalS);
      }
    }
    this.#deliver(arrivalS);
  }

  /** Samples are missing from here on. Delivers whatever is held. */
  interrupt(reason: string, arrivalS: number): void {
    this.flush(arrivalS);
    this.#clock.interrupt(reason);
  }

  flush(arrivalS: number): void {
    if (this.#suspect) this.#add(this.#suspect.row, arrivalS);
    this.#suspect = null;
    this.#deliver(arrivalS);
  }

  #addChecked(line: string, clock: DeviceClock, arrivalS: number): void {
    const ordinary = clock.expects(this.#row[this.#clockColumn]);
    const suspect = this.#suspect;
    this.#suspect = ordinary || suspect ? null : { line, row: this.#row.slice() };
    if (suspect && ordinary) {
      this.#sink.rejected({
        line: suspect.line,
        code: "time-out-of-step",
        reason: "its time is out of step with the lines around it",
      });
    } else if (suspect) this.#add(suspect.row, arrivalS);
    if (!this.#suspect) this.#add(this.#row, arrivalS);
  }

  #add(row: Float64Array, arrivalS: number): void {
    for (let column = 0; column < row.length; column++) this.#columns[column][this.#count] = row[column];
    if (this.#clock instanceof DeviceClock) {
      this.#columns[this.#clockColumn][this.#count] = this.#clock.stamp(row[this.#clockColumn], arrivalS);
    }
    this.#count++;
  }

  #deliver(arrivalS: number): void {
    const count = this.#count;
    if (count === 0) return;
    const filled = this.#columns.map((column) => column.subarray(0, count));
    this.#columns = this.#columns.map((column) => column.subarray(count));
    this.#count = 0;
    const timeS = this.#clock instanceof DeviceClock ? filled[this.#clockColumn] : this.#clock.stamp(count, arrivalS);
    this.#sink.samples({ timeS, columns: this.#format.kept.map((column) => filled[column]) });
  }
}
