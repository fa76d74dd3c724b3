import { conditionIdsFor } from "../../cut/operations/operations.ts";
import type { Heading } from "../../quantities/headings.ts";
import { type ConditionId, type Conditions, isCondition, type Measure, measureKey } from "../../quantities/quantity.ts";
import { asCondition } from "../../quantities/row-conditions.ts";
import { type Level, type Variable, variableOf, variableWords } from "../model/variables.ts";

/** The condition of a run that a factor stands for: its name says so, every level suits it, and the operation has it. */
export function conditionOfFactor(heading: Heading, levels: Level[], shared: Conditions): ConditionId | null {
  const { role } = variableOf(heading, levels);
  if (!isCondition(role) || role === "operation" || !conditionIdsFor(shared).includes(role)) return null;
  return levels.every((level) => asCondition(role, heading, level) !== undefined) ? role : null;
}

/** The figure of a cut that a response is, if it is in that figure's unit. */
export function measureOfResponse(heading: Heading): Measure | null {
  const { role, unit } = variableOf(heading);
  return role && unit === variableWords(role).unit ? measureKey(role) : null;
}

/** The conditions that a row's levels set. */
export function conditionsOfLevels(
  factors: (Heading & { condition: ConditionId | null; tools?: Record<string, Conditions> })[],
  levels: Record<string, Level>,
): Conditions {
  const each = factors.map(({ name, unit, condition, tools = {} }) => {
    const level = levels[name];
    return Object.hasOwn(tools, level)
      ? tools[level]
      : condition && { [condition]: asCondition(condition, { unit }, level) };
  });
  return Object.assign({}, ...each);
}

// biome-ignore format: a list
const DEMANDED: ConditionId[] = ["operation", "material", "thread", "lands", "chamferDeg", "rakeDeg", "diameterMm", "boreMm", "feedMmRev", "depthMm", "widthMm", "teeth"];

/** What makes a cut a row's: its levels, its tool's geometry and its material. A blank's size, say, may differ. */
export function demandsOf(
  { factors, conditions }: { factors: Parameters<typeof conditionsOfLevels>[0]; conditions: Conditions },
  row: { levels: Record<string, Level>; conditions?: Conditions },
): Conditions {
  const planned = { ...conditions, ...row.conditions };
  const ids = conditionIdsFor(planned).filter((id) => DEMANDED.includes(id) && planned[id] !== undefined);
  return { ...Object.fromEntries(ids.map((id) => [id, planned[id]])), ...conditionsOfLevels(factors, row.levels) };
}

type Rows = { levels: Record<string, Level> }[];

export function levelsInRows({ rows }: { rows: Rows }, name: string): Level[] {
  return [...new Set(rows.map(({ levels }) => levels[name]))];
}

/** The words for each of an experiment's factors. */
export function factorVariables(factors: Heading[], rows: Rows): Variable[] {
  return factors.map((factor) => variableOf(factor, levelsInRows({ rows }, factor.name)));
}
