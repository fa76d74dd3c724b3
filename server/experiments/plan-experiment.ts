import { randomInt } from "node:crypto";
import * as z from "zod";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import { conditionOfFactor, conditionsOfLevels, measureOfResponse } from "../../analysis/experiment/at-the-bench.ts";
import { factorsOf } from "../../analysis/experiment/factor.ts";
import { makePlan, type Plan, type PlanRun, planTable } from "../../analysis/experiment/plan.ts";
import { type PlanOptions, planOptionsSchema } from "../../analysis/experiment/plan-options.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import type { Heading } from "../../analysis/quantities/headings.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Conditions, Measure } from "../../analysis/quantities/quantity.ts";
import { MEASURED } from "../../analysis/quantities/quantity.ts";
import { type Experiment, type ExperimentRow, experimentSchema, modelSchema } from "./experiment-schema.ts";

export const newExperimentSchema = z.strictObject({
  name: experimentSchema.shape.name,
  plan: planOptionsSchema,
  /** A heading, which may end in a unit: "Ra, µm". */
  response: experimentSchema.shape.name.default("kc"),
  conditions: conditionsSchema.default({}),
});

export type NewExperiment = z.input<typeof newExperimentSchema>;

const headed = (name: string): Heading => ({ name, unit: readHeading(name).unit });

const OPEN = { entry: null, exclusion: null, earlier: [] };

/** An experiment of these rows, in which factors and a response that the bench knows are tied to it. */
export function experimentOf(
  start: Pick<Experiment, "name" | "origin" | "plan" | "conditions" | "rows">,
  factors: Heading[],
  response: Heading,
): Experiment {
  const tied: Experiment["factors"] = [];
  for (const { name, unit } of factors) {
    const condition = conditionOfFactor({ name, unit }, [...new Set(start.rows.map(({ levels }) => levels[name]))]);
    tied.push({ name, unit, condition: tied.some((other) => other.condition === condition) ? null : condition });
  }
  return withConditions(
    {
      ...start,
      createdAt: new Date().toISOString(),
      factors: tied,
      response: { name: response.name, unit: response.unit, measure: measureOfResponse(response) },
      model: modelSchema.parse({ terms: null, log: false }),
    },
    start.conditions,
  );
}

/** Leaves out what a factor sets, and refuses a thread or a blank that no k_c could be computed from. */
export function withConditions(experiment: Experiment, given: Conditions): Experiment {
  const isShared = (key: string): boolean => !experiment.factors.some(({ condition }) => condition === key);
  const conditions = Object.fromEntries(Object.entries(given).filter(([key]) => isShared(key)));
  const changed = { ...experiment, conditions };
  for (const row of experiment.rows) cutSectionOf(conditionsOfRow(changed, row));
  return changed;
}

export function conditionsOfRow(
  { conditions, factors }: Experiment,
  { levels, conditions: own }: ExperimentRow,
): Conditions {
  return { ...conditions, ...own, ...conditionsOfLevels(factors, levels) };
}

function rowOf({ levels, kind }: PlanRun, block: ExperimentRow["block"]): ExperimentRow {
  return { levels, block, kind, ...OPEN };
}

function rowsOf({ runs, options }: Plan): ExperimentRow[] {
  return runs.map((run) => rowOf(run, options.blocks > 1 ? run.block : null));
}

export function planExperiment(request: z.output<typeof newExperimentSchema>): Experiment {
  const plan = makePlan(request.plan);
  // It refuses a response that has a factor's name.
  planTable(plan, request.response);

  return experimentOf(
    { name: request.name, origin: null, plan: plan.options, conditions: request.conditions, rows: rowsOf(plan) },
    plan.options.factors.map(({ name }) => headed(name)),
    headed(request.response),
  );
}

/** The same experiment with every row open, and in a new random order if it was planned here. */
export function repeatOf(experiment: Experiment): Experiment {
  const plan = experiment.plan && { ...experiment.plan, seed: randomInt(1, 100_000) };
  const rows = plan ? rowsOf(makePlan(plan)) : experiment.rows.map((row) => ({ ...row, ...OPEN }));
  return { ...experiment, plan, rows };
}

/** Fits another figure of the same cuts. */
export function withMeasure(experiment: Experiment, measure: Measure): Experiment {
  const entries = experiment.rows.flatMap(({ entry, earlier }) => [entry, ...earlier.map((attempt) => attempt.entry)]);
  if (entries.some((entry) => entry?.kind === "typed")) {
    throw new InputError(
      `Values of "${experiment.response.name}" were typed into this experiment, so its response cannot change.`,
      { field: "measure" },
    );
  }
  return { ...experiment, response: { ...headed(MEASURED[measure].heading), measure } };
}

/** Adds the rows that turn a two-level plan into a central composite one. */
export function withStarPoints(experiment: Experiment, star: NonNullable<PlanOptions["star"]>): Experiment {
  const { plan, rows, model } = experiment;
  if (rows.some(({ kind }) => kind === "star")) {
    throw new InputError("This experiment has its star points already.", { kind: "conflict" });
  }
  const options = plan ?? planLike(experiment);
  const added = makePlan({ ...options, star }).runs.slice(makePlan(options).runs.length);
  const blocks = new Set(rows.map(({ block }) => block));
  const block = blocks.has(null) ? null : plan ? blocks.size + 1 : "star points";
  return {
    ...experiment,
    plan: plan && { ...plan, star },
    model: { ...model, terms: null },
    rows: [...rows, ...added.map((run) => rowOf(run, block))],
  };
}

/** The plan that an imported table follows, as far as its star points depend on it. */
function planLike({ factors, rows }: Experiment): PlanOptions {
  const settings = rows.map(({ levels }) => factors.map(({ name }) => levels[name]));
  const planned = factorsOf(factors, settings).map(({ name, low, high }, index) => {
    const [centre, ...others] = new Set(settings.map((each) => each[index]).filter((at) => at !== low && at !== high));
    if (others.length > 0) {
      throw new InputError(`"${name}" has more than two levels and a centre, so star points would add nothing new.`);
    }
    return { name, low, high, centre: typeof centre === "number" ? centre : undefined };
  });
  const hasCentre = planned.some(({ centre }) => centre !== undefined);
  const blocks = rows[0].block === null ? 1 : 2;
  return { factors: planned, fraction: 0, replicates: 1, centreRuns: hasCentre ? 2 : 0, blocks, seed: 1 };
}
