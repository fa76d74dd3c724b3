import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { DEFAULT_LINE_SETTINGS, modbusSchema } from "../../../daq/lines/line-settings.ts";
import { SerialSource } from "../../../daq/sources/serial-source.ts";
import { onCleanUp } from "../../support/product.ts";
import { plugIn } from "../../support/terminal.ts";

/** Unit 1's answer, with the checksum of the Modbus serial line specification. */
function answerWith(hex) {
  const frame = [1, 3, hex.length / 2, ...Buffer.from(hex, "hex")];
  let sum = 0xffff;
  for (const byte of frame) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xa001 : 0);
  }
  return Buffer.of(...frame, sum & 0xff, sum >> 8);
}

/** Polls a device on a pseudo-terminal for so many samples. `answer` gets each request and its number. */
async function poll(count, modbus, answer, line = {}) {
  const device = await plugIn();
  const got = { timeS: [], values: [], gaps: [], rejected: [], askedMs: [] };
  device.received.on("data", (text) =>
    answer(device, Buffer.from(text, "latin1"), got.askedMs.push(performance.now()) - 1),
  );
  const settings = {
    ...DEFAULT_LINE_SETTINGS,
    rateHz: 1000,
    ...line,
    modbus: modbusSchema.parse({ register: 0, ...modbus }),
  };
  const sink = {
    stream() {},
    warn() {},
    samples({ timeS, columns }) {
      got.timeS.push(...timeS);
      got.values.push(...columns[0]);
    },
    gap: (gap) => got.gaps.push(gap),
    rejected: (_, { code }) => got.rejected.push(code),
  };
  const source = new SerialSource(device.path, settings, sink, () => false);
  onCleanUp(() => source.close());
  await source.open();
  await expect.poll(() => got.values.length, { interval: 10 }).toBeGreaterThanOrEqual(count);
  await source.close();
  return got;
}

it.each([
  ["float32", "high-first", "high-first", "4144cccd", 12.3],
  ["float32", "low-first", "high-first", "cccd4144", 12.3],
  ["float32", "high-first", "low-first", "4441cdcc", 12.3],
  ["float32", "low-first", "low-first", "cdcc4441", 12.3],
  ["int16", "low-first", "high-first", "fb2e", -1234],
  ["int16", "high-first", "low-first", "2efb", -1234],
])("reads %s with words %s and bytes %s", async (type, wordOrder, byteOrder, hex, value) => {
  const { values } = await poll(1, { type, wordOrder, byteOrder }, (device) => device.write(answerWith(hex)));
  expect(values[0]).toBe(value);
});

// The echo of a request for register 512 begins as an answer does.
it.each([0, 512])("reads register %i after stray bytes and an echo, however they are parted", async (register) => {
  const { values, rejected } = await poll(18, { register }, async (device, request, number) => {
    const bytes = Buffer.concat([Buffer.of([0, 1, 255][number % 3]), request, answerWith("04d2")]);
    await device.write(bytes.subarray(0, number % 16));
    await sleep(3);
    await device.write(bytes.subarray(number % 16));
  });
  expect([new Set(values), rejected]).toEqual([new Set([1234]), []]);
});

it("gives each sample the time of its own poll, however the device's pace changes", async () => {
  const answeredMs = [];
  const { timeS, askedMs, gaps } = await poll(24, {}, async (device, _, number) => {
    await sleep(number >= 8 && number < 16 ? 70 : 10);
    answeredMs.push(performance.now());
    device.write(answerWith("0001"));
  });
  // Each sample lies between the answer before its question and the question after its answer, from one origin.
  const origins = (ms, shift) => timeS.slice(1, 23).map((atS, index) => ms[index + 1 + shift] - 1000 * atS);
  expect(Math.max(...origins(answeredMs, -1))).toBeLessThan(Math.min(...origins(askedMs, 1)));
  expect(gaps).toEqual([]);
});

it("keeps 4.01 ms of silence between frames at 9600 baud", async () => {
  const { askedMs } = await poll(40, {}, (device) => device.write(answerWith("0001")), { baud: 9600 });
  expect(Math.min(...askedMs.slice(1).map((ms, index) => ms - askedMs[index]))).toBeGreaterThanOrEqual(4.01);
});

it("marks a gap for a damaged answer, and takes no value from it", async () => {
  const { values, gaps, timeS, rejected } = await poll(4, {}, (device, _, number) =>
    device.write(number === 2 ? answerWith("0001").fill(9, 4, 5) : answerWith("0001")),
  );
  expect([new Set(values), rejected]).toEqual([new Set([1]), ["bad-checksum"]]);
  expect(gaps).toMatchObject([{ fromS: timeS[1], toS: timeS[2] }]);
});
