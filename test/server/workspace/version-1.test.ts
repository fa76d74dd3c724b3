import { expect, it } from "vitest";
import { servedFixture } from "../../support/released-workspace.ts";

const WHOLE = "20261221-123250-046crh";
const INTERRUPTED = "20261221-123252-4785k7";
const EXPERIMENT = "20261221-123252-1816tm";
const CALIBRATION = "20261221-123248-474bbb";

const { get, stored } = servedFixture(1);

it("opens a whole run with all that it stored, and finds its true k_c", async () => {
  const { run, analysis } = await get(`/runs/${WHOLE}`);
  expect(run).toMatchObject(stored(`runs/${WHOLE}/run.json`));
  expect(Math.abs(analysis.results[0].kc / 2184 - 1)).toBeLessThan(0.03);
});

it("opens an interrupted run with its whole lines, its gap and its rejected line", async () => {
  const { run, analysis } = await get(`/runs/${INTERRUPTED}`);
  expect(run).toMatchObject({ ...stored(`runs/${INTERRUPTED}/run.json`), status: "interrupted" });
  expect(analysis.samples).toBe(5);
});

it("opens the experiment, still active, with each row's value", async () => {
  const { rows, ...rest } = stored(`experiments/${EXPERIMENT}.json`);
  const experiment = await get(`/experiments/${EXPERIMENT}`);
  expect(experiment).toMatchObject({ ...rest, rows });
  expect(experiment.rows.map(({ value }) => value)).toEqual([1310, 1890, 1500, 1000, expect.closeTo(2184, -2), 1200]);
  expect(JSON.stringify(await get("/run-sheet"))).toContain(EXPERIMENT);
});

it("opens the rig's settings, the calibration and the lab's material", async () => {
  const { conditions, ...rig } = stored("rig.json");
  expect((await get("/bench")).rig).toMatchObject({ ...rig, conditions: { operator: conditions.operator } });
  expect(await get(`/calibrations/${CALIBRATION}`)).toMatchObject(stored(`calibrations/${CALIBRATION}.json`));
  expect((await get("/materials")).items).toContainEqual(
    expect.objectContaining(stored("materials/Simulated-alloy.json")),
  );
});
