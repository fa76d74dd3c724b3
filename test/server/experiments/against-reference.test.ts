import { expect, it } from "vitest";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { traitsOfRuns } from "../../../analysis/tool/differ-by.ts";
import { openLab } from "../../support/lab.ts";

const FLUIDS = { name: "fluid", levels: ["A", "Oil", "B", "C"] };
const blocksOf = (runs, factor = "fluid") =>
  runs.reduce((blocks, { levels }) => {
    if (blocks.at(-1)?.level === levels[factor]) blocks.at(-1).cuts++;
    else blocks.push({ level: levels[factor], cuts: 1 });
    return blocks;
  }, []);

it("plans two blocks of each level, mirrored, with the reference first, between and last", () => {
  for (const seed of [1, 2, 3]) {
    const blocks = blocksOf(makePlan({ factors: [FLUIDS], reference: "oil", runIn: 1, seed }).runs);
    const order = blocks.map(({ level }) => level);
    expect([order[0], order[4], order[8]]).toEqual(["Oil", "Oil", "Oil"]);
    expect(order.slice(1, 4).sort()).toEqual(["A", "B", "C"]);
    expect(order).toEqual(order.toReversed());
    expect(blocks.map(({ cuts }) => cuts)).toEqual(Array(9).fill(4));
  }
});

it("cuts every setting of the other factors in each block, and refuses what cannot go with a reference", () => {
  const factors = [
    { name: "material", levels: ["D16T", "brass"] },
    { name: "die", levels: [1, 2] },
  ];
  const { runs, options } = makePlan({ factors, reference: "2" });
  expect(blocksOf(runs, "die")).toEqual([2, 1, 2, 1, 2].map((level) => ({ level, cuts: 4 })));
  expect(runs.slice(0, 4).filter(({ levels }) => levels.material === "brass")).toHaveLength(2);
  expect(makePlan(options).runs).toEqual(runs);
  const fieldOf = (request) => {
    try {
      makePlan({ factors: [FLUIDS], ...request });
    } catch (error) {
      return error.details.field;
    }
  };
  expect([{ reference: "water" }, { runIn: 1 }, { reference: "A", design: "L16" }].map(fieldOf)).toEqual([
    "reference",
    "runIn",
    "design",
  ]);
});

it("keeps the blocks and the reference through a renamed level, more blocks and a repeat", async () => {
  const lab = await openLab();
  const plan = { factors: [FLUIDS], reference: "Oil" };
  const { path, rows } = await lab.plan([], { plan });
  expect(rows.every(({ block }) => block === null)).toBe(true);
  const renamed = await lab.api("PATCH", `${path}/factors`, { factor: "fluid", level: { from: "Oil", to: "OIL" } });
  expect([renamed.model.reference, renamed.plan.reference]).toEqual(["OIL", "OIL"]);
  const more = blocksOf((await lab.api("POST", `${path}/rows`, { kind: "replicates" })).rows);
  expect(more.map(({ cuts }) => cuts)).toEqual(Array(13).fill(3));
  expect(more.at(-1).level).toBe("OIL");
  expect(blocksOf((await lab.api("POST", `${path}/copy`, { values: false })).rows)).toEqual(more);
});

it("takes Oil for oil, and removes added rows while they are empty", async () => {
  const lab = await openLab();
  const { path } = await lab.plan([{ name: "fluid", levels: ["dry", "oil"] }]);
  await expect(lab.api("POST", `${path}/rows`, { kind: "level", factor: "fluid", level: "Oil" })).rejects.toMatchObject(
    { status: 400, field: "levels" },
  );
  const { rows } = await lab.api("POST", `${path}/rows`, { kind: "row", levels: { fluid: "OIL" } });
  expect(rows[2].levels).toEqual({ fluid: "oil" });
  await lab.api("PATCH", `${path}/rows`, [{ row: 1, typed: { value: 2000 } }]);
  await expect(lab.api("DELETE", `${path}/rows`, { rows: [rows[0].id, rows[2].id] })).rejects.toThrow(/^409/);
  const after = await lab.api("DELETE", `${path}/rows`, { rows: [rows[2].id] });
  expect(after.rows.map(({ id }) => id)).toEqual([rows[0].id, rows[1].id]);
  expect(after.plan).not.toBeNull();
});

it("simulates a material by its Bulgarian name, and says which it does not know", async () => {
  const lab = await openLab();
  const { id, path } = await lab.plan([{ name: "material", levels: ["месинг", "чугун"] }], {
    conditions: { thread: "M16x1.5", lands: 5, chamferDeg: 25, rakeDeg: 10, rpm: 90 },
  });
  await lab.api("PUT", "/run-sheet", { experiment: id });
  await lab.api("PUT", "/run-sheet/simulating", { simulating: true });
  await expect.poll(async () => (await lab.api("GET", "/run-sheet")).row, { timeout: 60_000 }).toBeNull();
  const { rows, warningCodes } = await lab.api("GET", path);
  // The thesis's table 5.7 has 1734 N/mm² for this die in brass.
  expect(rows.find(({ levels }) => levels.material === "месинг").value / 1734).toBeCloseTo(1, 0.8);
  expect(warningCodes).toContain("material-not-simulated");
});

it("offers what runs differ by, each parting once", () => {
  const run = (name, conditions = {}) => ({ name, conditions });
  const die = (tool, lands, material) => run("Cut", { tool, lands, material, notes: tool + material });
  expect(traitsOfRuns([die("X", 4, "D16T"), die("Y", 6, "D16T"), die("X", 4, "brass"), die("Y", 6, "brass")])).toEqual([
    "tool",
    "material",
  ]);
  expect(traitsOfRuns([run("oil-1", { fluid: "oil" }), run("oil (2)"), run("03 dry"), run("dry 4")])).toEqual(["name"]);
  expect(traitsOfRuns([run("a", { fluid: "Oil" }), run("b", { fluid: "oil" })])).toEqual([]);
});

it("makes an experiment of stored runs, in the order of cutting, whose rows follow their runs", async () => {
  const lab = await openLab();
  const cuts = [];
  for (const [fluid, load] of [
    ["A", 0.9],
    ["Reference", 1],
    ["a", 0.9],
    ["Reference", 1],
  ]) {
    const { id } = await lab.cutWith({ fluid, material: "D16T" }, load);
    cuts.push({ run: id, span: (await lab.cutsOf(id))[0].span });
  }
  const sheet = await lab.api("POST", "/experiments/from-runs", { cuts: cuts.toReversed(), by: ["fluid"] });
  expect(sheet.rows.map(({ entry, levels }) => [entry.run, levels.Fluid])).toEqual(
    cuts.map(({ run }, index) => [run, index % 2 ? "Reference" : "A"]),
  );
  expect(sheet).toMatchObject({ model: { reference: "Reference" }, response: { measure: "kc" }, warnings: [] });
  expect(sheet.conditions).toEqual({ thread: "M32x1.5", material: "D16T" });
  expect(sheet.rows[0].value / sheet.rows[1].value).toBeCloseTo(0.9, 2);
  await expect(lab.api("POST", "/experiments/from-runs", { cuts, by: ["tool"] })).rejects.toThrow(/^400/);
});
