import * as z from "zod";
import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { weighingSchema } from "../../analysis/calibration/weighing.ts";
import { loadKindSchema } from "../../analysis/signal/channel.ts";
import { type Api, idParams } from "../http/api.ts";
import { receiveUpload } from "../http/receive-upload.ts";
import { tableChoicesQuery } from "../recipes/recipes.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { calibrations, saveCalibration } from "./calibrations.ts";
import { certificateOf } from "./certificate.ts";
import { calibrationJobs } from "./jobs.ts";

const name = z.string().max(1000).optional();
const choicesQuery = tableChoicesQuery.extend({
  remember: z.stringbool().optional().describe("Whether to keep how the file was read, for others like it"),
  table: name.describe('Of several tables on one sheet: its title, its number from 1, or "all"'),
  reading: name.describe("The column of readings, or several parted by commas"),
  load: name.describe("The column of torques, masses or forces"),
  unit: name.describe("What that column is in"),
  gives: loadKindSchema.optional().describe("A force has no arm"),
  armMm: z.coerce.number().positive().optional(),
});

export function calibrationRoutes(api: Api, workspace: Workspace): void {
  api.get("/calibrations", { schema: { summary: "The stored calibrations, newest first: {items, damaged}" } }, () =>
    calibrations.list(workspace),
  );

  api.post(
    "/calibrations",
    { schema: { summary: "Fit a line to a weighing, and store it for good", body: weighingSchema } },
    async ({ body }, reply) => reply.status(201).send(await saveCalibration(workspace, body)),
  );

  api.post(
    "/calibrations/preview",
    {
      schema: {
        summary:
          'The weighing in a table, sent in the form field "file", or the question that it raises. It is not stored',
        consumes: ["multipart/form-data"],
        querystring: choicesQuery,
      },
    },
    (request) =>
      receiveUpload(request, (path, fileName) =>
        calibrationJobs.previewWeighing(workspace, path, fileName, { ...request.query }),
      ),
  );

  api.get("/calibrations/:id", { schema: { summary: "A stored calibration", params: idParams } }, ({ params }) =>
    calibrations.read(workspace, params.id),
  );

  api.get(
    "/calibrations/:id/report",
    { schema: { summary: "A calibration's certificate", params: idParams, querystring: reportQuery } },
    async ({ params, query }, reply) => {
      const stored = await calibrations.read(workspace, params.id);
      return sendReport(reply, certificateOf(stored, fitCalibration(stored.points, stored.gives)), query);
    },
  );
}
