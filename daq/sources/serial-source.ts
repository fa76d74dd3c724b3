import { setTimeout as sleep } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { LineReader } from "../lines/line-reader.ts";
import type { LineSettings } from "../lines/line-settings.ts";
import { commandText } from "../lines/presets.ts";
import type { Sink } from "../lines/sink.ts";
import { closePort, openPort } from "./open-port.ts";
import { locatePort, usbIdAt } from "./ports.ts";
import { type Source, type SourceStatus, wallClockS } from "./source.ts";

/** Bytes are gathered this long, so that a fast device costs one batch and not hundreds. */
const GATHER_MS = 8;
const MOST_GATHERED_BYTES = 1 << 15;
const TICK_MS = 50;
const RETRY_MS = 250;
/** Opening the port resets an Arduino, which is then silent for a while. */
const START_UP_S = 3;
const USUAL_POLL_HZ = 10;
const ANSWER_WAIT_S = 1;

/** A serial device. Once lost it is looked for until it is back, and its stream then goes on after a gap. */
export class SerialSource implements Source {
  readonly kind = "serial";
  name: string;
  usbId: string | null = null;
  readonly #settings: LineSettings;
  readonly #reader: LineReader;
  #port: SerialPort | null = null;
  #failure: Notice | null = null;
  #closed = false;
  #gathered: Buffer[] = [];
  #gatheredBytes = 0;
  #gathering: NodeJS.Timeout | undefined;
  #openedS = 0;
  #heardS = 0;
  #askedS = 0;

  constructor(path: string, settings: LineSettings, sink: Sink, mayRethink: () => boolean) {
    this.name = path;
    this.#settings = settings;
    this.#reader = new LineReader(settings, sink, mayRethink);
  }

  get simulated(): boolean {
    return this.#reader.simulated;
  }

  /** If the port cannot be opened this throws the advice, but goes on trying until it is closed. */
  async open(): Promise<void> {
    try {
      await this.#connect(this.name);
    } catch (error) {
      this.#failure = notice("port-refused", messageOf(error));
      this.#reconnect();
      throw error;
    }
  }

  status(): SourceStatus {
    const lines = this.#reader.recent;
    if (!this.#port) return { state: this.#failure ? "disconnected" : "connecting", problem: this.#failure, lines };
    const settled = wallClockS() - this.#openedS > START_UP_S;
    return {
      state: this.#reader.hasFormat && this.#heardS > this.#openedS ? "live" : "connecting",
      problem: settled ? this.#reader.diagnosis() : null,

      lines,
    };
  }

  diagnosis(): Notice | null {
    return this.#failure ?? this.#reader.diagnosis();
  }

  flush(): void {
    this.#read();
    this.#reader.flush(wallClockS());
  }

  async close(): Promise<void> {
    this.#closed = true;
    const port = this.#port;
    if (!port) return;
    const { stopCommand } = this.#settings;
    if (stopCommand) {
      port.write(commandText(stopCommand));
      await Promise.race([new Promise((resolve) => port.drain(resolve)), sleep(500, null, { ref: false })]);
    }
    await closePort(port);
  }

  async #connect(path: string): Promise<void> {
    // Asked first, since it can be slow, and samples that came meanwhile would be before the recording.
    this.usbId ??= await usbIdAt(path);
    const port = await openPort(path, this.#settings);
    if (this.#closed) return closePort(port);
    this.#port = port;
    this.name = path;
    this.#failure = null;
    this.#openedS = wallClockS();
    const { startCommand, pollCommand, rateHz } = this.#settings;
    const timers = [setInterval(() => this.#reader.tick(wallClockS()), TICK_MS)];
    if (startCommand) {
      const start = (): unknown => port.write(commandText(startCommand));
      // A device that is starting up does not listen, so a silent one is told again.
      const unheard = (): boolean => wallClockS() - this.#heardS > 1 && wallClockS() - this.#openedS < 2 * START_UP_S;
      start();
      timers.push(setInterval(() => unheard() && start(), 1000));
    }
    if (pollCommand) timers.push(setInterval(() => this.#poll(port), 1000 / (rateHz ?? USUAL_POLL_HZ)));
    port.on("data", (chunk: Buffer) => {
      this.#gathered.push(chunk);
      this.#gatheredBytes += chunk.length;
      if (pollCommand || this.#gatheredBytes >= MOST_GATHERED_BYTES) this.#read();
      else this.#gathering ??= setTimeout(() => this.#read(), GATHER_MS);
    });
    port.once("close", () => {
      timers.forEach(clearInterval);
      this.#port = null;
      this.#read();
      if (this.#closed) return;
      this.#reader.interrupt("the device was disconnected", wallClockS());
      this.#failure = notice(
        "disconnected",
        `${path} was disconnected. Plug it in again: it will be found, and a recording goes on after a gap.`,
      );
      this.#reconnect();
    });
  }

  async #reconnect(): Promise<void> {
    while (!this.#port && !this.#closed) {
      await sleep(RETRY_MS);
      const path = this.#closed ? null : await locatePort({ path: this.name, usbId: this.usbId });
      if (!path) continue;
      try {
        return await this.#connect(path);
      } catch (error) {
        this.#failure = notice("port-refused", messageOf(error));
      }
    }
  }

  /** One question at a time, so that a slow meter's queue never overflows. */
  #poll(port: SerialPort): void {
    if (this.#askedS > this.#heardS && wallClockS() - this.#askedS < ANSWER_WAIT_S) return;
    this.#askedS = wallClockS();
    port.write(commandText(this.#settings.pollCommand));
  }

  #read(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    const bytes = Buffer.concat(this.#gathered.splice(0));
    this.#gatheredBytes = 0;
    if (this.#closed || bytes.length === 0) return;
    if (this.#reader.push(bytes, wallClockS()) > 0) this.#heardS = wallClockS();
  }
}
