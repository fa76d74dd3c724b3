import { beforeAll, expect, it } from "vitest";
import { dietorqueJson, serve } from "../../support/product.ts";
import { holes, traceThrough } from "../../support/steady-traces.ts";
import { writeRun } from "../../support/stored-runs.ts";

let server = null;
const near = (truth) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < 0.01);
const rowsOf = ({ timeS, torqueNm }) => Array.from(timeS, (atS, at) => [atS, torqueNm[at]]);
const change = (id, body) => server.api("PATCH", `/runs/${id}`, body);
const resultsOf = async (id) => (await server.api("GET", `/runs/${id}`)).analysis.results;

beforeAll(async () => {
  server = await serve();
  // biome-ignore format: a list
  const steps = [[0, 1], [3, 1], [3.1, 19], [6, 19], [6.1, 25], [9, 25], [9.1, 13], [12, 13]];
  writeRun(server.workspace, "odd", rowsOf(traceThrough(steps, { rateHz: 1 })), {
    conditions: { thread: "M16x1.5", blankMm: 15.9, areaMm2: 0.65, notes: "Chuck slipped" },
  });
  const drilling = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };
  writeRun(server.workspace, "holes", rowsOf(traceThrough(holes(6, 8), { noise: 0.05, rateHz: 20 })), {
    conditions: drilling,
  });
});

it("reads a run with no cut by hand, follows a new calibration, and undoes it", async () => {
  expect(await resultsOf("odd")).toEqual([]);
  await change("odd", { reading: { as: "cuttingTorqueNm", zeroS: [0, 2.5], levelS: [3.5, 5.5] } });
  await change("odd", { reading: { as: "totalTorqueNm", zeroS: [0, 2.5], levelS: [6.5, 8.5] } });
  const figures = { cuttingTorqueNm: 18, totalTorqueNm: 24, kc: near((2000 * 18) / (15.9 * 0.65)), byHand: "read" };
  expect(await resultsOf("odd")).toMatchObject([{ ...figures, automatic: null }]);
  expect((await dietorqueJson(["trace", "odd"], server)).cut).toMatchObject(figures);
  const report = await (await fetch(`${server.url}/api/runs/odd/report?format=html&full=true`)).text();
  for (const words of ["read by hand", "3.50 to 5.50", "Chuck slipped", "Method"]) expect(report).toContain(words);

  await change("odd", {
    calibration: { scale: 2, offset: 0 },
    reading: { cut: 1, as: "cuttingTorqueNm", zeroS: [0, 2.5], levelS: [9.5, 11.5] },
  });
  expect(await resultsOf("odd")).toMatchObject([{ cuttingTorqueNm: 36 }, { cuttingTorqueNm: 24 }]);
  const undo = (cut, as) => change("odd", { reading: { cut, as, levelS: null } });
  const run = await undo(0, "totalTorqueNm");

  await undo(1, "cuttingTorqueNm");
  expect(await resultsOf("odd")).toMatchObject([{ cuttingTorqueNm: 36, totalTorqueNm: null }]);
  expect(run.history.at(-1).change).toMatch(
    /^M_total of the cut at 3.5 s: read by hand from 6.500 to 8.500 s.* → automatic$/,
  );
});

it("keeps the automatic value beside a reading, and beside a moved boundary", async () => {
  await change("holes", { reading: { as: "steadyLevel", zeroS: [20, 23], levelS: [25.4, 25.6] } });
  await change("holes", { stageCorrection: { cut: 0, boundariesS: [4, 5, 6, 17] } });
  expect(await resultsOf("holes")).toMatchObject([
    { byHand: "moved", steadyLevel: near(4.5), automatic: { kc: near(3000) } },
    { byHand: "read", kc: near(3000), automatic: { kc: near(4000) } },
  ]);
  const before = await resultsOf("holes");
  await change("holes", { conditions: { operation: "threading" } });
  await change("holes", { conditions: { operation: "drilling" } });
  expect(await resultsOf("holes")).toEqual(before);
});

it.each([
  [{ zeroS: [0, 4], levelS: [3.5, 5.5] }, "overlap"],
  [{ zeroS: [0, 1], levelS: [1.5, 2.5] }, "cannot be told from the zero"],
  [{ levelS: [50, 60] }, "no samples"],
  [{ levelS: [5, 4] }, "must begin before it ends"],
  [{ cut: 7, levelS: null }, "Cut 8 has no"],
])("refuses the reading %j", async (reading, words) => {
  await expect(change("odd", { reading: { as: "steadyLevel", ...reading } })).rejects.toThrow(
    new RegExp(`^400 .*${words}`),
  );
});
