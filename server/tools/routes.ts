import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { inspectionChangeSchema } from "../../analysis/tool/inspection.ts";
import { msg } from "../../analysis/wording/message.ts";
import { type Api, addRoute, idParams, routesById } from "../http/api.ts";
import { cutChoiceSchema } from "../runs/edit-by-hand.ts";
import { addTool, regrindSchema, toolAmong, toolNameSchema, tools } from "../toolbox/tools.ts";
import type { Workspace } from "../workspace/workspace.ts";
import {
  deleteTool,
  editTool,
  moveRun,
  noteRegrind,
  restoreTool,
  toolChangeSchema,
  updateTool,
  withPart,
} from "./edit-tool.ts";
import { changeInspection, inspectionOf } from "./inspections.ts";
import { toolJobs } from "./jobs.ts";

const spanOrNumber = z.string().transform((text) => (text.includes("_") ? text.split("_").map(Number) : Number(text)));
const cutParams = idParams.extend({
  cut: spanOrNumber.pipe(cutChoiceSchema).describe("From 0, or its span as FROM_TO"),
});

const nameQuery = z.object({ name: toolNameSchema });
const newToolBody = z.strictObject({ name: toolNameSchema, geometry: conditionsSchema.default({}) });
const regrindBody = z.strictObject({ note: regrindSchema.shape.note, afterRun: z.string().optional() });
const putBackBody = z.strictObject({ regrind: regrindSchema.nullable() });
const orderBody = z.strictObject({ run: z.string(), before: z.string().nullable() });

export function toolRoutes(api: Api, workspace: Workspace): void {
  addRoute(api, "GET /tools", "List the tools, with their cuts and alarms", null, () => toolJobs.listTools(workspace));
  addRoute(api, "GET /tools/names", "The tools' names, analysing no run", null, () => toolJobs.toolNames(workspace));
  addRoute(api, "GET /tools/alarm", "A tool's wear alarm, or null", nameQuery, ({ name }) =>
    toolJobs.toolAlarm(workspace, name),
  );
  addRoute(api, "POST /tools", "Add a tool", newToolBody, async ({ name, geometry }) => {
    if (!toolAmong((await tools.list(workspace)).items, { tool: name })) return addTool(workspace, name, geometry);
    throw new InputError(msg`There is a tool "${name}" already.`, { field: "name", kind: "conflict" });
  });

  const route = routesById(api, workspace);
  route("GET /tools/:id", "A tool with its cuts and wear", null, (_, id) => toolJobs.toolDetail(workspace, id));
  route("PATCH /tools/:id", "Change a tool's name, geometry, sizes or wear limit", toolChangeSchema, editTool);
  route("DELETE /tools/:id", "Move a tool that has no runs to the trash", null, deleteTool);
  route("POST /tools/:id/restore", "Bring a tool back from the trash", null, restoreTool);
  route("POST /tools/:id/order", "Put a run before another in the order of cutting, or last", orderBody, moveRun);
  route("POST /tools/:id/regrinds", "Note a regrind: after a run, or now", regrindBody, noteRegrind);
  const putting = "Remove a regrind with null, or put it back";
  addRoute(api, "PUT /tools/:id/regrinds/:regrind", putting, putBackBody, (body, { params: { id, regrind } }) =>
    updateTool(workspace, id, (tool) => ({ ...tool, regrinds: withPart(tool.regrinds, regrind, body.regrind) })),
  );

  api.get(
    "/runs/:id/inspections/:cut",
    { schema: { summary: "The inspection of the thread that a cut made", params: cutParams } },
    ({ params: { id, cut } }) => inspectionOf(workspace, id, cut),
  );
  api.put(
    "/runs/:id/inspections/:cut",
    { schema: { summary: "Change parts of that inspection", params: cutParams, body: inspectionChangeSchema } },
    ({ params: { id, cut }, body }) => changeInspection(workspace, id, cut, body),
  );
}
