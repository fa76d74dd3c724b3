import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import * as z from "zod";
import { english, worded } from "../../../analysis/wording/word.ts";
import { Bench } from "../../../server/bench/bench.ts";
import { readRig } from "../../../server/bench/rig-file.ts";
import { unpack } from "../../../server/carry/unpack.ts";
import { readRunTrace, runs } from "../../../server/runs/runs.ts";
import { ByteLog } from "../../../server/workspace/byte-log.ts";
import { writeWhole } from "../../../server/workspace/disk.ts";
import { readJsonFile, updateJsonFile } from "../../../server/workspace/json-file.ts";
import { order } from "../../support/faulty-disk.js";
import { onCleanUp, scratchFolder } from "../../support/product.ts";
import { writeRun } from "../../support/stored-runs.ts";

vi.hoisted(() => vi.stubEnv("DIETORQUE_DISK_PATIENCE_S", "0.3"));
afterEach(() => void order({}));

const ramp = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);

/** A bench that is recording, and is handed its samples directly. */
async function recordingBench() {
  const workspace = join(scratchFolder(), "lab");
  mkdirSync(workspace);
  const bench = new Bench(workspace, await readRig(workspace));
  onCleanUp(() => bench.close());
  bench.feed.monitor = { stream: { channels: [{ name: "raw", unit: null }], doubts: [] }, history: {}, trigger: {} };
  bench.record();
  const add = (readings) =>
    bench.store({ timeS: Float64Array.from(readings), columns: [Float64Array.from(readings)] }, []);
  const codes = () => bench.unsaved.warnings.map(({ code }) => code);
  return { bench, workspace, add, codes };
}

async function storedIn(workspace) {
  const [run] = (await runs.list(workspace)).items;
  const { columns, doubts } = await readRunTrace(workspace, run);
  return { status: run.status, readings: [...columns[0]], doubts };
}

const whole = (count) => ({ status: "complete", readings: ramp(count), doubts: [] });

describe("a cut", () => {
  it("waits in memory while its file is held, says so, and loses nothing", async () => {
    const { bench, workspace, add, codes } = await recordingBench();
    order({ under: [workspace], call: "write: /runs/ID/samples.csv", code: "EBUSY", lasting: "file" });
    add(ramp(50));
    await expect.poll(codes).toEqual(["samples-waiting"]);
    expect(english(bench.unsaved.warnings[0].text)).toMatch(/up to 256 MiB.*Another program holds it/);
    add(ramp(50, 50));
    order({});
    await expect.poll(codes).toEqual([]);
    await bench.stop();
    expect(await storedIn(workspace)).toEqual(whole(100));
  });

  it("that the disk refuses to its end is not called kept, can be saved elsewhere, and is stored later", async () => {
    const { bench, workspace, add, codes } = await recordingBench();
    order({ under: [workspace], call: "mkdir: /runs/ID", code: "ENOSPC", lasting: "writes" });
    add(ramp(100));
    const { id, status, error } = await bench.stop();
    expect([status, codes()]).toEqual(["failed", ["cut-unsaved"]]);
    expect(english(error)).toMatch(/could not be stored whole.*disk is full/);
    expect(english(error)).not.toMatch(/kept/);

    const elsewhere = scratchFolder();
    await writeWhole(join(elsewhere, "cut.zip"), () => bench.unsaved.archive(id));
    await unpack(elsewhere, join(elsewhere, "cut.zip"), "cut.zip", false);
    expect(await storedIn(elsewhere)).toEqual(whole(100));

    order({});
    await expect.poll(codes).toEqual([]);
    expect([await storedIn(workspace), bench.failure]).toEqual([whole(100), null]);
  });

  it("goes to the home folder if the program ends first", async () => {
    const { bench, workspace, add } = await recordingBench();
    const home = scratchFolder();
    vi.stubEnv("HOME", home);
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    order({ under: [workspace], call: "mkdir: /runs/ID", code: "EROFS", lasting: "all" });
    add(ramp(10));
    await bench.close();
    const path = join(home, readdirSync(home)[0]);
    expect(printed.mock.calls).toEqual([[expect.stringContaining(`dietorque unpack "${path}"`)]]);
    await unpack(home, path, path, false);
    expect(await storedIn(home)).toEqual(whole(10));
  });

  it.each([
    ["removed", (workspace) => rmSync(workspace, { recursive: true })],
    ["renamed", (workspace) => renameSync(workspace, `${workspace}-old`)],
  ])("outlives a workspace that is %s, with a warning", async (_, spoil) => {
    const { bench, workspace, add, codes } = await recordingBench();
    add(ramp(50));
    await expect.poll(async () => (await storedIn(workspace)).readings).toHaveLength(50);
    spoil(workspace);
    await expect.poll(codes).toEqual(["workspace-gone"]);
    add(ramp(50, 50));
    expect(existsSync(workspace)).toBe(false);
    await bench.stop();
    expect([await storedIn(workspace), codes()]).toEqual([whole(100), ["workspace-remade"]]);
  });
});

describe("a lock that cannot be removed", () => {
  it("fails no save, and holds up none", async () => {
    const folder = scratchFolder();
    const path = join(folder, "count.json");
    const schema = z.object({ count: z.number() });
    const add = () => updateJsonFile(path, schema, (file) => ({ count: (file?.count ?? 0) + 1 }));
    order({ under: [folder], call: "rm: /count.json.lock", code: "EPERM", lasting: "file" });
    await add();
    order({});
    expect(readdirSync(folder)).toContain("count.json.lock");
    const { calls } = await add()
      .then(() => order({ under: [folder] }))
      .then(add)
      .then(() => order({}));
    expect(await readJsonFile(path, schema)).toEqual({ count: 3 });
    expect(readdirSync(folder)).toEqual(["count.json"]);
    // The new name is flushed with its folder.
    expect(calls.slice(calls.indexOf("rename: /count.json.tmp"))).toContain("sync: ");
  });
});

it("lists a run again once its file can be read", async () => {
  const workspace = scratchFolder();
  writeRun(workspace, "held", [[0, 1]]);
  order({ under: [workspace], call: "readFile: /runs/held/run.json", code: "EBUSY", lasting: "file" });
  expect(worded((await runs.list(workspace)).damaged)).toEqual([
    { id: "held", error: expect.stringContaining("holds it") },
  ]);
  order({});
  expect(await runs.list(workspace)).toMatchObject({ items: [{ id: "held" }], damaged: [] });
});

it("keeps bytes in order, however they are cut into pieces and forgotten", () => {
  const bytes = Buffer.from(ramp(900_000).map((at) => (at * 31) % 251));
  const places = fc.array(fc.oneof(fc.nat(bytes.length), fc.constant(1 << 18)), { minLength: 2, maxLength: 8 });
  fc.assert(
    fc.property(places, (cuts) => {
      const log = new ByteLog();
      for (const end of cuts.toSorted((a, b) => a - b)) log.append(bytes.subarray(log.length, end));
      log.forgetBefore(cuts[0]);
      expect(Buffer.concat(log.from(cuts[0])).equals(bytes.subarray(cuts[0], log.length))).toBe(true);
    }),
    { seed: 14, numRuns: 40 },
  );
});
