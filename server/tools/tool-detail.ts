import { sum } from "simple-statistics";
import { type Wear, wearAlarm } from "../../analysis/display/tool/wear-sections.ts";
import { type Notice, notice, noticesOf } from "../../analysis/quantities/notice.ts";
import { type Conditions, choiceName, quantity } from "../../analysis/quantities/quantity.ts";
import { contradictions, geometryIdsFor } from "../../analysis/tool/geometry.ts";
import { type ToolCut, wearSeries } from "../../analysis/tool/wear.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { geometryAmong, isCutWith, knownTool, knownTools } from "../runs/pick-tool.ts";
import { runOutcome } from "../runs/run-outcome.ts";
import { byCuttingOrder, cuttingOrder, type Run } from "../runs/run-schema.ts";
import { twinsAmong } from "../runs/twins.ts";
import { type Tool, toolAmong } from "../toolbox/tools.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type CutInspection, readInspections } from "./inspections.ts";

export interface DatedCut extends ToolCut, Pick<Run, "name" | "startedAt"> {
  inspection: CutInspection | null;
}

/** In the order of cutting. `runs` are all of the workspace's. The tool's own are analysed if need be. */
export async function cutsOfTool(workspace: Workspace, tool: Tool, runs: Stored<Run>[]) {
  const names = new Set(runs.map(({ name }) => name));
  const isPlayedAgain = ({ source }: Run): boolean => source.kind === "replay" && names.has(source.name);
  const own = runs.filter((run) => isCutWith(tool.name, run) && run.status !== "recording" && !isPlayedAgain(run));
  const regrinds = tool.regrinds.map(({ order }) => order).sort((a, b) => a - b);
  const [twins, inspectionsOf] = [await twinsAmong(workspace, own), await readInspections(workspace)];
  const cuts: DatedCut[] = [];
  const [uncounted, copies]: string[][] = [[], []];
  own.sort(byCuttingOrder);
  for (const run of own) {
    const { id, name, startedAt, conditions, source, channels } = run;
    if (twins.get(id)?.some((twin) => cuts.some((cut) => cut.run === twin))) {
      copies.push(`"${name}"`);
      continue;
    }
    const { results = [], struckCount = 0 } = (await runOutcome(workspace, run)).brief ?? {};
    if (results.length + struckCount === 0) uncounted.push(`"${name}"`);
    const grind = regrinds.filter((order) => order < cuttingOrder(run)).length;
    const inspections = await inspectionsOf(run, results);
    const ofRun = { run: id, name, startedAt, grind, conditions, simulated: source.simulated };
    for (const [cut, result] of [...results.entries()].sort(([, a], [, b]) => a.span[0] - b.span[0])) {
      cuts.push({
        ...ofRun,
        number: cuts.length + 1,
        cut,
        result,
        inspection: inspections[cut] ?? null,
        setUp: result.unit === "N·m" ? null : channels[0].name,
      });
    }
  }

  return {
    cuts,
    /** For each regrind, the number of the last cut before it. */
    regroundAfter: regrinds.map((_, index) => cuts.filter(({ grind }) => grind <= index).length),
    warnings: noticesOf({
      "runs-without-cut":
        uncounted.length > 0 &&
        msg`Not counted, since no cut was found there: ${listed(uncounted)}. Check the operation, or read the cut by hand on the run's page.`,
      twin:
        copies.length > 0 &&
        msg`Not counted again, since they have the very same samples as another run: ${listed(copies, 12)}.`,
    }),
  };
}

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
    const others = cuts.filter(
      ({ conditions }) => id in conditions && contradictions(conditions, { [id]: own }).includes(id),
    );
    const numbers = others.map(({ number }) => String(number));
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
  const known = await knownTools(workspace);
  const tool = knownTool(known, idOrName);
  const { limitPercent = tool.limitPercent, wearMeasure = tool.wearMeasure } = asked;
  return (await describeTool(workspace, { ...tool, limitPercent, wearMeasure }, known.runs)).detail;
}

export async function toolAlarm(workspace: Workspace, name: string): Promise<Pick<ToolDetail, "id" | "alarm"> | null> {
  const { items, runs } = await knownTools(workspace);
  const tool = toolAmong(items, { tool: name });
  return tool ? { id: tool.id, alarm: (await describeTool(workspace, tool, runs)).summary.alarm } : null;
}

export async function toolNames(workspace: Workspace): Promise<{ items: Stored<Pick<Tool, "name">>[] }> {
  return { items: (await knownTools(workspace)).items.map(({ id, name }) => ({ id, name })) };
}

export async function listTools(workspace: Workspace): Promise<Listing<ToolSummary>> {
  const { items, damaged, runs } = await knownTools(workspace);
  const summaries: ToolSummary[] = [];
  for (const tool of items) summaries.push((await describeTool(workspace, tool, runs)).summary);
  return { items: summaries, damaged };
}
