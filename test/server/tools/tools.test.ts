import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { inspectionSchema, refuseImpossible } from "../../../analysis/tool/inspection.ts";
import { editRun } from "../../../server/runs/edit-run.ts";
import { pickToolForRuns, withTool } from "../../../server/runs/pick-tool.ts";
import { runs } from "../../../server/runs/runs.ts";
import { deleteTool, editTool, noteRegrind } from "../../../server/tools/edit-tool.ts";
import { changeInspection, inspectionOf } from "../../../server/tools/inspections.ts";
import { listTools, toolDetail } from "../../../server/tools/tool-detail.ts";
import { wearNotices } from "../../../server/tools/wear-notices.ts";
import { workspaceAt } from "../../../server/workspace/workspace.ts";
import { dietorqueJson, scratchFolder } from "../../support/product.ts";
import { DIE, IN_BRASS, idOf, writeCuts } from "../../support/semester.ts";

const ID = expect.any(String);
const newWorkspace = () => workspaceAt(scratchFolder());

describe("picking a tool", () => {
  it("makes one of a new name, and later fills in its geometry under what is given", async () => {
    const workspace = newWorkspace();
    await withTool(workspace, { tool: "Плашка 3", ...IN_BRASS });
    expect(await withTool(workspace, { tool: " плашка  3", rakeDeg: 5 })).toEqual({
      ...DIE,
      rakeDeg: 5,
      tool: "Плашка 3",
      toolId: ID,
    });
    expect(readdirSync(join(workspace, "tools"))).toHaveLength(1);
  });

  it("leaves nothing of the tool before it, nor a blank that no longer fits", async () => {
    const workspace = newWorkspace();
    await withTool(workspace, { tool: "small", thread: "M16x1.5", lands: 4 });
    const before = {
      tool: "large",
      toolId: "large",
      thread: "M20x1.5",
      lands: 6,
      rakeDeg: 10,
      blankMm: 19.91,
      material: "brass",
    };
    expect(await withTool(workspace, { tool: "small" }, before)).toEqual({
      tool: "small",
      toolId: ID,
      thread: "M16x1.5",
      lands: 4,
      material: "brass",
    });
    expect(await withTool(workspace, { tool: "small" }, { operation: "drilling" })).not.toHaveProperty("operation");
  });

  it("takes the geometry on which a tool's runs agree, until one is entered", async () => {
    const workspace = newWorkspace();
    writeCuts(workspace, 1, { ...IN_BRASS, tool: "old" });
    writeCuts(workspace, 2, { ...IN_BRASS, tool: "old", rakeDeg: 0 });
    expect(await withTool(workspace, { tool: "old" })).toEqual({
      tool: "old",
      toolId: ID,
      thread: "M16x1.5",
      lands: 5,
      chamferDeg: 25,
    });
    expect((await pickToolForRuns(workspace, { tool: "old" }))({ lands: 8, thread: "M16x1.5" })).toEqual({
      tool: "old",
      toolId: ID,
      chamferDeg: 25,
    });
  });

  it("stores no tool with a mistyped thread, and never writes over a damaged one", async () => {
    const workspace = newWorkspace();
    await expect(withTool(workspace, { tool: "A", thread: "16x1.5" })).rejects.toMatchObject({
      details: { field: "thread" },
      message: expect.stringContaining('"16x1.5"'),
    });
    const { toolId } = await withTool(workspace, { tool: "A", lands: 4 });
    writeFileSync(join(workspace, "tools", `${toolId}.json`), '{"name": "A');
    await expect(withTool(workspace, { tool: "A", lands: 4 })).rejects.toThrow(`${toolId}.json is damaged`);
  });
});

