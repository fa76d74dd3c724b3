import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openLab } from "../../support/lab.ts";
import { dietorqueJson, formOf } from "../../support/product.ts";

it("takes two tools' geometry for the experiment, and compares them with K_M in each material", async () => {
  const lab = await openLab();
  const { path, rows, factors } = await lab.plan([
    { name: "tool", levels: ["Old", "New"] },
    { name: "material", levels: ["D16T", "brass"] },
  ]);
  expect(factors.map(({ condition }) => condition)).toEqual(["tool", "material"]);
  for (const { row, levels } of rows) {
    const isNew = levels.tool === "New";
    const { id } = await lab.cutWith({ ...levels, lands: isNew ? 6 : 5, chamferDeg: isNew ? 30 : 25 }, isNew ? 0.9 : 1);
    await lab.api("PATCH", `${path}/rows`, [{ row, entry: { kind: "run", run: id, cut: 0 } }]);
  }
  const { warningCodes } = await lab.api("PATCH", path, { model: { reference: "Old" } });
  expect(warningCodes).not.toContain("condition-varies");
  const { fit } = await lab.api("GET", `${path}/fit`);
  expect(fit.against.within.map(({ contrasts: [{ percent }] }) => Math.round(percent))).toEqual([-10, -10]);
  expect(fit.groups.map(({ level }) => level)).toEqual(["New, D16T", "New, brass", "Old, D16T", "Old, brass"]);
});

it("takes a row that was cut again for the last in the order of cutting", async () => {
  const lab = await openLab();
  const fluids = ["Oil", "A", "Oil", "A", "Oil"];
  // The die wears by 2% a cut, and A is 10% better.
  const cutOf = async (fluid, place) => {
    const { id } = await lab.cutWith({ fluid }, (fluid === "A" ? 0.9 : 1) * 1.02 ** place);
    return { run: id, span: (await lab.cutsOf(id))[0].span };
  };
  const cuts = [];
  for (const [place, fluid] of fluids.entries()) cuts.push(await cutOf(fluid, place));
  const { id } = await lab.api("POST", "/experiments/from-runs", { cuts, by: ["fluid"] });
  await lab.api("PATCH", `/experiments/${id}/rows`, [
    { row: 1, entry: { kind: "run", ...(await cutOf("Oil", 5)) }, reason: "A chip jammed" },
  ]);
  await lab.api("PATCH", `/experiments/${id}`, { model: { reference: "Oil" } });
  const { against } = (await lab.api("GET", `/experiments/${id}/fit`)).fit;
  expect([against.overall[0].percent, against.drift.percent]).toEqual([
    expect.closeTo(-10, 1),
    expect.closeTo(8.24, 0),
  ]);
});

it("keeps the terms that are ticked for one response from the others, through a rename too", async () => {
  const lab = await openLab();
  const lines = [0.1, -0.1].flatMap((by) => [1, 2].flatMap((a) => [1, 2].map((b) => [a, b, 9 * a + by, 9 * b - by])));
  const body = new FormData();
  body.append("file", new File([["p,q,force,Ra", ...lines].join("\n")], "two.csv"));
  const { id } = await lab.api("POST", "/experiments/import?response=force&responses=Ra", body);
  const termsAfter = async (route, change) => {
    await lab.api("PATCH", `/experiments/${id}${route}`, change);
    const { fit, otherFits } = await lab.api("GET", `/experiments/${id}/fit`);
    return [fit, ...otherFits].map(({ full, reduced }) => (reduced ?? full).terms.slice(1).map(({ term }) => term));
  };
  expect(await termsAfter("", { model: { responses: ["Ra"], terms: ["p", "p*q"] } })).toEqual([["p", "p*q"], ["q"]]);
  expect(await termsAfter("", { model: { terms: null, otherTerms: { Ra: ["p", "q"] } } })).toEqual([["p"], ["p", "q"]]);
  expect(await termsAfter("/factors", { factor: "p", name: "feed" })).toEqual([["feed"], ["feed", "q"]]);
});

it("averages the readings of a cut, for the command and for an import alike", async () => {
  const [lab, file] = [await openLab(), "fixtures/tables/force-copied-per-reading.csv"];
  const { id } = await lab.api(
    "POST",
    "/experiments/import?response=force_N&cutColumn=cut",
    formOf(readFileSync(file)),
  );
  const { fit } = await lab.api("GET", `/experiments/${id}/fit`);
  const { n, anova } = await dietorqueJson(["fit", file, "--response", "force_N", "--cut-column", "cut"]);
  const expected = [8, expect.closeTo(0.386, 3)];
  expect([fit.rows.length, fit.anova[1].test.p, n, anova[1].p]).toEqual([...expected, ...expected]);
});
