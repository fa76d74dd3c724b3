import { type Material, type MaterialData, materialSchema, PUBLISHED_MATERIALS } from "../../analysis/die/materials.ts";
import { isDeviceName } from "../../analysis/quantities/file-name.ts";
import { refuseAt } from "../../analysis/quantities/input-error.ts";
import { msg } from "../../analysis/wording/message.ts";
import { Collection, type Listing } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";

export const ownMaterials = new Collection("material", msg`material`, materialSchema);

/** The published materials, then the lab's own. */
export async function listMaterials(workspace: Workspace): Promise<Listing<Material>> {
  const { items, damaged } = await ownMaterials.list(workspace);
  return {
    items: [...PUBLISHED_MATERIALS, ...items.reverse().map((material) => ({ ...material, own: true }))],
    damaged,
  };
}

/** A damaged file is left out, unless it is the one wanted. */
export async function materialLibrary(workspace: Workspace, wanted?: string): Promise<Material[]> {
  const { items, damaged } = await listMaterials(workspace);
  const unreadable = damaged.find(({ id }) => id === wanted);
  if (unreadable) refuseAt("material", unreadable.error);
  return items;
}

/** Its id is made from its name, since people type it into a run's conditions and after `--material`. */
export async function addMaterial(workspace: Workspace, material: MaterialData): Promise<Material> {
  const words = material.name.match(/[A-Za-z0-9]+/g) ?? [];
  const stem = [...(/[A-Za-z]/.test(material.name) ? [] : ["material"]), ...words].join("-").slice(0, 56);
  const inUse = new Set((await materialLibrary(workspace)).map(({ id }) => id.toLowerCase()));
  // A deleted material keeps its id, so that the deletion can be undone.
  for (const area of ["", "trash"] as const) {
    const { items, damaged } = await ownMaterials.list(workspace, area);
    for (const { id } of [...items, ...damaged]) inUse.add(id.toLowerCase());
  }
  let id = stem;
  for (let count = 2; inUse.has(id.toLowerCase()) || isDeviceName(id); count++) id = `${stem}-${count}`;
  return { ...(await ownMaterials.create(workspace, material, id)), own: true };
}
