import * as z from "zod";
import { conditionsChangeSchema } from "../../analysis/quantities/conditions.ts";
import { type CutPlace, cutPlaces, placesOfRuns } from "../experiments/run-places.ts";
import { type Api, addRoute, asDownload, computing, isChange, routesById, wantsMessages } from "../http/api.ts";
import { CONTENT_TYPES, exportQuery } from "../report/send-report.ts";
import { runJobs } from "../runs/jobs.ts";
import { runOutcome } from "../runs/run-outcome.ts";
import { runs } from "../runs/runs.ts";
import { unlessDiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { changeRuns } from "./change-runs.ts";
import { searchJobs } from "./jobs.ts";

const runId = z.string().max(64);
const listQuery = z.object({
  since: z.string().max(100).default("").describe("A list's version. Only what has changed since is given, or null"),
  first: z.string().default("").describe("Ids of the runs to analyse first, parted by commas"),
});
const changeBody = z.strictObject({ runs: z.array(runId).min(1), conditions: conditionsChangeSchema });
const tableBody = z.strictObject({
  cuts: z
    .array(z.strictObject({ run: runId, cut: z.int().nonnegative().optional() }))
    .optional()
    .describe("Runs, or single cuts of them, from 0. If left out: all"),
});

export function searchRoutes(api: Api, workspace: Workspace): void {
  // An edit inside a run's folder shows in no listing of runs/, so the list is told of every request that may make one.
  let writes = 0;
  api.addHook("onSend", async (request) => {
    if (isChange(request)) writes++;
  });

  const summary = "List the runs, and the damaged ones. A run's brief is null until it has been analysed";
  addRoute(api, "GET /runs", summary, listQuery, async ({ since, first }, request, reply) => {
    const json = await searchJobs.runListJson(workspace, since, writes, first.split(","), wantsMessages(request));
    return reply.type("application/json").send(json);
  });

  addRoute(api, "PATCH /runs", "Change conditions of many runs; null clears one", changeBody, (body) =>
    changeRuns(workspace, body.runs, body.conditions),
  );

  const exporting = computing("A row for each cut, with its conditions and results, as CSV or XLSX", {
    body: tableBody,
    querystring: exportQuery.pick({ format: true }),
  });
  api.post("/run-list/export", exporting, async ({ body, query: { format } }, reply) => {
    const { bytes } = await searchJobs.exportRunTable(workspace, format, body.cuts);
    return asDownload(reply, `runs.${format}`, CONTENT_TYPES[format]).send(Buffer.from(bytes));
  });

  routesById(api, workspace)("GET /runs/:id/places", "The rows in which a run's cuts stand, or stood", null, runPlaces);
  addRoute(api, "GET /trash/runs", "List the deleted runs", null, () => searchJobs.trashedRuns(workspace));
}

/** A damaged run has its places too, since they are asked for before it is deleted. */
async function runPlaces(workspace: Workspace, id: string): Promise<CutPlace[]> {
  // This refuses what is no id.
  runs.pathOf(workspace, id);
  const places = (await placesOfRuns(workspace)).get(id) ?? [];
  const run = places.length > 0 && (await runs.read(workspace, id).catch(unlessDiskError));
  if (!run) return places.map((place) => ({ ...place, cut: -1 }));
  return cutPlaces(run, (await runOutcome(workspace, run, runJobs.briefOfRun)).brief?.results ?? [], places);
}
