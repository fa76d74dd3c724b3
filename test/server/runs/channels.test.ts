import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { near, openLab } from "../../support/lab.ts";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";
import { holes, traceThrough } from "../../support/steady-traces.ts";
import { csvOf } from "../../support/stored-runs.ts";

const DRILL = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };
const DIE = { thread: "M16x1.5", blankMm: 15.9 };
const FEEDS = [{ name: "feed", low: 0.16, high: 0.2 }];
const small = expect.toSatisfy((value) => Math.abs(value) < 2);

let lab = null;
beforeAll(async () => {
  lab = await openLab();
});

const cutOf = async (id) => (await lab.cutsOf(id))[0];
async function rowFilledBy(run, more) {
  const { path } = await lab.plan(FEEDS, more);
  await lab.api("PATCH", `${path}/rows`, [{ row: 1, entry: { kind: "run", run } }]);
  return async () => (await lab.api("GET", path)).rows[0];
}

it("measures all four channels of a file, and reports them on one page", async () => {
  const report = join(scratchFolder(), "hole.pdf");
  const flags = ["--operation", "drilling", "--diameter", "10", "--feed", "0.16", "--report", report];
  const { cut } = await dietorqueJson(["trace", "fixtures/cuts/four-channels.csv", ...flags]);
  expect(cut).toMatchObject({
    kc: near(3505),
    resultant: { mean: near(1908) },
    kcUncertainty: { lacksCalibration: true },
  });
  expect(cut.channels).toMatchObject([
    { name: "Mz_Nm", unit: "N·m", mean: near(7.01) },
    { name: "Fx_N", unit: "N", mean: small },
    { name: "Fy_N", unit: "N", mean: small },
    { name: "Fz_N", unit: "N", mean: near(1908), peak: near(1960) },
  ]);
  expect(readFileSync(report, "latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
});

it("calibrates and tares a further channel of a run, for its cursors, its row and the exported list", async () => {
  const { id } = await lab.uploadFixture("cuts/four-channels.csv", DRILL);
  const row = await rowFilledBy(id, { conditions: DRILL, otherResponses: ["mean:Fz, kN"] });
  await lab.api("PATCH", `/runs/${id}`, { channel: 3, calibration: { scale: 2, offset: 0, gives: "force" } });
  const thrustBetween = async (fromS, toS) =>
    (await lab.api("GET", `/runs/${id}/statistics?fromS=${fromS}&toS=${toS}`)).further[2];
  await lab.api("PATCH", `/runs/${id}`, { channel: 3, tareRaw: (await thrustBetween(0, 1.5)).meanRaw });
  expect((await thrustBetween(3, 8)).mean).toEqual(near(3816));
  expect(await row()).toMatchObject({ value: near(3505), otherValues: { "Mean Fz, kN": near(3.816) } });

  const out = join(scratchFolder(), "runs.csv");
  for (const _ of ["new", "replaced"]) expect((await dietorque(["runs", "--out", out], lab)).code).toBe(0);
  const [names, cells] = readFileSync(out, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split(","));
  expect(Number(cells[names.indexOf("Fz_mean_N")])).toEqual(near(3816));
});

it("follows a drill's wear by its thrust", async () => {
  const [torque, thrust] = [holes(6, 6, 6, 6, 6), holes(-900, -900, -900, -1200, -1300)].map((corners) =>
    traceThrough(corners, { rateHz: 20, noise: 0.02 }),
  );
  const rows = Array.from(torque.timeS, (atS, at) => [atS, torque.torqueNm[at], thrust.torqueNm[at]]);
  await lab.upload(csvOf("time_s,Mz_Nm,Fz_N", rows), { ...DRILL, tool: "Drill 2" });
  const { id } = (await lab.api("GET", "/tools")).items.find(({ name }) => name === "Drill 2");
  const wear = async () => (await lab.api("GET", `/tools/${id}`)).wear.series[0];
  expect(await wear()).toMatchObject({ alarmAt: null, measure: "kc" });
  const byThrust = { alarmAt: 5, baseline: near(900), unit: "N" };
  expect(await dietorqueJson(["wear", "Drill 2", "--measure", "mean:Fz"], lab)).toMatchObject(byThrust);
  await lab.api("PATCH", `/tools/${id}`, { wearMeasure: "mean:Fz, N" });
  expect(await wear()).toMatchObject(byThrust);
});

it("strikes out a spindle's run-up, which then counts nowhere, and puts it back", async () => {
  const { id } = await lab.uploadFixture("cuts/spindle-run-up.csv", { ...DRILL, tool: "Drill 1" });
  const row = await rowFilledBy(id, { conditions: DRILL });
  const [runUp] = await lab.cutsOf(id);
  const counted = async () => ({
    cuts: (await lab.cutsOf(id)).map(({ kc }) => kc),
    wear: (await lab.api("GET", "/tools")).items.find(({ name }) => name === "Drill 1").cutCount,
    row: (await row()).value,
  });
  const before = await counted();
  expect(before).toEqual({ cuts: [runUp.kc, near(2000)], wear: 2, row: runUp.kc });

  expect((await dietorqueJson(["strike", id, "1"], lab)).struck).toMatchObject([{ span: runUp.span }]);
  expect(await counted()).toEqual({ cuts: [near(2000)], wear: 1, row: null });
  const workbook = await (await fetch(`${lab.url}/api/runs/${id}/export?format=xlsx`)).arrayBuffer();
  const copy = await lab.upload(workbook, { tool: "Copy" });
  expect(await lab.cutsOf(copy.id)).toMatchObject([{ kc: near(2000) }]);

  await lab.api("PATCH", `/runs/${id}`, { strike: { cut: runUp.span, isStruck: false } });
  expect(await counted()).toEqual(before);
});

it("doubts a zero that the converter may have hidden, until the gauge is once said to hold it", async () => {
  const text = readFileSync("fixtures/cuts/clipped-below.csv", "utf8").replace("torque_Nm", "gauge_Nm");
  const [one, other] = [await lab.upload(text, DIE), await lab.upload(text, DIE)];
  const ofAnother = await lab.uploadFixture("cuts/clipped-below.csv", DIE);
  expect((await cutOf(one.id)).doubtCodes).toEqual(["zero-hidden"]);

  await lab.api("PATCH", `/runs/${one.id}/gauge`, { holdsZero: true });
  for (const { id } of [one, other, await lab.upload(text, DIE)]) expect((await cutOf(id)).doubtCodes).toEqual([]);
  expect((await cutOf(ofAnother.id)).doubtCodes).toEqual(["zero-hidden"]);
  const { cut } = await dietorqueJson(["trace", "fixtures/cuts/clipped-below.csv", "--holds-zero"]);
  expect(cut.doubts).toEqual([]);
});

it("gives a clipped cut as at least its k_c, with no ±", async () => {
  const { id } = await lab.uploadFixture("cuts/clipped-above.csv", DIE);
  expect(await cutOf(id)).toMatchObject({ kc: near(2031), isClipped: true, kcUncertainty: null });
  const report = await lab.text(`/runs/${id}/report?full=true`);
  expect(report).toContain("at least 2031");
  expect(report).not.toContain("±");
  expect((await (await rowFilledBy(id, {}))()).atLeast).toContain("kc");
});

it("finds 110 Hz in the spectrum of all of 120 s at 1 kHz", async () => {
  const rows = Array.from({ length: 120_000 }, (_, at) => [at / 1000, (2 * Math.sin(0.22 * Math.PI * at)).toFixed(3)]);
  const { id } = await lab.upload(csvOf("time_s,torque_Nm", rows));
  const { frequencyHz, amplitude } = await lab.api("GET", `/runs/${id}/spectrum`);
  expect(frequencyHz.filter((_, line) => amplitude[line] > 0.02)).toEqual([near(110, 0.001)]);
  expect(Math.max(...amplitude)).toEqual(near(2, 0.05));
});
