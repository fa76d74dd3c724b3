import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, it } from "vitest";
import { updateRig } from "../../../server/bench/rig-file.ts";
import { runs } from "../../../server/runs/runs.ts";
import { dietorque, dietorqueJson, PROGRAM, scratchFolder } from "../../support/product.ts";
import { onlyRun, recordFrom } from "../../support/recorder.ts";
import { BRIDGE_HEADER, bridgeLines, plugIn } from "../../support/terminal.ts";

const ramp = (length, from = 0) => Array.from({ length }, (_, index) => (from + index) % 1000);

// Most of their time is spent waiting for a process or a device.
describe.concurrent("record", () => {
  it("stores every sample of a flood, and counts a garbage line", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device, ["--samples", "50000", "--scale", "0.01", "--offset", "-1"]);
    await device.write(
      `${BRIDGE_HEADER}${bridgeLines(ramp(20_000))}12,3 4O1\r\n${bridgeLines(ramp(30_010), { from: 20_000 })}`,
    );
    const { code, stdout, stderr } = await recorder.ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      id: expect.any(String),
      status: "complete",
      samples: 50_000,
      rejectedLines: 1,
      gaps: [],
    });
    expect(stderr).toContain('1 line rejected, such as "12,3 4O1"');
    const run = await onlyRun(recorder);
    expect(run.raw).toEqual(ramp(50_000));
    expect(run.timeS.at(-1)).toBe(499.99);
    expect(await dietorqueJson(["trace", run.id], recorder)).toMatchObject({ min: -1, max: expect.closeTo(8.99, 9) });
  });

  it("reads framed lines in the encoding that is given, and sends the stop command", async ({ expect }) => {
    const [device, workspace] = [await plugIn(), scratchFolder()];
    await updateRig(workspace, ({ line }) => ({ line: { ...line, stopCommand: "STOP" } }));
    let received = "";
    device.received.on("data", (text) => (received += text));
    const flags = ["--samples", "6", "--rate", "10", "--encoding", "windows-1252"];
    const recorder = await recordFrom(device, flags, { workspace });
    await device.write(Buffer.from(`\n${"<2.5 N·m>\n".repeat(6)}`, "latin1"));
    await recorder.ended;
    expect(await onlyRun(recorder)).toMatchObject({ raw: Array(6).fill(2.5), channels: [{ unit: "N·m" }] });
    await expect.poll(() => received).toBe("STOP\r\n");
  });

  it("polls a meter, and takes its overload for no reading", async ({ expect }) => {
    const device = await plugIn();
    const answers = [
      "+1.50000000E+00",
      "+2.50000000E+00",
      "+9.9E+37",
      "-3.50000000E-01",
      "+4.0E+00",
      "+5.0E+00",
      "+6.0E+00",
    ];
    let heard = "";
    device.received.on("data", (text) => {
      heard += text;
      if (text.endsWith("\n")) device.write(`${answers.shift() ?? "+7.0E+00"}\n`);
    });
    const recorder = await recordFrom(device, ["--poll", "READ?", "--rate", "50", "--samples", "6"]);
    expect((await recorder.ended).stderr).toContain("overload");
    expect((await onlyRun(recorder)).raw).toEqual([1.5, 2.5, -0.35, 4, 5, 6]);
    expect(heard).toMatch(/^(READ\?\n)+$/);
  });

  it("ends cleanly at Ctrl-C, with warnings of overload and saturation", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device, ["--scale", "0.05"]);
    await device.write(BRIDGE_HEADER + bridgeLines([10, 900, ...Array(8).fill(1023)]));
    await expect.poll(async () => (await onlyRun(recorder)).raw).toHaveLength(10);
    expect((await onlyRun(recorder)).status).toBe("recording");
    recorder.child.kill("SIGINT");
    expect((await recorder.ended).code).toBe(0);
    expect(await onlyRun(recorder)).toMatchObject({
      status: "complete",
      samples: 10,
      warningCodes: expect.arrayContaining(["overload", "saturated"]),
      warnings: expect.arrayContaining([expect.stringContaining("35 N·m"), expect.stringContaining("1023")]),
    });
  });

  it("goes on in the same run after the device is unplugged in mid-stream", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device);
    device.write(BRIDGE_HEADER + bridgeLines(ramp(300_000)));
    await expect.poll(async () => (await runs.list(recorder.workspace)).items, { interval: 5 }).toHaveLength(1);
    await device.unplug();
    await expect.poll(() => recorder.output.stderr).toContain("was disconnected");
    const again = await plugIn(device.path);
    let sent = 0;
    await expect
      .poll(async () => {
        await again.write(BRIDGE_HEADER + bridgeLines([-7, -7], { from: 2 * sent++ }));
        return (await onlyRun(recorder)).raw.at(-1);
      })
      .toBe(-7);
    recorder.child.kill("SIGINT");
    await recorder.ended;
    const run = await onlyRun(recorder);
    const before = run.raw.indexOf(-7);
    expect(before).toBeGreaterThan(0);
    expect(run.raw.slice(0, before + 1)).toEqual([...ramp(before), -7]);
    expect(run.gaps).toEqual([
      { fromS: run.timeS[before - 1], toS: run.timeS[before], reason: "the device was disconnected" },
    ]);
    expect(readdirSync(join(recorder.workspace, "runs"))).toHaveLength(1);
  });

  it("ends with a clear error when a write fails, and keeps what was written", async ({ expect }) => {
    const device = await plugIn();
    const command = ["sh", "-c", 'ulimit -f 64; exec "$0" "$@"', process.execPath, PROGRAM];
    const recorder = await recordFrom(device, [], { command });
    device.write(BRIDGE_HEADER + bridgeLines(ramp(20_000)));
    const { code, stderr } = await recorder.ended;
    expect([code, stderr]).toEqual([1, expect.stringContaining("The disk refused a write")]);
    const run = await onlyRun(recorder);
    expect(run.status).toBe("failed");
    expect(run.raw.length).toBeGreaterThan(2000);
    expect(run.raw).toEqual(ramp(run.raw.length));
  });

  it("names a missing port, a busy one, and a wrong baud rate", async ({ expect }) => {
    const missing = await dietorque(["record", "--serial", join(scratchFolder(), "absent")]);
    expect([missing.code, missing.stderr]).toEqual([2, expect.stringContaining("does not exist")]);
    const device = await plugIn();
    const first = await recordFrom(device);
    await device.write(Buffer.from(ramp(4000).map((index) => (index * index * 31 + 0x85) % 256)));
    const second = await dietorque(["record", "--serial", device.path]);
    expect([second.code, second.stderr]).toEqual([2, expect.stringContaining("is busy")]);
    first.child.kill("SIGINT");
    expect(await first.ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/No samples.*baud rate/) });
  });

  it("marks what the simulator writes to a port as simulated", async ({ expect }) => {
    const [from, to] = [await plugIn(), await plugIn()];
    from.received.on("data", to.write);
    const recorder = await recordFrom(to, [
      "--samples",
      "900",
      "--thread",
      "M32x1.5",
      "--lands",
      "6",
      "--chamfer",
      "20",
    ]);
    const { cuts } = await dietorqueJson(["simulate", "--serial", from.path, "--rate", "20", "--speed", "100"]);
    await recorder.ended;
    const run = await onlyRun(recorder);
    expect(run.source).toMatchObject({ kind: "serial", simulated: true });
    const { cut } = await dietorqueJson(["trace", run.id], recorder);
    expect(cut.kc / cuts[0].kc).toBeCloseTo(1, 1);
  });
});

