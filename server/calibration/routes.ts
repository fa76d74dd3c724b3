import { fitCalibration } from "../../analysis/calibration/fit-calibration.ts";
import { weighingSchema } from "../../analysis/calibration/weighing.ts";
import { type Api, idParams } from "../http/api.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { calibrations, saveCalibration } from "./calibrations.ts";
import { certificateOf } from "./certificate.ts";

export function calibrationRoutes(api: Api, workspace: Workspace): void {
  api.get("/calibrations", { schema: { summary: "The stored calibrations, newest first: {items, damaged}" } }, () =>
    calibrations.list(workspace),
  );

  api.post(
    "/calibrations",
    { schema: { summary: "Fit a line to a weighing, and store it for good", body: weighingSchema } },
    async ({ body }, reply) => reply.status(201).send(await saveCalibration(workspace, body)),
  );

  api.get("/calibrations/:id", { schema: { summary: "A stored calibration", params: idParams } }, ({ params }) =>
    calibrations.read(workspace, params.id),
  );

  api.get(
    "/calibrations/:id/report",
    { schema: { summary: "A calibration's certificate", params: idParams, querystring: reportQuery } },
    async ({ params, query }, reply) => {
      const stored = await calibrations.read(workspace, params.id);
      return sendReport(reply, certificateOf(stored, fitCalibration(stored.points)), query.format);
    },
  );
}
