import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { agreedGeometry, GEOMETRY_IDS, nameKey, withoutStaleSizes } from "../../analysis/tool/geometry.ts";
import { runs } from "../runs/runs.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Tool } from "./tool-schema.ts";
import { isCutWith, toolNamed } from "./tools.ts";

/** What was entered for a tool. Until something is, what its runs agree on. */
export async function geometryOf(workspace: Workspace, { name, geometry }: Tool): Promise<Conditions> {
  if (Object.keys(geometry).length > 0) return geometry;
  const own = (await runs.list(workspace)).items.filter((run) => isCutWith(name, run));
  return agreedGeometry(own.map(({ conditions }) => conditions));
}

/**
 * For cuts that are still to be made or imported. If `change` names a tool, its geometry takes the place of that in
 * `before`; whatever else `change` gives wins. A new name makes a new tool.
 */
export async function pickTool(
  workspace: Workspace,
  change: ConditionsChange,
  before: Conditions = {},
): Promise<ConditionsChange> {
  if (typeof change.tool !== "string") return change;
  if (nameKey(change.tool) === "") return { ...change, tool: null };
  const tool = await toolNamed(workspace, change.tool, changedConditions({}, change));
  const geometry = await geometryOf(workspace, tool);
  // The last tool's rake must not pass for that of one whose rake is unknown.
  const replacesAnother =
    before.tool && nameKey(before.tool) !== nameKey(tool.name) && Object.keys(geometry).length > 0;
  const cleared = replacesAnother ? Object.fromEntries(GEOMETRY_IDS.map((id) => [id, null])) : {};
  return withoutStaleSizes(before, { ...cleared, ...geometry, ...change, tool: tool.name });
}

/** The conditions that a command's flags give, laid over `before`, with the geometry of the tool that they name. */
export async function withTool(workspace: Workspace, given: Conditions, before: Conditions = {}): Promise<Conditions> {
  return changedConditions(before, await pickTool(workspace, given, before));
}

/** For a stored run, which keeps the geometry that it was recorded with: the tool fills in only what it lacks. */
export async function pickToolForRun(
  workspace: Workspace,
  change: ConditionsChange,
  before: Conditions,
): Promise<ConditionsChange> {
  const picked = Object.entries(await pickTool(workspace, change));
  return Object.fromEntries(picked.filter(([id]) => id in change || !(id in before)));
}
