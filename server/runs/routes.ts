import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS, quantity } from "../../analysis/quantities/quantity.ts";
import { gaugeSchema } from "../../analysis/signal/channel.ts";
import { type Api, addRoute, routesById, sendFile } from "../http/api.ts";
import { addUpload } from "../http/receive-upload.ts";
import { traceChoicesQuery } from "../recipes/recipes.ts";
import { isFull } from "../report/report.ts";
import { CONTENT_TYPES, exportQuery, reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { declareGauge, editRun, runChangeSchema } from "./edit-run.ts";
import { runJobs } from "./jobs.ts";
import { pickToolForRuns, withTool } from "./pick-tool.ts";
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

export function runRoutes(api: Api, workspace: Workspace): void {
  const route = routesById(api, workspace);
  route("GET /runs/:id", "A run with its cuts and results", cutQuery, runJobs.runDetail);
  route("GET /runs/:id/samples", "A run's samples, thinned by minimum and maximum", samplesQuery, runJobs.runSamples);
  route("GET /runs/:id/statistics", "A stretch's mean and extremes", stretchQuery, runJobs.spanStatistics);
  route("GET /runs/:id/spectrum", "A stretch's amplitude spectrum", spectrumQuery, runJobs.runSpectrum);
  route("PATCH /runs/:id/gauge", "Say how its gauge reads, for all of its runs", gaugeSchema.strict(), declareGauge);
  route("DELETE /runs/:id", "Move a run to the trash", null, (_, id) => runs.trash(workspace, id));
  route("POST /runs/:id/restore", "Bring a run back from the trash", null, (_, id) => runs.restore(workspace, id));
  route("PATCH /runs/:id", "Change its conditions, channels or corrections", runChangeSchema, async (_, id, body) => {
    const withToolFor = body.conditions && (await pickToolForRuns(workspace, body.conditions));
    const conditions = withToolFor?.((await runs.read(workspace, id)).conditions);
    return editRun(workspace, id, { ...body, conditions });
  });

  addRoute(api, "GET /runs/:id/export", "Its samples as CSV or XLSX", exportQuery, async (query, { params }, reply) => {
    const { format, cutoffHz } = query;
    const { name, source } = await runs.read(workspace, params.id);
    const stem = `${name.replace(/\.\w{3,4}$/, "").slice(0, 90)} - ${source.simulated ? "simulated " : ""}samples`;
    return sendFile(reply, CONTENT_TYPES[format], async (path) => {
      await runJobs.exportRun(workspace, params.id, path, format, cutoffHz);
      return `${stem}.${format}`;
    });
  });
  addRoute(api, "GET /runs/:id/report", "A run's report", reportQuery, async (form, { params }, reply) =>
    sendReport(reply, await runJobs.runReport(workspace, params.id, isFull(form)), form),
  );

  const importing = 'Import a file, sent in the form field "file", as a run with these conditions';
  addUpload(api, "/runs", importing, traceChoicesQuery.extend(conditionsQuery), async (path, fileName, query) => {
    const conditions = Object.fromEntries(Object.entries(query).filter(([key]) => key in conditionsQuery));
    return runJobs.importRun(workspace, path, fileName, query, await withTool(workspace, conditions));
  });
  const previewing = "What importing a file would store, or the question that it raises";
  addUpload(api, "/runs/preview", previewing, traceChoicesQuery, (path, fileName, choices) =>
    runJobs.previewImport(workspace, path, fileName, choices),
  );
}
