import { setTimeout as sleep } from "node:timers/promises";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { joined, msg, type Words } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import type { LineSettings, ModbusSettings } from "../lines/line-settings.ts";
import type { Sink } from "../lines/sink.ts";
import { type Answer, ModbusRegister } from "./modbus-register.ts";
import { type Protocol, USUAL_POLL_HZ, wallClockS } from "./source.ts";

const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [250, 1000];
const SHOWN_ANSWERS = 12;
const FAULTS_IN_A_PROBLEM = 3;
/** Frames are parted by three and a half characters of silence, and by this much at least. */
const SHORTEST_SILENCE_S = 0.001_75;

/** The exceptions of the Modbus application protocol. Asking again mends none that has a `remedy`. */
const EXCEPTIONS: Record<number, { meaning: Words; remedy?: Words }> = {
  1: { meaning: msg`illegal function: it has no such table`, remedy: msg`Try the other table, holding or input.` },
  2: {
    meaning: msg`illegal data address: it has no such register`,
    remedy: msg`Registers count from 0, so a manual's 40001 is holding register 0, and its 30001 is input register 0.`,
  },
  3: { meaning: msg`illegal data value: it refuses a request of this length`, remedy: msg`Check the register's type.` },
  4: { meaning: msg`device failure: it could not take the reading` },
  5: { meaning: msg`acknowledge: it needs more time` },
  6: { meaning: msg`device busy` },
  8: { meaning: msg`memory parity error` },
  10: { meaning: msg`its gateway has no path to the unit`, remedy: msg`Check the unit's number.` },
  11: { meaning: msg`the unit behind its gateway does not answer` },
};

const USELESS = {
  damaged: notice("bad-checksum", msg`a damaged answer, whose checksum or length is wrong`),
  missed: notice("no-answer", msg`no answer came`),
  value: notice("not-a-number", msg`not a number`),
};

const meaningOf = (code: number): Words =>
  msg`exception ${code} (${EXCEPTIONS[code]?.meaning ?? msg`its maker's own`})`;

/** A Modbus RTU device, asked for one register again and again. A fault costs one sample. */
export class ModbusProtocol implements Protocol {
  readonly simulated = false;
  recent: string[] = [];
  isLive = false;
  readonly #settings: LineSettings & { modbus: ModbusSettings };
  readonly #sink: Sink;
  readonly #name: Words;
  #register: ModbusRegister | null = null;
  #heardS = 0;
  /** When the first sample was taken, on the wall clock, and the latest one's time from there. */
  #taken: { originS: number; latestS: number } | null = null;
  /** Why samples are missing before the next one. */
  #missing: Words | null = null;
  /** How many answers in a row were of no use, and the last of them. */
  #faults = 0;
  #fault: Answer = { kind: "missed" };

  constructor(settings: LineSettings, modbus: ModbusSettings, sink: Sink) {
    this.#settings = { ...settings, modbus };
    this.#sink = sink;
    const { table, register, unit } = modbus;
    const name = table === "holding" ? msg`holding register ${register}` : msg`input register ${register}`;
    this.#name = unit === 1 ? name : msg`${name} of unit ${unit}`;
  }

  begin(send: (bytes: Buffer) => void): void {
    this.#register = new ModbusRegister(this.#settings.modbus, send);
    this.#poll(this.#register);
  }

  hear(chunk: Buffer): void {
    this.#heardS = wallClockS();
    this.#register?.hear(chunk);
  }

  end(reason: Words | null): void {
    this.#register = null;
    this.isLive = false;
    this.#missing = reason;
  }

