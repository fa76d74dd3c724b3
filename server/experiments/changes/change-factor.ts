import * as z from "zod";
import type { Level } from "../../../analysis/experiment/model/variables.ts";
import { levelsInRows } from "../../../analysis/experiment/plan/at-the-bench.ts";
import { makePlan } from "../../../analysis/experiment/plan/plan.ts";
import { centreOf, checkFactorName, isSameLevel } from "../../../analysis/experiment/plan/plan-factor.ts";
import { factorNameSchema, type PlanFactor } from "../../../analysis/experiment/plan/plan-options.ts";
import { readHeading } from "../../../analysis/quantities/headings.ts";
import { refuseAt, unlessRefused } from "../../../analysis/quantities/input-error.ts";
import { CONDITION_IDS, quantityWords } from "../../../analysis/quantities/quantity.ts";
import { factorBetween, unitNamed } from "../../../analysis/quantities/units.ts";
import { unitText } from "../../../analysis/quantities/wording.ts";
import { listed, msg } from "../../../analysis/wording/message.ts";
import { type Experiment, type ExperimentRow, levelSchema, withHistory } from "../experiment-schema.ts";
import { withConditions } from "../plan-experiment.ts";
import { responsesOf } from "../responses.ts";
import { checkLevel, factorNamed, withLevelsMoved, withLink } from "../row-levels.ts";

export const factorChangeSchema = z.strictObject({
  /** Its present name. */
  factor: z.string(),
  name: factorNameSchema.optional(),
  /** Corrects a level in every row that has it. */
  level: z.strictObject({ from: levelSchema, to: levelSchema }).optional(),
  /** The condition that it sets on the bench; null for none. */
  condition: z.enum(CONDITION_IDS).nullable().optional(),
});

/** Changes no entry, so no value is lost. Stored runs keep their conditions, and the sheet shows where those differ. */
export function withFactorChange(experiment: Experiment, change: z.output<typeof factorChangeSchema>): Experiment {
  const { factor, name = factor, level, condition } = change;
  factorNamed(experiment, factor);
  let changed = experiment;
  if (level) changed = withLevel(changed, factor, level.from, level.to);
  if (name !== factor) changed = withName(changed, factor, name);
  if (condition !== undefined) changed = withLink(changed, name, condition);
  return withConditions(changed, changed.conditions);
}

export function checkNewName(experiment: Experiment, name: string): void {
  const others = experiment.factors.map((factor) => factor.name);
  checkFactorName(name, others, "name");
  if (responsesOf(experiment).some((response) => response.name === name))
    refuseAt("name", msg`"${name}" is the name of a response. Choose another.`);
}

/** The plan with one factor changed; null if it could no longer have made these rows. */
function planWith({ plan }: Experiment, name: string, change: Partial<PlanFactor>): Experiment["plan"] {
  if (!plan) return null;
  const factors = plan.factors.map((factor) => (factor.name === name ? { ...factor, ...change } : factor));
  return unlessRefused(() => makePlan({ ...plan, factors }).options);
}

function withName(experiment: Experiment, before: string, name: string): Experiment {
  checkNewName(experiment, name);
  const { factors, rows, model } = experiment;
  const old = factorNamed(experiment, before);
  const { unit } = readHeading(name);
  const levelUnit = old.unit ?? (old.condition && quantityWords(old.condition).unit);
  if (old.condition && levelUnit && unitNamed(unit) && factorBetween(unit, levelUnit) !== 1) {
    const text = msg`The levels of "${before}" are in ${unitText(levelUnit)}, and a new name does not convert them.`;
    refuseAt("name", text);
  }
  // A unit that came from a row of units is in no name.
  const own = old.condition ? old.unit : (unit ?? (readHeading(before).unit ? null : old.unit));
  const rename = (each: string): string => (each === before ? name : each);
  const inPart = (part: string): string => part.replace(/^.*?(?=\^\d+$|$)/, rename);
  const inTerm = (term: string): string => (term === before ? name : term.split("*").map(inPart).join("*"));
  const inTerms = (terms: string[] | null): string[] | null => terms?.map(inTerm) ?? null;
  const inLevels = (levels: ExperimentRow["levels"]): ExperimentRow["levels"] =>
    Object.fromEntries(Object.entries(levels).map(([key, level]) => [rename(key), level]));
  const changed: Experiment = {
    ...experiment,
    plan: planWith(experiment, before, { name }),
    factors: factors.map((each) => (each === old ? { ...old, name, unit: own } : each)),
    model: {
      ...model,
      terms: inTerms(model.terms),
      otherTerms: Object.fromEntries(Object.entries(model.otherTerms).map(([key, terms]) => [key, inTerms(terms)])),
      reference: model.reference?.replace(/^.*?(?==)/, rename) ?? null,
      categories: model.categories.map(rename),
    },
    rows: rows.map((row) => ({ ...row, levels: inLevels(row.levels) })),
  };
  return withHistory(changed, msg`The factor "${before}" was renamed "${name}".`);
}

function withLevel(experiment: Experiment, name: string, given: Level, wanted: Level): Experiment {
  const levels = levelsInRows(experiment, name);
  const from = levels.find((level) => String(level) === String(given));
  if (from === undefined) {
    const known = levels.map((level) => msg`${level}`);
    refuseAt("level", msg`No row has the level ${given} of "${name}". Its levels are: ${listed(known, 20)}.`);
  }
  const isRespelt = typeof from === "string" && isSameLevel(from, wanted);
  const to = isRespelt ? String(wanted).trim() : checkLevel(experiment, name, wanted);
  if (to === from) return experiment;
  // Rows that were cut at two levels could never be parted again.
  const taken = msg`"${name}" has the level ${to} already. To move single rows to it, change them in the run sheet.`;
  if (levels.includes(to)) refuseAt("level", taken);

  const moved = withLevelsMoved(experiment, name, new Map([[from, to]]));
  const [before, after] = [experiment, moved].map(({ plan }) => plan?.factors.find((each) => each.name === name));
  const centres = experiment.rows.filter(({ kind }) => kind === "centre");
  const centre = before && centres.length > 0 ? centreOf(before) : before?.centre;
  // A midpoint that no cut has been made at moves with the levels.
  const isFixed = centres.some(({ entry }) => entry) || experiment.rows.some(({ kind }) => kind === "star");
  const follows = !isFixed && before?.centre === undefined && centre !== from;
  const plan = planWith(moved, name, { centre: follows ? undefined : centre === from ? Number(to) : centre });
  const midpoint = follows && plan && after ? centreOf(after) : undefined;
  const rows = moved.rows.map((row, index) =>
    midpoint !== undefined && !row.entry && experiment.rows[index].levels[name] === centre
      ? { ...row, levels: { ...row.levels, [name]: midpoint } }
      : row,
  );
  return withHistory({ ...moved, plan, rows }, msg`The level ${from} of "${name}" was corrected to ${to}.`);
}
