import * as z from "zod";
import { MOST_ROWS } from "../../analysis/experiment/model/rows.ts";
import { STAR_KINDS } from "../../analysis/experiment/plan/plan-options.ts";
import { reportPartsIn } from "../../analysis/experiment/plan/report-parts.ts";
import { refuseAt } from "../../analysis/quantities/input-error.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import type { Bench } from "../bench/bench.ts";
import { type Api, addRoute, asDownload, computing, idParams, type RouteName, routesById } from "../http/api.ts";
import { addUpload } from "../http/receive-upload.ts";
import { tableChoicesQuery } from "../recipes/recipes.ts";
import { isFull } from "../report/report.ts";
import { CONTENT_TYPES, exportQuery, reportQuery, sendReport } from "../report/send-report.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { rowChangesSchema, withRowChanges } from "./change-rows.ts";
import {
  additionSchema,
  newFactorSchema,
  withAddition,
  withFactor,
  withoutRows,
  withStarPoints,
} from "./changes/add-rows.ts";
import { experimentChangeSchema, withChange } from "./changes/change-experiment.ts";
import { factorChangeSchema, withFactorChange } from "./changes/change-factor.ts";
import { correctRuns, runCorrectionSchema } from "./changes/correct-runs.ts";
import { pooled } from "./changes/pool.ts";
import { importOptionsSchema, pasteSchema } from "./exchange/requests.ts";
import { type Experiment, experimentSchema } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";
import { chosenRunsSchema } from "./from-runs.ts";
import { experimentJobs } from "./jobs.ts";
import { listExperiments } from "./list-experiments.ts";
import { newExperimentSchema, planExperiment, repeatOf } from "./plan-experiment.ts";
import type { Sheet } from "./read-sheet.ts";
import { withoutResponse, withResponse } from "./responses.ts";
import { RunSheet, type RunSheetState } from "./run-sheet.ts";

const importQuery = tableChoicesQuery.extend(importOptionsSchema.shape);
type ImportQuery = z.output<typeof importQuery>;

/** `omit` lists parts with commas. Both stand in for what is stored with the experiment. */
const choicesQuery = reportQuery.extend({ author: z.string().max(200).optional(), omit: z.string().optional() });

export function experimentRoutes(api: Api, bench: Bench): void {
  const { workspace } = bench;
  const runSheet = new RunSheet(bench);
  runSheetRoutes(api, runSheet);
  makingRoutes(api, workspace);
  changingRoutes(api, workspace, runSheet);
  resultRoutes(api, workspace);
}

function makingRoutes(api: Api, workspace: Workspace): void {
  const create = async (experiment: Experiment): Promise<Sheet> =>
    experimentJobs.readSheet(workspace, (await experiments.create(workspace, experiment)).id);
  const route = routesById(api, workspace);

  addRoute(api, "GET /experiments", "The experiments, then the published one", null, () => listExperiments(workspace));
  addRoute(api, "POST /experiments", "Plan an experiment", newExperimentSchema, (body) => create(planExperiment(body)));
  addRoute(api, "POST /experiments/from-runs", "Make an experiment of stored cuts", chosenRunsSchema, (body) =>
    experimentJobs.experimentOfRuns(workspace, body).then(create),
  );
  async function importTable(path: string, name: string, query: ImportQuery): Promise<Sheet & { notes: Words[] }> {
    const { experiment, notes } = await experimentJobs.experimentOfFile(workspace, path, name, query);
    return { ...(await create(experiment)), notes };
  }
  const preview = (path: string, name: string, query: ImportQuery) =>
    experimentJobs.previewExperiment(workspace, path, name, query);
  addUpload(api, "/experiments/import", "Make an experiment of a table", importQuery, importTable, "table");
  addUpload(api, "/experiments/preview", "What importing a table would make of it", importQuery, preview, "table");

  const copy = z.strictObject({ values: z.boolean() });
  route("POST /experiments/:id/copy", "Copy it, with its values or every row open", copy, async (_, id, { values }) => {
    const original = await experiments.read(workspace, id);
    const name = (values ? `Copy of ${original.name}` : `Repeat of ${original.name}`).slice(0, 200);
    const made = values ? original : { ...repeatOf(original), origin: null };
    return create({ ...made, name, createdAt: new Date().toISOString() });
  });
  const other = z.strictObject({ experiment: z.string() });
  route("POST /experiments/:id/pool", "Make a new one of the rows of two", other, async (_, id, { experiment }) => {
    if (id === experiment) refuseAt("experiment", msg`Choose another experiment to pool it with.`);
    return create(pooled(await experiments.read(workspace, id), await experiments.read(workspace, experiment)));
  });
}

