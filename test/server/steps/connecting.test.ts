import { describe, it } from "vitest";
import { readRig } from "../../../server/bench/rig-file.ts";
import { serve } from "../../support/product.ts";
import { BRIDGE_HEADER, bridgeLines, plugIn } from "../../support/terminal.ts";

async function benchWithDevice(expect) {
  const device = await plugIn();
  const server = await serve(["--serial", device.path]);
  const state = () => server.api("GET", "/bench");
  let from = 0;
  /** Sends some seconds of readings, and waits until they have arrived. */
  async function send(seconds, readingAt) {
    const text = bridgeLines(
      Array.from({ length: 100 * seconds }, (_, at) => readingAt(at)),
      { from },
    );
    await device.write(from === 0 ? BRIDGE_HEADER + text : text);
    from += 100 * seconds;
    await expect.poll(async () => (await state()).source.lines.at(-1)).toBe(text.trim().split("\r\n").at(-1));
  }
  const arm = (armed = true) => server.api("PUT", "/bench/armed", { armed });
  return { ...server, device, state, send, arm };
}

describe.concurrent("the bench", () => {
  it("says that a recording with no samples made no run, and refuses one with the cable out", async ({ expect }) => {
    const bench = await benchWithDevice(expect);
    await bench.api("POST", "/bench/record");
    expect((await bench.api("POST", "/bench/stop")).warningCodes).toContain("nothing-recorded");
    await bench.device.unplug();
    await expect.poll(async () => (await bench.state()).source.state).toBe("disconnected");
    await expect(bench.api("POST", "/bench/record")).rejects.toThrow(/^409/);
    expect((await bench.state()).recording).toBeNull();
  });

  it("is not armed on untared counts, nor on their noise, but is once tared, and in mid-cut", async ({ expect }) => {
    const bench = await benchWithDevice(expect);
    await bench.send(3, (at) => 512 + 3 * (Math.floor(at / 20) % 2));
    await expect(bench.arm()).rejects.toThrow(/^409/);
    await bench.api("POST", "/bench/tare");
    await expect(bench.arm()).rejects.toThrow(/^409/);
    await bench.api("PATCH", "/rig", { trigger: { threshold: 20 } });
    expect(await bench.arm()).toMatchObject({ armed: true, recording: null });
    await bench.arm(false);
    await bench.send(6, (at) => (at < 200 ? 513 : 900));
    await bench.arm();
    await bench.send(1, () => 900);
    expect((await bench.state()).recording).not.toBeNull();
  });

  it("says so when it was armed before untared counts came", async ({ expect }) => {
    const bench = await benchWithDevice(expect);
    await bench.arm();
    await bench.send(2, () => 512);
    expect((await bench.state()).warningCodes).toContain("never-at-rest");
  });

  it("remembers a port that was busy when it was chosen", async ({ expect }) => {
    const [other, bench] = await Promise.all([benchWithDevice(expect), serve()]);
    const { path } = other.device;
    await expect(bench.api("POST", "/bench/source", { kind: "serial", path })).rejects.toThrow(/^400/);
    other.child.kill();
    await expect.poll(async () => (await bench.api("GET", "/bench")).source.state).toBe("connecting");
    expect((await readRig(bench.workspace)).port.path).toBe(path);
  });
});
