import * as z from "zod";
import type { ConditionsChange } from "../../analysis/quantities/conditions.ts";
import type { Conditions } from "../../analysis/quantities/quantity.ts";
import { gaugeSchema } from "../../analysis/signal/channel.ts";
import { type Api, idParams } from "../http/api.ts";
import { isFull } from "../report/report.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { declareGauge, editRun, runChangeSchema } from "./edit-run.ts";
import { runJobs } from "./jobs.ts";
import { runs } from "./runs.ts";
import { exportQuery, sendExport } from "./send-export.ts";

const spanQuery = z.object({ fromS: z.coerce.number().optional(), toS: z.coerce.number().optional() });
const samplesQuery = spanQuery.extend({ points: z.coerce.number().int().min(2).max(20_000).default(2000) });
const spectrumQuery = spanQuery.extend({ highestHz: z.coerce.number().positive().optional() });
const cutQuery = z.object({
  cut: z.coerce.number().int().nonnegative().default(0).describe("The cut to give charts and sections for, from 0"),
});

/** Adds to a change of conditions what its tool fills in. Tools stand a floor above runs, so the app passes it. */
type PickTool = (workspace: Workspace, change: ConditionsChange) => Promise<(before: Conditions) => ConditionsChange>;

export function runRoutes(api: Api, workspace: Workspace, pickTool: PickTool): void {
  const params = idParams;

  api.get(
    "/runs/:id",
    { schema: { summary: "A run with its cuts and results", params, querystring: cutQuery } },
    ({ params, query }) => runJobs.runDetail(workspace, params.id, query.cut),
  );

  api.patch(
    "/runs/:id",
    {
      schema: { summary: "Change a run's conditions, channels or corrections by hand", params, body: runChangeSchema },
    },
    async ({ params: { id }, body }) => {
      const conditions =
        body.conditions && (await pickTool(workspace, body.conditions))((await runs.read(workspace, id)).conditions);
      return editRun(workspace, id, { ...body, conditions });
    },
  );

  api.patch(
    "/runs/:id/gauge",
    { schema: { summary: "Say how its gauge reads, for all runs of that gauge", params, body: gaugeSchema.strict() } },
    ({ params, body }) => declareGauge(workspace, params.id, body),
  );

  api.delete("/runs/:id", { schema: { summary: "Move a run to the trash", params } }, ({ params }) =>
    runs.trash(workspace, params.id),
  );

  api.post("/runs/:id/restore", { schema: { summary: "Bring a run back from the trash", params } }, ({ params }) =>
    runs.restore(workspace, params.id),
  );

  api.get(
    "/runs/:id/samples",
    { schema: { summary: "A run's samples, thinned by minimum and maximum", params, querystring: samplesQuery } },
    ({ params, query: { points, ...span } }) => runJobs.runSamples(workspace, params.id, span, points),
  );

  api.get(
    "/runs/:id/statistics",
    { schema: { summary: "The torque's mean and extremes between two times", params, querystring: spanQuery } },
    ({ params, query }) => runJobs.spanStatistics(workspace, params.id, query),
  );

  api.get(
    "/runs/:id/spectrum",
    { schema: { summary: "The torque's amplitude spectrum between two times", params, querystring: spectrumQuery } },
    ({ params, query }) => runJobs.runSpectrum(workspace, params.id, query),
  );

  api.get(
    "/runs/:id/export",
    { schema: { summary: "A run's samples as CSV or XLSX", params, querystring: exportQuery } },
    ({ params, query }, reply) => sendExport(reply, workspace, params.id, query),
  );

  api.get(
    "/runs/:id/report",
    { schema: { summary: "A run's report, with its cuts and provenance", params, querystring: reportQuery } },
    async ({ params, query }, reply) =>
      sendReport(reply, await runJobs.runReport(workspace, params.id, isFull(query)), query),
  );
}
