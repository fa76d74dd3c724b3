import { createHash } from "node:crypto";
import { checked, InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { listed } from "../../analysis/quantities/wording.ts";
import { checkedGeometry, nameKey } from "../../analysis/tool/geometry.ts";
import type { Inspection } from "../../analysis/tool/inspection.ts";
import type { Run } from "../runs/run-schema.ts";
import { Collection, type Listing, newId, type Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Tool, toolSchema } from "./tool-schema.ts";

export const tools = new Collection("tool", toolSchema);

export const isCutWith = (name: string, { conditions }: Pick<Run, "conditions">): boolean =>
  conditions.tool !== undefined && nameKey(conditions.tool) === nameKey(name);

/** Made from the name, so that two processes or two workspaces that meet a new name make the same tool. */
export function idOfName(name: string): string {
  const key = nameKey(name);
  const readable =
    key
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 40) ?? "tool";
  return `${readable}-${createHash("sha256").update(key).digest("hex").slice(0, 6)}`;
}

export async function findTool(workspace: Workspace, name: string): Promise<Stored<Tool> | undefined> {
  return (await tools.list(workspace)).items.find((tool) => nameKey(tool.name) === nameKey(name));
}

/** The tool of this name. A new name makes a new tool, with the geometry among these conditions. */
export async function toolNamed(workspace: Workspace, name: string, given: Conditions = {}): Promise<Stored<Tool>> {
  const found = await findTool(workspace, name);
  if (found) return found;
  const id = idOfName(name);
  // The id may be a renamed tool's, or that of a damaged file, which reading refuses by name.
  const holder = tools.has(workspace, id) ? await tools.read(workspace, id) : null;
  if (holder && nameKey(holder.name) === nameKey(name)) return holder;
  return tools.create(
    workspace,
    checked(toolSchema, { name, geometry: checkedGeometry(given) }),
    holder ? newId() : id,
  );
}

/** By name. A name that only runs hold, as in an older workspace, is a tool too: it is stored when first changed. */
export async function knownTools(workspace: Workspace, runs: Run[]): Promise<Listing<Tool>> {
  const { items, damaged } = await tools.list(workspace);
  const byName = new Map(items.map((tool) => [nameKey(tool.name), tool]));
  for (const { tool: name = "" } of runs.map(({ conditions }) => conditions)) {
    if (nameKey(name) === "" || byName.has(nameKey(name))) continue;
    const id = idOfName(name);
    // Without its damaged file's regrinds, a tool's wear would be wrong.
    if (!damaged.some((each) => each.id === id)) byName.set(nameKey(name), { id, ...checked(toolSchema, { name }) });
  }
  return { items: [...byName.values()].sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })), damaged };
}

export async function knownTool(workspace: Workspace, idOrName: string, runs: Run[]): Promise<Stored<Tool>> {
  const { items, damaged } = await knownTools(workspace, runs);
  const tool = items.find(({ name }) => nameKey(name) === nameKey(idOrName)) ?? items.find(({ id }) => id === idOrName);
  if (tool) return tool;
  const damage = damaged.find(({ id }) => id === idOrName || id === idOfName(idOrName));
  if (damage) throw new InputError(damage.error);
  const others =
    items.length > 0
      ? `Its tools are ${listed(
          items.map(({ name }) => `"${name}"`),
          12,
        )}.`
      : "It has none yet.";
  throw new InputError(`This workspace has no tool "${idOrName.slice(0, 200)}". ${others}`, { kind: "missing" });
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

export type InspectionOfCut = (run: string, cut: number) => Inspection | undefined;

/** Reads the tools once. An inspection stays with its cut, also if the run has since been given another tool. */
export async function readInspections(workspace: Workspace): Promise<InspectionOfCut> {
  const all = (await tools.list(workspace)).items.flatMap(({ inspections }) => inspections);
  const byCut = new Map(all.map(({ run, cut, ...inspection }) => [`${run} ${cut}`, inspection]));
  return (run, cut) => byCut.get(`${run} ${cut}`);
}
