import * as z from "zod";
import { type ConditionsChange, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS, type Conditions, quantity } from "../../analysis/quantities/quantity.ts";
import { gaugeSchema } from "../../analysis/signal/channel.ts";
import { type Api, idParams, routesById, sendFile } from "../http/api.ts";
import { receiveUpload, uploading } from "../http/receive-upload.ts";
import { traceChoicesQuery } from "../recipes/recipes.ts";
import { isFull } from "../report/report.ts";
import { CONTENT_TYPES, exportQuery, reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { declareGauge, editRun, runChangeSchema } from "./edit-run.ts";
import { runJobs } from "./jobs.ts";
import { runs } from "./runs.ts";

const stretchQuery = z.object({ fromS: z.coerce.number().optional(), toS: z.coerce.number().optional() });
const samplesQuery = stretchQuery.extend({ points: z.coerce.number().int().min(2).max(20_000).default(2000) });
const spectrumQuery = stretchQuery.extend({ highestHz: z.coerce.number().positive().optional() });
const cutQuery = z.object({
  cut: z.coerce.number().int().nonnegative().default(0).describe("The cut to give charts and sections for, from 0"),
});

/** A query holds only texts. */
const conditionsQuery = Object.fromEntries(
  CONDITION_IDS.map((id) => {
    const { letters, choices } = quantity(id);
    const schema = conditionsSchema.shape[id];
    const ofNumber = z.preprocess((text) => (text === undefined ? text : Number(text)), schema).optional();
    return [id, letters || choices ? schema : ofNumber];
  }),
) as typeof conditionsSchema.shape;

/** These add to conditions what their tool fills in. Tools stand a floor above runs, so the app passes them. */
interface ToolPicking {
  pickToolForRuns: (
    workspace: Workspace,
    change: ConditionsChange,
  ) => Promise<(before: Conditions) => ConditionsChange>;
  withTool: (workspace: Workspace, given: Conditions) => Promise<Conditions>;
}

export function runRoutes(api: Api, workspace: Workspace, { pickToolForRuns, withTool }: ToolPicking): void {
  const route = routesById(api, workspace);
  route("GET /runs/:id", "A run with its cuts and results", cutQuery, runJobs.runDetail);
  route("GET /runs/:id/samples", "A run's samples, thinned by minimum and maximum", samplesQuery, runJobs.runSamples);
  route("GET /runs/:id/statistics", "A stretch's mean and extremes", stretchQuery, runJobs.spanStatistics);
  route("GET /runs/:id/spectrum", "A stretch's amplitude spectrum", spectrumQuery, runJobs.runSpectrum);
  route("PATCH /runs/:id/gauge", "Say how its gauge reads, for all of its runs", gaugeSchema.strict(), declareGauge);
  route("DELETE /runs/:id", "Move a run to the trash", null, (_, id) => runs.trash(workspace, id));
  route("POST /runs/:id/restore", "Bring a run back from the trash", null, (_, id) => runs.restore(workspace, id));
  route(
    "PATCH /runs/:id",
    "Change a run's conditions, channels or corrections",
    runChangeSchema,
    async (_, id, body) => {
      const withToolFor = body.conditions && (await pickToolForRuns(workspace, body.conditions));
      return editRun(workspace, id, {
        ...body,
        conditions: withToolFor?.((await runs.read(workspace, id)).conditions),
      });
    },
  );

  api.get(
    "/runs/:id/export",
    { schema: { summary: "A run's samples as CSV or XLSX", params: idParams, querystring: exportQuery } },
    async ({ params: { id }, query: { format, cutoffHz } }, reply) => {
      const { name, source } = await runs.read(workspace, id);
      const stem = `${name.replace(/\.\w{3,4}$/, "").slice(0, 90)} - ${source.simulated ? "simulated " : ""}samples`;
      return sendFile(reply, CONTENT_TYPES[format], async (path) => {
        await runJobs.exportRun(workspace, id, path, format, cutoffHz);
        return `${stem}.${format}`;
      });
    },
  );
  api.get(
    "/runs/:id/report",
    { schema: { summary: "A run's report, with its cuts and provenance", params: idParams, querystring: reportQuery } },
    async ({ params, query }, reply) =>
      sendReport(reply, await runJobs.runReport(workspace, params.id, isFull(query)), query),
  );

  const importing = 'Import a file, sent in the form field "file", as a run with these conditions';
  api.post("/runs", uploading(importing, traceChoicesQuery.extend(conditionsQuery)), (request) => {
    const entries = Object.entries(request.query);
    const options = Object.fromEntries(entries.filter(([key]) => key in traceChoicesQuery.shape));
    const conditions = Object.fromEntries(entries.filter(([key]) => key in conditionsQuery));
    return receiveUpload(request, async (path, fileName) =>
      runJobs.importRun(workspace, path, fileName, options, await withTool(workspace, conditions)),
    );
  });
  const previewing = "What importing a file would store, or the question that it raises";
  api.post("/runs/preview", uploading(previewing, traceChoicesQuery), (request) =>
    receiveUpload(request, (path, fileName) => runJobs.previewImport(workspace, path, fileName, { ...request.query })),
  );
}
