import * as z from "zod";
import { MOST_ROWS, STAR_KINDS } from "../../../analysis/experiment/plan/plan-options.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { type Api, idParams } from "../../http/api.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type Experiment, experimentSchema } from "../experiment-schema.ts";
import { experiments } from "../experiments.ts";
import { experimentJobs } from "../jobs.ts";
import type { Sheet } from "../read-sheet.ts";
import { withoutResponse, withResponse } from "../responses.ts";
import { additionSchema, newFactorSchema, withAddition, withFactor, withoutRows, withStarPoints } from "./add-rows.ts";
import { factorChangeSchema, withFactorChange } from "./change-factor.ts";
import { correctRuns, runCorrectionSchema } from "./correct-runs.ts";
import { pooled } from "./pool.ts";

/** Each stores its result, lets the run sheet follow, and gives the sheet. */
export interface Editor {
  create: (experiment: Experiment) => Promise<Sheet>;
  change: (id: string, edit: (experiment: Experiment) => Experiment) => Promise<Sheet>;
}

/** All that changes a plan after it was made. */
export function changeRoutes(api: Api, workspace: Workspace, { create, change }: Editor): void {
  const about = <Body extends z.ZodType>(summary: string, body: Body) => ({
    schema: { summary, params: idParams, body },
  });
  const responseSchema = z.strictObject({ name: experimentSchema.shape.name });

  api.patch(
    "/experiments/:id/factors",
    about("Rename a factor, correct one of its levels, or link it to a condition", factorChangeSchema),
    ({ params, body }) => change(params.id, (stored) => withFactorChange(stored, body)),
  );

  api.post(
    "/experiments/:id/factors",
    about("Add a factor, and open rows for its other levels", newFactorSchema),
    async ({ params, body }) => {
      const sheet = await experimentJobs.readSheet(workspace, params.id);
      return change(params.id, (stored) => withFactor(stored, body, sheet));
    },
  );

  api.post(
    "/experiments/:id/rows",
    about("Add replicates, centre runs, a repeat of a row, a level or any setting, as open rows", additionSchema),
    ({ params, body }) => change(params.id, (stored) => withAddition(stored, body)),
  );

  api.delete(
    "/experiments/:id/rows",
    about("Remove rows that never held a value", z.strictObject({ rows: z.array(z.string()).min(1).max(MOST_ROWS) })),
    ({ params, body }) => change(params.id, (stored) => withoutRows(stored, body.rows)),
  );
  api.post(
    "/experiments/:id/star-points",
    about("Add star points as open rows", z.strictObject({ star: z.enum(STAR_KINDS) })),
    ({ params, body }) => change(params.id, (stored) => withStarPoints(stored, body.star)),
  );

  api.post("/experiments/:id/responses", about("Add a further response", responseSchema), ({ params, body }) =>
    change(params.id, (stored) => withResponse(stored, body.name)),
  );

  api.delete(
    "/experiments/:id/responses",
    about("Remove a further response that has no typed value", responseSchema),
    ({ params, body }) => change(params.id, (stored) => withoutResponse(stored, body.name)),
  );

  api.post(
    "/experiments/:id/correct-runs",
    about("Give the rows' runs the plan's value of a condition", runCorrectionSchema),
    async ({ params, body }) => {
      await correctRuns(workspace, params.id, body);
      return change(params.id, (stored) => stored);
    },
  );

  api.post(
    "/experiments/:id/pool",
    about("Make a new experiment of this one's rows and another's", z.strictObject({ experiment: z.string() })),
    async ({ params, body }) => {
      if (params.id === body.experiment)
        throw new InputError("Choose another experiment to pool it with.", { field: "experiment" });
      const { id: _, ...first } = await experiments.read(workspace, params.id);
      return create(pooled(first, await experiments.read(workspace, body.experiment)));
    },
  );
}
