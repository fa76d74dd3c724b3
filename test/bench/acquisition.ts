import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { io } from "socket.io-client";
import { openPage } from "../support/browser.ts";
import { scratchFolder, serve, start } from "../support/product.ts";
import { BRIDGE_HEADER, PYTHON, plugIn } from "../support/terminal.ts";
import { linesAt, RATE_HZ } from "./inputs.ts";

async function until(holds) {
  while (!(await holds())) await sleep(10);
}

/** Seconds from the first byte on the terminal until the recorder has ended. */
async function timeRecorder(stream, begin) {
  const device = await plugIn();
  const recorder = begin(device.path);
  await until(() => recorder.output.stderr.includes("Recording from"));
  const startMs = performance.now();
  device.write(stream);
  const { code, stdout, stderr } = await recorder.ended;
  if (code !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - startMs) / 1000, stdout };
}

export async function recordInPython(stream, lines) {
  const out = join(scratchFolder(), "log.csv");
  const command = [PYTHON, join("test", "bench", "logger.py")];
  return (await timeRecorder(stream, (path) => start([path, out, String(lines)], { command }))).seconds;
}

export async function recordAlone(stream, lines) {
  const flags = ["--scale", "0.0025", "--offset", "-1", "--samples", String(lines), "--json"];
  const { seconds, stdout } = await timeRecorder(stream, (path) => start(["record", "--serial", path, ...flags]));
  const { samples, rejectedLines, gaps } = JSON.parse(stdout);
  if (samples !== lines || rejectedLines + gaps.length > 0) throw new Error(`Samples were lost: ${stdout}`);
  return seconds;
}

async function recordingServer() {
  const device = await plugIn();
  const server = await serve(["--serial", device.path]);
  await server.api("PATCH", "/rig", { line: { unit: "N·mm" } });
  await server.api("POST", "/bench/record");
  const stored = async () => (await server.api("GET", "/bench")).recording.samples;
  return { device, server, stored };
}

export async function recordThroughServer(stream, lines) {
  const { device, server, stored } = await recordingServer();
  const viewers = [1, 2, 3].map(() => io(server.url, { transports: ["websocket"], forceNew: true }));
  let newestS = 0;
  for (const viewer of viewers) {
    viewer.on("frame", ({ columns: [timeS] }, acknowledge) => {
      if (timeS) newestS = timeS.readDoubleLE(timeS.length - 8);
      acknowledge();
    });
  }
  await until(() => viewers.every(({ connected }) => connected));
  const startMs = performance.now();
  device.write(stream);
  await until(async () => newestS >= (lines - 1) / RATE_HZ && (await stored()) === lines);
  await server.api("POST", "/bench/stop");
  const seconds = (performance.now() - startMs) / 1000;
  for (const viewer of viewers) viewer.close();
  server.child.kill();
  return seconds;
}

const peakMiB = (pid) => Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1]) / 1024;

/** The peak resident memory of the server and of the page's process, over a recording sent at ten times its pace. */
export async function peakMemory(seconds) {
  const { device, server, stored } = await recordingServer();
  const page = await openPage(server.url);
  await page.locator(".readout").waitFor();
  await device.write(BRIDGE_HEADER);
  const block = RATE_HZ / 10;
  for (let sent = 0, startMs = performance.now(); sent < seconds * RATE_HZ; sent += block) {
    await device.write(linesAt(sent, block));
    await sleep(Math.max(0, startMs + (100 * sent) / RATE_HZ - performance.now()));
  }
  await until(async () => (await stored()) === seconds * RATE_HZ);
  const browser = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  const peaks = [
    peakMiB(server.child.pid),
    Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakMiB(id))),
  ];
  await page.context().close();
  server.child.kill();
  return peaks;
}

/** Runs in the page: notes each drawing of the curve, with the time of the oldest sample that it is the first to show. */
function spyOnDrawing() {
  const spy = { draws: [], frames: 0 };
  Object.assign(window, { spy });
  let oldestS = null;
  let timeComesNext = false;
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        if (timeComesNext && typeof data !== "string") oldestS ??= new Float64Array(data)[0];
        timeComesNext = typeof data === "string";
      });
    }
  };
  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...args) {
    const sampleS = oldestS;
    oldestS = null;
    // What is drawn now is on the screen by the next display frame.
    if (sampleS !== null) requestAnimationFrame(() => spy.draws.push([sampleS, Date.now()]));
    clearRect.apply(this, args);
  };
  (function count() {
    spy.frames++;
    requestAnimationFrame(count);
  })();
}

export async function watchLive(seconds) {
  const { device, server } = await recordingServer();
  const page = await openPage(server.url);
  await page.addInitScript(spyOnDrawing);
  await page.reload();
  await page.locator(".readout").waitFor();
  // A cut's worth of curve is on the screen already.
  const pastS = 30;
  await device.write(BRIDGE_HEADER + linesAt(0, pastS * RATE_HZ));
  await sleep(2000);
  await page.evaluate(() => Object.assign(window.spy, { draws: [], frames: 0 }));
  const startMs = Date.now();
  for (let sent = 0; sent < seconds * RATE_HZ; await sleep(2)) {
    const due = ((Date.now() - startMs) * RATE_HZ) / 1000;
    device.write(linesAt(pastS * RATE_HZ + sent, due - sent));
    sent = due;
  }
  const { draws, frames } = await page.evaluate(() => window.spy);
  return {
    delaysMs: draws.map(([sampleS, shownMs]) => shownMs - startMs - 1000 * (sampleS - pastS)),
    drawsPerS: draws.length / seconds,
    framesPerS: frames / seconds,
  };
}
