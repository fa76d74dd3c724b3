import { describe, it } from "vitest";
import { modbusDevice } from "../../support/modbus.ts";
import { onlyRun, recordFrom } from "../../support/recorder.ts";

const flagsFor = (text) => `--rate 40 --modbus-unit 7 --modbus-register ${text}`.split(" ");

describe.concurrent("record, from pymodbus,", () => {
  it.for([
    ["0", -1234],
    ["0 --modbus-type uint16", 65_536 - 1234],
    ["1 --modbus-type float32", 12.3],
    ["3 --modbus-type int32 --modbus-word-order low-first", -100_000],
    ["0 --modbus-type uint32 --modbus-table input", 40_000 * 65_536 + 1],
  ])("reads register %s", async ([flags, value], { expect }) => {
    const recorder = await recordFrom(await modbusDevice(), flagsFor(`${flags} --samples 10`));
    expect((await recorder.ended).code).toBe(0);
    expect((await onlyRun(recorder)).raw).toEqual(Array(10).fill(value));
  });

  it.for([
    ["99 --duration 20", /exception 2 \(illegal data address.*40001/],
    ["0 --modbus-unit 8 --duration 2", /unit 8 does not answer/],
  ])("says why register %s gives nothing", async ([flags, advice], { expect }) => {
    const recorder = await recordFrom(await modbusDevice(), flagsFor(flags));
    expect(await recorder.ended).toMatchObject({ code: 2, stderr: expect.stringMatching(advice) });
  });

  it("counts damaged and missed answers, takes no value from them, and polls on", async ({ expect }) => {
    const device = await modbusDevice();
    const flip = (at) => (frame) => frame.map((byte, index) => (index === at ? byte ^ 0x10 : byte));
    const spoilers = [0, 1, 2, 4, 8].map(flip).concat(
      (frame) => frame.subarray(0, 5),
      () => "",
      (frame) => Buffer.concat([Buffer.of(0, 255), frame]),
    );
    let answers = 0;
    device.spoil = (frame) => (++answers % 8 === 0 && spoilers.length > 0 ? spoilers.shift()(frame) : frame);
    const recorder = await recordFrom(device, flagsFor("1 --modbus-type float32 --samples 80"));
    expect((await recorder.ended).stderr).toContain("checksum");
    const { raw, rejectedLines } = await onlyRun(recorder);
    expect([raw, spoilers]).toEqual([Array(80).fill(12.3), []]);
    // A busy computer may miss one more.
    expect(rejectedLines).toSatisfy((count) => count >= 7 && count < 11);
  });

  it("goes on after a gap when the device is plugged in again", async ({ expect }) => {
    const device = await modbusDevice();
    const recorder = await recordFrom(device, flagsFor("0"));
    await expect.poll(async () => (await onlyRun(recorder)).raw.length).toBeGreaterThan(5);
    await device.unplug();
    await expect.poll(() => recorder.output.stderr).toContain("was disconnected");
    const before = (await onlyRun(recorder)).raw.length;
    await modbusDevice(device.path);
    await expect.poll(async () => (await onlyRun(recorder)).raw.length).toBeGreaterThan(before + 10);
    recorder.child.kill("SIGINT");
    await recorder.ended;
    expect((await onlyRun(recorder)).gaps).toContainEqual(
      expect.objectContaining({ reason: "the device was disconnected" }),
    );
  });
});
