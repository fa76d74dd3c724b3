import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import { nameKey } from "../../analysis/tool/geometry.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import type { Run } from "../runs/run-schema.ts";
import { type Tool, toolSchema } from "../toolbox/tool-schema.ts";
import { toolAmong, tools } from "../toolbox/tools.ts";
import { idOfName } from "../toolbox/version-2.ts";
import type { Listing, Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";

export const isCutWith = (name: string, { conditions }: Pick<Run, "conditions">): boolean =>
  conditions.tool !== undefined && nameKey(conditions.tool) === nameKey(name);

/** By name. One that only runs name is a tool too: it is stored when first changed. */
export async function knownTools(workspace: Workspace, runs: Run[]): Promise<Listing<Tool>> {
  const { items, damaged } = await tools.list(workspace);
  const byName = new Map(items.map((tool) => [nameKey(tool.name), tool]));
  for (const { tool: name = "", toolId: id = idOfName(name) } of runs.map(({ conditions }) => conditions)) {
    if (nameKey(name) === "" || byName.has(nameKey(name))) continue;
    // Without its damaged file's regrinds, a tool's wear would be wrong.
    if (!damaged.some((each) => each.id.startsWith(id)))
      byName.set(nameKey(name), { id, ...checked(toolSchema, { name }) });
  }
  return { items: [...byName.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })), damaged };
}

export async function knownTool(workspace: Workspace, idOrName: string, runs: Run[]): Promise<Stored<Tool>> {
  const { items, damaged } = await knownTools(workspace, runs);
  const tool = toolAmong(items, { tool: idOrName }) ?? toolAmong(items, { toolId: idOrName });
  if (tool) return tool;
  const damage = damaged.find(({ id }) => id === idOrName || id.startsWith(idOfName(idOrName)));
  if (damage) throw new InputError(damage.error);
  const names = items.map(({ name }) => `"${name}"`);
  const others = items.length > 0 ? msg`Its tools are ${listed(names, 12)}.` : msg`It has none yet.`;
  throw new InputError(msg`This workspace has no tool "${idOrName.slice(0, 200)}". ${others}`, { kind: "missing" });
}

/** The tools that these runs name, or that hold an inspection of one of their cuts. */
export async function toolsOfRuns(
  workspace: Workspace,
  runs: Pick<Stored<Run>, "id" | "conditions">[],
): Promise<Stored<Tool>[]> {
  return (await tools.list(workspace)).items.filter(({ name, inspections }) =>
    runs.some((run) => isCutWith(name, run) || inspections.some((each) => each.run === run.id)),
  );
}
