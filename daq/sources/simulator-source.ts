import { LineReader } from "../lines/line-reader.ts";
import { DEFAULT_LINE_SETTINGS } from "../lines/line-settings.ts";
import type { Sink } from "../lines/sink.ts";
import { SimulatedBridge } from "./simulated-bridge.ts";
import { type Source, type SourceStatus, wallClockS } from "./source.ts";

const TICK_MS = 20;
const RESTING_TICK_MS = 700;
/** After the computer has slept, the simulator does not make up for the lost hours. */
const LONGEST_TICK_S = 1;

/** The built-in rig: idle until it is given a cut. Its lines go through the same reader as a device's. */
export class SimulatorSource implements Source {
  readonly kind = "simulator";
  readonly name = "Simulator";
  readonly simulated = true;
  readonly bridge = new SimulatedBridge();
  readonly #reader: LineReader;
  #timer: NodeJS.Timeout | undefined;
  #isResting = false;
  #tickedS = 0;
  #owed = 0;
  #cut: { speed: number; done: () => void } | null = null;

  constructor(sink: Sink) {
    this.#reader = new LineReader(DEFAULT_LINE_SETTINGS, sink);
  }

  get cutting(): boolean {
    return this.#cut !== null;
  }

  async open(): Promise<void> {
    this.#tickedS = wallClockS();
    this.#print(2);
    this.#tick();
  }

  /** While nobody looks at its idle readings they come in larger batches, which costs far less. A cut wakes it. */
  rest(isResting: boolean): void {
    const wakes = this.#isResting && !isResting;
    this.#isResting = isResting;
    if (wakes && this.#timer) this.#tick();
  }

  /** Plays a cut at `speed` times its own pace, and calls `done` after its last sample. */
  cut(torqueNm: Float64Array, speed: number, done: () => void): void {
    this.rest(false);
    Object.assign(this.bridge, { loadNm: 0, cut: torqueNm });
    this.#cut = { speed, done };
  }

  abandonCut(): void {
    this.bridge.cut = new Float64Array();
    this.#cut = null;
  }

  status(): SourceStatus {
    return { state: "live", problem: null, lines: this.#reader.recent };
  }

  flush(): void {
    this.#reader.flush(wallClockS());
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #tick(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#tick(), this.#isResting && !this.#cut ? RESTING_TICK_MS : TICK_MS);
    const elapsedS = wallClockS() - this.#tickedS;
    this.#tickedS += elapsedS;
    const cut = this.#cut;
    this.#owed += Math.min(elapsedS, LONGEST_TICK_S) * this.bridge.rateHz * (cut?.speed ?? 1);
    const due = Math.floor(this.#owed);
    this.#owed -= due;
    this.#print(cut ? Math.min(due, this.bridge.cut.length) : due);
    if (!cut || this.bridge.cut.length > 0) return;
    this.#cut = null;
    cut.done();
  }

  #print(samples: number): void {
    this.#reader.push(Buffer.from(this.bridge.print(samples)), wallClockS());
  }
}
