import { setTimeout as sleep } from "node:timers/promises";
import { vi } from "vitest";
import { withTexts } from "../../analysis/quantities/notice.ts";
import { readRunTrace, runs } from "../../server/runs/runs.ts";
import { start } from "./product.ts";

export async function recordFrom(device, flags = [], options = {}) {
  const recorder = start(["record", "--serial", device.path, "--json", ...flags], options);
  await vi.waitUntil(() => recorder.output.stderr.includes("Recording from"), { timeout: 60_000, interval: 10 });
  return recorder;
}

export async function onlyRun({ workspace }) {
  const [run] = (await runs.list(workspace)).items;
  const trace = run && (await readRunTrace(workspace, run));
  return {
    ...withTexts(run),
    timeS: [...(trace?.timeS ?? [])],
    raw: [...(trace?.columns[0] ?? [])],
    further: trace?.columns[1],
  };
}

/** Writes each `[atS, text]` at its time, and catches up if the computer was busy. */
export async function sendPaced(device, sends) {
  const startMs = performance.now();
  for (const [atS, text] of sends) {
    const waitMs = startMs + 1000 * atS - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    device.write(Buffer.from(text, "latin1"));
  }
}

/** Answers each line that the program sends, for as long as `answer` gives a text. */
export function answerPolls(device, answer) {
  device.received.on("data", (text) => {
    const line = /[\r\n]$/.test(text) && answer();
    if (line) device.write(line);
  });
}
