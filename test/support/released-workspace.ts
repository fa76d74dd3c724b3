import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect } from "vitest";
import { serve } from "./product.ts";
import { copyOfFixtureWorkspace } from "./stored-runs.ts";

/** Serves a copy of a format version's fixture. `get` asks the server, and `stored` reads a file in today's keys. */
export function servedFixture(version) {
  const workspace = copyOfFixtureWorkspace(version);
  let server = null;
  beforeAll(async () => {
    server = await serve([], { workspace });
  });
  function stored(path) {
    const { formatVersion, ...value } = JSON.parse(readFileSync(join(workspace, path), "utf8"));
    expect(formatVersion).toBe(version);
    const now = asVersion3[path.match(/^(run|experiment|calibration|rig)/)?.[1]];
    return now && version < 3 ? now(value) : value;
  }
  return { workspace, stored, get: (path) => server.api("GET", path) };
}

const calibrationNow = (old) => {
  if (!old || old.origin === "unit") return null;
  const { rangeNm, uncertaintyNm, ...line } = old;
  return { ...line, gives: "torque", range: rangeNm, uncertainty: uncertaintyNm };
};
const entryNow = (entry) => {
  const { cut, ...rest } = entry ?? {};
  return entry?.kind === "run" ? { ...rest, formerCut: cut } : entry;
};

/** All that a file of version 1 or 2 held, under the keys that docs/stored-format.md gives for it now. */
const asVersion3 = {
  run: ({ calibration, tareRaw, channels, stageCorrections, readings = [], ...run }) => ({
    ...run,
    channels: channels.with(0, { ...channels[0], calibration: calibrationNow(calibration), tareRaw }),
    stageCorrections: stageCorrections.map(({ cut, ...correction }) => correction),
    readings: readings.map(({ cut, ...reading }) => reading),
  }),
  experiment: ({ rows, ...experiment }) => ({
    ...experiment,
    rows: rows.map((row) => ({
      ...row,
      entry: entryNow(row.entry),
      earlier: row.earlier.map((attempt) => ({ ...attempt, entry: entryNow(attempt.entry) })),
    })),
  }),
  calibration: ({ calibration, points, ...weighing }) => ({
    ...weighing,
    calibration: calibrationNow(calibration),
    points: points.map(({ torqueNm, ...point }) => ({ ...point, load: torqueNm })),
  }),
  rig: ({ calibration, tareRaw, sensor = null, trigger: { thresholdNm, ...times }, ...rig }) => ({
    ...rig,
    channels: [{ calibration: calibrationNow(calibration), tareRaw, sensor }],
    trigger: { ...times, threshold: thresholdNm },
  }),
};
