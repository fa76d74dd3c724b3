import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openLab } from "../../support/lab.ts";
import { dietorqueJson, formOf, scratchFolder } from "../../support/product.ts";
import { csvOf } from "../../support/stored-runs.ts";

async function comparedBy(lab, by, runs) {
  const cuts = [];
  for (const { id } of runs) cuts.push({ run: id, span: (await lab.cutsOf(id))[0].span });
  const { id } = await lab.api("POST", "/experiments/from-runs", { cuts, by: [by] });
  return { id, path: `/experiments/${id}` };
}

it("fits a thrust that is negative throughout by its size, from the workspace and from its export alike", async () => {
  const lab = await openLab();
  const runs = [];
  for (const [place, thrustN] of [1000, 2000, 1010, 2020].entries()) {
    const rows = Array.from({ length: 2000 }, (_, at) => {
      const [load, noise] = [Number(at > 500 && at < 1500), ((at * (7 + place)) % 11) / 500];
      return [at / 100, 6 * load + noise, -thrustN * load + noise];
    });
    const conditions = { operation: "drilling", diameterMm: 10, feedMmRev: place % 2 ? 0.2 : 0.1 };
    runs.push(await lab.upload(csvOf("time_s,Mz_Nm,Fz_N", rows), conditions));
  }
  const { id, path } = await comparedBy(lab, "feedMmRev", runs);
  const { rows } = await lab.api("PATCH", path, { measure: "mean:Fz, N" });
  expect(rows[0].value).toBeCloseTo(-1000, 0);
  const [csv, workbook] = ["rows.csv", "report.xlsx"].map((name) => join(scratchFolder(), name));
  writeFileSync(csv, await lab.text(`${path}/export`));
  expect(readFileSync(csv, "utf8")).toContain(String(rows[0].value));

  for (const args of [[id], [csv, "--report", workbook], [workbook]]) {
    const { levelMeans, warningCodes } = await dietorqueJson(["fit", ...args], lab);
    expect(levelMeans.map(({ mean }) => mean)).toEqual([expect.closeTo(1005, 0), expect.closeTo(2010, 0)]);
    expect(warningCodes).toContain("by-size");
  }
});

it.each([
  ["a factor", "tool", ["Old", "New", "New", "Old"]],
  ["a condition", "fluid", ["Old", "Old", "Old", "Old"]],
  ["a condition that differs", "fluid", ["Old", "Old", "7", "7"]],
])("takes back rows that were exported before a tool was renamed, where that is %s", async (_, by, names) => {
  const lab = await openLab();
  const runs = [];
  for (const [place, tool] of names.entries()) runs.push(await lab.cutWith({ tool, fluid: place % 2 ? "oil" : "dry" }));
  const { path } = await comparedBy(lab, by, runs);
  const csv = await lab.text(`${path}/export`);
  for (const { id, name } of (await lab.api("GET", "/tools")).items)
    await lab.api("PATCH", `/tools/${id}`, { name: `Die ${name}` });

  const gist = ({ conditions, differences, warningCodes, rows }) => [
    conditions,
    differences,
    warningCodes,
    rows.map(({ levels, conditions: own, entry, doubtCodes }) => [levels, own, entry, doubtCodes]),
  ];
  const again = await lab.api("POST", "/experiments/import", formOf(csv));
  expect(gist(again)).toEqual(gist(await lab.api("GET", path)));
  expect(again.differences).toEqual([]);
  expect((await lab.api("GET", "/tools")).items).toHaveLength(new Set(names).size);

  // A name that was typed over in the file is another tool.
  const edited = await lab.api("POST", "/experiments/import", formOf(csv.replace(",Old,", ",Spare,")));
  expect(edited.differences).toMatchObject([{ condition: "tool", rows: [1] }]);
});
