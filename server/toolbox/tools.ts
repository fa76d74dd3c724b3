import { join } from "node:path";
import type { ConditionsChange } from "../../analysis/quantities/conditions.ts";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import { Collection, partId, type Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import { withLock } from "../workspace/lock.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Tool, toolSchema } from "./tool-schema.ts";
import { idOfName, toolOfVersion2 } from "./version-2.ts";

export const tools = new Collection("tool", withMigration(toolSchema, toolOfVersion2));

type Named = Pick<ConditionsChange, "tool" | "toolId">;

const idsOf = ({ id, aliases }: Stored<Tool>): string[] => [id, ...aliases];

/** By its id, and else by its name: tools from two computers that have one name are one tool. */
export function toolAmong(all: Stored<Tool>[], { tool, toolId }: Named): Stored<Tool> | undefined {
  return (
    all.find(({ id }) => id === toolId) ??
    all.find(({ aliases }) => toolId && aliases.includes(toolId)) ??
    all.find(({ name }) => tool && nameKey(name) === nameKey(tool))
  );
}

/** With the tool's present name and id. One that is not stored keeps the name that it was given. */
export function relabelled<Given extends Named>(all: Stored<Tool>[], conditions: Given): Given {
  const found = conditions.tool ? toolAmong(all, conditions) : undefined;
  return found ? { ...conditions, tool: found.name, toolId: found.id } : conditions;
}

/** Stores a new tool. It also answers to the id that its name alone has stood for until now, unless another tool does. */
export function addTool(
  workspace: Workspace,
  name: string,
  geometry: Conditions = {},
  id?: string,
): Promise<Stored<Tool>> {
  return withLock(join(workspace, "tools", "new"), async () => {
    const { items, damaged } = await tools.list(workspace);
    const found = toolAmong(items, { tool: name });
    if (found) return found;
    // Without its damaged file's regrinds, a tool's wear would be wrong.
    const damage = damaged.find((each) => each.id === id || each.id.startsWith(idOfName(name)));
    if (damage) throw new InputError(damage.error);
    const aliases = freeIds(items, [idOfName(name)]);
    const tool = checked(toolSchema, { name, aliases, geometry: checkedGeometry(geometry) });
    return tools.create(workspace, tool, id ?? `${idOfName(name)}-${partId().slice(1, 7)}`);
  });
}

/** Those of these ids that mean none of these tools. */
export function freeIds(all: Stored<Tool>[], ids: (string | undefined)[]): string[] {
  return [...new Set(ids)].flatMap((id) => (id && !all.some((tool) => idsOf(tool).includes(id)) ? id : []));
}

/**
 * With the id of the tool that they name. A new name stores no tool, so that a slip of the keys leaves none behind;
 * unless a renamed tool still answers to that name's id.
 */
export async function identified<Given extends Named>(
  workspace: Workspace,
  conditions: Given,
  known?: Stored<Tool>[],
): Promise<Given> {
  const { tool: name, toolId } = conditions;
  if (!name?.trim()) return name ? { ...conditions, tool: undefined } : conditions;
  const all = known ?? (await tools.list(workspace)).items;
  if (toolId || toolAmong(all, conditions)) return relabelled(all, conditions);
  const [id = (await addTool(workspace, name)).id] = freeIds(all, [idOfName(name)]);
  return { ...conditions, toolId: id };
}
