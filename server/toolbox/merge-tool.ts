import { isDeepStrictEqual } from "node:util";
import { isSameCut } from "../../analysis/cut/model/span.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Tool } from "./tool-schema.ts";
import { freeIds, tools } from "./tools.ts";

/** One physical tool as two workspaces know it. What ours never had is added, and where they differ ours stays. */
function mergedTool(ours: Tool, theirs: Tool): { tool: Tool; differs: boolean } {
  let differs = false;
  function union<Item>(
    own: Item[],
    other: Item[],
    keyOf: (item: Item) => string,
    isAlike?: (a: Item, b: Item) => boolean,
  ): Item[] {
    const partner = (item: Item): Item | undefined =>
      own.find((each) => keyOf(each) === keyOf(item) || isAlike?.(each, item));
    differs ||= other.some((item) => !isDeepStrictEqual(partner(item) ?? item, item));
    return [...own, ...other.filter((item) => !partner(item) && !ours.removed.includes(keyOf(item)))];
  }
  const filled = <Part extends "geometry" | "sizes">(part: Part): Tool[Part] =>
    Object.fromEntries(
      union(Object.entries(ours[part]), Object.entries(theirs[part]), ([key]) => `${part}.${key}`),
    ) as Tool[Part];

  const tool: Tool = {
    ...ours,
    geometry: filled("geometry"),
    sizes: filled("sizes"),
    notes: ours.notes || (ours.removed.includes("notes") ? "" : theirs.notes),
    regrinds: union(ours.regrinds, theirs.regrinds, ({ id }) => id),
    inspections: union(ours.inspections, theirs.inspections, ({ id }) => id, isSameCut),
  };
  differs ||= (theirs.notes !== "" && theirs.notes !== tool.notes) || theirs.limitPercent !== ours.limitPercent;
  return { tool, differs };
}

/** Makes a stored tool answer to another's ids too, and gives it what only the other knew. */
export async function mergeTool(
  workspace: Workspace,
  id: string,
  theirs: Stored<Tool>,
): Promise<{ gained: boolean; differs: boolean }> {
  const { items: all } = await tools.list(workspace);
  const aliases = freeIds(all, [theirs.id, ...theirs.aliases]);
  const { id: _, ...ours } = await tools.read(workspace, id);
  const { tool, differs } = mergedTool(ours, theirs);
  const gained = !isDeepStrictEqual(tool, ours);
  if (gained || aliases.length > 0)
    await tools.update(workspace, id, (stored) => ({
      ...mergedTool(stored, theirs).tool,
      aliases: [...stored.aliases, ...aliases],
    }));
  return { gained, differs };
}
