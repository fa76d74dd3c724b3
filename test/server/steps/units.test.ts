import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { near, openLab } from "../../support/lab.ts";
import { dietorqueJson, scratchFolder } from "../../support/product.ts";
import { holes, traceThrough } from "../../support/steady-traces.ts";
import { csvOf } from "../../support/stored-runs.ts";

const TURNING = { operation: "turning", diameterMm: 52, feedMmRev: 0.2, depthMm: 2 };
const DRILLING = { operation: "drilling", diameterMm: 10, feedMmRev: 0.16 };

function pass(heading, level) {
  const { timeS, torqueNm } = traceThrough(holes(level), { noise: level / 200, rateHz: 20 });
  return csvOf(
    `time_s,${heading}`,
    Array.from(timeS, (atS, at) => [atS, torqueNm[at]]),
  );
}

let lab = null;
beforeAll(async () => {
  lab = await openLab();
});
const cutAfter = async (id, change) => (await lab.api("PATCH", `/runs/${id}`, change)) && (await lab.cutsOf(id))[0];

it("calibrates a force with no arm", async () => {
  const table = join(scratchFolder(), "weights.csv");
  writeFileSync(table, "mass_kg,reading\n0,0\n50,500\n100,1000\n");
  const { id, slope } = await dietorqueJson(["calibrate", table, "--load", "force", "--save"], lab);
  expect(slope).toBeCloseTo(0.980665, 6);
  const run = await lab.upload(pass("raw", 800), TURNING);
  expect(await cutAfter(run.id, { calibration: id })).toMatchObject({
    unit: "N",
    steadyForceN: near(784.5),
    cuttingTorqueNm: null,
    kc: near(784.5 / 0.4),
  });
});

it("keeps a calibration's quantity under every operation", async () => {
  const { id } = await lab.upload(pass("raw", 200), DRILLING);
  const torque = { unit: "N·m", cuttingTorqueNm: near(20), steadyForceN: null };
  expect(await cutAfter(id, { calibration: { scale: 0.1, offset: 0 } })).toMatchObject(torque);
  expect(await cutAfter(id, { conditions: TURNING })).toMatchObject({ ...torque, kc: near(2000) });
  await expect(dietorqueJson(["trace", id, "--load", "force"], lab)).rejects.toThrow("gives a torque");
});

it("keeps a file's kgf·cm when its calibration is taken away", async () => {
  const { id } = await lab.upload(pass("M (kgf·cm)", 61.18), DRILLING);
  await cutAfter(id, { calibration: { scale: 1, offset: 0 } });
  expect(await cutAfter(id, { calibration: null })).toMatchObject({ cuttingTorqueNm: near(6), kc: near(3000) });
});
