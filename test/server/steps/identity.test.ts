import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { near, openLab, TWO_FACTORS } from "../../support/lab.ts";
import { formOf } from "../../support/product.ts";

async function wornTool(lab, tool) {
  const runs = [];
  for (const load of [1, 1, 1, 1.3, 1.3]) runs.push(await lab.cutWith({ tool }, load));
  return { runs, path: `/tools/${runs[0].conditions.toolId}` };
}

it("keeps a row and an inspection with the third cut when a corrected speed finds the first two", async () => {
  const lab = await openLab();
  const { id } = await lab.uploadFixture("cuts/three-cuts.csv", { thread: "M20x1.5", rpm: 2.25, tool: "Die 3" });
  await lab.api("PATCH", `/runs/${id}`, { reading: { as: "cuttingTorqueNm", zeroS: [152, 157], levelS: [181, 183] } });
  const { path } = await lab.plan(TWO_FACTORS);
  const before = await lab.api("PATCH", `${path}/rows`, [{ row: 1, entry: { kind: "run", run: id, cut: 0 } }]);
  await lab.api("PUT", `/runs/${id}/inspections/0`, { note: "Torn flank" });

  await lab.api("PATCH", `/runs/${id}`, { conditions: { rpm: 22.5 } });
  expect((await lab.api("GET", path)).rows[0]).toMatchObject({ cut: 2, value: near(before.rows[0].value, 1e-9) });
  const inspections = await Promise.all([0, 1, 2].map((cut) => lab.api("GET", `/runs/${id}/inspections/${cut}`)));
  expect(inspections.map(({ note }) => note)).toEqual(["", "", "Torn flank"]);
});

it("renames a worn tool in one file, wherever it is named", async () => {
  const lab = await openLab();
  const { runs, path } = await wornTool(lab, "Die 3");
  const experiment = await lab.plan(TWO_FACTORS, { conditions: { tool: "Die 3" } });
  await lab.type({ tool: "Die 3" });
  await lab.api("DELETE", `/runs/${runs[4].id}`);
  const stored = () =>
    readdirSync(lab.workspace, { recursive: true })
      .filter((name) => name.endsWith(".json") && !name.startsWith("cache"))
      .map((name) => `${name} ${readFileSync(join(lab.workspace, name))}`);
  const before = stored();
  await lab.api("PATCH", path, { name: "Плашка 3" });
  expect(stored().filter((file) => !before.includes(file))).toEqual([expect.stringMatching(/^tools/)]);

  await lab.api("POST", `/runs/${runs[4].id}/restore`);
  await lab.cutWith({ tool: (await lab.setup()).tool }, 1.3);
  expect((await lab.api("GET", "/tools")).items).toMatchObject([
    { name: "Плашка 3", cutCount: 6, alarm: { code: "tool-worn" } },
  ]);
  expect((await lab.api("GET", experiment.path)).conditions.tool).toBe("Плашка 3");
});

it("changes only a label when tools that are levels are renamed, though they swap their names", async () => {
  const lab = await openLab();
  const cuts = [];
  for (const [tool, load] of [
    ["Old", 1],
    ["New", 0.9],
    ["New", 0.91],
    ["Old", 1.01],
  ]) {
    const { id } = await lab.cutWith({ tool }, load);
    cuts.push({ run: id, span: (await lab.cutsOf(id))[0].span });
  }
  const path = `/experiments/${(await lab.api("POST", "/experiments/from-runs", { cuts, by: ["tool"] })).id}`;
  const state = async () => {
    const [{ rows, model, warnings, differences }, { fit }] = [
      await lab.api("GET", path),
      await lab.api("GET", `${path}/fit`),
    ];
    const held = rows.map(({ id, entry, value, levels, doubts, actual }) => [
      id,
      entry,
      value,
      levels,
      doubts,
      actual.tool,
    ]);
    return JSON.stringify([held, model.reference, warnings, differences, fit.against]);
  };
  const before = await state();
  const ids = Object.fromEntries((await lab.api("GET", "/tools")).items.map(({ id, name }) => [name, id]));
  for (const [id, name] of [
    [ids.Old, "Spare"],
    [ids.New, "Old"],
    [ids.Old, "New"],
  ])
    await lab.api("PATCH", `/tools/${id}`, { name });
  const swapped = before.replace(/"(Old|New)"/g, (name) => (name === '"Old"' ? '"New"' : '"Old"'));
  expect(await state()).toBe(swapped);
  await lab.api("PATCH", path, { name: "Stored again" });
  expect(await state()).toBe(swapped);
});

