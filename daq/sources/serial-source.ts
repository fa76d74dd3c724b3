import { setTimeout as sleep } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { msg } from "../../analysis/wording/message.ts";
import type { LineSettings } from "../lines/line-settings.ts";
import { commandText } from "../lines/presets.ts";
import type { Sink } from "../lines/sink.ts";
import { LineProtocol } from "./line-protocol.ts";
import { closePort, openPort, otherReaderOf, setControlLines } from "./open-port.ts";
import { followedPort, identifyPort, type KnownPort, locatePort } from "./ports.ts";
import { type Protocol, type Source, type SourceStatus, START_UP_S, wallClockS } from "./source.ts";

const RETRY_MS = 250;
const AWAKE_STEP_S = 0.25;
const OTHER_READERS_EVERY_MS = 5000;

/** A serial device. Once lost it is looked for until it is back, and its stream then goes on after a gap. */
export class SerialSource implements Source {
  readonly kind = "serial";
  name: string;
  /** Null until the port has been found. */
  known: KnownPort | null = null;
  /** How long the port has been open. It hardly counts while the program is suspended, and has read nothing. */
  listenedS = 0;
  readonly #settings: LineSettings;
  readonly #sink: Sink;
  #protocol: Protocol;
  #port: SerialPort | null = null;
  #failure: Notice | null = null;
  #otherReader: Notice | null = null;
  #closed = false;
  #openedS = 0;

  constructor(path: string, settings: LineSettings, sink: Sink, mayRethink: () => boolean) {
    this.name = path;
    this.#settings = settings;
    this.#sink = sink;
    this.#protocol = new LineProtocol(settings, sink, mayRethink);
  }

  get simulated(): boolean {
    return this.#protocol.simulated;
  }

  /** If the port cannot be opened this throws the advice, but goes on trying until it is closed. */
  async open(): Promise<void> {
    const { modbus } = this.#settings;
    if (modbus) {
      const { ModbusProtocol } = await import("./modbus-protocol.ts");
      this.#protocol = new ModbusProtocol(this.#settings, modbus, this.#sink);
    }
    await this.#connect(this.name).finally(() => void this.#reconnect());
  }

  status(): SourceStatus {
    const lines = this.#protocol.recent;
    if (!this.#port) return { state: this.#failure ? "disconnected" : "connecting", problem: this.#failure, lines };
    const settled = wallClockS() - this.#openedS > START_UP_S;
    return { state: this.#protocol.isLive ? "live" : "connecting", problem: settled ? this.diagnosis() : null, lines };
  }

  diagnosis(): Notice | null {
    const problem = this.#protocol.diagnosis();
    return this.#failure ?? (problem && (this.#otherReader ?? problem));
  }

  flush(): void {
    if (this.#otherReader) this.#sink.warn(this.#otherReader);
    this.#protocol.flush?.(wallClockS());
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#protocol.end(null);
    const port = this.#port;
    if (!port) return;
    const { stopCommand, modbus } = this.#settings;
    if (stopCommand && !modbus) {
      port.write(commandText(stopCommand));
      await Promise.race([new Promise((resolve) => port.drain(resolve)), sleep(500, null, { ref: false })]);
    }
    await closePort(port);
  }

  async #connect(path: string): Promise<void> {
    // Asked first, since they can be slow, and samples that came meanwhile would be before the recording.
    const [known, otherReader] = await Promise.all([identifyPort(path), otherReaderOf(path)]);
    const port = await openPort(path, this.#settings).catch((error: unknown) => {
      this.#failure = notice("port-refused", messageOf(error));
      throw error;
    });
    const refusal = await setControlLines(port, this.#settings);
    if (this.#closed) return closePort(port);
    if (this.known && path !== this.name) this.#sink.warn(followedPort(this.known, path));
    if (refusal) this.#sink.warn(refusal);
    this.known = { ...known, usbId: known.usbId ?? this.known?.usbId ?? null };
    this.name = path;
    this.#port = port;
    this.#failure = null;
    this.#openedS = wallClockS();
    const noteReader = (found: Notice | null): void => {
      this.#otherReader = found;
      if (found && !this.#closed) this.#sink.warn(found);
    };
    noteReader(otherReader);
    const timers = [
      setInterval(() => (this.listenedS += AWAKE_STEP_S), 1000 * AWAKE_STEP_S),
      setInterval(() => otherReaderOf(path).then(noteReader), OTHER_READERS_EVERY_MS),
    ];
    this.#protocol.begin((bytes) => port.write(bytes));
    port.on("data", (chunk: Buffer) => this.#closed || this.#protocol.hear(chunk));
    port.once("close", () => {
      timers.forEach(clearInterval);
      this.#port = null;
      if (this.#closed) return;
      this.#protocol.end(msg`the device was disconnected`);
      this.#failure = notice(
        "disconnected",
        msg`${path} was disconnected. Plug it in again: it will be found, and a recording goes on after a gap.`,
      );
      this.#reconnect();
    });
  }

  /** Each failure is kept as the status. */
  async #reconnect(): Promise<void> {
    while (!this.#port && !this.#closed) {
      await sleep(RETRY_MS);
      const path = this.#closed ? null : await locatePort(this.known ?? { path: this.name, usbId: null });
      if (path) await this.#connect(path).catch(() => {});
    }
  }
}
