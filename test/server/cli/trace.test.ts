import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { cutJson } from "../../../analysis/cut/cut-json.ts";
import { dietorque, dietorqueJson, scratchFolder, serve } from "../../support/product.ts";

const FILE = "fixtures/simulated-cut.csv";
const DIE = ["--thread", "M16x1.5", "--blank", "15.9", "--lands", "5", "--chamfer", "25", "--rpm", "22.5"];
const near = (truth) => expect.toSatisfy((value) => Math.abs(value / truth - 1) < 0.01);

function fileWith(text) {
  const path = join(scratchFolder(), "trace.csv");
  writeFileSync(path, text);
  return path;
}

it("prints a file's samples and its cut, and writes its report", async () => {
  const report = join(scratchFolder(), "cut.html");
  const result = await dietorqueJson(["trace", FILE, ...DIE, "--material", "40Kh", "--report", report, "--full"]);
  expect(result).toMatchObject({
    samples: 3101,
    durationS: 77.5,
    column: "torque_Nm",
    unit: "N·m",
    simulated: true,
    warnings: [],
  });
  expect(result.cut).toMatchObject({ cuttingTorqueNm: near(18.1), totalTorqueNm: near(23.53), kc: near(3478) });
  expect(result.cuts).toEqual([result.cut]);
  const html = readFileSync(report, "utf8");
  const checksum = createHash("sha256").update(readFileSync(FILE)).digest("hex");
  for (const words of ["SIMULATED", "Measured against predicted", checksum]) expect(html).toContain(words);
});

it("gives the spread in N·m and a null cut where there is none", async () => {
  const result = await dietorqueJson(["trace", fileWith("time_s,torque_Ncm\n2,100\n3,400\n4,100\n")]);
  expect(result).toMatchObject({ samples: 3, durationS: 2, unit: "N·m", min: 1, max: 4, mean: 2, cut: null, cuts: [] });
});

it("gives no k_c for volts, nor for a column with no unit", async () => {
  const headed = (name) => fileWith(readFileSync(FILE, "utf8").replace("torque_Nm", name));
  const [volts, bare] = await Promise.all(
    ["signal (V)", "torque"].map((name) => dietorqueJson(["trace", headed(name), ...DIE])),
  );
  expect(volts).toMatchObject({
    unit: "V",
    cut: { kc: null },
    warningCodes: ["not-a-torque"],
    warnings: [expect.stringContaining('"signal (V)"')],
  });
  expect(bare).toMatchObject({ cut: { kc: null }, warningCodes: ["no-unit"] });
});

it.each([
  ["--separator", "ab", "tab, space, none"],
  ["--header-row", "-1", "0 or more"],
  ["--time-unit", "x", "s, ms, us or min"],
])("says what %s takes", async (flag, value, allowed) => {
  expect(await dietorque(["trace", FILE, flag, value])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(allowed),
  });
});

it("refuses a mistyped thread", async () => {
  expect(await dietorque(["trace", FILE, "--thread", "16mm"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("16mm"),
  });
});

it("gives a stored run the same cut as its page, and reports how it was corrected", async () => {
  const { api, url, workspace } = await serve();
  const form = new FormData();
  form.set("file", new Blob([readFileSync(FILE)]), "cut.csv");
  const { id } = await api("POST", "/runs", form);
  const stageCorrection = { cut: 0, boundariesS: [4, 9, 22.5, 30.5, 34.5, 49] };
  await api("PATCH", `/runs/${id}`, { conditions: { thread: "M16x1.5", blankMm: 15.9 }, stageCorrection });

  const { cut } = await dietorqueJson(["trace", id], { workspace });
  expect(cut).toMatchObject({ corrected: true, kc: near(3478) });
  expect(JSON.parse(JSON.stringify(cutJson((await api("GET", `/runs/${id}`)).analysis.results[0])))).toEqual(cut);
  const html = await (await fetch(`${url}/api/runs/${id}/report?full=true`)).text();
  const checksum = createHash("sha256")
    .update(readFileSync(join(workspace, "runs", id, "samples.csv")))
    .digest("hex");
  for (const words of ["4.000; 9.000; 22.500", "1.411 Hz", checksum]) expect(html).toContain(words);
});
