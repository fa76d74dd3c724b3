import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import type { Api } from "../http/api.ts";
import { receiveUpload } from "../http/receive-upload.ts";
import { traceChoicesQuery } from "../recipes/choices-query.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { runJobs } from "./jobs.ts";

/** A query holds only texts. */
const conditionsQuery = Object.fromEntries(
  CONDITION_IDS.map((id) => {
    const { letters, choices } = quantity(id);
    const schema = conditionsSchema.shape[id];
    const ofNumber = z.preprocess((text) => (text === undefined ? text : Number(text)), schema).optional();
    return [id, letters || choices ? schema : ofNumber];
  }),
) as typeof conditionsSchema.shape;

/** `withTool` fills in the geometry of a tool that the conditions name. */
export function importRoutes(
  api: Api,
  workspace: Workspace,
  withTool: (workspace: Workspace, given: Conditions) => Promise<Conditions>,
): void {
  const consumes = ["multipart/form-data"];

  api.post(
    "/runs",
    {
      schema: {
        summary: 'Import a file, sent in the form field "file", as a run with these conditions',
        consumes,
        querystring: traceChoicesQuery.extend(conditionsQuery),
      },
    },
    (request) => {
      const entries = Object.entries(request.query);
      const options = Object.fromEntries(entries.filter(([key]) => key in traceChoicesQuery.shape));
      const conditions = Object.fromEntries(entries.filter(([key]) => key in conditionsQuery));
      return receiveUpload(request, async (path, fileName) =>
        runJobs.importRun(workspace, path, fileName, options, await withTool(workspace, conditions)),
      );
    },
  );

  api.post(
    "/runs/preview",
    {
      schema: {
        summary: "What importing a file would store, or the question that it raises",
        consumes,
        querystring: traceChoicesQuery,
      },
    },
    (request) =>
      receiveUpload(request, (path, fileName) =>
        runJobs.previewImport(workspace, path, fileName, { ...request.query }),
      ),
  );
}
