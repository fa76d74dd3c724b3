import { dieInputsSchema, searchInputsSchema } from "../../analysis/die/die-inputs.ts";
import { materialSchema } from "../../analysis/die/materials.ts";
import { type Api, idParams } from "../http/api.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { dieJobs } from "./jobs.ts";
import { addMaterial, listMaterials, materialLibrary, ownMaterials } from "./materials.ts";

export function dieRoutes(api: Api, workspace: Workspace): void {
  const config = { readOnly: true };

  api.post(
    "/die",
    { config, schema: { summary: "Model a die: its teeth, loads and torque curve", body: dieInputsSchema } },
    async ({ body }) => dieJobs.modelDie(body, await materialLibrary(workspace, body.material)),
  );

  api.post(
    "/die/search",
    { config, schema: { summary: "Rank dies for a thread and a material", body: searchInputsSchema } },
    async ({ body }) => dieJobs.searchDies(body, await materialLibrary(workspace, body.material)),
  );

  api.get("/materials", { schema: { summary: "List the published materials and the lab's own" } }, () =>
    listMaterials(workspace),
  );

  api.post(
    "/materials",
    { schema: { summary: "Add a material, with a measured k_c or a fitted equation", body: materialSchema } },
    ({ body }) => addMaterial(workspace, body),
  );

  api.put(
    "/materials/:id",
    { schema: { summary: "Replace one of the lab's materials", params: idParams, body: materialSchema } },
    async ({ params, body }) => ({ ...(await ownMaterials.update(workspace, params.id, () => body)), own: true }),
  );

  api.delete(
    "/materials/:id",
    { schema: { summary: "Move one of the lab's materials to the trash", params: idParams } },
    ({ params }) => ownMaterials.trash(workspace, params.id),
  );

  api.post(
    "/materials/:id/restore",
    { schema: { summary: "Bring a material back from the trash", params: idParams } },
    ({ params }) => ownMaterials.restore(workspace, params.id),
  );
}
