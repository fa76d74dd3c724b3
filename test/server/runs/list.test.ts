import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { dietorque, scratchFolder, serve } from "../../support/product.ts";
import { writeRun } from "../../support/stored-runs.ts";

const level = (value) => [0, 1, 2].map((atS) => [atS, value]);
const GAP = { fromS: 1, toS: 2, reason: "The port was lost" };
const UNFINISHED = { status: "recording", samples: null, endedAt: null };

let workspace = "";
let server = null;

async function analysedList() {
  const settled = async () => (await server.api("GET", "/runs")).items.filter(({ brief, error }) => !brief && !error);
  await expect.poll(settled).toMatchObject([{ id: "live" }]);
  const { items, damaged } = await server.api("GET", "/runs");
  return { byId: Object.fromEntries(items.map((row) => [row.id, row])), damaged };
}

beforeAll(async () => {
  workspace = scratchFolder();
  const add = (id, changes = {}, rows = level(1)) => writeRun(workspace, id, rows, changes);
  add("plain", { startedAt: "2026-03-10T08:00:00.000Z", gaps: [GAP], rejectedLines: 4 });
  appendFileSync(join(add("crashed", UNFINISHED), "samples.csv"), "3,1");
  writeFileSync(join(add("live", UNFINISHED), "recorder.pid"), `${process.pid}\n${hostname()}\n`);
  add("empty", UNFINISHED, []);
  add("full-disk", { status: "failed", samples: null, error: "The disk is full" });
  add("counts", { calibration: null }, level(8000));
  add("heavy", { calibration: { origin: "weights", scale: 1, offset: 0, rangeNm: [0, 30] } }, level(-36));
  add("made-up", { source: { kind: "simulator", name: "Simulator", simulated: true } });
  writeFileSync(join(add("torn"), "run.json"), '{"name": "to');
  add("newer", { formatVersion: 4 });
  rmSync(join(add("no-samples"), "samples.csv"));
  rmSync(join(add("no-record"), "run.json"));
  server = await serve([], { workspace });
});

describe("the list of runs", () => {
  it("says what is wrong with each run", async () => {
    const { byId } = await analysedList();
    const labels = Object.entries(byId).map(([id, { flags }]) => [id, flags.map(({ label }) => label)]);
    expect(Object.fromEntries(labels)).toEqual({
      plain: ["1 gap"],
      crashed: ["Interrupted"],
      live: ["Recording"],
      empty: ["Interrupted"],
      "full-disk": ["Failed"],
      counts: ["Uncalibrated"],
      heavy: ["Beyond calibration", "Overload"],
      "made-up": ["Simulated"],
      "no-samples": [],
    });
    expect(byId.crashed.brief.samples).toBe(3);
    expect(byId["no-samples"].error).toMatch(/samples\.csv is missing/);
  });

  it("gives the reason for each damaged run", async () => {
    const { damaged } = await analysedList();
    expect(Object.fromEntries(damaged.map(({ id, error }) => [id, error]))).toEqual({
      torn: expect.stringMatching(/run\.json is damaged/),
      newer: expect.stringMatching(/format version 4/),
      "no-record": expect.stringMatching(/has no run\.json/),
    });
  });

  it("is printed by `runs`, newest first, with the damage on standard error", async () => {
    const { code, stdout, stderr } = await dietorque(["runs", "--json"], { workspace });
    const listed = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(listed[0]).toEqual({ id: "plain", status: "complete", samples: 3, rejectedLines: 4, gaps: [GAP] });
    expect(listed).toContainEqual({ id: "crashed", status: "interrupted", samples: 3, rejectedLines: 0, gaps: [] });
    expect(stderr).toMatch(/torn.run\.json is damaged/);
    expect(stderr).toMatch(/no-samples.samples\.csv is missing/);
    expect((await dietorque(["runs"], { workspace })).stdout).toMatch(/made-up +complete +3 .* simulated/);
  });

  it("comes from the cache after a restart, unless that is damaged or the samples have changed", async () => {
    await analysedList();
    server.child.kill();
    await server.ended;
    const cache = join(workspace, "cache", "analyses");
    for (const name of readdirSync(cache)) {
      const text = readFileSync(join(cache, name), "utf8").replace('"samples":3', '"samples":777');
      writeFileSync(join(cache, name), name.startsWith("counts") ? text.slice(0, 50) : text);
    }
    appendFileSync(join(workspace, "runs", "crashed", "samples.csv"), "\n");
    server = await serve([], { workspace });
    const { byId } = await analysedList();
    expect(["plain", "counts", "crashed"].map((id) => byId[id].brief.samples)).toEqual([777, 3, 4]);
  });
});

describe("a run that is being recorded", () => {
  it("opens with its samples so far, but cannot be changed or deleted", async () => {
    expect((await server.api("GET", "/runs/live")).analysis.samples).toBe(3);
    appendFileSync(join(workspace, "runs", "live", "samples.csv"), "3,1\n");
    expect((await server.api("GET", "/runs/live")).analysis.samples).toBe(4);
    await expect(server.api("PATCH", "/runs/live", { name: "x" })).rejects.toThrow(/^409 .*still being recorded/);
    await expect(server.api("DELETE", "/runs/live")).rejects.toThrow(/^409 /);
  });
});

describe("the trash", () => {
  it.each(["heavy", "torn"])("takes the run %s, and gives it back", async (id) => {
    const isListed = async () => JSON.stringify(await server.api("GET", "/runs")).includes(`"id":"${id}"`);
    await server.api("DELETE", `/runs/${id}`);
    expect(await isListed()).toBe(false);
    expect(readdirSync(join(workspace, "trash", "runs", id)).sort()).toEqual(["run.json", "samples.csv"]);
    await server.api("POST", `/runs/${id}/restore`);
    expect(await isListed()).toBe(true);
  });
});
