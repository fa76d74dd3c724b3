import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { typedCalibration } from "../../../analysis/signal/channel.ts";
import { worded } from "../../../analysis/wording/word.ts";
import { exportRun } from "../../../server/runs/export-trace.ts";
import { importRun, previewImport } from "../../../server/runs/import-run.ts";
import { readRunTrace, runs, sampleFileOf } from "../../../server/runs/runs.ts";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";
import { CUT_CONDITIONS, writeRun } from "../../support/stored-runs.ts";

it("stores files in the order given, with shared flags, or else none of them", async () => {
  const workspace = scratchFolder();
  const names = ["units-line-above.txt", "plain.csv", "settings-rows.csv"];
  const paths = names.map((name) => `fixtures/files/${name}`);
  const refused = await dietorque(["import", ...paths, "fixtures/files/rigol-no-x.csv"], { workspace });
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/Nothing was imported. rigol-no-x.csv.*--column/),
  ]);

  const listed = await dietorqueJson(["import", ...paths, "--thread", "M16x1.5", "--tool", "Die 3"], { workspace });
  const oldestFirst = (await runs.list(workspace)).items.toReversed();
  expect(listed).toMatchObject(oldestFirst.map(({ id }) => ({ id, samples: 540, status: "complete" })));
  expect(oldestFirst).toMatchObject(
    names.map((name) => ({ source: { name }, conditions: { thread: "M16x1.5", tool: "Die 3" } })),
  );
});

it("previews a file, or its question with the columns to choose from, and stores nothing", async () => {
  const workspace = scratchFolder();
  const preview = (options) => previewImport(workspace, "fixtures/files/rigol-no-x.csv", "scope.csv", options);
  expect(await preview({})).toMatchObject({ columns: ["CH1", "CH2"], outcome: { kind: "refused", field: "column" } });
  expect((await preview({ column: "CH1" })).outcome).toMatchObject({
    samples: 540,
    timing: { rateHz: 10 },
    unit: "Volt",
  });
  expect((await runs.list(workspace)).items).toEqual([]);
});

describe("a run's own files", () => {
  const settings = {
    name: "Die 3, second cut",
    conditions: { ...CUT_CONDITIONS, notes: `Стружка "jam"\n${"long  text ".repeat(300)}` },
    calibration: typedCalibration(0.5, 1),
    tareRaw: 10,
    stageCorrections: [{ cut: 0, boundariesS: [5, 5.2, 5.4] }],
  };
  const { name, conditions, calibration, tareRaw } = settings;
  const carried = {
    conditions,
    channels: [{ calibration, tareRaw }],
    stageCorrections: [{ boundariesS: [5, 5.2, 5.4] }],
  };
  const rows = Array.from({ length: 40 }, (_, index) => [(50 + index) / 10, 10 + index]);

  async function exported(format) {
    const workspace = scratchFolder();
    writeRun(workspace, "one", rows, { ...settings, source: { kind: "simulator", name: "", simulated: true } });
    const path = join(scratchFolder(), `run.${format}`);
    await exportRun(workspace, "one", path, format);
    return { workspace, path };
  }

  function edit(path, from, to) {
    const parts = Object.entries(unzipSync(readFileSync(path)));
    writeFileSync(
      path,
      zipSync(Object.fromEntries(parts.map(([name, bytes]) => [name, strToU8(strFromU8(bytes).replace(from, to))]))),
    );
  }

  it("come back whole from XLSX, with a condition that was corrected there", async () => {
    const { path } = await exported("xlsx");
    edit(path, ">D16T<", ">Steel 45<");
    const workspace = scratchFolder();
    const run = await importRun(workspace, path, "run.xlsx", {});
    const conditions = { ...settings.conditions, material: "Steel 45" };
    expect(run).toMatchObject({ ...carried, name, conditions, source: { simulated: true }, warnings: [] });
    const { timeS, columns } = await readRunTrace(workspace, run);
    expect(Array.from(timeS, (atS, row) => [atS, columns[0][row]])).toEqual(rows);
  });

  it("keep a torque that was edited in the workbook, and say what is then lost", async () => {
    const { path } = await exported("xlsx");
    edit(path, "<v>19.5</v>", "<v>77</v>");
    const workspace = scratchFolder();
    const run = await importRun(workspace, path, "run.xlsx", {});
    expect(run).toMatchObject({
      conditions: CUT_CONDITIONS,
      stageCorrections: [],
      warnings: [{ code: "run-record-lost" }],
    });
    expect((await readRunTrace(workspace, run)).columns[0][39]).toBe(77);
  });

  it("stay simulated from CSV, and say that the conditions are not in it", async () => {
    const run = await importRun(scratchFolder(), (await exported("csv")).path, "run.csv", {});
    expect(worded(run)).toMatchObject({
      source: { simulated: true },
      warnings: [{ code: "run-record-lost", text: expect.stringMatching(/conditions, corrections/) }],
    });
  });

  it("give a bare samples.csv its run's settings where that is stored, and else say that they are missing", async () => {
    const workspace = scratchFolder();
    const { id } = await importRun(workspace, (await exported("xlsx")).path, "run.xlsx", {});
    const bare = join(scratchFolder(), "samples.csv");
    copyFileSync(sampleFileOf(workspace, id), bare);

    for (const path of [bare, sampleFileOf(workspace, id)])
      expect(await importRun(workspace, path, "samples.csv", {})).toMatchObject({
        ...carried,
        source: { simulated: true },
      });
    const elsewhere = await importRun(scratchFolder(), bare, "samples.csv", {});
    expect(worded(elsewhere.warnings)).toMatchObject([
      { code: "run-record-lost", text: expect.stringMatching(/calibration.*simulated/) },
    ]);
  });
});
