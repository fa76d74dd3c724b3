import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { agreedGeometry, checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import { laidOver, type SetupContext } from "../../analysis/tool/setup.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Tool } from "../toolbox/tool-schema.ts";
import { addTool, identified, toolAmong, tools } from "../toolbox/tools.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isCutWith } from "./known-tools.ts";

const hasGeometry = (geometry: Conditions): boolean => Object.keys(geometry).length > 0;

/** What was entered for a tool. Until something is, what its runs agree on. */
export function geometryAmong(all: Run[], { name, geometry }: Pick<Tool, "name" | "geometry">): Conditions {
  return hasGeometry(geometry)
    ? geometry
    : agreedGeometry(all.filter((run) => isCutWith(name, run)).map((run) => run.conditions));
}

/** Looks up the tools that these conditions name, so that their geometry can then be had at once. */
export async function geometriesFor(
  workspace: Workspace,
  named: (ConditionsChange | undefined)[],
): Promise<SetupContext["geometryOf"]> {
  const { items } = named.some((each) => each?.tool) ? await tools.list(workspace) : { items: [] };
  const toolOf = (conditions: ConditionsChange) =>
    toolAmong(items, conditions) ?? { name: conditions.tool ?? "", geometry: {} };
  const needsRuns = named.some((each) => each?.tool && !hasGeometry(toolOf(each).geometry));
  const all = needsRuns ? (await runs.list(workspace)).items : [];
  const known = new Map<string, Conditions>();
  return (conditions) => {
    const tool = toolOf(conditions);
    if (!known.has(tool.name)) known.set(tool.name, conditions.tool ? geometryAmong(all, tool) : {});
    return known.get(tool.name) ?? {};
  };
}

/** A change with the id of the tool that it names. A new tool is stored if its geometry comes with it. */
export async function withToolId<Change extends ConditionsChange>(
  workspace: Workspace,
  change: Change,
): Promise<Change> {
  if (typeof change.tool !== "string") return change;
  if (nameKey(change.tool) === "") return { ...change, tool: null };
  const geometry = checkedGeometry(changedConditions({}, change));
  if (hasGeometry(geometry)) await addTool(workspace, change.tool, geometry);
  return identified(workspace, change);
}

/** The conditions that a command's flags give, laid over `before`, with the geometry of the tool that they name. */
export async function withTool(workspace: Workspace, given: Conditions, before: Conditions = {}): Promise<Conditions> {
  const conditions = await withToolId(workspace, given);
  const geometryOf = await geometriesFor(workspace, [conditions]);
  return changedConditions(laidOver(before, { conditions, sizesFor: null }, geometryOf), conditions);
}

/** A stored run keeps the geometry that it was recorded with: a tool fills in only what it lacks. */
export async function pickToolForRuns(
  workspace: Workspace,
  change: ConditionsChange,
): Promise<(before: Conditions) => ConditionsChange> {
  const named = await withToolId(workspace, change);
  const geometry = Object.entries((await geometriesFor(workspace, [named]))(named));
  return (before) => ({ ...Object.fromEntries(geometry.filter(([id]) => !(id in before))), ...named });
}
