import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { inspectionChangeSchema } from "../../analysis/tool/inspection.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type Api, idParams } from "../http/api.ts";
import { cutChoiceSchema } from "../runs/edit-by-hand.ts";
import { regrindSchema, toolNameSchema } from "../toolbox/tool-schema.ts";
import { addTool, toolAmong, tools } from "../toolbox/tools.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { deleteTool, editTool, moveRun, noteRegrind, restoreTool, toolChangeSchema, updateTool } from "./edit-tool.ts";
import { changeInspection, inspectionOf } from "./inspections.ts";
import { toolJobs } from "./jobs.ts";

const spanOrNumber = z.string().transform((text) => (text.includes("_") ? text.split("_").map(Number) : Number(text)));
const cutParams = idParams.extend({
  cut: spanOrNumber.pipe(cutChoiceSchema).describe("From 0, or its span as FROM_TO"),
});

const newToolBody = z.strictObject({ name: toolNameSchema, geometry: conditionsSchema.default({}) });
const regrindBody = z.strictObject({ note: regrindSchema.shape.note, afterRun: z.string().optional() });
const orderBody = z.strictObject({ run: z.string(), before: z.string().nullable() });

export function toolRoutes(api: Api, workspace: Workspace): void {
  const params = idParams;

  api.get("/tools", { schema: { summary: "List the tools, with their cuts, length cut and wear alarm" } }, () =>
    toolJobs.listTools(workspace),
  );

  api.get("/tools/names", { schema: { summary: "The tools' names, without analysing a run" } }, () =>
    toolJobs.toolNames(workspace),
  );

  api.get(
    "/tools/alarm",
    { schema: { summary: "A tool's wear alarm, or null", querystring: z.object({ name: toolNameSchema }) } },
    ({ query }) => toolJobs.toolAlarm(workspace, query.name),
  );

  api.post("/tools", { schema: { summary: "Add a tool", body: newToolBody } }, async ({ body: { name, geometry } }) => {
    if (!toolAmong((await tools.list(workspace)).items, { tool: name })) return addTool(workspace, name, geometry);
    throw new InputError(msg`There is a tool "${name}" already.`, { field: "name", kind: "conflict" });
  });

  api.get("/tools/:id", { schema: { summary: "A tool with its cuts, wear and inspections", params } }, ({ params }) =>
    toolJobs.toolDetail(workspace, params.id),
  );

  api.patch(
    "/tools/:id",
    { schema: { summary: "Change a tool's name, geometry, sizes or wear limit", params, body: toolChangeSchema } },
    ({ params, body }) => editTool(workspace, params.id, body),
  );

  api.delete("/tools/:id", { schema: { summary: "Move a tool that has no runs to the trash", params } }, ({ params }) =>
    deleteTool(workspace, params.id),
  );

  api.post("/tools/:id/restore", { schema: { summary: "Bring a tool back from the trash", params } }, ({ params }) =>
    restoreTool(workspace, params.id),
  );
  api.post(
    "/tools/:id/regrinds",
    { schema: { summary: "Note a regrind: after a run, or now", params, body: regrindBody } },
    ({ params, body }) => noteRegrind(workspace, params.id, body.note, body.afterRun),
  );
  api.put(
    "/tools/:id/regrinds/:regrind",
    {
      schema: {
        summary: "Remove a regrind with null, or put it back",
        params: idParams.extend({ regrind: z.string() }),
        body: z.strictObject({ regrind: regrindSchema.nullable() }),
      },
    },
    ({ params, body: { regrind } }) =>
      updateTool(workspace, params.id, (tool) => ({
        ...tool,
        regrinds: [
          ...tool.regrinds.filter(({ id }) => id !== params.regrind),
          ...(regrind ? [{ ...regrind, id: params.regrind }] : []),
        ],
      })),
  );
  api.post(
    "/tools/:id/order",
    {
      schema: { summary: "Put a run before another in the order of cutting; with null, last", params, body: orderBody },
    },
    ({ params, body }) => moveRun(workspace, params.id, body.run, body.before),
  );

  api.get(
    "/runs/:id/inspections/:cut",
    { schema: { summary: "The inspection of the thread that a cut made", params: cutParams } },
    ({ params: { id, cut } }) => inspectionOf(workspace, id, cut),
  );
  api.put(
    "/runs/:id/inspections/:cut",
    {
      schema: { summary: "Change the given parts of that inspection", params: cutParams, body: inspectionChangeSchema },
    },
    ({ params: { id, cut }, body }) => changeInspection(workspace, id, cut, body),
  );
}
