import { type Channel, valuesOf } from "../../analysis/signal/channel.ts";
import { History } from "../../analysis/signal/history.ts";
import { type FilterState, lowPass, type RcFilter } from "../../analysis/signal/rc-filter.ts";
import { spreadOf } from "../../analysis/signal/scan.ts";
import { SpikeFilter, withoutSpikes } from "../../analysis/signal/spikes.ts";
import { thin } from "../../analysis/signal/thin.ts";
import { type Batch, type Gap, indexAt, joinBatches, sliceBatch } from "../../analysis/signal/trace.ts";
import { Trigger } from "../../analysis/signal/trigger.ts";
import type { Stream } from "../../daq/lines/sink.ts";
import { wallClockS } from "../../daq/sources/source.ts";

/** A fast stream is shown as the extremes of stretches this long. */
const DISPLAY_STEP_S = 0.01;
const LONGEST_PAST_S = 180;
/** For a clock that stands still, under which no sample ever grows old. */
const MOST_PAST_VALUES = 2 ** 23;
const SHOWN_GAPS = 50;
const REST_S = 1;
/** A load that has been on for longer is no cut. */
const LONGEST_LOAD_S = 120;

const valuesIn = ({ timeS, columns }: Batch): number => timeS.length * (columns.length + 1);

/** What is known of one stream now: its filtered values, its peak, its past for display, and its latest raw samples. */
export class Monitor {
  stream: Stream;
  readonly spikes = new SpikeFilter();
  readonly trigger = new Trigger();
  /** Its columns are the leading channel, the same filtered, and the further channels. */
  history: History;
  gaps: Gap[] = [];
  /** The filtered value furthest from zero. */
  peak = 0;
  latest: FilterState | undefined;
  /** On the wall clock. */
  heardS: number = wallClockS();
  readonly #isShown: boolean;
  #past: Batch[] = [];
  #pastValues = 0;
  #line: string | undefined;
  #tareRaw: number | null = null;
  /** Since when the history has had the present zero. */
  #zeroedS = 0;

  /** One that is not shown has no use for a history, a peak or the filter. */
  constructor(stream: Stream, isShown: boolean) {
    this.#isShown = isShown;
    this.stream = stream;
    this.history = new History(stream.channels.length + 1);
  }

  /** Keeps raw samples from `keepFromS` on. What it shows and gives back is without spikes. */
  take(
    batch: Batch,
    [channel, ...further]: Channel[],
    filter: RcFilter,
    keepFromS: number,
  ): Record<"raw" | "filtered", Float64Array> {
    const { timeS, columns } = batch;
    const raw = this.spikes.take(columns[0]);
    const values = valuesOf(this.#isShown ? raw : raw.subarray(-1), channel);
    this.#follow(channel);
    const filtered = this.#isShown ? lowPass(timeS, values, filter, this.latest) : values;
    this.latest = { timeS: timeS[timeS.length - 1], value: filtered[filtered.length - 1] };
    this.heardS = wallClockS();
    if (this.#isShown) {
      const { min, max } = spreadOf(filtered);
      if (Math.max(max, -min) > Math.abs(this.peak)) this.peak = max >= -min ? max : min;
      // In a flood of samples no screen could show each hundredth of a second.
      const stepS = Math.max(DISPLAY_STEP_S, (this.latest.timeS - timeS[0]) / 2000);
      const others = further.map((each, index) => valuesOf(columns[index + 1], each));
      this.history.add(thin({ timeS, columns: [values, filtered, ...others] }, stepS));
    }

    const oldestS = Math.max(keepFromS, timeS[0] - LONGEST_PAST_S);
    this.#past.push(batch);
    this.#pastValues += valuesIn(batch);
    while (this.#past.length > 2) {
      if ((this.#past[0].timeS.at(-1) as number) >= oldestS && this.#pastValues <= MOST_PAST_VALUES) break;
      this.#pastValues -= valuesIn(this.#past.shift() as Batch);
    }
    return { raw, filtered };
  }

  /** After a tare or a new calibration, what was read before is neither a load nor a peak, and the filter forgets it. */
  #follow({ calibration, tareRaw = null }: Channel): void {
    const line = `${calibration?.scale} ${calibration?.offset}`;
    if (line === this.#line && tareRaw === this.#tareRaw) return;
    if (this.#line !== undefined && line !== this.#line) {
      // The past is in another unit.
      this.history = new History(this.stream.channels.length + 1);
      this.trigger.load = null;
    }
    this.trigger.rearm();
    this.peak = 0;
    this.#zeroedS = this.latest?.timeS ?? 0;
    this.latest = undefined;
    this.#line = line;
    this.#tareRaw = tareRaw;
  }

  /** Whether the filtered values have lately stayed within a level for a second, or do so now. */
  rests(within: number, channel: Channel, filter: RcFilter): boolean {
    const nowS = this.latest?.timeS ?? 0;
    const { timeS, columns } = this.history.points;
    let loudS = Math.max(this.#zeroedS, nowS - LONGEST_LOAD_S);
    for (let index = indexAt(timeS, loudS); index < timeS.length; index++) {
      if (Math.abs(columns[1][index]) >= within) loudS = timeS[index + 1];
      else if (timeS[index] - loudS >= REST_S) return true;
    }
    // The history knows nothing of a tare that was made just now.
    const last = this.rawSince(nowS - REST_S);
    const values = valuesOf(withoutSpikes(last.columns[0]).values, channel);
    const from = { timeS: last.timeS[0], value: spreadOf(values).mean };
    return lowPass(last.timeS, values, filter, from).every((value) => Math.abs(value) < within);
  }

  noteGap(gap: Gap): void {
    this.gaps = [...this.gaps.slice(1 - SHOWN_GAPS), gap];
  }

  /** Raw samples from a time on, as far as they are kept. */
  rawSince(fromS: number): Batch {
    const past = joinBatches(this.#past);
    return sliceBatch(past, indexAt(past.timeS, fromS));
  }

  /** The same readings without their spikes, for a tare or a calibration's point. */
  readingsSince(fromS: number, channel: number = 0): number[] {
    const { timeS, columns } = joinBatches(this.#past);
    return [...withoutSpikes(columns[channel]).values.subarray(indexAt(timeS, fromS))].filter(Number.isFinite);
  }

  get latestRaw(): number | null {
    return this.#past.at(-1)?.columns[0].at(-1) ?? null;
  }

  /** Over the last few seconds. */
  get rateHz(): number | null {
    const fromS = Math.max(this.gaps.at(-1)?.toS ?? Number.NEGATIVE_INFINITY, this.#past[0]?.timeS[0] ?? 0);
    const samples = this.#past.reduce((sum, { timeS }) => sum + timeS.length - indexAt(timeS, fromS), 0);
    const spanS = (this.latest?.timeS ?? 0) - fromS;
    return spanS > 0 ? (samples - 1) / spanS : null;
  }
}
