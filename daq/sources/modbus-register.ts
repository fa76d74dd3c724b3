import { EventEmitter } from "node:events";
import ModbusRTU from "modbus-serial";
import type { ModbusSettings } from "../lines/line-settings.ts";

/** `line` is for display. */
export type Answer = { line?: string } & (
  | { kind: "value"; value: number }
  | { kind: "exception"; code: number }
  | { kind: "damaged" | "missed" }
);

const TYPES: Record<ModbusSettings["type"], { registers: number; read: (bytes: Buffer) => number }> = {
  int16: { registers: 1, read: (bytes) => bytes.readInt16BE() },
  uint16: { registers: 1, read: (bytes) => bytes.readUInt16BE() },
  int32: { registers: 2, read: (bytes) => bytes.readInt32BE() },
  uint32: { registers: 2, read: (bytes) => bytes.readUInt32BE() },
  float32: { registers: 2, read: (bytes) => shortestDecimal(bytes.readFloatBE()) },
};

/** Unit, function, count or exception code, and two bytes of checksum. */
const FRAME_BYTES = 5;
const EXCEPTION_BIT = 0x80;
const MOST_BYTES = 256;

/** 12.3, and not the 12.300000190734863 that the same 32 bits also are. */
function shortestDecimal(value: number): number {
  const decimals = [6, 7, 8].map((digits) => Number(value.toPrecision(digits)));
  return decimals.find((decimal) => Math.fround(decimal) === value) ?? value;
}

/**
 * Asks a device for one value. modbus-serial makes the request and checks the answer. Its own port would miss a
 * disconnect, so it is given this one, which hands it each answer as a whole frame.
 */
export class ModbusRegister {
  readonly #settings: ModbusSettings;
  readonly #client: InstanceType<typeof ModbusRTU>;
  readonly #port = new EventEmitter();
  #request: Buffer = Buffer.alloc(0);
  #heard: Buffer = Buffer.alloc(0);

  constructor(settings: ModbusSettings, send: (bytes: Buffer) => void) {
    this.#settings = settings;
    const write = (request: Buffer): void => {
      this.#request = request;
      this.#heard = Buffer.alloc(0);
      send(request);
    };
    this.#client = new ModbusRTU(
      Object.assign(this.#port, { isOpen: true, open: (done: () => void) => done(), write }),
    );
    this.#client.open(() => {});
    this.#client.setID(settings.unit);
  }

  hear(chunk: Buffer): void {
    const heard = Buffer.concat([this.#heard, chunk]).subarray(-MOST_BYTES);
    // Some RS-485 adapters hear their own request. What came before that is noise.
    const echoAt = heard.indexOf(this.#request);
    this.#heard = echoAt < 0 ? heard : heard.subarray(echoAt + this.#request.length);
    const [unit, code] = this.#request;
    const dataBytes = 2 * TYPES[this.#settings.type].registers;
    for (let rest = this.#heard; rest.length >= FRAME_BYTES; rest = rest.subarray(1)) {
      const isData = rest[1] === code && rest[2] === dataBytes;
      if (rest[0] !== unit || !(isData || rest[1] === (code | EXCEPTION_BIT))) continue;
      const length = FRAME_BYTES + (isData ? dataBytes : 0);
      const mayBeEcho = echoAt < 0 && this.#request.subarray(0, rest.length).equals(rest);
      if (rest.length >= length && !mayBeEcho) this.#port.emit("data", rest.subarray(0, length));
      return;
    }
  }

  async read(waitMs: number): Promise<Answer> {
    const { register, table, type, wordOrder, byteOrder } = this.#settings;
    const ask = table === "holding" ? "readHoldingRegisters" : "readInputRegisters";
    this.#client.setTimeout(waitMs);
    try {
      const { buffer } = await this.#client[ask](register, TYPES[type].registers);
      const bytes = Buffer.from(buffer);
      if (wordOrder === "low-first") bytes.reverse().swap16();
      if (byteOrder === "low-first") bytes.swap16();
      const value = TYPES[type].read(bytes);
      return { kind: "value", value, line: `${inHex(buffer, 4)} = ${value}` };
    } catch (error) {
      const { modbusCode } = error as { modbusCode?: number };
      if (modbusCode !== undefined) return { kind: "exception", code: modbusCode };
      return this.#heard.length ? { kind: "damaged", line: inHex(this.#heard.subarray(0, 20), 2) } : { kind: "missed" };
    }
  }
}

function inHex(bytes: Buffer, digits: number): string {
  const groups = bytes.toString("hex").match(new RegExp(`.{${digits}}`, "g")) ?? [];
  return groups.join(" ").toUpperCase();
}
