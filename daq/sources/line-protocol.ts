import type { Notice } from "../../analysis/quantities/notice.ts";
import { LineReader } from "../lines/line-reader.ts";
import type { LineSettings } from "../lines/line-settings.ts";
import { commandText } from "../lines/presets.ts";
import type { Sink } from "../lines/sink.ts";
import { type Protocol, START_UP_S, USUAL_POLL_HZ, wallClockS } from "./source.ts";

/** Bytes are gathered this long, so that a fast device costs one batch and not hundreds. */
const GATHER_MS = 8;
const MOST_GATHERED_BYTES = 1 << 15;
const TICK_MS = 50;
const ANSWER_WAIT_S = 1;
/** Some gauges end their answers with nothing but silence. The first is given long, to be sure of that. */
const [FIRST_OPEN_END_S, OPEN_END_S] = [0.8, 0.04];

/** A device that prints lines, by itself or when it is asked. */
export class LineProtocol implements Protocol {
  readonly #settings: LineSettings;
  readonly #reader: LineReader;
  #timers: NodeJS.Timeout[] = [];
  #gathered: Buffer[] = [];
  #gatheredBytes = 0;
  #gathering: NodeJS.Timeout | undefined;
  #openedS = 0;
  #heardS = 0;
  #askedS = 0;
  /** Null once the device has ended a line. */
  #openEnd: { waitS: number; sinceS: number } | null = { waitS: FIRST_OPEN_END_S, sinceS: Infinity };

  constructor(settings: LineSettings, sink: Sink, mayRethink: () => boolean) {
    this.#settings = settings;
    this.#reader = new LineReader(settings, sink, mayRethink);
  }

  get recent(): string[] {
    return this.#reader.recent;
  }

  get simulated(): boolean {
    return this.#reader.simulated;
  }

  get isLive(): boolean {
    return this.#reader.hasFormat && this.#heardS > this.#openedS;
  }

  begin(send: (text: string) => void): void {
    const { startCommand, pollCommand, rateHz } = this.#settings;
    this.#openedS = wallClockS();
    this.#timers = [setInterval(() => this.#tick(), TICK_MS)];
    if (startCommand) {
      const start = (): void => send(commandText(startCommand));
      // A device that is starting up does not listen, and a meter that was switched off has forgotten.
      const isUnheard = (): boolean =>
        wallClockS() - this.#heardS > (pollCommand ? 1 + 2 / (rateHz ?? USUAL_POLL_HZ) : 1) &&
        (pollCommand !== "" || wallClockS() - this.#openedS < 2 * START_UP_S);
      start();
      this.#timers.push(setInterval(() => isUnheard() && start(), 1000));
    }
    if (pollCommand) this.#timers.push(setInterval(() => this.#poll(send), 1000 / (rateHz ?? USUAL_POLL_HZ)));
  }

  hear(chunk: Buffer): void {
    if (this.#openEnd && (chunk.includes("\r") || chunk.includes("\n"))) this.#openEnd = null;
    if (this.#openEnd) this.#openEnd.sinceS = wallClockS();
    this.#gathered.push(chunk);
    this.#gatheredBytes += chunk.length;
    if (this.#settings.pollCommand || this.#gatheredBytes >= MOST_GATHERED_BYTES) this.#read();
    else this.#gathering ??= setTimeout(() => this.#read(), GATHER_MS);
  }

  end(reason: string | null): void {
    this.#timers.forEach(clearInterval);
    clearTimeout(this.#gathering);
    if (reason === null) return;
    this.#read();
    this.#reader.interrupt(reason, wallClockS());
  }

  flush(): void {
    this.#read();
    this.#reader.flush(wallClockS());
  }

  diagnosis(): Notice | null {
    return this.#reader.diagnosis();
  }

  #tick(): void {
    if (this.#settings.pollCommand && this.#openEnd && wallClockS() - this.#openEnd.sinceS > this.#openEnd.waitS) {
      this.#openEnd = { waitS: OPEN_END_S, sinceS: Infinity };
      this.#gathered.push(Buffer.from("\n"));
      this.#read();
    }
    this.#reader.tick(wallClockS());
  }

  /** One question at a time, so that a slow meter's queue never overflows. */
  #poll(send: (text: string) => void): void {
    if (this.#askedS > this.#heardS && wallClockS() - this.#askedS < ANSWER_WAIT_S) return;
    // A second answer would run on from one that has not ended.
    if (this.#openEnd && this.#openEnd.sinceS < Infinity) return;
    this.#askedS = wallClockS();
    send(commandText(this.#settings.pollCommand));
  }

  #read(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    const chunks = this.#gathered.splice(0);
    this.#gatheredBytes = 0;
    if (chunks.length === 0) return;
    const bytes = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    if (this.#reader.push(bytes, wallClockS())) this.#heardS = wallClockS();
  }
}
