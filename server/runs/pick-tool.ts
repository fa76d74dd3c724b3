import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { agreedGeometry, checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import { changedWithThread, type SetupContext } from "../../analysis/tool/setup.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { addTool, identified, type Tool, toolAmong, toolSchema, tools } from "../toolbox/tools.ts";
import { idOfName } from "../toolbox/version-2.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { runs } from "./runs.ts";

export const isCutWith = (name: string, { conditions }: Pick<Run, "conditions">): boolean =>
  conditions.tool !== undefined && nameKey(conditions.tool) === nameKey(name);

interface KnownTools extends Listing<Tool> {
  runs: Stored<Run>[];
}

/** By name. One that only runs name is a tool too: it is stored when first changed. */
export async function knownTools(workspace: Workspace, among?: Stored<Run>[]): Promise<KnownTools> {
  const all = among ?? (await runs.list(workspace)).items;
  const { items, damaged } = await tools.list(workspace);
  const byName = new Map(items.map((tool) => [nameKey(tool.name), tool]));
  for (const { tool: name = "", toolId: id = idOfName(name) } of all.map(({ conditions }) => conditions)) {
    if (nameKey(name) === "" || byName.has(nameKey(name))) continue;
    // Without its damaged file's regrinds, a tool's wear would be wrong.
    if (!damaged.some((each) => each.id.startsWith(id)))
      byName.set(nameKey(name), { id, ...checked(toolSchema, { name }) });
  }
  const sorted = [...byName.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  return { items: sorted, damaged, runs: all };
}

export function knownTool({ items, damaged }: KnownTools, idOrName: string): Stored<Tool> {
  const tool = toolAmong(items, { tool: idOrName }) ?? toolAmong(items, { toolId: idOrName });
  if (tool) return tool;
  const damage = damaged.find(({ id }) => id === idOrName || id.startsWith(idOfName(idOrName)));
  if (damage) throw new InputError(damage.error);
  const names = items.map(({ name }) => `"${name}"`);
  const others = items.length > 0 ? msg`Its tools are ${listed(names, 12)}.` : msg`It has none yet.`;
  throw new InputError(msg`This workspace has no tool "${idOrName.slice(0, 200)}". ${others}`, { kind: "missing" });
}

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
  return changedWithThread(before, conditions, await geometriesFor(workspace, [conditions]));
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
