import { shuffle } from "simple-statistics";
import * as z from "zod";
import { factorsOf } from "../../../analysis/experiment/model/factor.ts";
import { MOST_ROWS } from "../../../analysis/experiment/model/rows.ts";
import type { Level } from "../../../analysis/experiment/model/variables.ts";
import { conditionOfFactor, levelsInRows } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { referenceIn } from "../../../analysis/experiment/plan/in-blocks.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { centresOf, checkFactor, isSameLevel } from "../../../analysis/experiment/plan/plan-factor.ts";
import {
  factorNameSchema,
  type PlanFactor,
  type PlanOptions,
  wholeBetween,
} from "../../../analysis/experiment/plan/plan-options.ts";
import { groupedBy } from "../../../analysis/quantities/grouped.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError, refuseAt } from "../../../analysis/quantities/input-error.ts";
import { joined, msg, type Words } from "../../../analysis/wording/message.ts";
import { rowNumber, rowOf } from "../change-rows.ts";
import { type Experiment, type ExperimentRow, levelSchema, withHistory } from "../experiment-schema.ts";
import { openRow, type RowSetting, withConditions } from "../plan-experiment.ts";
import { checkLevel, levelStated } from "../row-levels.ts";
import { rowsText, type SheetRow } from "../sheet-rows.ts";
import { checkNewName } from "./change-factor.ts";

export const additionSchema = z.discriminatedUnion("kind", [
  /** Every setting but the centre, once more. */
  z.strictObject({ kind: z.literal("replicates"), count: wholeBetween(1, 50).default(1) }),
  z.strictObject({ kind: z.literal("centre"), count: wholeBetween(1, 100).default(1) }),
  /** Another cut like that of a row, which keeps its own. */
  z.strictObject({ kind: z.literal("repeat"), row: z.int().positive() }),
  z.strictObject({ kind: z.literal("row"), levels: z.record(z.string(), levelSchema) }),
  /** A new level of a factor, with every setting of the others. */
  z.strictObject({ kind: z.literal("level"), factor: z.string(), level: levelSchema }),
]);

export type Addition = z.input<typeof additionSchema>;

export const newFactorSchema = z.strictObject({
  name: factorNameSchema,
  /** The first is the level that the present rows have. */
  levels: z.array(levelSchema).max(50),
});

/** With the rows as the sheet has them, which tell what their runs state. */
type NewFactor = z.output<typeof newFactorSchema> & { rows?: SheetRow[] };

/** New rows go at the end, so that every row keeps its number. `why` is a sentence for the history. */
function withPoints(
  experiment: Experiment,
  points: RowSetting[],
  why: Words,
  block = experiment.rows.at(-1)?.block ?? null,
): Experiment {
  const { rows } = experiment;
  const [first, last] = [rows.length + 1, rows.length + points.length];
  if (last > MOST_ROWS) throw new InputError(msg`That would make ${last} rows, and an experiment takes ${MOST_ROWS}.`);
  const changed = { ...experiment, rows: [...rows, ...points.map((point) => openRow(point, block))] };
  const added = first === last ? msg`Row ${first} was added.` : msg`Rows ${first} to ${last} were added.`;
  return withHistory(withConditions(changed, changed.conditions), joined([why, points.length > 0 && added]));
}

function newBlock({ rows }: Experiment): ExperimentRow["block"] {
  const blocks = new Set(rows.map(({ block }) => block));
  let next = blocks.size + 1;
  while (blocks.has(next) || blocks.has(`${next}`)) next++;
  return blocks.has(null) ? null : next;
}

/** Each setting once, with the levels of `ignored` left out of account. */
function distinctSettings({ rows, factors }: Experiment, ignored?: string): RowSetting[] {
  const names = factors.map(({ name }) => name).filter((name) => name !== ignored);
  const points = rows.filter(({ kind }) => kind !== "centre");
  return groupedBy(points, ({ levels }) => JSON.stringify(names.map((name) => levels[name]))).map(([row]) => row);
}

