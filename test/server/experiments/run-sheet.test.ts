import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { serve } from "../../support/product.ts";
import { CUT_CONDITIONS, cutRows, writeRun } from "../../support/stored-runs.ts";

const CONDITIONS = { thread: "M32x1.5", material: "D16T", chamferDeg: 20, blankLengthMm: 15, rpm: 60 };
const FACTORS = [
  { name: "lands", low: 4, high: 8 },
  { name: "rake_deg", low: 0, high: 20 },
];

let server = null;
beforeAll(async () => {
  server = await serve();
});

const api = (method, path, body?) => server.api(method, path, body);
const rowsOf = async ({ id }) => (await api("GET", `/experiments/${id}`)).rows;
const dieOf = ({ levels }) => ({ lands: levels.lands, rakeDeg: levels.rake_deg });
const benchConditions = async () => (await api("GET", "/bench")).rig.conditions;

async function activeExperiment() {
  const plan = { factors: FACTORS, centreRuns: 2 };
  const experiment = await api("POST", "/experiments", { name: "Dies", plan, conditions: CONDITIONS });
  await api("PUT", "/run-sheet", { experiment: experiment.id });
  return experiment;
}

/** Waits for the run that `act` makes, and gives the run sheet after it. */
async function afterRun(act) {
  const lastRunId = async () => (await api("GET", "/bench")).lastRunId;
  const before = await lastRunId();
  await act();
  await expect.poll(lastRunId).not.toBe(before);
  return api("GET", "/run-sheet");
}

const simulatedCut = () => afterRun(() => api("POST", "/bench/simulate-cut", { speed: 100 }));
const recordingStarts = () =>
  expect.poll(async () => (await api("GET", "/bench")).recording?.samples).toBeGreaterThan(0);

it("sets each row's die, fills the row with its cut, and keeps the attempt that is redone", async () => {
  await api("PATCH", "/bench/conditions", { thread: "M20x1.5", blankMm: 19.8, operator: "AB" });
  const experiment = await activeExperiment();
  expect(await benchConditions()).toEqual({ ...CONDITIONS, ...dieOf(experiment.rows[0]), operator: "AB" });

  const { row, outcome } = await simulatedCut();
  expect([row, outcome.objection]).toEqual([2, null]);
  expect((await rowsOf(experiment))[0]).toMatchObject({ entry: { run: outcome.run }, simulated: true });
  expect(await benchConditions()).toMatchObject(dieOf(experiment.rows[1]));

  await api("PATCH", `/experiments/${experiment.id}/rows`, [{ row: 1, entry: null }]);
  expect(await benchConditions()).toMatchObject(dieOf(experiment.rows[0]));
  expect((await rowsOf(experiment))[0].earlier).toMatchObject([{ entry: { run: outcome.run } }]);
});

it("fills the row that was due when the run started", async () => {
  const experiment = await activeExperiment();
  const { outcome, row } = await afterRun(async () => {
    await api("POST", "/bench/record");
    await recordingStarts();
    await api("PUT", "/run-sheet", { experiment: experiment.id, row: 4 });
    await api("POST", "/bench/simulate-cut", { speed: 100 });
    await expect.poll(async () => (await api("GET", "/bench")).simulating).toBe(false);
    await api("POST", "/bench/stop");
  });
  expect([outcome.row, outcome.objection, row]).toEqual([1, null, 4]);
  expect(await benchConditions()).toMatchObject(dieOf(experiment.rows[3]));
});

it("fills no row with a run that has no cut, another die, or a replay", async () => {
  const experiment = await activeExperiment();
  const idle = await afterRun(async () => {
    await api("POST", "/bench/record");
    await recordingStarts();
    await api("POST", "/bench/stop");
  });
  expect(idle.outcome).toMatchObject({ link: null, objection: expect.stringContaining("No cut") });

  await api("PATCH", "/bench/conditions", { lands: 5 });
  expect((await api("GET", "/run-sheet")).mismatch).toContain("Lands z is 5");
  const { outcome } = await simulatedCut();
  expect(outcome).toMatchObject({ link: { run: outcome.run }, objection: expect.stringContaining("Lands z is 5") });

  const replayed = await afterRun(async () => {
    await api("POST", "/bench/source", { kind: "replay", run: outcome.run });
    await api("POST", "/bench/record");
    await api("PATCH", "/bench/playback", { speed: 100, paused: false });
  });
  expect(replayed.outcome.objection).toContain("replay");
  expect((await rowsOf(experiment)).filter(({ entry }) => entry)).toEqual([]);
  await api("POST", "/bench/source", { kind: "simulator" });
});

it("mixes a simulated cut with measured values only when told to, and then says so", async () => {
  const { id } = await activeExperiment();
  await api("PATCH", `/experiments/${id}/rows`, [{ row: 6, entry: { kind: "typed", value: 2300 } }]);
  await expect(api("PUT", "/run-sheet/simulating", { simulating: true })).rejects.toThrow(/^409 .*measured/);
  const { row, outcome } = await simulatedCut();
  expect([row, outcome.objection]).toEqual([1, expect.stringContaining("simulated")]);
  const sheet = await api("PATCH", `/experiments/${id}/rows`, [{ row: 1, entry: { kind: "run", run: outcome.run } }]);
  expect(sheet).toMatchObject({
    simulated: true,
    warningCodes: ["simulated-and-measured"],
    warnings: [expect.stringContaining("row 1.")],
  });
});

it("goes on after a crash: a whole run reaches its row, and an interrupted one waits to be attached", async () => {
  const experiment = await activeExperiment();
  const { workspace } = server;
  server.child.kill("SIGKILL");
  await server.ended;
  const [first, second] = experiment.rows.filter(({ kind }) => kind === "centre").map(({ row }) => row);
  const { rows } = cutRows();
  writeRun(workspace, "whole", rows, { conditions: CUT_CONDITIONS });
  writeRun(workspace, "torn", rows, { conditions: CUT_CONDITIONS, status: "recording", endedAt: null, samples: null });
  const claims = [
    { run: "whole", experiment: experiment.id, row: experiment.rows[first - 1].id },
    { run: "torn", experiment: experiment.id, row: experiment.rows[second - 1].id },
  ];
  const file = join(workspace, "run-sheet.json");
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), claims }));

  server = await serve([], { workspace });
  expect(await api("GET", "/run-sheet")).toMatchObject({
    experiment: experiment.id,
    outcome: { run: "torn", row: second, link: { run: "torn" }, objection: expect.stringContaining("interrupted") },
  });
  const change = { row: second, entry: { kind: "run", run: "torn" } };
  const sheet = await api("PATCH", `/experiments/${experiment.id}/rows`, [change]);
  expect(sheet.rows[first - 1]).toMatchObject({ entry: { run: "whole" }, doubts: [] });
  expect(sheet.rows[second - 1].doubtCodes).toEqual(["interrupted"]);
});
