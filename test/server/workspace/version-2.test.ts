import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { servedFixture } from "../../support/released-workspace.ts";

const { workspace, get, stored } = servedFixture(2);
const idsIn = (folder) => readdirSync(join(workspace, folder)).map((name) => name.replace(".json", ""));

it("opens each run with all that it stored, its samples vouched for, and its true level", async () => {
  const found = {};
  for (const id of idsIn("runs")) {
    const { run, analysis } = await get(`/runs/${id}`);
    expect(run).toMatchObject(stored(`runs/${id}/run.json`));
    found[run.name] = analysis.results[0];
  }
  const whole = (level) => ({ cuttingTorqueNm: expect.closeTo(level, 1), doubts: [] });
  expect(found).toMatchObject({
    "cut-1": whole(9.97),
    "cut-2": { byHand: "read", automatic: { cuttingTorqueNm: expect.closeTo(9.92, 1) }, doubts: [] },
    hole: { operation: "drilling", ...whole(6.09) },
  });
});

it("opens the experiment, the tool, the calibration, the material and the rig's settings", async () => {
  const [experiment] = idsIn("experiments");
  expect(await get(`/experiments/${experiment}`)).toMatchObject(stored(`experiments/${experiment}.json`));
  expect(JSON.stringify(await get("/run-sheet"))).toContain(experiment);
  const [tool] = idsIn("tools");
  const { inspections, limitPercent, ...rest } = stored(`tools/${tool}.json`);
  const [{ run, cut, ...inspection }] = inspections;
  const cuts = [{ run, cut, inspection }, { inspection: null }];
  expect(await get(`/tools/${tool}`)).toMatchObject({ ...rest, wear: { limitPercent }, cuts });
  for (const folder of ["calibrations", "materials"]) {
    const [id] = idsIn(folder);
    const { items, damaged } = await get(`/${folder}`);
    expect([items.find((item) => item.id === id), damaged]).toMatchObject([stored(`${folder}/${id}.json`), []]);
  }
  expect((await get("/bench")).rig).toMatchObject(stored("rig.json"));
});
