import * as z from "zod";
import type { Level } from "../../../analysis/experiment/model/factor.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { centreOf, checkFactorName, isSameLevel } from "../../../analysis/experiment/plan/plan-factor.ts";
import type { PlanFactor } from "../../../analysis/experiment/plan/plan-options.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { InputError } from "../../../analysis/quantities/input-error.ts";
import { CONDITION_IDS, quantityWords } from "../../../analysis/quantities/quantity.ts";
import { factorBetween, unitNamed } from "../../../analysis/quantities/units.ts";
import { type Experiment, levelSchema, withHistory } from "../experiment-schema.ts";
import { withConditions } from "../plan-experiment.ts";
import { responsesOf } from "../responses.ts";
import { checkLevel, factorNamed, levelsInRows, withLink } from "../row-levels.ts";

export const factorNameSchema = z.string().trim().min(1, "Give the factor a name.").max(100);

export const factorChangeSchema = z.strictObject({
  /** Its present name. */
  factor: z.string(),
  name: factorNameSchema.optional(),
  /** Corrects a level in every row that has it. */
  level: z.strictObject({ from: levelSchema, to: levelSchema }).optional(),
  /** The condition that it sets on the bench; null for none. */
  condition: z.enum(CONDITION_IDS).nullable().optional(),
  /** Whether its numbers are only names. */
  category: z.boolean().optional(),
});

/** Changes no entry, so no value is lost. Stored runs keep their conditions, and the sheet shows where those differ. */
export function withFactorChange(experiment: Experiment, change: z.output<typeof factorChangeSchema>): Experiment {
  const { factor, name = factor, level, condition, category } = change;
  factorNamed(experiment, factor);
  let changed = experiment;
  if (category !== undefined) changed = withCategory(changed, factor, category);
  if (level) changed = withLevel(changed, factor, level.from, level.to);
  if (name !== factor) changed = withName(changed, factor, name);
  if (condition !== undefined) changed = withLink(changed, name, condition);
  return withConditions(changed, changed.conditions);
}

export function checkNewName(experiment: Experiment, name: string): void {
  checkFactorName(
    name,
    experiment.factors.map((factor) => factor.name),
    "name",
  );
  if (responsesOf(experiment).some((response) => response.name === name))
    throw new InputError(`"${name}" is the name of a response. Choose another.`, { field: "name" });
}

/** The plan with one factor changed; null if it could no longer have made these rows. */
function planWith(
  { plan }: Experiment,
  name: string,
  change: (factor: PlanFactor) => Partial<PlanFactor>,
): Experiment["plan"] {
  const factors = plan?.factors.map((factor) => (factor.name === name ? { ...factor, ...change(factor) } : factor));
  try {
    return plan && factors ? makePlan({ ...plan, factors }).options : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

function withCategory(experiment: Experiment, name: string, category: boolean): Experiment {
  const { model } = experiment;
  const categories = [...model.categories.filter((each) => each !== name), ...(category ? [name] : [])];
  return {
    ...experiment,
    plan: planWith(experiment, name, () => ({ category })) ?? experiment.plan,
    model: { ...model, categories, terms: null, otherTerms: {} },
  };
}

function withName(experiment: Experiment, before: string, name: string): Experiment {
  checkNewName(experiment, name);
  const { factors, rows, model } = experiment;
  const old = factorNamed(experiment, before);
  const { unit } = readHeading(name);
  const levelUnit = old.unit ?? (old.condition && quantityWords(old.condition).unit);
  if (old.condition && unitNamed(unit) && factorBetween(unit, levelUnit ?? unit) !== 1)
    throw new InputError(`The levels of "${before}" are in ${levelUnit}, and a new name does not convert them.`, {
      field: "name",
    });
  // A unit that came from a row of units is in no name.
  const own = old.condition ? old.unit : (unit ?? (readHeading(before).unit ? null : old.unit));
  const rename = (each: string): string => (each === before ? name : each);
  const inTerm = (term: string): string =>
    term === before
      ? name
      : term
          .split("*")
          .map((part) => part.replace(/^.*?(?=\^\d+$|$)/, rename))
          .join("*");
  const changed: Experiment = {
    ...experiment,
    plan: planWith(experiment, before, () => ({ name })),
    factors: factors.map((each) => (each === old ? { ...old, name, unit: own } : each)),
    model: {
      ...model,
      terms: model.terms?.map(inTerm) ?? null,
      otherTerms: Object.fromEntries(
        Object.entries(model.otherTerms).map(([response, terms]) => [response, terms?.map(inTerm) ?? null]),
      ),
      reference: model.reference?.replace(/^.*?(?==)/, rename) ?? null,
      categories: model.categories.map(rename),
    },
    rows: rows.map((row) => ({
      ...row,
      levels: Object.fromEntries(Object.entries(row.levels).map(([key, level]) => [rename(key), level])),
    })),
  };
  return withHistory(changed, `The factor "${before}" was renamed "${name}".`);
}

function withLevel(experiment: Experiment, name: string, given: Level, wanted: Level): Experiment {
  const levels = levelsInRows(experiment, name);
  const from = levels.find((level) => String(level) === String(given));
  if (from === undefined) {
    throw new InputError(
      `No row has the level ${given} of "${name}". Its levels are ${levels.slice(0, 20).join(", ")}.`,
      {
        field: "level",
      },
    );
  }
  const to =
    isSameLevel(from, wanted) && typeof from === "string"
      ? String(wanted).trim()
      : checkLevel(experiment, name, wanted);
  if (to === from) return experiment;
  // Rows that were cut at two levels could never be parted again.
  if (levels.includes(to)) {
    throw new InputError(
      `"${name}" has the level ${to} already. To move single rows to it, change them in the run sheet.`,
      {
        field: "level",
      },
    );
  }
  const planned = experiment.plan?.factors.find((factor) => factor.name === name);
  const centres = experiment.rows.filter(({ kind }) => kind === "centre");
  const centre = planned && centres.length > 0 ? centreOf(planned) : planned?.centre;
  const follows =
    planned?.centre === undefined &&
    centre !== from &&
    !experiment.rows.some(({ kind, entry }) => kind === "star" || (kind === "centre" && entry));
  const moved = (level: Level): Level => (level === from ? to : level);
  const renamed = <Named extends { reference?: string | null }>(named: Named): Named =>
    named.reference === String(from) ? { ...named, reference: String(to) } : named;
  const plan = planWith({ ...experiment, plan: experiment.plan && renamed(experiment.plan) }, name, (factor) => ({
    ...(factor.levels
      ? { levels: factor.levels.map(moved) }
      : { low: moved(factor.low ?? from), high: moved(factor.high ?? from) }),
    centre: follows || centre === undefined ? undefined : Number(moved(centre)),
  }));
  // A midpoint that no cut has been made at moves with the levels.
  const after = plan?.factors.find((factor) => factor.name === name);
  const newCentre = follows && after && centre !== undefined ? centreOf(after) : undefined;
  const rows = experiment.rows.map((row) => {
    const level =
      row.levels[name] === centre && newCentre !== undefined && !row.entry ? newCentre : moved(row.levels[name]);
    return { ...row, levels: { ...row.levels, [name]: level } };
  });
  return withHistory(
    { ...experiment, plan, model: renamed(experiment.model), rows },
    `The level ${from} of "${name}" was corrected to ${to}.`,
  );
}
