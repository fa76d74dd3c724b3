import * as z from "zod";
import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { weighingSchema } from "../../analysis/calibration/weighing.ts";
import { loadKindSchema } from "../../analysis/signal/channel.ts";
import { type Api, addRoute } from "../http/api.ts";
import { addUpload } from "../http/receive-upload.ts";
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
  addRoute(api, "GET /calibrations", "The stored calibrations, newest first", null, () => calibrations.list(workspace));
  addRoute(api, "POST /calibrations", "Fit and store a weighing", weighingSchema, async (weighing, _, reply) =>
    reply.status(201).send(await saveCalibration(workspace, weighing)),
  );
  const previewing =
    'The weighing in a table, sent in the form field "file", or the question that it raises. It is not stored';
  addUpload(api, "/calibrations/preview", previewing, choicesQuery, (path, fileName, choices) =>
    calibrationJobs.previewWeighing(workspace, path, fileName, choices),
  );

  addRoute(api, "GET /calibrations/:id", "A stored calibration", null, (_, { params }) =>
    calibrations.read(workspace, params.id),
  );
  addRoute(api, "GET /calibrations/:id/report", "Its certificate", reportQuery, async (form, { params }, reply) => {
    const stored = await calibrations.read(workspace, params.id);
    return sendReport(reply, certificateOf(stored, fitCalibration(stored.points, stored.gives)), form);
  });
}
