import * as z from "zod";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Bench } from "../bench/bench.ts";
import { type Api, idParams } from "../http/api.ts";
import { receiveUpload, type UploadLimit } from "../http/receive-upload.ts";
import { tableChoicesQuery } from "../recipes/choices-query.ts";
import { rowChangesSchema, withRowChanges } from "./change-rows.ts";
import { experimentChangeSchema, withChange } from "./changes/change-experiment.ts";
import { changeRoutes } from "./changes/routes.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";
import { chosenRunsSchema } from "./from-runs.ts";
import { experimentJobs } from "./jobs.ts";
import { listExperiments } from "./list-experiments.ts";
import { newExperimentSchema, planExperiment, repeatOf } from "./plan-experiment.ts";
import type { Sheet } from "./read-sheet.ts";
import { resultRoutes } from "./result-routes.ts";
import { RunSheet } from "./run-sheet.ts";
import { runSheetRoutes } from "./run-sheet-routes.ts";

const TABLE_LIMIT: UploadLimit = {
  bytes: 50 * 2 ** 20,
  check(bytes, fileName) {
    if (bytes > TABLE_LIMIT.bytes)
      throw new InputError(`${fileName} is over 50 MiB, the limit for an experiment's table. Is it a trace?`);
  },
};

const text = z.string().optional();

const importQuery = tableChoicesQuery.extend({
  response: text,
  responses: text,
  factors: text,
  categories: text,
  cutColumn: text,
  thread: text,
});

const pasteSchema = z.strictObject({
  text: z.string().max(2 ** 20),
  row: z.int().positive().default(1),
  into: z.enum(["value", "cuttingTorqueNm"]).default("value"),
  response: z.string().optional(),
});

export function experimentRoutes(api: Api, bench: Bench): void {
  const { workspace } = bench;
  const runSheet = new RunSheet(bench);
  runSheetRoutes(api, runSheet);
  resultRoutes(api, workspace);

  const sheetOf = ({ id }: { id: string }): Promise<Sheet> => experimentJobs.readSheet(workspace, id);
  const create = (experiment: Experiment): Promise<Sheet> => experiments.create(workspace, experiment).then(sheetOf);
  async function change(id: string, edit: (experiment: Experiment) => Experiment): Promise<Sheet> {
    await experiments.update(workspace, id, edit);
    await runSheet.follow();
    return sheetOf({ id });
  }
  changeRoutes(api, workspace, { create, change });
  const about = (summary: string) => ({ summary, params: idParams });

  api.get("/experiments", { schema: { summary: "The experiments, newest first, then the published one" } }, () =>
    listExperiments(workspace),
  );

  api.post("/experiments", { schema: { summary: "Plan an experiment", body: newExperimentSchema } }, ({ body }) =>
    create(planExperiment(body)),
  );

  api.post(
    "/experiments/import",
    {
      schema: {
        summary: "Make an experiment of an uploaded table",
        consumes: ["multipart/form-data"],
        querystring: importQuery,
      },
    },
    async (request) => {
      const { experiment, notes } = await receiveUpload(
        request,
        (path, fileName) => experimentJobs.experimentOfFile(workspace, path, fileName, { ...request.query }),
        TABLE_LIMIT,
      );
      return { ...(await create(experiment)), notes };
    },
  );

  api.post(
    "/experiments/from-runs",
    { schema: { summary: "Make an experiment of stored cuts", body: chosenRunsSchema } },
    async ({ body }) => create(await experimentJobs.experimentOfRuns(workspace, body)),
  );

  api.post(
    "/experiments/preview",
    {
      schema: {
        summary: "What importing a table would make of it, or the question that it raises",
        consumes: ["multipart/form-data"],
        querystring: importQuery,
      },
    },
    (request) =>
      receiveUpload(
        request,
        (path, fileName) => experimentJobs.previewExperiment(workspace, path, fileName, { ...request.query }),
        TABLE_LIMIT,
      ),
  );

  api.get("/experiments/:id", { schema: about("An experiment, with the value of each row") }, ({ params }) =>
    sheetOf(params),
  );

  api.patch(
    "/experiments/:id",
    {
      schema: {
        ...about("Change an experiment's name, conditions, measured response, model or report"),
        body: experimentChangeSchema,
      },
    },
    ({ params, body }) => change(params.id, (stored) => withChange(stored, body)),
  );

  api.patch(
    "/experiments/:id/rows",
    { schema: { ...about("Fill, reopen, exclude or include rows: all or none"), body: rowChangesSchema } },
    async ({ params, body }) => {
      const changes = await experimentJobs.placedChanges(workspace, params.id, body);
      return change(params.id, (stored) => withRowChanges(stored, changes));
    },
  );

  api.post(
    "/experiments/:id/paste",
    {
      config: { readOnly: true },
      schema: { ...about("Read cells from a spreadsheet as changes of rows, without making them"), body: pasteSchema },
    },
    ({ params, body }) => experimentJobs.readPaste(workspace, params.id, body),
  );

  api.post(
    "/experiments/:id/copy",
    {
      schema: {
        ...about("Copy an experiment, with its values or with every row open"),
        body: z.strictObject({ values: z.boolean() }),
      },
    },
    async ({ params, body }) => {
      const { id: _, ...original } = await experiments.read(workspace, params.id);
      const name = `${body.values ? "Copy" : "Repeat"} of ${original.name}`.slice(0, 200);
      const copy = body.values ? original : { ...repeatOf(original), origin: null };
      return create({ ...copy, name, createdAt: new Date().toISOString() });
    },
  );

  api.delete("/experiments/:id", { schema: about("Move an experiment to the trash; its runs stay") }, ({ params }) =>
    experiments.trash(workspace, params.id).then(() => runSheet.follow()),
  );

  api.post("/experiments/:id/restore", { schema: about("Bring an experiment back from the trash") }, ({ params }) =>
    experiments.restore(workspace, params.id).then(() => runSheet.follow()),
  );
}
