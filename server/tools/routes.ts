import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { inspectionSchema, refuseImpossible } from "../../analysis/tool/inspection.ts";
import { type Api, idParams } from "../http/api.ts";
import { runJobs } from "../runs/jobs.ts";
import { runs } from "../runs/runs.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { deleteTool, editTool, saveInspection, toolChangeSchema } from "./edit-tool.ts";
import { toolJobs } from "./jobs.ts";
import { toolNameSchema } from "./tool-schema.ts";
import { findTool, readInspections, toolNamed, tools } from "./tools.ts";

const cutParams = idParams.extend({ cut: z.coerce.number().int().nonnegative().describe("From 0") });

export function toolRoutes(api: Api, workspace: Workspace): void {
  const params = idParams;

  api.get("/tools", { schema: { summary: "List the tools, with their cuts, length cut and wear alarm" } }, () =>
    toolJobs.listTools(workspace),
  );

  api.get("/tools/names", { schema: { summary: "The stored tools' names, without analysing a run" } }, async () => ({
    items: (await tools.list(workspace)).items.map(({ id, name }) => ({ id, name })).reverse(),
  }));

  api.get(
    "/tools/alarm",
    { schema: { summary: "A tool's wear alarm, or null", querystring: z.object({ name: toolNameSchema }) } },
    ({ query }) => toolJobs.toolAlarm(workspace, query.name),
  );

  api.post(
    "/tools",
    {
      schema: {
        summary: "Add a tool",
        body: z.strictObject({ name: toolNameSchema, geometry: conditionsSchema.default({}) }),
      },
    },
    async ({ body: { name, geometry } }) => {
      if (!(await findTool(workspace, name))) return toolNamed(workspace, name, geometry);
      throw new InputError(`There is a tool "${name}" already.`, { field: "name", kind: "conflict" });
    },
  );

  api.get("/tools/:id", { schema: { summary: "A tool with its cuts, wear and inspections", params } }, ({ params }) =>
    toolJobs.toolDetail(workspace, params.id),
  );

  api.patch(
    "/tools/:id",
    {
      schema: {
        summary: "Change a tool's name, geometry, sizes, wear limit or regrinds",
        params,
        body: toolChangeSchema,
      },
    },
    ({ params, body }) => editTool(workspace, params.id, body),
  );

  api.delete("/tools/:id", { schema: { summary: "Move a tool that has no runs to the trash", params } }, ({ params }) =>
    deleteTool(workspace, params.id),
  );

  api.post("/tools/:id/restore", { schema: { summary: "Bring a tool back from the trash", params } }, ({ params }) =>
    tools.restore(workspace, params.id),
  );

  api.get(
    "/runs/:id/inspections/:cut",
    { schema: { summary: "The inspection of the thread that a cut made", params: cutParams } },
    async ({ params: { id, cut } }) => (await readInspections(workspace))(id, cut) ?? inspectionSchema.parse({}),
  );

  api.put(
    "/runs/:id/inspections/:cut",
    {
      schema: {
        summary: "Store the inspection of the thread that a cut made",
        params: cutParams,
        body: inspectionSchema,
      },
    },
    async ({ params: { id, cut }, body }) => {
      refuseImpossible(body, (await runs.read(workspace, id)).conditions);
      const { results } = await runJobs.analyseRun(workspace, id);
      if (!results[cut])
        throw new InputError(`This run has ${counted(results.length, "cut")}, and none with the index ${cut}.`, {
          kind: "missing",
        });
      await saveInspection(workspace, id, cut, body);
      return body;
    },
  );
}