describe("a crash", () => {
  it.for(fc.sample(fc.integer({ min: 300, max: 900 }), { numRuns: 3, seed: 35 }))(
    "by SIGKILL after %i ms loses nothing older than 250 ms",
    async (afterMs, { expect }) => {
      const device = await plugIn();
      const recorder = await recordFrom(device);
      await device.write(BRIDGE_HEADER + bridgeLines([0]));
      await expect.poll(async () => (await onlyRun(recorder)).raw).toHaveLength(1);
      const sentMs = [0];
      for (const endMs = performance.now() + afterMs; performance.now() < endMs; await sleep(2)) {
        await device.write(bridgeLines(ramp(1, sentMs.length), { from: sentMs.length }));
        sentMs.push(performance.now());
      }
      const killedMs = performance.now();
      recorder.child.kill("SIGKILL");
      await recorder.ended;
      const run = await onlyRun(recorder);
      expect(run.status).toBe("interrupted");
      expect(run.raw).toEqual(ramp(run.raw.length));
      expect(run.raw.length).toBeGreaterThanOrEqual(sentMs.filter((atMs) => atMs < killedMs - 250).length);
    },
  );

  it("that cuts the sample file short at any byte leaves every whole line", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device);
    const readings = [512, -3.25, 1000, 7, 0.125];
    await device.write(BRIDGE_HEADER + bridgeLines(readings));
    await expect.poll(async () => (await onlyRun(recorder)).raw).toEqual(readings);
    recorder.child.kill("SIGKILL");
    await recorder.ended;
    const path = join(recorder.workspace, "runs", (await onlyRun(recorder)).id, "samples.csv");
    const text = readFileSync(path, "utf8");
    for (let length = 0; length <= text.length; length++) {
      writeFileSync(path, text.slice(0, length));
      const wholeLines = Math.max(0, text.slice(0, length).split("\n").length - 2);
      expect(await onlyRun(recorder)).toMatchObject({ status: "interrupted", raw: readings.slice(0, wholeLines) });
    }
  });
});
