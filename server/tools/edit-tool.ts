import type * as z from "zod";
import { withoutDefaults } from "../../analysis/quantities/change-schema.ts";
import { changedConditions, conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkedGeometry } from "../../analysis/tool/geometry.ts";
import { counted, msg } from "../../analysis/wording/message.ts";
import { editRun } from "../runs/edit-run.ts";
import { geometryAmong, isCutWith, knownTool, knownTools } from "../runs/pick-tool.ts";
import { cuttingOrder } from "../runs/run-schema.ts";
import { nextOrder, runs } from "../runs/runs.ts";
import {
  addTool,
  freeIds,
  mergeTool,
  type Regrind,
  type StoredInspection,
  type Tool,
  toolAmong,
  toolSchema,
  tools,
} from "../toolbox/tools.ts";
import { idOfName } from "../toolbox/version-2.ts";
import { partId, type Stored } from "../workspace/collection.ts";
import { discard } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";

export const toolChangeSchema = withoutDefaults(
  toolSchema
    .pick({ name: true, sizes: true, notes: true, limitPercent: true, wearMeasure: true })
    // Null clears one.
    .extend({ geometry: conditionsChangeSchema }),
);

export type ToolChange = z.output<typeof toolChangeSchema>;

/** The one way in which a tool changes. It remembers whatever the change takes away. */
export async function updateTool(
  workspace: Workspace,
  idOrName: string,
  change: (tool: Tool) => Tool,
): Promise<Stored<Tool>> {
  const known = knownTool(await knownTools(workspace), idOrName);
  const { id } = tools.has(workspace, known.id) ? known : await addTool(workspace, known.name, {}, known.id);
  return tools.update(workspace, id, (before) => {
    const after = change(before);
    const kept = removableParts(after);
    return {
      ...after,
      removed: [...new Set([...before.removed, ...removableParts(before)])].filter((part) => !kept.includes(part)),
    };
  });
}

/** With the regrind or the inspection of this id replaced, added, or with null removed. */
export function withPart<Part extends { id: string }>(parts: Part[], id: string, part: Part | null): Part[] {
  return [...parts.filter((each) => each.id !== id), ...(part ? [{ ...part, id }] : [])];
}

function removableParts(tool: Tool): string[] {
  const keys = (part: "geometry" | "sizes"): string[] =>
    Object.entries(tool[part]).flatMap(([key, value]) => (value == null ? [] : `${part}.${key}`));
  return [
    ...[...tool.regrinds, ...tool.inspections].map(({ id }) => id),
    ...keys("geometry"),
    ...keys("sizes"),
    ...(tool.notes ? ["notes"] : []),
  ];
}

/** No run changes: each knows its tool by id, and keeps the geometry that it was cut with. */
export async function editTool(workspace: Workspace, idOrName: string, change: ToolChange): Promise<Stored<Tool>> {
  const known = await knownTools(workspace);
  const { id, name: oldName } = knownTool(known, idOrName);
  const { geometry, name = oldName, ...rest } = change;
  if ((toolAmong(known.items, { tool: name })?.id ?? id) !== id) {
    throw new InputError(
      msg`There is a tool "${name}" already. If the two are one, tick this one's runs in the list, and change their tool.`,
      { field: "name", kind: "conflict" },
    );
  }
  const aliases =
    name === oldName ? [] : freeIds(known.items, [idOfName(oldName), ...(await idsGivenTo(workspace, oldName))]);
  return updateTool(workspace, id, (tool) => ({
    ...tool,
    ...rest,
    name: change.name ?? tool.name,
    aliases: [...new Set([...tool.aliases, ...aliases])],
    sizes: { ...tool.sizes, ...rest.sizes },
    geometry: geometry ? checkedGeometry(changedConditions(geometryAmong(known.runs, tool), geometry)) : tool.geometry,
  }));
}

/** A run that was copied from another computer has found its tool by name, and must still find it under a new one. */
async function idsGivenTo(workspace: Workspace, name: string): Promise<(string | undefined)[]> {
  const lists = [await runs.listAsStored(workspace), await runs.listAsStored(workspace, "trash")];
  return lists.flat().flatMap((run) => (isCutWith(name, run) ? run.conditions.toolId : []));
}

/** Null removes it. */
export async function putInspection(workspace: Workspace, tool: string, id: string, to: StoredInspection | null) {
  await updateTool(workspace, tool, (before) => ({ ...before, inspections: withPart(before.inspections, id, to) }));
}

/** A regrind after a run of the tool's; or with none, one that is made now. */
export async function noteRegrind(
  workspace: Workspace,
  idOrName: string,
  { note = "", afterRun }: { note?: string; afterRun?: string },
): Promise<Regrind> {
  const run = afterRun === undefined ? null : await runs.read(workspace, afterRun);
  const order = run ? cuttingOrder(run) : await nextOrder(workspace);
  const regrind = { id: partId(), at: run?.startedAt ?? new Date().toISOString(), order, note };
  await updateTool(workspace, idOrName, (tool) => ({ ...tool, regrinds: [...tool.regrinds, regrind] }));
  return regrind;
}

/** Puts a run just before another of its tool's, and after any regrind between. With none, it goes after all. */
export async function moveRun(
  workspace: Workspace,
  tool: string,
  { run: id, before }: { run: string; before: string | null },
): Promise<void> {
  const known = await knownTools(workspace);
  const [all, { regrinds }] = [known.runs, knownTool(known, tool)];
  const next = before === null ? await nextOrder(workspace) : cuttingOrder(await runs.read(workspace, before));
  const earlier = [...all.filter((run) => run.id !== id).map(cuttingOrder), ...regrinds.map(({ order }) => order)];
  const last = earlier.reduce((most, order) => (order < next ? Math.max(most, order) : most), next - 1000);
  await editRun(workspace, id, { order: (last + next) / 2 });
}

export async function deleteTool(workspace: Workspace, id: string): Promise<void> {
  const { items, runs: all } = await knownTools(workspace);
  const tool = items.find((each) => each.id === id);
  const own = tool ? all.filter((run) => isCutWith(tool.name, run)) : [];
  if (own.length > 0) {
    throw new InputError(
      msg`This tool has ${counted(own.length, "run")}. Give them another tool in the list of runs first, or none.`,
      { kind: "conflict" },
    );
  }
  // Its runs may have been given another tool, which then keeps their inspections.
  for (const inspection of tool?.inspections ?? []) {
    const heir = all.find((each) => each.id === inspection.run)?.conditions.tool;
    if (!heir) continue;
    await putInspection(workspace, heir, inspection.id, inspection);
    await putInspection(workspace, id, inspection.id, null);
  }
  await tools.trash(workspace, id);
}

/** If a tool of its name has been added since, the two are one. */
export async function restoreTool(workspace: Workspace, id: string): Promise<void> {
  const trashed = (await tools.list(workspace, "trash")).items.find((tool) => tool.id === id);
  const present = trashed && toolAmong((await tools.list(workspace)).items, { tool: trashed.name, toolId: id });
  if (!trashed || !present) return tools.restore(workspace, id);
  await mergeTool(workspace, present.id, trashed);
  await discard(tools.pathOf(workspace, id, "trash"));
}