describe("a die that wears", () => {
  const LOADS = [[1], [1], [1.02], [1.08, 1.3], [1.12], [1.27], [1.33], [1.4]];
  const workspace = newWorkspace();
  let truths = [];
  beforeAll(() => {
    truths = LOADS.flatMap((loads, run) => writeCuts(workspace, run + 1, { ...IN_BRASS, tool: "Die 3" }, loads));
    writeCuts(workspace, 9, { ...IN_BRASS, tool: "Die 3", material: "D16T" });
    writeCuts(workspace, 10, { ...IN_BRASS, tool: "Die 13" }, [2]);
  });

  it("is followed by `wear`, cut by cut", async () => {
    const { cuts, baseline, alarmAt, otherSeries } = await dietorqueJson(["wear", "die 3"], { workspace });
    expect(cuts.map(({ number, run }) => [number, run])).toEqual(
      [1, 2, 3, 4, 4, 5, 6, 7, 8].map((run, index) => [index + 1, idOf(run)]),
    );
    for (const [index, { value }] of cuts.entries()) expect(value / truths[index]).toBeCloseTo(1, 1);
    expect(baseline / truths.slice(0, 3).sort()[1]).toBeCloseTo(1, 1);
    expect([alarmAt, otherSeries.length]).toEqual([8, 1]);
    await expect(toolDetail(workspace, "Die 4")).rejects.toThrow('Its tools are "Die 3" and "Die 13"');
  });

  it("is listed with its cuts, length and alarm", async () => {
    const [worn, other] = (await listTools(workspace)).items;
    expect(worn).toMatchObject({
      name: "Die 3",
      geometry: DIE,
      cutCount: 10,
      lengthMm: 150,
      alarm: { code: "tool-worn" },
    });
    expect(other.alarm).toBeNull();
    expect((await toolDetail(workspace, "Die 3", { limitPercent: 50 })).alarm).toBeNull();
  });

  it("makes an experiment warn, unless its rows were cut before the wear", async () => {
    const codesOf = async (numbers, rpms) => {
      const rows = numbers.map((number, row) => ({ run: idOf(number), cut: 0, levels: { rpm: rpms[row] } }));
      return (await wearNotices(workspace, rows)).map(({ code }) => code);
    };
    expect(await codesOf([1, 2, 3], [45, 45, 45])).toEqual([]);
    expect(await codesOf([7, 8], [45, 45])).toEqual(["tool-wear"]);
    expect(await codesOf([1, 2, 3, 4], [10, 10, 20, 20])).toEqual(["wear-confounded"]);
  });

  it("keeps an inspection with its cut through a new name, another tool, and the first tool's deletion", async () => {
    const inspection = inspectionSchema.parse({ pitchDiameterMm: 14.9, gauge: "passed" });
    const stored = async () => inspectionSchema.strip().parse(await inspectionOf(workspace, idOf(10), 0));
    await changeInspection(workspace, idOf(10), 0, inspection);
    const { id } = await editTool(workspace, "Die 13", { name: "Die 31" });
    expect((await runs.read(workspace, idOf(10))).conditions.tool).toBe("Die 31");
    await expect(deleteTool(workspace, id)).rejects.toMatchObject({
      details: { kind: "conflict" },
      message: expect.stringContaining("1 run"),
    });
    await expect(editTool(workspace, id, { name: "die 3" })).rejects.toMatchObject({
      details: { field: "name", kind: "conflict" },
      message: expect.stringContaining('"die 3"'),
    });
    await editRun(workspace, idOf(10), { conditions: { tool: "Die 5" } });
    expect(await stored()).toEqual(inspection);
    await deleteTool(workspace, id);
    expect(await stored()).toEqual(inspection);
    expect(() => refuseImpossible({ ...inspection, pitchDiameterMm: 149 }, DIE)).toThrow(/about 15\.026 mm/);
  });

  it("has no alarm once it is reground", async () => {
    await noteRegrind(workspace, "Die 3", { afterRun: idOf(5) });
    const { alarm, wear } = await toolDetail(workspace, "Die 3");
    expect([alarm, wear.regroundAfter]).toEqual([null, [6]]);
    expect(wear.series[0].baseline / truths[7]).toBeCloseTo(1, 1);
  });
});
