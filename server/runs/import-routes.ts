import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { sizeIn, unitNamed } from "../../analysis/quantities/units.ts";
import type { Api } from "../http/api.ts";
import { receiveUpload } from "../http/receive-upload.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { runJobs } from "./jobs.ts";

const name = z.string().max(300).optional();
const optionsQuery = z.object({
  sheet: name.describe("A workbook's sheet, a TDMS file's group or a MAT file's variable, by name or by number from 1"),
  column: name.describe("The torque's column, by name or by number from 1"),
  unit: z
    .string()
    .refine(unitNamed, "This is no known unit.")
    .optional()
    .describe("What that column is in, whatever its heading says"),
  timeColumn: name.describe("The time's column, by name or by number from 1"),
  timeUnit: z
    .string()
    .refine((unit) => sizeIn("time", unit), "This is no unit of time.")
    .optional()
    .describe("What that column is in"),
  rateHz: z.coerce.number().positive().optional().describe("For a file with no time column"),
});

/** A query holds only texts. */
const conditionsQuery = Object.fromEntries(
  CONDITION_IDS.map((id) => {
    const { letters, choices } = quantity(id);
    const schema = conditionsSchema.shape[id];
    return [
      id,
      letters || choices
        ? schema
        : z.preprocess((text) => (text === undefined ? text : Number(text)), schema).optional(),
    ];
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
        querystring: optionsQuery.extend(conditionsQuery),
      },
    },
    (request) => {
      const { sheet, column, unit, timeColumn, timeUnit, rateHz, ...conditions } = request.query;
      const options = { sheet, column, unit, timeColumn, timeUnit, rateHz };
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
        querystring: optionsQuery,
      },
    },
    (request) =>
      receiveUpload(request, (path, fileName) =>
        runJobs.previewImport(workspace, path, fileName, { ...request.query }),
      ),
  );
}
