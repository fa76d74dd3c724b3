import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { cutMeasureSchema } from "../../analysis/cut/model/channel-measure.ts";
import { cutLinkSchema, isSameCut } from "../../analysis/cut/model/span.ts";
import { type ConditionsChange, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import { inspectionSchema } from "../../analysis/tool/inspection.ts";
import { DEFAULT_LIMIT_PERCENT } from "../../analysis/tool/wear.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Collection, partId, type Stored } from "../workspace/collection.ts";
import { withMigration } from "../workspace/json-file.ts";
import { withLock } from "../workspace/lock.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { idOfName, toolOfVersion2 } from "./version-2.ts";

export const toolNameSchema = z.string().trim().min(1, refusedAs(msg`A tool needs a name.`)).max(200);

const size = z.number().positive(refusedAs(msg`A size is above zero.`)).max(1000).nullish();

/** As measured on the tool itself. They are a record, and enter no result. */
const sizesSchema = z.strictObject({
  pitchDiameterMm: size,
  minorDiameterMm: size,
  diameterMm: size,
  runoutMm: size,
  edgeRadiusUm: size,
});

const LIMIT_RANGE = msg`The wear limit is a percentage above 0 and up to 1000.`;
export const limitSchema = z.number(refusedAs(LIMIT_RANGE)).gt(0).max(1000);

const partIdSchema = z.string().max(64);

export const regrindSchema = z.object({
  id: partIdSchema,
  at: z.iso.datetime(),
  /** Runs of a higher `order` were cut with the reground tool. */
  order: z.number(),
  note: z.string().max(1000).default(""),
});

/** `tools/ID.json`. Its cuts are those of the runs whose conditions name it. */
export const toolSchema = z.object({
  name: toolNameSchema,
  /** Other ids that mean this tool, as on another computer. */
  aliases: z.array(z.string().max(64)).default([]),
  geometry: conditionsSchema.default({}),
  sizes: sizesSchema.default({}),
  notes: z.string().max(10_000).default(""),
  limitPercent: limitSchema.default(DEFAULT_LIMIT_PERCENT),
  /** The figure that tells its wear. Null is k_c, or the level of a cut that has none. */
  wearMeasure: cutMeasureSchema.nullable().default(null),
  regrinds: z.array(regrindSchema).default([]),
  /** Of the threads that it cut. */
  inspections: z.array(z.object({ id: partIdSchema, ...cutLinkSchema.shape, ...inspectionSchema.shape })).default([]),
  /** The ids of regrinds and inspections that were removed, and the keys that were cleared, so that no pack brings them back. */
  removed: z.array(z.string()).default([]),
});

export type Regrind = z.output<typeof regrindSchema>;
export type StoredInspection = Tool["inspections"][number];
export type Tool = z.output<typeof toolSchema>;

export const tools = new Collection("tool", msg`tool`, withMigration(toolSchema, toolOfVersion2));

type Named = Pick<ConditionsChange, "tool" | "toolId">;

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
  const taken = all.flatMap(({ id, aliases }) => [id, ...aliases]);
  return [...new Set(ids)].flatMap((id) => (id && !taken.includes(id) ? id : []));
}

/**
 * With the id of the tool that they name. A new name stores no tool, so that a slip of the keys leaves none behind;
 * unless a renamed tool still answers to that name's id.
 */
export async function identified<Given extends Named>(workspace: Workspace, conditions: Given): Promise<Given> {
  const { tool: name, toolId } = conditions;
  if (!name?.trim()) return name ? { ...conditions, tool: undefined } : conditions;
  const { items: all } = await tools.list(workspace);
  if (toolId || toolAmong(all, conditions)) return relabelled(all, conditions);
  const [id = (await addTool(workspace, name)).id] = freeIds(all, [idOfName(name)]);
  return { ...conditions, toolId: id };
}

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
