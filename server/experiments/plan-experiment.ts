import { randomInt } from "node:crypto";
import { shuffle } from "simple-statistics";
import * as z from "zod";
import { operationFor, relevantConditions } from "../../analysis/cut/operations/operations.ts";
import { conditionOfFactor, levelsInRows } from "../../analysis/experiment/plan/at-the-bench.ts";
import { hasBlocks, makePlan, type Plan, planTable } from "../../analysis/experiment/plan/plan.ts";
import { isPlanCategory } from "../../analysis/experiment/plan/plan-factor.ts";
import { planOptionsSchema } from "../../analysis/experiment/plan/plan-options.ts";
import { withoutDefaults } from "../../analysis/quantities/change-schema.ts";
import { changedConditions, conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { readHeading } from "../../analysis/quantities/headings.ts";
import { CONDITION_IDS, type Conditions, MEASURED, operationIn } from "../../analysis/quantities/quantity.ts";
import { msg } from "../../analysis/wording/message.ts";
import { partId } from "../workspace/collection.ts";
import {
  type Experiment,
  type ExperimentRow,
  experimentSchema,
  firstRowId,
  modelSchema,
  reportChoicesSchema,
  withHistory,
} from "./experiment-schema.ts";
import { responseFor, withResponse } from "./responses.ts";
import { conditionsOfRow, withLink } from "./row-levels.ts";

export const newExperimentSchema = z.strictObject({
  name: experimentSchema.shape.name,
  // Their defaults depend on the kind of plan.
  plan: planOptionsSchema.extend(withoutDefaults(planOptionsSchema.pick({ replicates: true, blocks: true })).shape),
  /** A heading, which may end in a unit: "Ra, µm". If left out, the first figure that the operation gives. */
  response: experimentSchema.shape.name.optional(),
  /** Further headings, or the keys of a thread's inspection. */
  otherResponses: z.array(experimentSchema.shape.name).default([]),
  conditions: conditionsSchema.default({}),
  /** By factor name: the condition that it sets, where its name does not say so. Null is a factor set by hand. */
  links: z.record(z.string(), z.enum(CONDITION_IDS).nullable()).default({}),
});

export type NewExperiment = z.input<typeof newExperimentSchema>;

type Start = Pick<Experiment, "name" | "origin" | "plan" | "conditions" | "rows" | "factors" | "response">;

/** An experiment of these rows, in which the factors that the bench knows are tied to it. */
export function experimentOf(start: Start, model: Partial<Experiment["model"]>): Experiment {
  const made = {
    ...start,
    createdAt: new Date().toISOString(),
    otherResponses: [],
    report: reportChoicesSchema.parse({}),
    history: [],
    model: { ...modelSchema.parse({ terms: null, log: false }), ...model },
  };
  return withConditions(tiedByName(made), start.conditions);
}

/** Links each factor that is not yet linked to the condition that its name stands for. */
function tiedByName(experiment: Experiment): Experiment {
  const factors = [...experiment.factors];
  for (const [index, factor] of factors.entries()) {
    if (factor.condition || factor.byHand) continue;
    const condition = conditionOfFactor(factor, levelsInRows(experiment, factor.name), experiment.conditions);
    if (!factors.some((other) => other.condition === condition)) factors[index] = { ...factor, condition };
  }
  return { ...experiment, factors };
}

/** Leaves out what a factor sets or the operation lacks, and refuses a thread or a blank that no k_c could be computed from. */
export function withConditions(experiment: Experiment, given: Conditions): Experiment {
  const isSameOperation = operationIn(given) === operationIn(experiment.conditions);
  const { factors } = isSameOperation ? experiment : tiedByName({ ...experiment, conditions: given });
  const isShared = (key: string): boolean =>
    !factors.some(({ condition }) => condition === (key === "toolId" ? "tool" : key));
  const kept = relevantConditions(given);
  const conditions = Object.fromEntries(Object.entries(kept).filter(([key]) => isShared(key)));
  const changed = { ...experiment, factors, conditions };
  for (const row of experiment.rows) operationFor(conditions).check(conditionsOfRow(changed, row));
  return changed;
}

/** Those that all of these have, with one value. */
export function sharedConditions([first = {}, ...others]: (Conditions | undefined)[]): Conditions {
  const isShared = ([id, value]: [string, unknown]): boolean =>
    others.every((other = {}) => Reflect.get(other, id) === value);
  return Object.fromEntries(Object.entries(first).filter(isShared));
}

/** A condition that every row has as its own is the experiment's. */
export function withSharedConditions<Item extends Pick<Experiment, "rows" | "conditions">>(item: Item): Item {
  const shared = sharedConditions(item.rows.map(({ conditions }) => conditions));
  const cleared = Object.fromEntries(Object.keys(shared).map((id) => [id, null]));
  const ownOf = ({ conditions }: ExperimentRow) => conditions && changedConditions(conditions, cleared);
  const rows = item.rows.map((row) => ({ ...row, conditions: ownOf(row) }));
  return { ...item, conditions: changedConditions(item.conditions, shared), rows };
}

function rowsOf(plan: Plan): ExperimentRow[] {
  return plan.runs.map((run, index) => openRow(run, hasBlocks(plan) ? run.block : null, firstRowId(index)));
}

export function planExperiment(request: z.output<typeof newExperimentSchema>): Experiment {
  const plan = makePlan(request.plan);
  const response = responseFor(request.response ?? MEASURED[operationFor(request.conditions).measures[0]].heading);
  // It refuses a response that has a factor's name.
  planTable(plan, response.name);

  const { name, conditions } = request;
  const { factors: planned, reference = null, runIn = 0 } = plan.options;
  const factors = planned.map(({ name }) => ({ name, unit: readHeading(name).unit, condition: null }));
  const categories = planned.filter(isPlanCategory).map(({ name }) => name);
  const start = { name, origin: null, plan: plan.options, conditions, rows: rowsOf(plan), factors, response };
  const made = experimentOf(start, { categories, reference, runIn });
  const linked = Object.entries(request.links).reduce((experiment, link) => withLink(experiment, ...link), made);
  return request.otherResponses.reduce(withResponse, withConditions(linked, conditions));
}

export type RowSetting = Pick<ExperimentRow, "levels" | "kind" | "conditions">;

/** An open row at a point. The next blank has a size of its own. */
export function openRow(point: RowSetting, block: ExperimentRow["block"], id: string = partId()): ExperimentRow {
  const { levels, kind, conditions } = point;
  const { blankMm: _blank, areaMm2: _area, notes: _notes, ...own } = conditions ?? {};
  return { id, levels, block, kind, conditions: conditions && own, entry: null, exclusion: null, earlier: [] };
}

/** The same experiment with every row open, and in a new random order within each block. */
export function repeatOf(experiment: Experiment): Experiment {
  const { plan, rows } = experiment;
  const open = rows.map((row, index) => openRow(row, row.block, firstRowId(index)));
  if (plan && JSON.stringify(rowsOf(makePlan(plan))) === JSON.stringify(open)) {
    const again = makePlan({ ...plan, seed: randomInt(1, 100_000) });
    return { ...experiment, plan: again.options, history: [], rows: rowsOf(again) };
  }
  // Shuffled, the levels would no longer lie in blocks.
  if (experiment.model.reference !== null) return { ...experiment, plan: null, history: [], rows: open };
  const shuffled = groupedBy(open, ({ block }) => block).flatMap((block) => shuffle(block));
  const repeat = { ...experiment, plan: null, history: [], rows: shuffled };
  return withHistory(repeat, msg`Made as a repeat of "${experiment.name}", with its rows in a new random order.`);
}