  diagnosis(): Notice | null {
    if (this.#faults < FAULTS_IN_A_PROBLEM && this.#taken) return null;
    const { baud, modbus } = this.#settings;
    const fault = this.#fault;
    if (fault.kind === "exception") {
      const { remedy } = EXCEPTIONS[fault.code] ?? {};
      const text = msg`Asked for ${this.#name}, the device answers with Modbus ${meaningOf(fault.code)}.`;
      const isHopeless = remedy && !this.#taken && this.#faults >= FAULTS_IN_A_PROBLEM;
      return notice(isHopeless ? "settings-contradict" : "modbus-exception", joined([text, remedy]));
    }
    const noNumber = msg`The ${this.#name} holds no number as ${modbus.type}. Check the type and the byte order.`;
    if (fault.kind === "value") return notice("not-a-number", noNumber);
    const check = msg`Check the baud rate (now ${baud}), the parity, and that wires A and B are not swapped.`;
    return fault.kind === "missed"
      ? notice("no-answer", msg`Modbus unit ${modbus.unit} does not answer. Is that the device's address? ${check}`)
      : notice("noise", msg`Bytes arrive, but no Modbus answer with a good checksum. ${check}`);
  }

  async #poll(register: ModbusRegister): Promise<void> {
    const { rateHz, baud, parity, stopBits } = this.#settings;
    const periodS = 1 / (rateHz ?? USUAL_POLL_HZ);
    const characterBits = Math.max(11, 9 + Number(parity !== "none") + stopBits);
    const silenceS = Math.max(SHORTEST_SILENCE_S, (3.5 * characterBits) / baud);
    let waitMs = LONGEST_WAIT_MS;
    for (let dueS = wallClockS(); this.#register === register; ) {
      const askedS = wallClockS();
      const answer = await register.read(waitMs);
      if (this.#register !== register) return;
      const nowS = wallClockS();
      this.#take(answer, (askedS + nowS) / 2, periodS);
      // A missed answer is not waited for much longer than the others take, unless the device has become slow.
      waitMs = answer.kind === "missed" ? 1.5 * waitMs : 4000 * (nowS - askedS);
      waitMs = Math.min(LONGEST_WAIT_MS, Math.max(SHORTEST_WAIT_MS, waitMs));
      dueS = Math.max(dueS + periodS, nowS);
      // A timer may fire early, and bytes may come meanwhile. A line that never falls silent is asked all the same.
      const leftS = (): number => Math.max(dueS, Math.min(this.#heardS, nowS + 1) + silenceS) - wallClockS();
      while (leftS() > 0) await sleep(1000 * leftS(), null, { ref: false });
    }
  }

  #take(answer: Answer, atS: number, periodS: number): void {
    const { line = "…" } = answer;
    this.recent = [...this.recent.slice(1 - SHOWN_ANSWERS), line];
    if (answer.kind !== "value" || !Number.isFinite(answer.value)) {
      this.#faults++;
      this.#fault = answer;
      this.#missing ??= msg`answers were missed or damaged`;
      this.#sink.rejected(line, whyUseless(answer));
      return;
    }
    if (!this.#taken) this.#announce();
    const { originS, latestS } = this.#taken ?? { originS: atS, latestS: 0 };
    const timeS = Math.round(1e6 * (atS - originS)) / 1e6;
    // Longer than any poll takes: the computer was asleep.
    if (timeS - latestS > periodS + LONGEST_WAIT_MS / 1000) this.#missing ??= msg`no data arrived`;
    if (this.#taken && this.#missing) this.#sink.gap({ fromS: latestS, toS: timeS, reason: this.#missing });
    this.#taken = { originS, latestS: timeS };
    this.#missing = null;
    this.#faults = 0;
    this.isLive = true;
    this.#sink.samples({ timeS: Float64Array.of(timeS), columns: [Float64Array.of(answer.value)] });
  }

  #announce(): void {
    const { unit, modbus } = this.#settings;
    // Runs and calibrations know the channel by this name, so it is the same in every language.
    const name = english(this.#name);
    this.#sink.stream({
      channels: [{ name, unit }],
      timing: "estimate",
      description: msg`Modbus ${this.#name} as ${modbus.type}, each sample timed by its own poll.`,
      doubts: [],
      reading: { name: `${name} as ${modbus.type}`, column: 0, unit: null },
    });
  }
}

const whyUseless = (answer: Answer): Notice =>
  answer.kind === "exception"
    ? notice("modbus-exception", msg`Modbus ${meaningOf(answer.code)}`)
    : USELESS[answer.kind];
