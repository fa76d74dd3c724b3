import { type Api, asDownload, idParams } from "../http/api.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { experimentJobs } from "./jobs.ts";

export function resultRoutes(api: Api, workspace: Workspace): void {
  const params = idParams;

  api.get(
    "/experiments/:id/fit",
    { schema: { summary: "An experiment's fit, or what it still needs for one", params } },
    ({ params }) => experimentJobs.fitView(workspace, params.id),
  );

  api.get(
    "/experiments/:id/comparison",
    { schema: { summary: "An experiment's rows against the models of k_c", params } },
    ({ params }) => experimentJobs.comparisonView(workspace, params.id),
  );

  api.get(
    "/experiments/:id/report",
    { schema: { summary: "An experiment's report", params, querystring: reportQuery } },
    async ({ params, query }, reply) =>
      sendReport(reply, await experimentJobs.sheetReport(workspace, params.id), query.format),
  );

  api.get(
    "/experiments/:id/export",
    { schema: { summary: "An experiment's rows as CSV", params } },
    async ({ params }, reply) => {
      const { fileName, text } = await experimentJobs.experimentCsv(workspace, params.id);
      return asDownload(reply, fileName, "text/csv; charset=utf-8").send(text);
    },
  );
}
