import { median, sumSimple as sum } from "simple-statistics";
import { msg } from "../../../analysis/wording/message.ts";
import type { Sink } from "../sink.ts";
import { type Arrival, Clock, type Skip } from "./clock.ts";

/** A shorter wait cannot be told from the computer being busy. */
const SHORTEST_SILENCE_S = 0.25;
/** Samples that were only delayed follow each other within this time, and each bunch makes up this much. */
const SETTLE_S = 0.15;
const GAIN_S = 0.05;
/** How far USB's bunches move a line's arrival. */
const JITTER_S = 0.03;
const LOG_REMEMBERED_S = 5;
const AVERAGED_S = 10;
const CATCH_UP_S = 3;

const slotsIn = ({ columns, skips }: Arrival): number => columns[0].length + sum(skips.map(({ count }) => count));

export type StartingPace = { rateHz: number | null; periodS: number; startS: number };

/**
 * Times for a device with no clock: a period a sample, held against the computer's clock. Samples that come late are
 * held for a moment, to see whether the rest follow; the time that none make up is a gap.
 */
export class HostClock extends Clock {
  readonly #rateHz: number | null;
  readonly #startS: number;
  /** The present step from one sample to the next. */
  #periodS: number;
  /** The mean period is seconds over samples, with both sums fading. */
  readonly #mean: { seconds: number; samples: number; behindS: number };
  /** Where the latest sample lies: in periods at a set rate, and else in seconds. */
  #place: number;
  /** The time of all silences so far, which no sample stands for. */
  #silentS = 0;
  #lastS = Number.NaN;
  /** The latest waits, beyond what their samples took. */
  #excessesS = [0, 0, 0, 0, 0];
  /** The most time that a recent bunch of samples covered. */
  #bunchS = 0;
  #spareS = 0;
  #loggedS = Number.NEGATIVE_INFINITY;
  /** Samples less rejected lines, to tell a log from losses where arrival tells nothing. */
  #surplus = 0;
  #owedS = 0;
  #held: { arrivals: Arrival[]; lateS: number; leastLateS: number; backlog: number; harmlessS: number } | null = null;

  /** With no rate, the period is an estimate that starts at `periodS`. */
  constructor({ rateHz, periodS, startS }: StartingPace, sink: Sink) {
    super(sink);
    this.#rateHz = rateHz;
    this.#startS = startS;
    this.#periodS = rateHz ? 1 / rateHz : periodS;
    this.#place = rateHz ? -1 : -periodS;
    // The first estimate counts as a fifth of a second.
    this.#mean = { seconds: 0.2, samples: 0.2 / periodS, behindS: 0 };
  }

