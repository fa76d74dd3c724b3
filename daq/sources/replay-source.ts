import { indexAt, sliceBatch, type Trace } from "../../analysis/signal/trace.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { Sink } from "../lines/sink.ts";
import { type Source, type SourceStatus, wallClockS } from "./source.ts";

const TICK_MS = 20;
/** After a seek this much of the past is delivered, so that the curve and the filter are there at once. */
const RUN_UP_S = 60;

/** Plays a trace in its own time, or faster or slower. */
export class ReplaySource implements Source {
  readonly kind = "replay";
  readonly name: string;
  readonly simulated: boolean;
  /** The position counts from `startS`, the time of the first sample. */
  readonly playback = { startS: 0, positionS: 0, durationS: 0, speed: 1, paused: false };
  readonly #trace: Trace;
  readonly #sink: Sink;
  #timer: NodeJS.Timeout | undefined;
  #next = 0;
  #tickedS = 0;

  constructor({ name, trace, simulated }: { name: string; trace: Trace; simulated: boolean }, sink: Sink) {
    this.name = name;
    this.#trace = trace;
    this.simulated = simulated;
    this.#sink = sink;
    this.playback.startS = trace.timeS[0];
    this.playback.durationS = trace.timeS[trace.timeS.length - 1] - trace.timeS[0];
  }

  async open(): Promise<void> {
    this.seek(0);
    this.#timer = setInterval(() => this.flush(), TICK_MS);
  }

  seek(positionS: number): void {
    const { timeS, channels } = this.#trace;
    this.playback.positionS = Math.min(positionS, this.playback.durationS);
    this.#next = indexAt(timeS, timeS[0] + this.playback.positionS - RUN_UP_S);
    this.#tickedS = wallClockS();
    const description = msg`Torque from "${channels[0].name}", time as recorded.`;
    this.#sink.stream({ channels, timing: "device", description, doubts: [] });
    if (positionS > 0) this.#deliver();
  }

  status(): SourceStatus {
    const ended = this.#next >= this.#trace.timeS.length;
    return { state: ended ? "ended" : this.playback.paused ? "paused" : "live", problem: null, lines: [] };
  }

  flush(): void {
    const { playback } = this;
    const elapsedS = wallClockS() - this.#tickedS;
    this.#tickedS += elapsedS;
    if (playback.paused) return;
    playback.positionS = Math.min(playback.durationS, playback.positionS + elapsedS * playback.speed);
    this.#deliver();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
  }

  #deliver(): void {
    const { timeS, gaps } = this.#trace;
    const { positionS, durationS } = this.playback;
    const start = this.#next;
    const end = positionS >= durationS ? timeS.length : indexAt(timeS, timeS[0] + positionS);
    if (end <= start) return;
    this.#next = end;
    for (const gap of gaps) if (gap.toS > timeS[start - 1] && gap.toS <= timeS[end - 1]) this.#sink.gap(gap);
    this.#sink.samples(sliceBatch(this.#trace, start, end));
  }
}