/** More blocks of each level. The rows may end on a block of the reference already. */
function referenceBlocks(experiment: Experiment, reference: string, blocks: number): RowSetting[] {
  const { rows, model, plan } = experiment;
  const factors = plannedFactors(experiment);
  const { runIn } = model;
  const { runs } = makePlan({ factors, reference, blocks, runIn, replicates: plan?.replicates, seed: rows.length });
  const { factor, level } = referenceIn(factors, reference);
  const isOther = ({ levels }: RowSetting): boolean => !isSameLevel(levels[factor.name], level);
  return isOther(rows[rows.length - 1]) ? runs : runs.slice(runs.findIndex(isOther));
}

export function withAddition(experiment: Experiment, addition: z.output<typeof additionSchema>): Experiment {
  const { factors, model } = experiment;
  switch (addition.kind) {
    case "replicates": {
      const { count } = addition;
      const blocks = model.reference !== null && referenceBlocks(experiment, model.reference, count);
      if (blocks) return withPoints(experiment, blocks, msg`More blocks of each level: ${count}.`);
      const points = Array.from({ length: count }, () => distinctSettings(experiment)).flat();
      return withPoints(experiment, shuffle(points), msg`More replicates: ${count}.`, newBlock(experiment));
    }
    case "centre": {
      const centres = centresOf(plannedFactors(experiment));
      const points = Array.from({ length: addition.count }, (_, index): RowSetting => {
        const centre = centres[index % centres.length];
        return { kind: "centre", levels: Object.fromEntries(factors.map(({ name }, at) => [name, centre[at]])) };
      });
      return withPoints(experiment, points, msg`More centre runs: ${addition.count}.`);
    }
    case "repeat": {
      const row = rowOf(experiment, addition.row);
      return withPoints(experiment, [row], msg`Row ${addition.row} is repeated.`, row.block);
    }
    case "row": {
      const names = new Set([...factors.map(({ name }) => name), ...Object.keys(addition.levels)]);
      const levels = [...names].map((name) => [name, checkLevel(experiment, name, addition.levels[name] ?? "")]);
      const setting = { kind: null, levels: Object.fromEntries(levels) };
      return withPoints(experiment, [setting], msg`A setting was chosen by hand.`);
    }
    case "level": {
      const { factor } = addition;
      const level = checkLevel(experiment, factor, addition.level);
      const refusal = msg`"${factor}" has the level ${level} already. For more cuts, add a replicate.`;
      if (levelsInRows(experiment, factor).includes(level)) refuseAt("levels", refusal);
      const points = distinctSettings(experiment, factor).map(
        ({ levels }): RowSetting => ({ kind: "factorial", levels: { ...levels, [factor]: level } }),
      );
      return withPoints(experiment, shuffle(points), msg`The factor "${factor}" has a new level: ${level}.`);
    }
  }
}

/** Only rows that never held anything, so that no value is lost. */
export function withoutRows(experiment: Experiment, { rows: ids }: { rows: string[] }): Experiment {
  const { rows, plan } = experiment;
  const numbers = ids.map((id) => rowNumber(experiment, id)).sort((a, b) => a - b);
  const gone = numbers.map((row) => ({ ...rows[row - 1], row }));
  const used = gone.filter(({ entry, earlier, values = {} }) => entry || earlier.length + Object.keys(values).length);
  const kept = rows.filter(({ id }) => !ids.includes(id));
  const kind = "conflict";
  if (used.length > 0)
    throw new InputError(msg`A row that has held a value stays, and can be excluded: ${rowsText(used)}.`, { kind });
  if (kept.length === 0) throw new InputError(msg`An experiment needs a row. Delete the experiment instead.`, { kind });
  const whole = plan && numbers[0] > makePlan(plan).runs.length ? plan : null;
  return withHistory({ ...experiment, plan: whole, rows: kept }, msg`Removed while still empty: ${rowsText(gone)}.`);
}