it("undoes no rename, correction or removal when an earlier backup is unpacked", async () => {
  const lab = await openLab();
  const { runs, path } = await wornTool(lab, "Die 3");
  const inspect = (pitchDiameterMm) => lab.api("PUT", `/runs/${runs[0].id}/inspections/0`, { pitchDiameterMm });
  const regrind = (run) => lab.api("POST", `${path}/regrinds`, { note: "", afterRun: run.id });
  await inspect(30.9);
  const mistakes = [await regrind(runs[2]), await regrind(runs[4])];
  const backup = await lab.backUp();
  await lab.api("PATCH", path, { name: "Die 4" });
  await inspect(30.95);
  for (const { id } of mistakes) await lab.api("PUT", `${path}/regrinds/${id}`, { regrind: null });
  await regrind(runs[4]);

  const state = () => Promise.all([lab.api("GET", "/tools"), lab.api("GET", path)]);
  const before = await state();
  await lab.api("POST", "/unpack", backup);
  expect(await state()).toEqual(before);
  expect(before[1]).toMatchObject({ regrindCount: 1, cuts: { 0: { inspection: { pitchDiameterMm: 30.95 } } } });
});

it("keeps a regrind from each of two tabs, and a condition from each of two servers", async () => {
  const one = await openLab();
  const other = await openLab([], one);
  const { id } = await one.api("POST", "/tools", { name: "Die 3" });
  await Promise.all([one, other].map(({ api }) => api("POST", `/tools/${id}/regrinds`, { note: "" })));
  await Promise.all([one.type({ fluid: "oil" }), other.type({ rpm: 45 })]);
  expect((await one.api("GET", `/tools/${id}`)).regrindCount).toBe(2);
  for (const lab of [one, other]) await expect.poll(lab.setup).toMatchObject({ fluid: "oil", rpm: 45 });
});

it("knows an exported line by its row's id, though lines are added, sorted and numbered anew", async () => {
  const lab = await openLab();
  const { path } = await lab.plan(TWO_FACTORS);
  await lab.api(
    "PATCH",
    `${path}/rows`,
    [1, 2, 3, 4].map((row) => ({ row, typed: { value: 2000 + row } })),
  );
  await lab.api("PATCH", `${path}/rows`, [{ row: 1, exclusion: "Burr" }]);
  const [head, ...lines] = (await lab.text(`${path}/export`)).trimEnd().split(/\r?\n/);
  const edited = ["0,6,20", ...lines.reverse()].map((line, index) => line.replace(/^\d+/, index + 1));
  const { rows } = await lab.api("POST", "/experiments/import", formOf([head, ...edited, ""].join("\n")));
  expect(rows.map(({ value, exclusion, earlier }) => [value, exclusion, earlier])).toEqual([
    [null, null, []],
    ...[2004, 2003, 2002].map((value) => [value, null, []]),
    [2001, "Burr", []],
  ]);
});

it("has one run, and none in the trash, after it is deleted, unpacked and restored", async () => {
  const lab = await openLab();
  const { id } = await lab.cutWith({});
  const backup = await lab.backUp();
  await lab.api("DELETE", `/runs/${id}`);
  await lab.api("POST", "/unpack", backup);
  await lab.api("POST", `/runs/${id}/restore`);
  expect([await lab.api("GET", "/runs"), await lab.api("GET", "/trash/runs")]).toMatchObject([
    { items: [{ id }] },
    { items: [] },
  ]);
});

it("gives back a run whose folder was renamed", async () => {
  const [lab, home] = [await openLab(), await openLab()];
  const { id } = await lab.cutWith({});
  const samples = readFileSync(join(lab.workspace, "runs", id, "samples.csv"));
  renameSync(join(lab.workspace, "runs", id), join(lab.workspace, "runs", "Опит 1"));
  await home.api("POST", "/unpack", await lab.backUp());
  const [folder] = readdirSync(join(home.workspace, "runs"));
  expect(readFileSync(join(home.workspace, "runs", folder, "samples.csv"))).toEqual(samples);
});
