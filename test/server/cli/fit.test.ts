import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dietorque, dietorqueJson, scratchFolder } from "../../support/product.ts";

const PUBLISHED = "fixtures/factorial-d16t.csv";
const figures = (terms, key) => terms.map((term) => term[key]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("gives the correct figures of the published experiment", async () => {
  const { n, factors, full, reduced, pureError, curvature, lowest, warnings } = await dietorqueJson(["fit", PUBLISHED]);
  expect([n, factors, warnings]).toEqual([11, ["lands", "chamfer_deg", "rake_deg"], []]);
  expect(figures(full.terms, "coefficient")).toEqual(
    near([2163.375, 134.125, -213.375, -305.125, -33.625, 23.125, -63.375, -27.125, 129.845], 3),
  );
  expect(figures(full.terms, "standardError").slice(-2)).toEqual(near([18.29, 35.89], 2));
  expect(figures(full.terms, "t").slice(1, 4)).toEqual(near([7.333, -11.666, -16.682], 3));
  expect(figures(reduced.terms, "term")).toEqual(["intercept", ...factors, "curvature"]);
  expect(Object.values(reduced.natural)).toEqual(near([2767.214, 67.0625, -30.482, -30.5125], 3));
  expect([pureError.variance, pureError.df]).toEqual(near([2676.33, 2], 2));
  expect([reduced.lackOfFit.f, reduced.lackOfFit.p, curvature.f, curvature.p]).toEqual(
    near([4.796, 0.18, 13.089, 0.0686], 3),
  );
  expect(lowest.setting).toEqual({ lands: 4, chamfer_deg: 30, rake_deg: 20 });
});

it("prints the conclusion first, and writes a report with both equations, the charts and the source", async () => {
  const file = join(scratchFolder(), "report.html");
  const { stdout } = await dietorque([
    "fit",
    PUBLISHED,
    "--at",
    "lands=5,chamfer_deg=22,5,rake_deg=15",
    "--full",
    "--report",
    file,
  ]);
  expect(stdout).toMatch(/^The response is "kc".*\n\nConclusion\n.*\nk_c depends on rake/);
  expect(stdout).toMatch(/z = 5, κ_r = 22.5°, γ_p = 15° +1959/);
  const html = readFileSync(file, "utf8");
  for (const text of [
    "2163 + 134 x₁",
    "2767 + 67.1 z",
    "F = 4.8",
    "Pareto chart",
    "Contours of",
    "published-coded",
    "SHA-256",
  ]) {
    expect(html).toContain(text);
  }
});

it("compares the stored published experiment with the four models", async () => {
  const { models, kienzle, corrections } = await dietorqueJson(["compare", "published"]);
  expect(models.map(({ name, bias, rms, worstPercent }) => [name, bias, rms, worstPercent])).toEqual([
    ["published-coded", ...near([-197.8, 218.3, 13.8], 1)],
    ["published-natural", ...near([119.1, 180.6, 21.9], 1)],
    ["fit", ...near([-35.4, 98.8, 7.1], 1)],
    ["kienzle", ...near([-2.8, 142.9, 12.9], 1)],
  ]);
  expect([kienzle.kc11 / 1e4, kienzle.m, kienzle.c * 10]).toEqual(near([0.13484, 0.2688, 0.1479], 4));
  // From eleven separate fits with numpy.
  expect(models.map(({ leaveOneOut }) => leaveOneOut?.rms)).toEqual([
    undefined,
    undefined,
    ...near([154.1233, 216.0391], 3),
  ]);
  expect(corrections).toContainEqual({
    factor: "rakeDeg",
    level: 0,
    published: 1.41,
    fitted: expect.closeTo(2492.88 / 1882.63, 4),
  });
});

it("writes a plan that fits with no flags once it is filled in, and never writes over the values", async () => {
  const file = join(scratchFolder(), "plan.csv");
  const plan = [
    "plan",
    "--factor",
    "Скорост, rpm=20:60",
    "--factor",
    "fluid=dry:oil",
    "--replicates",
    "2",
    "--blocks",
    "2",
    "--out",
    file,
  ];
  const { runs, resolution } = await dietorqueJson(plan);
  expect([runs.length, resolution]).toEqual([8, null]);
  const [header, ...lines] = readFileSync(file, "utf8").trimEnd().split("\n");
  const values = runs.map((run) => run["Скорост, rpm"] / 2 - (run.fluid === "oil" ? 6 : 0) + 10 * run.block);
  const filled = [header, ...lines.map((line, row) => line + values[row])].join("\n");
  writeFileSync(file, `${filled}\n`);

  const { reduced } = await dietorqueJson(["fit", file]);
  expect(reduced.natural).toEqual({
    intercept: expect.closeTo(12),
    "Скорост, rpm": expect.closeTo(0.5),
    fluid: expect.closeTo(-3),
  });
  expect(await dietorque(plan)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/holds more than an empty plan/),
  });
  expect(readFileSync(file, "utf8")).toBe(`${filled}\n`);
});

it.each([
  [["fit", "absent.csv"], /There is no file absent.csv, and no experiment/],
  [["fit", PUBLISHED, "--at", "lands=5"], /needs a level of "chamfer_deg"/],
  [["plan", "--factor", `A=${[...Array(51).keys()]}`, "--factor", "B=1,2"], /^--factor: A factor takes 50 levels/],
  [["plan", "--die", "--centre-runs", "101"], /^--centre-runs: /],
  [["plan", "--factor", "lands=4-8"], /NAME=LOW:HIGH/],
])("exits with 2 and one message for %j", async (args, message) => {
  expect(await dietorque(args)).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

it("takes categories, several responses with their goals, and a power law", async () => {
  const flags = "--responses torque,Ra --goals Ra=highest --categories rake --power --json".split(" ");
  const { stdout } = await dietorque(["fit", "fixtures/experiments/15-box-behnken-two-responses.csv", ...flags]);
  const { fits, best } = JSON.parse(stdout);
  expect(fits.map(({ power, goal }) => [Object.keys(power.exponents), goal])).toEqual([
    [["v", "f"], "lowest"],
    [["v", "f"], "highest"],
  ]);
  // Both responses are at their best with the largest rake.
  expect(best.setting.rake).toBe(20);
});
