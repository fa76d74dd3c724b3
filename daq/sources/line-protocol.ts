import type { Words } from "../../analysis/wording/message.ts";
import { LineReader } from "../lines/line-reader.ts";
import { commandText } from "../lines/presets.ts";
import { type Protocol, START_UP_S, USUAL_POLL_HZ, wallClockS } from "./source.ts";

/** Small chunks are gathered this long, so that a fast device costs one batch and not hundreds. */
const GATHER_MS = 8;
const LARGE_CHUNK_BYTES = 1 << 14;
const TICK_MS = 50;
const ANSWER_WAIT_S = 1;
/** Some gauges end their answers with nothing but silence. The first is given long, to be sure of that. */
const [FIRST_OPEN_END_S, OPEN_END_S] = [0.8, 0.04];

/** A device that prints lines, by itself or when it is asked. */
export class LineProtocol extends LineReader implements Protocol {
  #timers: NodeJS.Timeout[] = [];
  #gathered: Buffer[] = [];
  #gathering: NodeJS.Timeout | undefined;
  #openedS = 0;
  #heardS = 0;
  #askedS = 0;
  /** Null once the device has ended a line. */
  #openEnd: { waitS: number; sinceS: number } | null = { waitS: FIRST_OPEN_END_S, sinceS: Infinity };

  get isLive(): boolean {
    return this.hasFormat && this.#heardS > this.#openedS;
  }

  begin(send: (text: string) => void): void {
    const { startCommand, pollCommand, rateHz } = this.settings;
    const periodS = 1 / (rateHz ?? USUAL_POLL_HZ);
    this.#openedS = wallClockS();
    this.#timers = [setInterval(() => this.tick(wallClockS()), TICK_MS)];
    if (pollCommand) this.#timers.push(setInterval(() => this.#poll(send), 1000 * periodS));
    if (!startCommand) return;
    // A device that is starting up does not listen, and a meter that was switched off has forgotten.
    const isUnheard = (nowS: number): boolean =>
      pollCommand
        ? nowS - this.#heardS > 1 + 2 * periodS
        : nowS - this.#heardS > 1 && nowS - this.#openedS < 2 * START_UP_S;
    send(commandText(startCommand));
    this.#timers.push(setInterval(() => isUnheard(wallClockS()) && send(commandText(startCommand)), 1000));
  }

  hear(chunk: Buffer): void {
    if (this.#openEnd && (chunk.includes("\r") || chunk.includes("\n"))) this.#openEnd = null;
    if (this.#openEnd) this.#openEnd.sinceS = wallClockS();
    this.#gathered.push(chunk);
    if (this.settings.pollCommand || chunk.length >= LARGE_CHUNK_BYTES) this.#read();
    else this.#gathering ??= setTimeout(() => this.#read(), GATHER_MS);
  }

  end(reason: Words | null): void {
    this.#timers.forEach(clearInterval);
    clearTimeout(this.#gathering);
    if (reason === null) return;
    this.#read();
    this.interrupt(reason, wallClockS());
  }

  override flush(nowS: number): void {
    this.#read();
    super.flush(nowS);
  }

  override tick(nowS: number): void {
    if (this.settings.pollCommand && this.#openEnd && nowS - this.#openEnd.sinceS > this.#openEnd.waitS) {
      this.#openEnd = { waitS: OPEN_END_S, sinceS: Infinity };
      this.#gathered.push(Buffer.from("\n"));
      this.#read();
    }
    super.tick(nowS);
  }

  /** One question at a time, so that a slow meter's queue never overflows. */
  #poll(send: (text: string) => void): void {
    if (this.#askedS > this.#heardS && wallClockS() - this.#askedS < ANSWER_WAIT_S) return;
    // A second answer would run on from one that has not ended.
    if (this.#openEnd && this.#openEnd.sinceS < Infinity) return;
    this.#askedS = wallClockS();
    send(commandText(this.settings.pollCommand));
  }

  #read(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    const chunks = this.#gathered.splice(0);
    if (chunks.length > 0 && this.push(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks), wallClockS()))
      this.#heardS = wallClockS();
  }
}