  take({ timeS, columns, skips, atS }: Arrival): void {
    this.tick(atS);
    const isFirst = Number.isNaN(this.#lastS);
    const [lengthS, isSet] = [this.#periodS, this.#rateHz !== null];
    const waitedS = isFirst ? 0 : atS - this.#lastS;
    this.#lastS = atS;
    const asked = isFirst ? skips.filter(({ index }) => index > 0) : skips;
    const arrival = { timeS, columns, atS, skips: this.#placesFor(asked, columns[0].length, waitedS) };
    if (isFirst) this.#spareS = 0;
    const slots = slotsIn(arrival);
    const excessS = waitedS - slots * lengthS;
    const leastS = isSet ? Math.max(SHORTEST_SILENCE_S, 0.75 * lengthS) : Math.max(2 * SHORTEST_SILENCE_S, 3 * lengthS);
    // A device that is slower than its set rate is always late, and that is no silence.
    const silenceS =
      (!isSet && skips.length > 0 ? Math.max(GAIN_S, lengthS) : leastS) + 3 * Math.max(0, median(this.#excessesS));
    this.#excessesS = [...this.#excessesS.slice(1), excessS];

    if (!this.#held && excessS <= silenceS && this.missing === null) {
      if (!isFirst && !isSet) this.#learn(slots, waitedS);
      this.#bunchS = Math.max(slots * lengthS, this.#bunchS * Math.exp(-waitedS / 10));
      this.#stamp(arrival);
      return;
    }
    this.#held ??= { arrivals: [], lateS: 0, leastLateS: Infinity, backlog: 0, harmlessS: silenceS / 2 };
    const held = this.#held;
    held.arrivals.push(arrival);
    held.lateS += excessS;
    if (held.lateS < held.leastLateS - GAIN_S) {
      held.leastLateS = held.lateS;
      held.backlog = held.arrivals.length;
    }
    if (held.leastLateS <= held.harmlessS) this.flush();
  }

  tick(nowS: number): void {
    if (this.#held && nowS - this.#held.arrivals[this.#held.backlog - 1].atS > SETTLE_S) this.flush();
  }

  flush(): void {
    if (!this.#held) return;
    const { arrivals, backlog, leastLateS, harmlessS } = this.#held;
    this.#held = null;
    this.#spareS = 0;
    // A buffer that overflows keeps its oldest lines, so what a sleeping computer lost came after them.
    const backlogS = sum(arrivals.slice(0, backlog).map(slotsIn)) * this.#periodS;
    const overflowed = this.missing === null && backlogS > SHORTEST_SILENCE_S + 2 * this.#bunchS;
    const before = arrivals.splice(0, overflowed ? backlog : 0);
    for (const arrival of before) this.#stamp(arrival);
    if (leastLateS > (this.missing === null ? harmlessS : 0)) this.#owedS += leastLateS;
    for (const arrival of arrivals) this.#stamp(arrival);
  }

  /** A rejected line keeps its place in time, unless the computer's clock shows that it came between two samples. */
  #placesFor(skips: Skip[], samples: number, waitedS: number): Skip[] {
    const lengthS = this.#periodS;
    const asked = sum(skips.map(({ count }) => count));
    const spareS = this.#spareS * Math.exp(-waitedS) + waitedS - samples * lengthS;
    this.#surplus += samples - asked;
    const logsToo = this.#lastS - this.#loggedS < LOG_REMEMBERED_S;
    const leewayS = logsToo ? lengthS / 2 - JITTER_S : Math.max(JITTER_S, lengthS / 2);
    const isAhead = spareS < -Math.max(2 * JITTER_S, 3 * lengthS);
    let room = isAhead ? (this.#surplus > 2 ? asked : 0) : Math.max(0, Math.floor((spareS + leewayS) / lengthS));
    if (room < asked) this.#loggedS = this.#lastS;
    this.#spareS = Math.min(lengthS, spareS - Math.min(room, asked) * lengthS);
    return skips.flatMap((skip) => {
      const count = Math.min(room, skip.count);
      room -= count;
      return count > 0 ? [{ ...skip, count }] : [];
    });
  }

  /**
   * USB delivers lines in bunches, so the gaps between arrivals are not the gaps between samples. The period is the mean
   * of the last seconds, leaning gently toward the computer's clock so that errors do not add up.
   */
  #learn(samples: number, waitedS: number): void {
    const mean = this.#mean;
    const kept = Math.exp(-waitedS / AVERAGED_S);
    mean.seconds = mean.seconds * kept + waitedS;
    mean.samples = mean.samples * kept + samples;
    const spanS = (samples * mean.seconds) / mean.samples;
    const lean = (mean.behindS + waitedS - spanS) / Math.max(CATCH_UP_S, 2 * spanS);
    this.#periodS = (spanS / samples) * (1 + Math.max(-0.5, Math.min(0.5, lean)));
    mean.behindS += waitedS - samples * this.#periodS;
  }

  /** Moves on by some periods, and gives the time there. */
  #advance(periods: number): number {
    this.#place += this.#rateHz ? Math.round(periods) : periods * this.#periodS;
    return this.#startS + this.#place / (this.#rateHz ?? 1);
  }

  #stamp({ timeS, columns, skips, atS }: Arrival): void {
    for (let index = 0, next = 0; index < timeS.length; index++) {
      const skip = next < skips.length && skips[next].index === index ? skips[next++] : null;
      if (skip || this.#owedS > 0 || this.missing !== null) {
        const fromS = this.#advance(0);
        timeS[index] = this.#advance(1 + (skip?.count ?? 0) + this.#owedS / this.#periodS);
        this.sink.gap({ fromS, toS: timeS[index], reason: this.missing ?? skip?.reason ?? msg`no data arrived` });
        this.missing = null;
        this.#silentS += this.#owedS;
        this.#owedS = 0;
      } else timeS[index] = this.#advance(1);
    }
    // With the silences in it, a device far slower than its set rate would pass for one that keeps falling silent.
    const streamS = this.#advance(0) - this.#silentS;
    this.pass({ timeS, columns }, atS, this.#rateHz ? this.pace.note(streamS, atS, this.#rateHz) : null);
  }
}
