import * as z from "zod";
import { changedConditions, conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import type { Inspection } from "../../analysis/tool/inspection.ts";
import { editRun } from "../runs/edit-run.ts";
import { runs } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { geometryAmong } from "./pick-tool.ts";
import { limitSchema, sizesSchema, type Tool, toolNameSchema, toolSchema } from "./tool-schema.ts";
import { isCutWith, knownTool, knownTools, toolNamed, tools } from "./tools.ts";

export const toolChangeSchema = z
  .strictObject({
    name: toolNameSchema,
    /** Null clears one. */
    geometry: conditionsChangeSchema,
    sizes: sizesSchema,
    notes: toolSchema.shape.notes.unwrap(),
    limitPercent: limitSchema,
    regrinds: toolSchema.shape.regrinds.unwrap(),
  })
  .partial();

export type ToolChange = z.output<typeof toolChangeSchema>;

/** A new name is given to the tool's runs too. A new geometry is not: they keep the one that they were cut with. */
export async function editTool(workspace: Workspace, idOrName: string, change: ToolChange): Promise<Stored<Tool>> {
  const { items: all } = await runs.list(workspace);
  const { name: oldName } = await knownTool(workspace, idOrName, all);
  const { geometry, name = oldName, ...rest } = change;
  const own = all.filter((run) => isCutWith(oldName, run));
  const isNewName = nameKey(name) !== nameKey(oldName);
  if (isNewName && (await knownTools(workspace, all)).items.some((other) => nameKey(other.name) === nameKey(name))) {
    throw new InputError(
      `There is a tool "${name}" already. If the two are one, tick this one's runs in the list, and change their tool.`,
      { field: "name", kind: "conflict" },
    );
  }
  if (name !== oldName && own.some(({ status }) => status === "recording"))
    throw new InputError("This tool is cutting. Rename it once the run has ended.", {
      field: "name",
      kind: "conflict",
    });
  const changed = (tool: Tool): Tool => ({
    ...tool,
    ...rest,
    sizes: { ...tool.sizes, ...rest.sizes },
    name,
    geometry: geometry ? checkedGeometry(changedConditions(geometryAmong(all, tool), geometry)) : tool.geometry,
  });
  const { id: oldId, ...stored } = await toolNamed(workspace, oldName);
  // An id is made from the name. The old file goes last, so that a crash in between loses nothing.
  const moved = isNewName ? changed(stored) : null;
  const { id } = await toolNamed(workspace, name);
  const tool = await tools.update(workspace, id, (before) => moved ?? changed(before));
  if (name !== oldName) for (const run of own) await editRun(workspace, run.id, { conditions: { tool: name } });
  if (id !== oldId) await tools.trash(workspace, oldId);
  return tool;
}

export async function deleteTool(workspace: Workspace, id: string): Promise<void> {
  const { items: all } = await runs.list(workspace);
  const tool = (await knownTools(workspace, all)).items.find((each) => each.id === id);
  const own = tool ? all.filter((run) => isCutWith(tool.name, run)) : [];
  if (own.length > 0) {
    throw new InputError(
      `This tool has ${counted(own.length, "run")}. Give them another tool in the list of runs first, or none.`,
      { kind: "conflict" },
    );
  }
  // Its runs may have been given another tool, which then keeps their inspections.
  for (const { run, cut, ...inspection } of tool?.inspections ?? []) {
    if (all.find((each) => each.id === run)?.conditions.tool) await saveInspection(workspace, run, cut, inspection);
  }
  await tools.trash(workspace, id);
}

/** Kept by the tool that made the cut. An inspection with nothing in it is removed. */
export async function saveInspection(
  workspace: Workspace,
  run: string,
  cut: number,
  inspection: Inspection,
): Promise<void> {
  const { conditions } = await runs.read(workspace, run);
  if (!conditions.tool?.trim()) {
    throw new InputError("An inspection is kept with the tool that cut the thread. Name the run's tool first.", {
      kind: "conflict",
    });
  }
  const owner = await toolNamed(workspace, conditions.tool);
  const isOfCut = (each: Tool["inspections"][number]): boolean => each.run === run && each.cut === cut;
  const formerOwners = (await tools.list(workspace)).items.filter(
    ({ id, inspections }) => id !== owner.id && inspections.some(isOfCut),
  );
  const entries = Object.values(inspection).some(Boolean) ? [{ run, cut, ...inspection }] : [];
  for (const { id } of [owner, ...formerOwners]) {
    await tools.update(workspace, id, (tool) => ({
      ...tool,
      inspections: [...tool.inspections.filter((each) => !isOfCut(each)), ...(id === owner.id ? entries : [])],
    }));
  }
}
