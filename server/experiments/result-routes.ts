import * as z from "zod";
import { reportPartsIn } from "../../analysis/experiment/plan/report-parts.ts";
import { type Api, asDownload, idParams } from "../http/api.ts";
import { isFull } from "../report/report.ts";
import { reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { experimentJobs } from "./jobs.ts";

const TABLE_TYPES = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** `omit` lists parts with commas. Both stand in for what is stored with the experiment. */
const choicesQuery = reportQuery.extend({ author: z.string().max(200).optional(), omit: z.string().optional() });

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
    { schema: { summary: "An experiment's report", params, querystring: choicesQuery } },
    async ({ params, query: { author, omit, ...form } }, reply) => {
      const choices = { author, full: isFull(form), omit: omit === undefined ? undefined : reportPartsIn(omit) };
      return sendReport(reply, await experimentJobs.sheetReport(workspace, params.id, choices), form);
    },
  );

  api.get(
    "/experiments/:id/export",
    {
      schema: {
        summary: "An experiment's rows, to edit and import again",
        params,
        querystring: z.object({ format: z.enum(["csv", "xlsx"]).default("csv") }),
      },
    },
    async ({ params, query: { format } }, reply) => {
      const { fileName, bytes } = await experimentJobs.exportRows(workspace, params.id, format);
      return asDownload(reply, fileName, TABLE_TYPES[format]).send(Buffer.from(bytes));
    },
  );
}
