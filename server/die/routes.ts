import { dieInputsSchema, searchInputsSchema } from "../../analysis/die/die-inputs.ts";
import { materialSchema } from "../../analysis/die/materials.ts";
import { type Api, addRoute, computing, routesById } from "../http/api.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { dieJobs } from "./jobs.ts";
import { addMaterial, listMaterials, materialLibrary, ownMaterials } from "./materials.ts";

export function dieRoutes(api: Api, workspace: Workspace): void {
  api.post(
    "/die",
    computing("Model a die: its teeth, loads and torque curve", { body: dieInputsSchema }),
    async ({ body }) => dieJobs.modelDie(body, await materialLibrary(workspace, body.material)),
  );

  api.post(
    "/die/search",
    computing("Rank dies for a thread and a material", { body: searchInputsSchema }),
    async ({ body }) => dieJobs.searchDies(body, await materialLibrary(workspace, body.material)),
  );

  addRoute(api, "GET /materials", "The published materials and the lab's own", null, () => listMaterials(workspace));
  addRoute(api, "POST /materials", "Add a material, with a measured k_c or a fitted equation", materialSchema, (body) =>
    addMaterial(workspace, body),
  );

  const route = routesById(api, workspace);
  route("PUT /materials/:id", "Replace one of the lab's materials", materialSchema, async (_, id, body) => ({
    ...(await ownMaterials.update(workspace, id, () => body)),
    own: true,
  }));
  route("DELETE /materials/:id", "Move a material to the trash", null, (_, id) => ownMaterials.trash(workspace, id));
  route("POST /materials/:id/restore", "Bring a material back from the trash", null, (_, id) =>
    ownMaterials.restore(workspace, id),
  );
}
