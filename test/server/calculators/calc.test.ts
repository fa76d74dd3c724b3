import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { about } from "../../support/calculate.ts";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";

const REAMING =
  "force-reaming --coefficient 1500 --exponent 0.82 --teeth 6 --radius 14 --taper 2 --hole-length 30 --cone-length 90 --max-chip 0.05 --torque 200 --rpm 63";

it.each([
  [
    "turning --material carbon-steel --hardness 200 --diameter 100 --length 500 --stage semi-finish --depth 1.5 --grade T15K6 --insert pentagon --approach 60 --thickness 5.7 --holding chuck-and-centre",
    { feedMmRev: 0.5696, speedMMin: 139.55, rpm: 444.2, forceN: 1878, machinePowerKw: 5.825 },
  ],
  [
    "drilling --material carbon-steel --hardness 200 --diameter 20 --depth 60",
    { feedMmRev: 0.4, rpm: 350, speedMMin: 21.99, thrustN: 9520, cuttingPowerKw: 2.64, timeMin: 0.4857 },
  ],
  [
    "milling --material carbon-steel --hardness 200 --diameter 20 --teeth 4 --depth 5 --width 20",
    { feedMmTooth: 0.0783, speedMMin: 29.86, cuttingPowerKw: 0.6231, forceN: 1500 },
  ],
  [
    REAMING,
    { entryMm: 18.105, maxFeedMmRev: 8.596, minFeedMmRev: 3.871, timeMin: 0.4271, constantFeedTimeMin: 0.5084 },
  ],
  [
    "tool-stability --diameter 8 --length 300 --teeth 8 --thrust 500 --pulsation 0.2 --speed 64.2",
    {
      bucklingLoadN: 4630,
      loadedFrequencyRadS: 1071.4,
      stable: false,
      regions: [{ fromMMin: 63.89, toMMin: 64.67 }, {}, {}],
    },
  ],
  [
    "drill-runout --diameter 11 --feed 0.25 --runout 0.06",
    { thrustN: 2126, radialForceN: 679.9, unbalancedForceN: 163.2 },
  ],
])("calc %s", async (line, results) => {
  const json = await dietorqueJson(["calc", ...line.split(" ")]);
  expect(Object.keys(json)).toEqual(["inputs", "results", "steps", "warnings", "warningCodes"]);
  expect(json.results).toMatchObject(about(results));
});

it("prints the steps, and writes the feed table and a report", async () => {
  const [table, report] = ["feed.csv", "feed.html"].map((name) => join(scratchFolder(), name));
  const { stdout } = await dietorque(["calc", ...REAMING.split(" "), "--out", table, "--full", "--report", report]);
  expect(stdout).toContain("V_max = a_max·z / sin φ");
  expect(readFileSync(table, "utf8")).toMatch(/^travelMm,phase,feedMmRev,.*\n-2,I,8\.596.*\n122,IV,3\.87/s);
  expect(readFileSync(report, "utf8")).toMatch(/Mitkevich.*<svg.*Cross-check/s);
});

it("runs the example of its own help", async () => {
  const { stdout } = await dietorque(["calc", "drill-runout", "--help"]);
  const example = stdout.split("Example:")[1].trim().split(" ").slice(1);
  expect((await dietorqueJson(example)).inputs).toMatchObject({ diameter: 11 });
});

it.each([
  ["drill-runout --diameter 11 --feed 0,2O", '--feed: Feed S cannot be "0,2O". Give a number from 0.005 to 5 mm/rev.'],
  ["broaching --diameter 11", 'There is no calculator "broaching"'],
])("refuses calc %s", async (line, message) => {
  expect(await dietorque(["calc", ...line.split(" ")])).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
