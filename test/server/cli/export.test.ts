import { readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import readWorkbook from "read-excel-file/node";
import { expect, it } from "vitest";
import { typedCalibration, valuesOf } from "../../../analysis/signal/channel.ts";
import { readUserFile } from "../../../daq/import/read-file.ts";
import { readTrace } from "../../../daq/import/read-trace.ts";
import { encodeRows } from "../../../daq/samples/encode-rows.ts";
import { exportRun } from "../../../server/runs/export-trace.ts";
import { importRun } from "../../../server/runs/import-run.ts";
import { openTrace } from "../../../server/runs/open-trace.ts";
import { storeTrace } from "../../../server/runs/run-writer.ts";
import { runs } from "../../../server/runs/runs.ts";
import { workspaceAt } from "../../../server/workspace/workspace.ts";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";
import { writeRun } from "../../support/stored-runs.ts";

const folder = scratchFolder();
const workspace = workspaceAt(join(folder, "lab"));

function fileOf(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function csvOf(path) {
  const [header, ...lines] = readFileSync(path, "utf8").trimEnd().split("\n");
  return { header, rows: lines.map((line) => line.split(",").map(Number)) };
}

const storeRun = () =>
  storeTrace(
    workspace,
    {
      timeS: Float64Array.of(0, 1, 2),
      columns: [Float64Array.of(10, 30, 30), Float64Array.of(7, Number.NaN, 9)],
      channels: [
        { name: "counts", unit: null, calibration: typedCalibration(0.5, 3), tareRaw: 10 },
        { name: "=1+1", unit: "N" },
      ],
      gaps: [],
    },
    {
      name: "Cut",
      source: { kind: "simulator", name: "simulator", simulated: true },
      conditions: { notes: "=2+2" },

      filter: { resistanceOhm: 1e6, capacitanceF: 1e-6 },
    },
  );

it.each([
  ["--cutoff", String(10 / (2 * Math.PI))],
  ["--resistance", "10000", "--capacitance", "1e-5"],
])("converts the unit, and reaches 63.2%% of a step after one time constant, with %s", async (...flags) => {
  const out = join(folder, "new", "step.csv");
  const input = fileOf("step.txt", "Време, мс;Момент, Н·см\n0;0\n30;100\n100;100\n");
  expect(await dietorqueJson(["export", input, "--out", out, ...flags])).toMatchObject({
    samples: 3,
    column: "Момент, Н·см",
  });
  const { header, rows } = csvOf(out);
  expect(header).toBe("time_s,raw,torque_Nm,filtered_Nm");
  expect(rows[2]).toEqual([0.1, 100, 1, expect.closeTo(0.6321205588, 9)]);
});

it("marks uncalibrated and simulated samples, and they stay so when read again", async () => {
  const out = join(folder, "marked.csv");
  const { stderr } = await dietorque([
    "export",
    fileOf("volts.csv", "# simulated\nt,U (V)\n0,2\n0.5,2\n"),
    "--out",
    out,
  ]);
  expect(stderr).toContain("uncalibrated");
  expect(csvOf(out)).toEqual({
    header: "time_s,raw,torque_Nm,filtered_Nm,simulated,uncalibrated",
    rows: [
      [0, 2, 2, 2, 1, 1],
      [0.5, 2, 2, 2, 1, 1],
    ],
  });
  expect(await readTrace(readFileSync(out), out)).toMatchObject({
    simulated: true,
    trace: { channels: [{ name: "raw", unit: null }] },
  });
});

it("writes a run to a workbook with its tare and filter, and no formulas", async () => {
  const out = join(folder, "run.XLSX");
  await dietorqueJson(["export", (await storeRun()).id, "--out", out], { workspace });
  const [samples, about] = await readWorkbook(out);
  expect(samples.data[0]).toEqual(["time_s", "raw", "torque_Nm", "filtered_Nm", "=1+1 (N)", "simulated"]);
  expect(samples.data[2]).toEqual([1, 30, 10, expect.closeTo(6.321205588, 8), null, 1]);
  expect(about.data).toContainEqual(["notes", "=2+2"]);
  const again = await openTrace(workspace, out);
  expect(Array.from(again.trace.columns[0])).toEqual([10, 30, 30]);
  const loads = valuesOf(again.trace.columns[0], again.trace.channels[0]);
  expect([Array.from(loads), again.simulated, again.warnings]).toEqual([[0, 10, 10], true, []]);
});

it("exports a steady cut's force in newtons, under that name", async () => {
  const stored = writeRun(
    workspace,
    "turned",
    [
      [0, 0.5],
      [1, 0.5],
    ],
    {
      conditions: { operation: "turning" },
      channels: [{ name: "Fc", unit: "kN" }],
      calibration: null,
    },
  );
  const out = join(stored, "turned.csv");
  await exportRun(workspace, "turned", out, "csv");
  expect(csvOf(out)).toEqual({
    header: "time_s,raw,force_N,filtered_N",
    rows: [
      [0, 0.5, 500, 500],
      [1, 0.5, 500, 500],
    ],
  });
});

it("brings a run back whole from its workbook, with its text as it was typed", async () => {
  const { id } = await storeRun();
  const { channels, conditions, stageCorrections } = await runs.update(workspace, id, (run) => ({
    ...run,
    conditions: { thread: "M16x1.5", notes: "_x0041_ и Б" },
    stageCorrections: [{ span: [0, 2], staging: "die", boundariesS: [0, 1, 2] }],
  }));
  const out = join(folder, "whole.xlsx");
  await exportRun(workspace, id, out, "xlsx");
  const again = await importRun(scratchFolder(), out, "whole.xlsx", {});
  expect(again).toMatchObject({
    channels: [{ calibration: channels[0].calibration, tareRaw: 10 }, {}],
    conditions,
    stageCorrections,
    source: { simulated: true },
  });
});

it("writes numbers as their shortest digits", () => {
  const short = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(
    fc.property(fc.array(fc.oneof(short, fc.double({ noNaN: true })), { minLength: 1 }), (values) => {
      const lines = Buffer.concat([...encodeRows([Float64Array.from(values)])])
        .toString()
        .trimEnd()
        .split("\n");
      expect(lines.map(Number)).toEqual(values.map((value) => value + 0));
      for (const [at, value] of values.entries()) if (Math.abs(value) >= 1e-6) expect(lines[at]).toBe(String(value));
    }),
    { seed: 14, numRuns: 200 },
  );
});

it("opens a run's samples.csv with the run's calibration", async () => {
  const opened = await openTrace(workspace, join(workspace, "runs", (await storeRun()).id, "samples.csv"));
  expect(opened).toMatchObject({
    trace: { channels: [{ calibration: { scale: 0.5 }, tareRaw: 10 }, {}] },
    simulated: true,
  });
});

it("never writes over its input or a stored run", async () => {
  const input = fileOf("only-copy.csv", "t,M\n0,1\n");
  symlinkSync(folder, join(folder, "link"), "junction");
  const { id } = await storeRun();
  const samples = join(workspace, "runs", id, "samples.csv");
  for (const [source, out, kept] of [
    [input, join(folder, "link", "only-copy.csv"), input],
    [id, samples, samples],
  ]) {
    const before = readFileSync(kept, "utf8");
    const result = await dietorque(["export", source, "--out", out], { workspace });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("Choose another name") });
    expect(readFileSync(kept, "utf8")).toBe(before);
  }
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

it("refuses a file past 512 MiB by its size", async () => {
  const path = fileOf("long.csv", "");
  truncateSync(path, 513 * 2 ** 20);
  await expect(readUserFile({ path }, path)).rejects.toThrow("is 513 MiB, and the limit for a file is 512 MiB");
});

it("writes a CSV for a spreadsheet with decimal commas, and reads it back", async () => {
  const out = join(folder, "commas.csv");
  const input = fileOf("points.csv", 'time_s,torque_Nm,"v 1.5, left"\n0,2.501,1e-12\n0.5,-3,1.5e-12\n');
  for (const _ of ["new", "over its own"]) await dietorqueJson(["export", input, "--out", out, "--decimal-comma"]);
  const [header, first, second] = readFileSync(out, "utf8").split("\n");
  expect([header, first]).toEqual(['time_s;raw;torque_Nm;filtered_Nm;"v 1.5, left"', "0;2,501;2,501;2,501;1e-12"]);
  expect(second).toMatch(/^0,5;-3;-3;-?\d,\d+;1,5e-12$/);
  expect(Array.from((await readTrace({ path: out }, "commas.csv")).trace.columns[0])).toEqual([2.501, -3]);
});
