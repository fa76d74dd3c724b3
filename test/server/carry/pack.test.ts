import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, it, vi } from "vitest";
import { typedCalibration } from "../../../analysis/signal/channel.ts";
import { english } from "../../../analysis/wording/word.ts";
import { pack } from "../../../server/carry/pack.ts";
import { unpack } from "../../../server/carry/unpack.ts";
import { experiments } from "../../../server/experiments/experiments.ts";
import { runs } from "../../../server/runs/runs.ts";
import { addTool, tools } from "../../../server/toolbox/tools.ts";
import { scratchFolder } from "../../support/product.ts";
import { copyOfFixtureWorkspace, writeRun } from "../../support/stored-runs.ts";

const EXPERIMENT = "20261221-123252-1816tm";
const NONE = { calibrations: 0, materials: 0, runs: 0, tools: 0, experiments: 0 };

function filesOf(folder) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const files = names.filter((name) => !name.startsWith("cache") && statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

async function packed(workspace, id = null) {
  const path = join(scratchFolder(), "pack.zip");
  return { path, ...(await pack(workspace, id, path)) };
}

function zipped(files) {
  const path = join(scratchFolder(), "pack.zip");
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  writeFileSync(path, zipSync(Object.fromEntries(entries)));
  return path;
}

const into = (workspace, path, keepBoth = false) => unpack(workspace, path, "pack.zip", keepBoth);
const runInRow = async (workspace, id) =>
  (await experiments.read(workspace, id)).rows.find(({ entry }) => entry?.run).entry.run;

describe("a backup", () => {
  it("restores every file, the trash too, and adds nothing the second time", async () => {
    const workspace = copyOfFixtureWorkspace();
    writeFileSync(join(writeRun(workspace, "deleted", [[0, 1]]), "снимка.txt"), "a photo");
    await runs.trash(workspace, "deleted");
    const { path } = await packed(workspace);
    const empty = scratchFolder();
    const counts = { calibrations: 1, materials: 1, runs: 2, tools: 0, experiments: 1 };
    expect(await into(empty, path)).toMatchObject({ added: counts, warnings: [] });
    expect(await into(empty, path)).toMatchObject({ added: NONE, present: counts, warnings: [] });
    expect(filesOf(empty)).toEqual(filesOf(workspace));
  });

  it("may be a workspace's folder that another program zipped", async () => {
    const files = Object.entries(filesOf(copyOfFixtureWorkspace()));
    const path = zipped(Object.fromEntries(files.map(([name, text]) => [`lab\\${name.replaceAll("/", "\\")}`, text])));
    const empty = scratchFolder();
    await into(empty, path);
    expect(filesOf(empty)).toEqual(Object.fromEntries(files));
  });
});

describe("an experiment's pack", () => {
  it("holds its runs with their calibration, material and tool, and nothing else", async () => {
    const workspace = copyOfFixtureWorkspace();
    const run = await runInRow(workspace, EXPERIMENT);
    await runs.update(workspace, run, (stored) => ({
      ...stored,
      conditions: { tool: "die 3", material: "Simulated-alloy" },
      channels: [{ ...stored.channels[0], calibration: { ...typedCalibration(1, 0), id: "20261221-123248-474bbb" } }],
    }));
    const tool = await addTool(workspace, "Die 3", {});
    await addTool(workspace, "Die 4", {});
    const { path } = await packed(workspace, EXPERIMENT);
    expect(Object.keys(unzipSync(readFileSync(path)))).toEqual([
      "dietorque-pack.json",
      "calibrations/20261221-123248-474bbb.json",
      "materials/Simulated-alloy.json",
      `runs/${run}/run.json`,
      `runs/${run}/samples.csv`,
      `tools/${tool.id}.json`,
      `experiments/${EXPERIMENT}.json`,
    ]);
  });

  it("replaces nothing that differs, and can add it once as a copy", async () => {
    const [lab, home] = [copyOfFixtureWorkspace(), copyOfFixtureWorkspace()];
    const run = await runInRow(home, EXPERIMENT);
    await runs.update(home, run, (stored) => ({ ...stored, name: "Corrected at home" }));
    const { path } = await packed(home, EXPERIMENT);
    const before = filesOf(lab);
    expect(await into(lab, path)).toMatchObject({
      added: NONE,
      differing: { runs: 1 },
      warnings: [{ code: "differs" }],
    });
    expect(filesOf(lab)).toEqual(before);

    const { added, experiments: ids } = await into(lab, path, true);
    expect(added).toEqual({ ...NONE, runs: 1, experiments: 1 });
    expect((await runs.read(lab, await runInRow(lab, ids[0]))).name).toBe("Corrected at home");
    expect(filesOf(lab)).toMatchObject(before);
    for (const keepBoth of [true, false]) expect((await into(lab, path, keepBoth)).added).toEqual(NONE);
  });

  it("never leaves its row to another cut that has the same id", async () => {
    const [lab, other] = [copyOfFixtureWorkspace(), scratchFolder()];
    const run = await runInRow(lab, EXPERIMENT);
    writeRun(other, run, [[0, 1]]);
    await into(other, (await packed(lab, EXPERIMENT)).path);
    expect((await runs.read(other, await runInRow(other, EXPERIMENT))).samples).toBe(
      (await runs.read(lab, run)).samples,
    );
  });

  it("adds what it knows of a tool to the tool of that name", async () => {
    const [lab, home] = [scratchFolder(), scratchFolder()];
    const regrind = (day) => ({ id: `r${day}`, order: day, at: `2026-03-0${day}T10:00:00.000Z`, note: "" });
    await tools.create(lab, { name: "Die 3", geometry: { lands: 6 }, regrinds: [regrind(5)] });
    await tools.create(home, { name: "die 3", geometry: { lands: 5, rakeDeg: 10 }, regrinds: [regrind(2)] });
    const { warnings } = await into(lab, (await packed(home)).path);
    expect(warnings.map(({ code }) => code)).toEqual(["tool-merged", "tool-differs"]);
    expect((await tools.list(lab)).items).toMatchObject([
      { geometry: { lands: 6, rakeDeg: 10 }, regrinds: [regrind(5), regrind(2)] },
    ]);
  });
});

describe("a bad pack", () => {
  const good = filesOf(copyOfFixtureWorkspace());

  it.each(["../rig.json", "runs/a/../../../x", "runs\\..\\..\\x", "/tmp/x", "C:\\x", "\\\\pc\\x"])(
    "with the name %s adds nothing",
    async (name) => {
      const folder = scratchFolder();
      await expect(into(join(folder, "lab"), zipped({ ...good, [name]: "x" }))).rejects.toThrow(
        `${JSON.stringify(name)}, a name that leads outside`,
      );
      expect(readdirSync(folder)).toEqual([]);
    },
  );

  it("leaves in the ZIP what is damaged or has no place, and says so", async () => {
    const odd = { "experiments/torn.json": "{", "runs/a/NUL": "x", "runs/a/b:c": "x", "notes.txt": "x" };
    const workspace = scratchFolder();
    const platform = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
    const { warnings } = await into(workspace, zipped({ ...good, ...odd }));
    platform.mockRestore();
    expect(warnings.map(({ code, text }) => [code, english(text)])).toEqual([
      ["not-unpacked", expect.stringContaining("runs/a/NUL, runs/a/b:c and notes.txt")],
      ["damaged-in-pack", expect.stringContaining("experiments/torn.json")],
    ]);
    expect(filesOf(workspace)).toEqual(good);
  });

  it.each([
    [{ "photo.jpg": "x" }, "holds no runs"],
    [{ ...good, "dietorque-pack.json": '{"formatVersion": 4}' }, "format version 4"],
  ])("is refused by its cause: %#", async (files, cause) => {
    await expect(into(scratchFolder(), zipped(files))).rejects.toThrow(cause);
  });

  it("that is cut short or has a byte changed never gives other samples", async () => {
    const lab = scratchFolder();
    writeRun(
      lab,
      "a",
      Array.from({ length: 300 }, (_, at) => [at, (at * 37) % 101]),
    );
    const { path } = await packed(lab);
    const bytes = readFileSync(path);
    const spoilt = fc
      .tuple(fc.nat(bytes.length - 1), fc.nat(255))
      .map(([at, flip]) => (flip % 4 ? bytes.with(at, bytes[at] ^ flip) : bytes.subarray(0, at)));
    await fc.assert(
      fc.asyncProperty(spoilt, async (content) => {
        writeFileSync(path, content);
        const workspace = scratchFolder();
        const { added } = await into(workspace, path).catch((error) => expect(error.name).toBe("InputError") && {});
        const texts = (folder) => Object.values(filesOf(folder));
        expect(texts(workspace)).toEqual(added?.runs ? texts(lab) : []);
      }),
      { seed: 17, numRuns: 60 },
    );
  });
});
