import type { Material } from "../../analysis/die/materials.ts";
import type { Listing } from "../../server/workspace/collection.ts";
import { type Loaded, useApi } from "./api.ts";

export function useMaterials(): Loaded<Listing<Material>> {
  return useApi("/materials");
}
