import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client";
import { describe, it } from "vitest";
import { noticeTexts } from "../../../analysis/quantities/notice.ts";
import { typedCalibration } from "../../../analysis/signal/channel.ts";
import { english, worded } from "../../../analysis/wording/word.ts";
import { Bench } from "../../../server/bench/bench.ts";
import { setCalibration } from "../../../server/bench/change-rig.ts";
import { readRig, updateRig } from "../../../server/bench/rig-file.ts";
import { runs } from "../../../server/runs/runs.ts";
import { dietorque, dietorqueJson, onCleanUp, scratchFolder, serve } from "../../support/product.ts";
import { BRIDGE_HEADER, bridgeLines, plugIn } from "../../support/terminal.ts";

const steady = (reading, samples, from = 0) => bridgeLines(Array(samples).fill(reading), { from });

const runsOf = async ({ workspace }) => (await runs.list(workspace)).items;

async function benchOn(device, options = {}) {
  const server = await serve(["--serial", device.path], options);
  return { ...server, state: () => server.api("GET", "/bench") };
}

async function benchInProcess(workspace) {
  const bench = new Bench(workspace, await readRig(workspace));
  onCleanUp(() => bench.close());
  return bench;
}

// Most of their time is spent waiting for a process or a device.
describe.concurrent("the bench", () => {
  it("armed once, makes three runs of three cuts with unscrewing between them, each with its k_c", async ({
    expect,
  }) => {
    const die = { thread: "M20x1.5", lands: 5, chamferDeg: 20, rpm: 22.5 };
    const flags = "--thread M20x1.5 --lands 5 --chamfer 20 --material 5086 --cuts 3 --unscrew --rate 50".split(" ");
    const { text, cuts } = await dietorqueJson(["simulate", ...flags]);
    const device = await plugIn();
    const bench = await benchOn(device);
    await bench.api("PATCH", "/bench/conditions", die);
    await bench.api("PUT", "/bench/armed", { armed: true });
    await device.write(text);
    const statuses = async () => (await runsOf(bench)).map(({ status }) => status);
    await expect.poll(async () => (await bench.state()).source.lines.at(-1)).toBe(text.trim().split("\r\n").at(-1));
    await expect.poll(statuses).toEqual(["complete", "complete", "complete"]);
    const ids = (await runsOf(bench)).map(({ id }) => id).sort();
    for (const [index, id] of ids.entries()) {
      const { analysis } = await bench.api("GET", `/runs/${id}`);
      expect(analysis.results).toHaveLength(1);
      expect(Math.abs(analysis.results[0].kc / cuts[index].kc - 1)).toBeLessThan(0.03);
      // Three seconds are kept before the threshold, which is passed within a second of first contact.
      expect(analysis.results[0].stages[0].fromS).toSatisfy((contactS) => contactS > 2 && contactS < 3.1);
    }
  });

  it("records the tare, the filter and the conditions, and keeps them for the next start", async ({ expect }) => {
    const device = await plugIn();
    const bench = await benchOn(device);
    await expect(bench.api("POST", "/bench/tare")).rejects.toThrow(/^409 No readings/);
    await bench.api("PATCH", "/rig", { line: { unit: "N·cm" } });
    await bench.api("POST", "/bench/source", { kind: "serial", path: device.path });
    await device.write(BRIDGE_HEADER + steady(200, 300));
    await expect.poll(async () => (await bench.state()).value).toBe(2);
    await bench.api("POST", "/bench/tare");
    await bench.api("POST", "/bench/record");
    await device.write(steady(700, 500, 300));
    await expect.poll(async () => (await bench.state()).value).toBeCloseTo(5, 6);
    await expect(bench.api("POST", "/bench/source", { kind: "simulator" })).rejects.toThrow(/409.*Stop it/);
    const filter = { resistanceOhm: 33_000, capacitanceF: 4.7e-6 };
    await bench.api("PATCH", "/rig", { filter });
    await bench.api("PATCH", "/bench/conditions", { operator: "Смяна 2" });
    await expect.poll(async () => (await bench.state()).warningCodes).toContain("data-stopped");
    bench.child.kill("SIGINT");
    expect((await bench.ended).code).toBe(0);

    const next = await serve([], { workspace: bench.workspace });
    const [{ id }] = await runsOf(bench);
    const kept = { channels: [{ tareRaw: 200 }], filter, conditions: { operator: "Смяна 2" } };
    expect((await next.api("GET", `/runs/${id}`)).run).toMatchObject({ status: "complete", samples: 500, ...kept });
    expect(await next.api("GET", "/bench")).toMatchObject({ source: { kind: "serial" }, rig: kept });
  });

  it("queues nothing for a stalled viewer, and loses no sample to it", async ({ expect }) => {
    const device = await plugIn();
    const bench = await benchOn(device);
    const viewer = io(bench.url, { transports: ["websocket"] });
    onCleanUp(() => viewer.close());
    const frames = [];
    viewer.on("frame", (frame, acknowledge) => frames.push({ ...frame, acknowledge }));
    await expect.poll(() => frames.length).toBe(1);
    await bench.api("POST", "/bench/record");
    await device.write(BRIDGE_HEADER + steady(3, 100_000));
    await expect.poll(async () => (await bench.state()).recording.samples).toBe(100_000);
    expect(frames).toHaveLength(1);

    frames[0].acknowledge();
    await expect.poll(() => frames.length).toBe(2);
    const timeS = new Float64Array(new Uint8Array(frames[1].columns[0]).buffer);
    expect([timeS[0], timeS.at(-1)]).toEqual([0, 999.99]);
    expect(timeS.length).toBeLessThan(10_000);
  });

  it("takes up a calibration that another process saves, but not in mid-run", async ({ expect }) => {
    const workspace = scratchFolder();
    const bench = await benchInProcess(workspace);
    bench.followOthers();
    bench.record();
    await updateRig(workspace, () => ({ channels: [{ calibration: typedCalibration(2, 1) }] }));
    await sleep(700);
    expect(bench.rig.channels[0].calibration).toBeNull();
    await bench.stop();
    await expect.poll(() => bench.rig.channels[0].calibration).toMatchObject({ scale: 2, offset: 1 });
  });

  it("warns of another device's calibration, and of a clock that stands still", async ({ expect }) => {
    const device = await plugIn();
    const bench = await benchInProcess(scratchFolder());
    await setCalibration(bench, typedCalibration(0.0025, 0));
    await bench.useSerial(device.path);
    await device.write("\ntime_ms,torque_Nm\n");
    const timer = setInterval(() => device.write("7,1.5\n"), 50);
    onCleanUp(() => clearInterval(timer));
    await expect
      .poll(() => noticeTexts(bench.state.warnings).map(english).join())
      .toMatch(/very different scale.*clock stands still/);
  });

  it("refuses a port that is named where a file belongs", async ({ expect }) => {
    const { code, stderr } = await dietorque(["trace", (await plugIn()).path]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("is a device, not a file")]);
  });

  it("waits for a missing port, and says why", async ({ expect }) => {
    const path = join(scratchFolder(), "port");
    const bench = await benchInProcess(scratchFolder());
    await expect(bench.useSerial(path)).rejects.toThrow("does not exist");
    expect(worded(bench.state.source)).toMatchObject({
      state: "disconnected",
      problemCode: "port-refused",
      problem: expect.stringContaining(`${path} does not exist`),
    });
    await plugIn(path);
    await expect.poll(() => bench.state.source.state).toBe("connecting");
  });

  it("replays a file with pause and seek, and refuses a missing one", async ({ expect }) => {
    const file = join(scratchFolder(), "steps.csv");
    const rows = Array.from({ length: 3001 }, (_, index) => `${5 + index / 10},${Math.floor(index / 1000)}`);
    writeFileSync(file, `time_s,torque_Nm\n${rows.join("\n")}\n`);
    const { api } = await serve(["--replay", file]);
    const sought = await api("PATCH", "/bench/playback", { paused: true, positionS: 150 });
    expect(sought).toMatchObject({
      source: { state: "paused" },
      value: expect.closeTo(1, 9),
      playback: { positionS: 150, durationS: 300 },
    });
    await api("PATCH", "/bench/playback", { paused: false, speed: 100 });
    await expect.poll(async () => (await api("GET", "/bench")).source.state).toBe("ended");
    const missing = await dietorque(["serve", "--no-open", "--replay", "absent.csv"]);
    expect([missing.code, missing.stderr]).toEqual([2, expect.stringContaining("no file absent.csv")]);
  });

  it("refuses a rig file of a newer version by name, and leaves it alone", async ({ expect }) => {
    const workspace = scratchFolder();
    writeFileSync(join(workspace, "rig.json"), '{"formatVersion":4}');
    const { code, stderr } = await dietorque(["serve", "--no-open"], { workspace });
    expect([code, stderr]).toEqual([2, expect.stringMatching(/rig\.json has format version 4/)]);
    expect(readFileSync(join(workspace, "rig.json"), "utf8")).toBe('{"formatVersion":4}');
  });
});
