import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openPage } from "../support/browser.ts";
import { scratchFolder, serve } from "../support/product.ts";
import { CUT_CONDITIONS, writeRun } from "../support/stored-runs.ts";
import { BRIDGE_HEADER, plugIn } from "../support/terminal.ts";
import { linesAt, RATE_HZ } from "./inputs.ts";
import { experimentOf } from "./reports.ts";

const TICKS_PER_S = 100;

function cpuSecondsOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_S;
}

/** The runs are short and hold no cut, so that making them takes seconds. A list costs the same. */
export function workspaceOf(runs) {
  const workspace = experimentOf(6, scratchFolder());
  for (let run = 6; run < runs; run++) {
    const rows = Array.from({ length: 50 }, (_, sample) => [sample / 10, (sample * run) % 97]);
    writeRun(workspace, `run-${run}`, rows, { conditions: CUT_CONDITIONS });
  }
  return workspace;
}

async function analyseAll(server) {
  while ((await server.api("GET", "/runs")).items.some(({ brief, error }) => !brief && !error)) await sleep(1000);
}

/** Three ways to time a new server's first list and a search in it: with its cache whole, absent, and out of date. */
export async function firstListTimers(workspace) {
  const [cache, whole, outdated] = [join(workspace, "cache"), scratchFolder(), scratchFolder()];
  const first = await serve([], { workspace });
  await analyseAll(first);
  first.child.kill();
  await first.ended;
  for (const copy of [whole, outdated]) cpSync(cache, copy, { recursive: true });
  for (const name of readdirSync(join(outdated, "analyses")).filter((each) => !each.includes("fingerprint"))) {
    const path = join(outdated, "analyses", name);
    writeFileSync(path, readFileSync(path, "utf8").replace('"key":"', '"key":"old'));
  }
  return [null, outdated, whole].map((copy) => async () => {
    rmSync(cache, { recursive: true, force: true });
    if (copy) cpSync(copy, cache, { recursive: true });
    const server = await serve([], { workspace });
    const page = await openPage("about:blank");
    const startMs = performance.now();
    await page.goto(`${server.url}/runs`);
    await page.locator("tbody tr").first().waitFor();
    await page.getByLabel("Search").fill("run-1234");
    await page.getByText(/^1 of \d+ runs$/).waitFor();
    const seconds = (performance.now() - startMs) / 1000;
    await page.context().close();
    server.child.kill();
    await server.ended;
    return seconds;
  });
}

/** The share of one core that the server and the browser take while the Runs page is left open. */
export async function idleShares(workspace, seconds) {
  const server = await serve([], { workspace });
  await analyseAll(server);
  const page = await openPage(`${server.url}/runs`);
  await page.locator("tbody tr").first().waitFor();
  await sleep(10_000);
  const browser = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  const used = () =>
    [[server.child.pid], processInfo.map(({ id }) => id)].map((pids) =>
      pids.reduce((sum, pid) => sum + cpuSecondsOf(pid), 0),
    );
  const before = used();
  await sleep(seconds * 1000);
  const shares = used().map((after, index) => (after - before[index]) / seconds);
  await page.context().close();
  server.child.kill();
  await server.ended;
  return shares;
}

/** Records at 10 kHz while reports are made and the runs are listed, over and over. */
export async function recordUnderLoad(workspace, seconds) {
  const device = await plugIn();
  const server = await serve(["--serial", device.path, "--unit", "Nmm"], { workspace });
  await server.api("POST", "/bench/record");
  await device.write(BRIDGE_HEADER);
  let [sent, answers] = [0, 0];
  const total = seconds * RATE_HZ;
  const loads = ["/runs", "/experiments/cuts/report?format=docx"].map(async (path) => {
    for (; sent < total; answers++) {
      const response = await fetch(`${server.url}/api${path}`);
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    }
  });
  for (const startMs = Date.now(); sent < total; await sleep(5)) {
    const due = Math.min(total, ((Date.now() - startMs) * RATE_HZ) / 1000);
    device.write(linesAt(sent, due - sent));
    sent = due;
  }
  await Promise.all(loads);
  await sleep(1000);
  const { recording } = await server.api("GET", "/bench");
  await server.api("POST", "/bench/stop");
  const { run } = await server.api("GET", `/runs/${recording.id}`);
  server.child.kill();
  return { sent, lost: sent - run.samples, answers };
}
