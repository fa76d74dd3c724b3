import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, it } from "vitest";
import { lineOf } from "../../../analysis/signal/channel.ts";
import { DEVICE_CASES, deviceFile, expectCase, paced, samplesIn } from "../../support/device-cases.ts";
import { dietorque, dietorqueJson, onCleanUp, PROGRAM, scratchFolder, serve, start } from "../../support/product.ts";
import { answerPolls, onlyRun, recordFrom, sendPaced } from "../../support/recorder.ts";
import { BRIDGE_HEADER, bridgeLines, PYTHON, plugIn } from "../../support/terminal.ts";

describe.concurrent("on a pseudo-terminal, record", () => {
  it.for(DEVICE_CASES)("reads $name", { retry: 1 }, async (wanted, { expect }) => {
    const { sends, poll, rate = poll && 20 } = wanted;
    const device = await plugIn();
    const answers = [...(wanted.answers ?? [])];
    answerPolls(device, () => answers.shift());
    const flags = [
      "--samples",
      samplesIn(wanted),
      "--duration",
      40,
      ...(rate ? ["--rate", rate] : []),
      ...(poll ? ["--poll", poll] : []),
    ];
    const recorder = await recordFrom(device, flags.map(String));
    await sendPaced(device, sends ?? []);
    expect((await recorder.ended).code).toBe(0);
    const run = await onlyRun(recorder);
    expectCase(
      expect,
      wanted,
      {
        ...run,
        rejected: run.rejectedLines,
        scale: lineOf(run.channels[0]).quantity ? lineOf(run.channels[0]).scale : undefined,
      },
      0.2,
    );
  });

  it("names a binary protocol as a cause", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device, ["--duration", "2"]);
    await sendPaced(device, [[0, deviceFile("gsv2-binary.bin")]]);
    expect(await recorder.ended).toMatchObject({ code: 2, stderr: expect.stringContaining("binary protocol") });
  });

  it("keeps and counts spikes, which are not the peak", async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device, ["--scale", "2.5e-6", "--samples", "2134"]);
    await device.write(deviceFile("hx711-spikes.txt"));
    expect((await recorder.ended).stderr).toContain("46 single-sample spikes");
    const { max, cut, warnings, warningCodes } = await dietorqueJson(["trace", (await onlyRun(recorder)).id], recorder);
    expect([max, cut.peakTorqueNm]).toEqual([expect.closeTo(20.97, 2), expect.closeTo(17.83, 1)]);
    expect(warnings[warningCodes.indexOf("spikes")]).toMatch(/\b46\b/);
  });

  it("says where the run is, and its next commands work as printed", async ({ expect }) => {
    const device = await plugIn();
    const workspace = scratchFolder();
    const flags = "--unit N --operation turning --feed 0.2 --depth 1.5 --tool Insert --rate 50 --samples 1100".split(
      " ",
    );
    const recorder = start(["record", "--serial", device.path, ...flags], { workspace });
    await expect.poll(() => recorder.output.stderr).toContain("Recording from");
    const forceN = (index) => 600 * Math.max(0, Math.min(1, (index - 200) / 50, (900 - index) / 50)) + (index % 3) - 1;
    await device.write(`\n${Array.from({ length: 1100 }, (_, index) => `${forceN(index)}\n`).join("")}`);
    const { stdout, stderr } = await recorder.ended;
    const { id, conditions } = await onlyRun(recorder);
    expect([stdout, stderr]).toEqual([
      expect.stringContaining(`${workspace}/runs/${id}`),
      expect.not.stringContaining("Warning"),
    ]);
    expect(conditions).toMatchObject({ operation: "turning", tool: "Insert" });
    const { cut } = await dietorqueJson(stdout.match(/dietorque (trace .*)/)[1].split(" "), recorder);
    expect(cut.kc / (600 / (0.2 * 1.5))).toBeCloseTo(1, 2);
  });

  it("sends a meter its opening command before it asks", async ({ expect }) => {
    const device = await plugIn();
    let heard = "";
    device.received.on("data", (text) => (heard += text));
    answerPolls(device, () => heard.endsWith("READ?\n") && "+1.5E+00\r\n");
    const recorder = await recordFrom(device, ["--device", "34401a", "--samples", "6"]);
    expect((await recorder.ended).code).toBe(0);
    expect(heard).toMatch(/^SYST:REM\n(READ\?\n)+/);
  });

  it("reads a gauge whose answers have no line end", async ({ expect }) => {
    const device = await plugIn();
    answerPolls(device, () => "0011.70");
    const recorder = await recordFrom(device, ["--device", "sauter", "--samples", "8"]);
    await recorder.ended;
    expect((await onlyRun(recorder)).raw).toEqual(Array(8).fill(-11.7));
  });

  it("names another program that reads the port", async ({ expect }) => {
    const device = await plugIn();
    const other = spawn("sh", ["-c", 'exec <"$0"; echo; exec cat', device.path]);
    onCleanUp(() => other.kill());
    await once(other.stdout, "data");
    const { stderr } = await dietorque(["record", "--serial", device.path, "--duration", "1"]);
    expect(stderr).toContain(`process ${other.pid}) also has`);
  });

  it("puts the gap of a suspension after the backlog", { retry: 1 }, async ({ expect }) => {
    const device = await plugIn();
    const recorder = await recordFrom(device, ["--rate", "100", "--samples", "500"]);
    const lines = (from, length) => paced(Array.from({ length }, (_, at) => `${from + at}\n`).join(""), 0.01);
    await sendPaced(device, [[0, "\n"], ...lines(0, 150)]);
    recorder.child.kill("SIGSTOP");
    // A buffer holds 2 s of lines, and those of the next 2 s are lost.
    await sendPaced(device, lines(150, 200));
    await sleep(2000);
    recorder.child.kill("SIGCONT");
    await sleep(100);
    await sendPaced(device, lines(560, 150));
    await recorder.ended;
    const { gaps, timeS, raw, warnings } = await onlyRun(recorder);
    expect([gaps.length, warnings]).toEqual([1, []]);
    expect(Math.abs(gaps[0].fromS - 3.49)).toBeLessThan(0.2);
    expect(Math.abs(timeS.at(-1) - raw.at(-1) / 100)).toBeLessThan(0.25);
  });

  it.for(["record", "serve"])("%s ends cleanly when its terminal is closed", async (command, { expect }) => {
    const inTerminal = `
import os, pty, sys
pid, master = pty.fork()
if pid == 0: os.execv(sys.argv[1], sys.argv[1:])
seen = b""
while b"Ctrl-C" not in seen: seen += os.read(master, 999)
print("ready", flush=True); sys.stdin.readline(); os.close(master)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
    const device = await plugIn();
    const flags = ["--serial", device.path, ...(command === "serve" ? ["--port", "0", "--no-open"] : [])];
    const started = start([command, ...flags], { command: [PYTHON, "-c", inTerminal, process.execPath, PROGRAM] });
    await expect.poll(() => started.output.stdout).toContain("ready");
    await device.write(BRIDGE_HEADER + bridgeLines([1, 2, 3]));
    if (command === "record") await expect.poll(async () => (await onlyRun(started)).raw).toEqual([1, 2, 3]);
    started.child.stdin.write("\n");
    expect((await started.ended).stdout).toBe("ready\n0\n");
    if (command === "record") expect((await onlyRun(started)).status).toBe("complete");
  });
});

describe.concurrent("on a pseudo-terminal, serve", () => {
  it("takes no spike into the tare", async ({ expect }) => {
    const device = await plugIn();
    const { api } = await serve(["--serial", device.path]);
    await sendPaced(device, paced(deviceFile("hx711-spike-in-tare.txt"), 0.0125));
    expect((await api("POST", "/bench/tare")).channels[0].tareRaw).toBeCloseTo(1001, 0);
  });

  it.for([
    {
      poll: "?",
      first: "10.00 Nm",
      next: "7.376 lbFft",
      torqueNm: 11,
      code: "calibration-converted",
      units: /N·m.*lbFft/,
    },
    {
      poll: "D",
      first: "+10.00NTO",
      next: "+1.020KTO",
      torqueNm: 1.02,
      code: "calibration-suspended",
    },
  ])("keeps a calibration with its unit, and the bench armed, across a restart: $next", async (gauge, { expect }) => {
    const device = await plugIn();
    let answer = gauge.first;
    answerPolls(device, () => `${answer}\r`);
    const flags = ["--serial", device.path, "--poll", gauge.poll];
    const before = await serve(flags);
    await expect.poll(async () => (await before.api("GET", "/bench")).value).toBe(10);
    await before.api("PUT", "/rig/calibration", { scale: 1.1, offset: 0 });
    await before.api("PATCH", "/rig", { trigger: { threshold: 30 } });
    await before.api("PUT", "/bench/armed", { armed: true });
    before.child.kill("SIGINT");
    await before.ended;
    answer = gauge.next;
    const { api } = await serve(flags, { workspace: before.workspace });
    await expect.poll(async () => (await api("GET", "/bench")).value).toBeCloseTo(gauge.torqueNm, 2);
    const { warnings, warningCodes, channels, armed } = await api("GET", "/bench");
    expect(warningCodes).toEqual([gauge.code, "armed-again"]);
    if (gauge.units) expect(warnings[0]).toMatch(gauge.units);
    expect([armed, channels[0].calibration === null]).toEqual([true, gauge.poll === "D"]);
    expect((await api("POST", "/rig/calibration/keep")).channels[0].calibration).not.toBeNull();
  });

  it("started again on its workspace, gives the dashboard that is running", async ({ expect }) => {
    const first = await serve();
    const again = await dietorque(["--no-open"], first);
    expect(again).toMatchObject({ code: 0, stdout: expect.stringContaining(`${first.url}\n`) });
    first.child.kill("SIGKILL");
    await first.ended;
    const next = await serve([], { workspace: first.workspace });
    expect([next.output.stdout.includes("already"), (await next.api("GET", "/bench")).armed]).toEqual([false, false]);
  });
});