function changingRoutes(api: Api, workspace: Workspace, runSheet: RunSheet): void {
  const route = routesById(api, workspace);
  /** Lets the run sheet follow a change, and gives the sheet. */
  const followed = (id: string): Promise<Sheet> =>
    runSheet.follow().then(() => experimentJobs.readSheet(workspace, id));
  const store = (id: string, edit: (stored: Experiment) => Experiment): Promise<Sheet> =>
    experiments.update(workspace, id, edit).then(() => followed(id));
  function change<Body>(
    name: RouteName,
    summary: string,
    body: z.ZodType<Body>,
    edit: (experiment: Experiment, body: Body) => Experiment,
  ): void {
    const whole = name.replace(" ", " /experiments") as RouteName;
    route(whole, summary, body, (_, id, given) => store(id, (stored) => edit(stored, given)));
  }
  const named = z.strictObject({ name: experimentSchema.shape.name });
  const rowIds = z.strictObject({ rows: z.array(z.string()).min(1).max(MOST_ROWS) });
  const stars = z.strictObject({ star: z.enum(STAR_KINDS) });

  change("PATCH /:id", "Change its name, conditions, response, model or report", experimentChangeSchema, withChange);
  change("POST /:id/rows", "Add replicates, centre runs, a repeat, a level or a setting", additionSchema, withAddition);
  change("DELETE /:id/rows", "Remove rows that never held a value", rowIds, withoutRows);
  change("POST /:id/star-points", "Add star points as open rows", stars, withStarPoints);
  change("PATCH /:id/factors", "Rename or link a factor, or correct a level", factorChangeSchema, withFactorChange);
  change("POST /:id/responses", "Add a further response", named, (stored, { name }) => withResponse(stored, name));
  change("DELETE /:id/responses", "Remove a further response that has no typed value", named, withoutResponse);

  // These two read runs, which is slow, and so is done before the file is locked.
  const filling = "Fill, reopen, exclude or include rows: all or none";
  route("PATCH /experiments/:id/rows", filling, rowChangesSchema, async (_, id, body) => {
    const changes = await experimentJobs.placedChanges(workspace, id, body);
    return store(id, (stored) => withRowChanges(stored, changes));
  });
  route("POST /experiments/:id/factors", "Add a factor, and its open rows", newFactorSchema, async (_, id, body) => {
    const { rows } = await experimentJobs.readSheet(workspace, id);
    return store(id, (stored) => withFactor(stored, { ...body, rows }));
  });

  const correcting = "Give the rows' runs the plan's value of a condition";
  route("POST /experiments/:id/correct-runs", correcting, runCorrectionSchema, (_, id, body) =>
    correctRuns(workspace, id, body).then(() => followed(id)),
  );
  route("DELETE /experiments/:id", "Move an experiment to the trash; its runs stay", null, (_, id) =>
    experiments.trash(workspace, id).then(() => runSheet.follow()),
  );
  route("POST /experiments/:id/restore", "Bring an experiment back from the trash", null, (_, id) =>
    experiments.restore(workspace, id).then(() => runSheet.follow()),
  );
}

function resultRoutes(api: Api, workspace: Workspace): void {
  const route = routesById(api, workspace);
  route("GET /experiments/:id", "An experiment, with the value of each row", null, experimentJobs.readSheet);
  route("GET /experiments/:id/fit", "An experiment's fit, or what it needs for one", null, experimentJobs.fitView);
  route("GET /experiments/:id/comparison", "Its rows against the models of k_c", null, experimentJobs.comparisonView);

  addRoute(api, "GET /experiments/:id/report", "Its report", choicesQuery, async (query, { params }, reply) => {
    const { author, omit, ...form } = query;
    const choices = { author, full: isFull(form), omit: omit === undefined ? undefined : reportPartsIn(omit) };
    return sendReport(reply, await experimentJobs.sheetReport(workspace, params.id, choices), form);
  });
  const formatQuery = exportQuery.pick({ format: true });
  addRoute(api, "GET /experiments/:id/export", "Its rows", formatQuery, async ({ format }, { params }, reply) => {
    const { fileName, bytes } = await experimentJobs.exportRows(workspace, params.id, format);
    return asDownload(reply, fileName, CONTENT_TYPES[format]).send(Buffer.from(bytes));
  });
  const summary = "Read cells from a spreadsheet as changes of rows, without making them";
  api.post("/experiments/:id/paste", computing(summary, { params: idParams, body: pasteSchema }), ({ params, body }) =>
    experimentJobs.readPaste(workspace, params.id, body),
  );
}

function runSheetRoutes(api: Api, runSheet: RunSheet): void {
  const state = (): Promise<RunSheetState> => runSheet.state();
  api.addHook("onReady", async () => void (await state()));
  api.addHook("onClose", () => runSheet.close());
  const row = z.union([z.int().positive(), z.string()]).nullable().default(null).describe("An open row to cut next");
  const activation = z.strictObject({ experiment: z.string().nullable(), row });
  const simulation = z.strictObject({ simulating: z.boolean().describe("False stops after the present cut") });
  addRoute(api, "GET /run-sheet", "The active experiment, its next row, and the last run's outcome", null, state);
  addRoute(api, "PUT /run-sheet", "Make an experiment drive the bench, or none", activation, ({ experiment, row }) =>
    runSheet.activate(experiment, row).then(state),
  );
  addRoute(api, "PUT /run-sheet/simulating", "Simulate the open rows' cuts in turn", simulation, (body) =>
    runSheet.simulate(body.simulating).then(state),
  );
}