/** The present rows take the first level, or that which their runs state. Each setting is added at the other levels. */
export function withFactor(experiment: Experiment, { name, levels, rows: read }: NewFactor): Experiment {
  checkNewName(experiment, name);
  checkFactor({ name, levels }, 0, []);
  const { unit } = readHeading(name);
  const named = conditionOfFactor({ name, unit }, levels, experiment.conditions);
  const condition = experiment.factors.some((other) => other.condition === named) ? null : named;
  const factor = { name, unit, condition };
  const heldIn = (index: number): Level => {
    const row = read?.at(index);
    return (row?.entry ? levelStated(factor, levels, row.actual) : undefined) ?? levels[0];
  };
  const rows = experiment.rows.map((row, index) => ({ ...row, levels: { ...row.levels, [name]: heldIn(index) } }));
  const model = { ...experiment.model, terms: null, otherTerms: {} };
  const widened = { ...experiment, plan: null, model, factors: [...experiment.factors, factor], rows };
  const keyOf = (point: RowSetting): string => JSON.stringify(widened.factors.map((each) => point.levels[each.name]));
  const present = new Set(rows.map(keyOf));
  const points = distinctSettings(widened, name)
    .flatMap((point) => levels.map((level) => ({ ...point, levels: { ...point.levels, [name]: level } })))
    .filter((point) => !present.has(keyOf(point)));
  const isLater = points.length > 0 && rows.some(({ entry }) => entry);
  const why = isLater
    ? msg`"${name}" is a new factor. Its other levels are cut later, so a change over time would pass for its effect.`
    : msg`"${name}" is a new factor.`;
  return withPoints(widened, shuffle(points), why);
}

/** Adds the rows that turn a two-level plan into a central composite one. */
export function withStarPoints(experiment: Experiment, { star }: Pick<PlanOptions, "star">): Experiment {
  const { plan, rows, model } = experiment;
  if (rows.some(({ kind }) => kind === "star")) {
    throw new InputError(msg`This experiment has its star points already.`, { kind: "conflict" });
  }
  const options = plan ?? planLike(experiment);
  const added = makePlan({ ...options, star }).runs.slice(makePlan(options).runs.length);
  const starred = { ...experiment, plan: plan && { ...plan, star }, model: { ...model, terms: null, otherTerms: {} } };
  const why = star === "face" ? msg`Star points lie on the faces.` : msg`The star points are rotatable.`;
  return withPoints(starred, added, why, newBlock(experiment));
}

/** The factors as a plan would give them. A lone value between two levels is taken as the centre. */
function plannedFactors(experiment: Experiment): PlanFactor[] {
  const { plan, factors, rows, model } = experiment;
  const settings = rows.map(({ levels }) => factors.map(({ name }) => levels[name]));
  return (
    plan?.factors ??
    factorsOf(factors, settings).map(({ name, low, high }) => {
      const levels = levelsInRows(experiment, name);
      const between = levels.filter((level) => Number(level) > Number(low) && Number(level) < Number(high));
      if (model.categories.includes(name) || typeof low === "string") return { name, levels, category: true };
      return between.length > 1 ? { name, levels } : { name, low, high, centre: between.map(Number).at(0) };
    })
  );
}

/** The plan that an imported table follows, as far as its star points depend on it. */
function planLike(experiment: Experiment): PlanOptions {
  const factors = plannedFactors(experiment);
  const many = factors.find(({ levels = [] }) => levels.length > 2);
  if (many)
    throw new InputError(
      msg`"${many.name}" has more than two levels and a centre, so star points would add nothing new.`,
    );
  const centreRuns = factors.some(({ centre }) => centre !== undefined) ? 2 : 0;
  const blocks = experiment.rows[0].block === null ? 1 : 2;
  return { factors, design: "full", fraction: 0, replicates: 1, centreRuns, blocks, seed: 1 };
}
