import type { Heading } from "../quantities/headings.ts";
import type { ConditionId, Conditions, Measure } from "../quantities/quantity.ts";
import { CONDITION_IDS, isCondition, measureKey } from "../quantities/quantity.ts";
import { asCondition } from "../quantities/row-conditions.ts";
import type { Level } from "./factor.ts";
import { type Variable, variableOf, variableWords } from "./variables.ts";

/** The condition of a run that a factor stands for, if its name says so and every level suits it. */
export function conditionOfFactor(heading: Heading, levels: Level[]): ConditionId | null {
  const { role } = variableOf(heading, levels);
  return isCondition(role) && levels.every((level) => asCondition(role, heading, level) !== undefined) ? role : null;
}

/** The figure of a cut that a response is, if it is in that figure's unit. */
export function measureOfResponse(heading: Heading): Measure | null {
  const { role, unit } = variableOf(heading);
  return role && unit === variableWords(role).unit ? measureKey(role) : null;
}

/** The conditions that a row's levels set. */
export function conditionsOfLevels(
  factors: { name: string; unit: string | null; condition: ConditionId | null }[],
  levels: Record<string, Level>,
): Conditions {
  return Object.fromEntries(
    factors.flatMap(({ name, unit, condition }) =>
      condition ? [[condition, asCondition(condition, { unit }, levels[name])]] : [],
    ),
  );
}

/** The words for each of an experiment's factors. */
export function factorVariables(factors: Heading[], rows: { levels: Record<string, Level> }[]): Variable[] {
  return factors.map((factor) => variableOf(factor, [...new Set(rows.map(({ levels }) => levels[factor.name]))]));
}

/** The conditions that some rows have of their own. */
export function ownConditions({ rows }: { rows: { conditions?: Conditions }[] }): ConditionId[] {
  return CONDITION_IDS.filter((id) => rows.some(({ conditions }) => conditions?.[id] !== undefined));
}
