import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { simulateCut } from "../../analysis/die/simulate-cut.ts";
import { scratchFolder } from "./product.ts";

export const CUT_CONDITIONS = { thread: "M32x1.5", lands: 6, chamferDeg: 20, material: "D16T", rpm: 22.5 };

/** A simulated cut as rows of time and torque, with its true values. */
export function cutRows(conditions = {}) {
  const { timeS, torqueNm, truth } = simulateCut({ ...CUT_CONDITIONS, ...conditions }, { seed: 3, rateHz: 25 });
  return { rows: Array.from(timeS, (atS, index) => [atS, torqueNm[index]]), truth };
}

export const csvOf = (header, rows) => `${[header, ...rows].join("\n")}\n`;

/** Writes a run's folder by hand, in the stored format that docs/stored-format.md gives. Returns the folder. */
export function writeRun(workspace, id, rows, changes = {}) {
  const run = {
    formatVersion: 1,
    name: id,
    status: "complete",
    error: null,
    source: { kind: "serial", name: "COM3", simulated: false },
    softwareVersion: "1.0.0",
    startedAt: "2026-03-09T12:00:00.000Z",
    endedAt: "2026-03-09T12:01:00.000Z",
    samples: rows.length,
    channels: [{ name: "raw", unit: null }],
    conditions: {},
    calibration: { origin: "typed", scale: 1, offset: 0, id: null, rangeNm: null, uncertaintyNm: null },
    tareRaw: null,
    filter: { resistanceOhm: 24_000, capacitanceF: 4.7e-6 },
    gaps: [],
    rejectedLines: 0,
    rejections: [],
    warnings: [],
    stageCorrections: [],
    history: [],
    ...changes,
  };
  const folder = join(workspace, "runs", id);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "run.json"), JSON.stringify(run));
  writeFileSync(join(folder, "samples.csv"), csvOf(["time_s", ...run.channels.map(({ name }) => name)], rows));
  return folder;
}

export function copyOfFixtureWorkspace(version = 1) {
  const workspace = scratchFolder();
  cpSync(new URL(`../../fixtures/workspace-v${version}`, import.meta.url), workspace, { recursive: true });
  return workspace;
}
