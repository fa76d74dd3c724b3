import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { worded } from "../../../analysis/wording/word.ts";
import { servedFixture } from "../../support/released-workspace.ts";

const { workspace, get, stored } = servedFixture(3);
const idsIn = (folder) => readdirSync(join(workspace, folder)).map((name) => name.replace(".json", ""));
/** The routes word a stored message in English. */
const held = (path) => worded(stored(path));
const near = (value) => expect.toSatisfy((found) => Math.abs(found / value - 1) < 0.01);

it("opens each run with all that it stored, its true level, its reading and its struck load", async () => {
  const found = {};
  for (const id of idsIn("runs")) {
    const { run, analysis } = await get(`/runs/${id}`);
    expect(run).toMatchObject(held(`runs/${id}/run.json`));
    found[run.name] = analysis;
  }
  // fixtures/cuts/truth.csv has the first's torque, and the second is a tenth more.
  expect(found).toMatchObject({
    "Рязане 1": { results: [{ cuttingTorqueNm: near(26.386) }] },
    "Рязане 2": { results: [{ cuttingTorqueNm: near(1.1 * 26.386) }] },
    "Рязане 4": { results: [{ byHand: "read" }] },
    Отвор: { results: [{ operation: "drilling" }] },
    Метчик: { results: [{ operation: "tapping" }] },
    "Три рязания": { results: [{}, {}], struck: [{}] },
  });
});

it("opens the experiments, the tool, the calibration, the material, the rig's settings and the trash", async () => {
  for (const id of idsIn("experiments"))
    expect(await get(`/experiments/${id}`)).toMatchObject(held(`experiments/${id}.json`));
  expect(JSON.stringify(await get("/run-sheet"))).toContain(stored("run-sheet.json").experiment);
  const [tool] = idsIn("tools");
  const { name, geometry, regrinds, inspections } = held(`tools/${tool}.json`);
  const cuts = [{ run: inspections[0].run, inspection: { note: "Чиста резба" } }, {}, {}, {}];
  expect(await get(`/tools/${tool}`)).toMatchObject({ name, geometry, regrinds, cuts });
  for (const folder of ["calibrations", "materials"]) {
    const [id] = idsIn(folder);
    const { items, damaged } = await get(`/${folder}`);
    expect([items.find((item) => item.id === id), damaged]).toMatchObject([held(`${folder}/${id}.json`), []]);
  }
  expect((await get("/bench")).rig).toMatchObject(held("rig.json"));
  expect(JSON.stringify(await get("/trash/runs"))).toContain("Изтрит");
});
