import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";

it("saves the published calibration as the rig's, and writes its certificate", async () => {
  const workspace = scratchFolder();
  const report = join(workspace, "certificate.html");
  const result = await dietorqueJson(["calibrate", "fixtures/calibration.csv", "--save", "--report", report], {
    workspace,
  });
  const [slope, intercept] = [expect.closeTo(0.450883, 6), expect.closeTo(1.06667, 5)];
  expect(result).toMatchObject({ slope, intercept, r2: expect.closeTo(0.999262 ** 2, 5) });
  const stored = (path) => JSON.parse(readFileSync(join(workspace, path), "utf8"));
  expect(stored("rig.json").channels[0].calibration).toMatchObject({ id: result.id, scale: slope, offset: intercept });
  expect(stored(`calibrations/${result.id}.json`).points).toHaveLength(5);
  expect(readFileSync(report, "utf8")).toContain(`Calibration certificate ${result.id}`);
});

it("never makes a simulated file the rig's calibration", async () => {
  const workspace = scratchFolder();
  const file = join(workspace, "weights.csv");
  writeFileSync(file, "# simulated\nreading,torque_Nm\n0,0\n10,5\n");
  const { code, stderr } = await dietorque(["calibrate", file, "--save"], { workspace });
  expect([code, stderr]).toEqual([2, expect.stringContaining("simulated")]);
  expect(existsSync(join(workspace, "rig.json"))).toBe(false);
});

it("saves no calibration until the unit of its loads is given", async () => {
  const workspace = scratchFolder();
  const file = join(workspace, "weights.csv");
  writeFileSync(file, "reading,mass\n0,0\n10,500\n");
  const command = ["calibrate", file, "--arm", "500", "--save"];
  expect([(await dietorque(command, { workspace })).code, existsSync(join(workspace, "rig.json"))]).toEqual([2, false]);
  expect((await dietorqueJson([...command, "--unit", "g"], { workspace })).slope).toBeCloseTo(0.245166, 6);
});
