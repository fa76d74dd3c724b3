import { sum } from "simple-statistics";
import { type Wear, wearAlarm } from "../../analysis/display/tool/wear-sections.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { type Conditions, choiceName, quantity } from "../../analysis/quantities/quantity.ts";
import { conditionKey, geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { wearSeries } from "../../analysis/tool/wear.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Tool } from "../toolbox/tool-schema.ts";
import { toolAmong } from "../toolbox/tools.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { knownTool, knownTools } from "./known-tools.ts";
import { geometryAmong } from "./pick-tool.ts";
import { cutsOfTool, type DatedCut } from "./tool-cuts.ts";

/** `summary` is what a list gives of a tool. */
async function describeTool(workspace: Workspace, tool: Stored<Tool>, all: Stored<Run>[]) {
  const { id, name, sizes, notes, regrinds, limitPercent, wearMeasure } = tool;
  const { cuts, regroundAfter, warnings } = await cutsOfTool(workspace, tool, all);
  const series = wearSeries(cuts, regrinds.length, limitPercent, wearMeasure);
  const wear: Wear = { tool: name, limitPercent, chosenMeasure: wearMeasure, regroundAfter, series };
  const lengthsMm = cuts.flatMap(({ result }) => result.lengthMm ?? []);
  const sinceRegrind = cuts.filter(({ grind }) => grind === regrinds.length);
  const summary = {
    id,
    name,
    geometry: geometryAmong(all, tool),
    cutCount: cuts.length,
    lengthMm: sum(lengthsMm),
    cutsOfUnknownLength: cuts.length - lengthsMm.length,
    lastCutAt: cuts.at(-1)?.startedAt ?? null,
    regrindCount: regrinds.length,
    alarm: wearAlarm(wear),
  };
  const rest = {
    /** False while the geometry is only what its runs agree on. */
    isGeometryEntered: Object.keys(tool.geometry).length > 0,
    regrinds: regrinds.toSorted((a, b) => a.order - b.order),
    warnings: [...warnings, ...otherGeometry(tool.geometry, sinceRegrind)],
  };
  return { summary, detail: { ...summary, ...rest, sizes, notes, cuts, wear } };
}

export type ToolSummary = Awaited<ReturnType<typeof describeTool>>["summary"];
export type ToolDetail = Awaited<ReturnType<typeof describeTool>>["detail"];

/** One tool has one geometry, so a cut that states another has the wrong tool or the wrong conditions. */
function otherGeometry(geometry: Conditions, cuts: DatedCut[]): Notice[] {
  return geometryIdsFor({ ...cuts.at(0)?.conditions, ...geometry }).flatMap((id) => {
    const own = geometry[id] ?? cuts.find(({ conditions }) => conditions[id] !== undefined)?.conditions[id];
    if (own === undefined) return [];
    const numbers = cuts
      .filter(
        ({ conditions }) => conditions[id] !== undefined && conditionKey(id, conditions[id]) !== conditionKey(id, own),
      )
      .map(({ number }) => String(number));
    const text = msg`"${quantity(id).label}" is ${typeof own === "number" ? own : choiceName(id, own)} for this tool, but another in these of its cuts: ${listed(numbers)}. Correct their conditions or their tool.`;
    return numbers.length > 0 ? [notice("other-geometry", text)] : [];
  });
}

/** A tool by its id or its name. What is asked for takes the place of the tool's own. */
export async function toolDetail(
  workspace: Workspace,
  idOrName: string,
  asked: Partial<Pick<Tool, "limitPercent" | "wearMeasure">> = {},
): Promise<ToolDetail> {
  const { items: all } = await runs.list(workspace);
  const tool = await knownTool(workspace, idOrName, all);
  const { limitPercent = tool.limitPercent, wearMeasure = tool.wearMeasure } = asked;
  return (await describeTool(workspace, { ...tool, limitPercent, wearMeasure }, all)).detail;
}

export async function toolAlarm(workspace: Workspace, name: string): Promise<Pick<ToolDetail, "id" | "alarm"> | null> {
  const { items: all } = await runs.list(workspace);
  const tool = toolAmong((await knownTools(workspace, all)).items, { tool: name });
  return tool ? { id: tool.id, alarm: (await describeTool(workspace, tool, all)).summary.alarm } : null;
}

export async function toolNames(workspace: Workspace): Promise<{ items: Stored<Pick<Tool, "name">>[] }> {
  const { items } = await knownTools(workspace, (await runs.list(workspace)).items);
  return { items: items.map(({ id, name }) => ({ id, name })) };
}

export async function listTools(workspace: Workspace): Promise<Listing<ToolSummary>> {
  const { items: all } = await runs.list(workspace);
  const { items, damaged } = await knownTools(workspace, all);
  const summaries: ToolSummary[] = [];
  for (const tool of items) summaries.push((await describeTool(workspace, tool, all)).summary);
  return { items: summaries, damaged };
}
