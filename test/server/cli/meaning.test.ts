import { describe, it } from "vitest";
import { dietorque, dietorqueJson } from "../../support/product.ts";

const json = (command, file, flags = "") =>
  dietorqueJson([command, `fixtures/meaning/${file}.csv`, ...flags.split(" ").filter(Boolean)]);
const coefficient = (fit, term) => fit.full.terms.find((each) => each.term === term);

describe.concurrent("what a heading means", () => {
  it("takes a torque in kgf·m as that, and says so", async ({ expect }) => {
    const { stdout } = await dietorque(["fit", "fixtures/meaning/torque-in-kgf-m.csv", "--thread", "M32x1.5"]);
    expect(stdout).toContain("in kgf·m");
    // 2.927 kgf·m is 2495.6 N/mm², and the column's mean is 2.88925.
    const fit = await json("fit", "torque-in-kgf-m", "--thread M32x1.5");
    expect(coefficient(fit, "intercept").coefficient).toBeCloseTo((2495.6 * 2.88925) / 2.927, 0);
  });

  it("works out each row's k_c with its own blank", async ({ expect }) => {
    const fit = await json("fit", "blank-column", "--thread M32x1.5");
    expect(coefficient(fit, "blank_mm").p).toBeGreaterThan(0.05);
    expect(coefficient(fit, "lands").p).toBeLessThan(0.001);
  });

  it("holds each row against its own material", async ({ expect }) => {
    const { models } = await json("compare", "material-column");
    // Bronze takes twice the force of brass, so one material for all would miss by half.
    expect(models.find(({ name }) => name === "published-coded").worstPercent).toBeLessThan(12);
  });

  it("takes K_M for the torque ratio, not for K in metres", async ({ expect }) => {
    const { stdout } = await dietorque(["fit", "fixtures/meaning/ratio-as-response.csv"]);
    expect(stdout).toContain('The response is "K_M"');
    expect(stdout).not.toMatch(/K in M/);
  });

  it("finds a unit before a run's name, and lets --unit overrule it", async ({ expect }) => {
    expect((await json("trace", "unit-before-run-name", "--thread M16x1.5")).cut.cuttingTorqueNm).toBeCloseTo(18, 1);
    const overruled = await json("trace", "unit-before-run-name", "--unit Nmm");
    expect(overruled.cut.cuttingTorqueNm).toBeCloseTo(1.8, 2);
    expect(overruled.warningCodes).toContain("unit-overruled");
  });

  it("gives no k_c from volts", async ({ expect }) => {
    expect(await json("trace", "volts-before-run-name", "--thread M16x1.5")).toMatchObject({
      unit: "V",
      cut: { kc: null },
    });
  });

  it("counts columns as a spreadsheet does", async ({ expect }) => {
    expect((await json("trace", "empty-spacer-column", "--column 3")).column).toBe("die_A_Nm");
  });

  it("reads an arm in capitals as metres, and checks m·g·L", async ({ expect }) => {
    expect((await json("calibrate", "calibration-capitals")).warnings).toContainEqual(expect.stringMatching(/row 2/i));
  });

  it("warns that a k_c measured on a coarse pitch is too low for a fine one", async ({ expect }) => {
    const die = (thread) => dietorqueJson(`die --thread ${thread} --lands 4 --chamfer 20 --material D16T`.split(" "));
    const { warnings, warningCodes } = await die("M5");
    expect(warnings[warningCodes.indexOf("chip-untested")]).toMatch(/higher|too low/);
    expect((await die("M32x1.5")).warningCodes).not.toContain("chip-untested");
  });
});
