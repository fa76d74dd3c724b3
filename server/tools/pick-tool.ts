import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import { isThreading } from "../../analysis/quantities/operations.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { agreedGeometry, GEOMETRY_IDS, nameKey, withoutStaleSizes } from "../../analysis/tool/geometry.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Tool } from "./tool-schema.ts";
import { isCutWith, toolNamed } from "./tools.ts";

const hasGeometry = ({ geometry }: Tool): boolean => Object.keys(geometry).length > 0;

/** What was entered for a tool. Until something is, what its runs agree on. */
export function geometryAmong(all: Run[], tool: Tool): Conditions {
  if (hasGeometry(tool)) return tool.geometry;
  return agreedGeometry(all.filter((run) => isCutWith(tool.name, run)).map((run) => run.conditions));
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
  const geometry = geometryAmong(hasGeometry(tool) ? [] : (await runs.list(workspace)).items, tool);
  // The last tool's rake must not pass for that of one whose rake is unknown.
  const replacesAnother =
    before.tool && nameKey(before.tool) !== nameKey(tool.name) && Object.keys(geometry).length > 0;
  const cleared = replacesAnother ? Object.fromEntries(GEOMETRY_IDS.map((id) => [id, null])) : {};
  // A die names no operation, and must not be taken for the drill before it.
  const operation = geometry.thread && !isThreading(before) ? { operation: null } : {};
  return withoutStaleSizes(before, { ...cleared, ...operation, ...geometry, ...change, tool: tool.name });
}

/** The conditions that a command's flags give, laid over `before`, with the geometry of the tool that they name. */
export async function withTool(workspace: Workspace, given: Conditions, before: Conditions = {}): Promise<Conditions> {
  return changedConditions(before, await pickTool(workspace, given, before));
}

/** A stored run keeps the geometry that it was recorded with: a tool fills in only what it lacks. */
export function onlyWhatLacks(picked: ConditionsChange, typed: ConditionsChange, before: Conditions): ConditionsChange {
  return Object.fromEntries(Object.entries(picked).filter(([id]) => id in typed || !(id in before)));
}

export async function pickToolForRun(
  workspace: Workspace,
  change: ConditionsChange,
  before: Conditions,
): Promise<ConditionsChange> {
  return onlyWhatLacks(await pickTool(workspace, change), change, before);
}
