import { relevantConditions } from "../cut/operations/operations.ts";
import type { ConditionId, Conditions } from "../quantities/quantity.ts";
import { differingConditions, isAlike } from "./like-conditions.ts";

/** A condition, or the runs' names without their numbers. */
export type Trait = ConditionId | "name";

interface NamedRun {
  name: string;
  conditions: Conditions;
}

/** What a lab most often compares, in the order in which they are offered. */
export const COMPARED: Trait[] = ["tool", "fluid", "material"];
const NAMES_A_REFERENCE = /(?<!\p{L})(ref|reference|control|baseline|[еэ]талон\p{L}*|контрол\p{L}*)(?!\p{L})/iu;

/** "07 Emulsion A (2)" is "Emulsion A". */
const nameStem = (name: string): string => name.replace(/^\d+[\s_.-]+|[\s_.,#(-]*\d+\)?$/g, "").trim();

/** Each run's level, spelt as the first that is alike spells it. Undefined where a run does not state it. */
export function levelsOfRuns(runs: NamedRun[], trait: Trait): (string | number | undefined)[] {
  if (trait === "name") return runs.map(({ name }) => nameStem(name).slice(0, 100) || undefined);
  const seen: Conditions[ConditionId][] = [];
  return runs.map(({ conditions }) => {
    const value = relevantConditions(conditions)[trait];
    if (value === undefined) return undefined;
    if (!seen.some((other) => isAlike(trait, other, value))) seen.push(value);
    return seen.find((other) => isAlike(trait, other, value));
  });
}

/**
 * What these runs can be compared by: each trait that all of them state, and that parts them as no earlier one does.
 * So two dies are offered as tools, and not again by their lands and their rake.
 */
export function traitsOfRuns(runs: NamedRun[]): Trait[] {
  const differing = differingConditions(runs.map(({ conditions }) => conditions)).filter((id) => id !== "operation");
  const partings = new Set([runs.map(() => 0).join()]);
  const traits = new Set<Trait>([
    ...COMPARED.filter((id) => differing.some((other) => other === id)),
    ...differing,
    "name",
  ]);
  return [...traits].filter((trait) => {
    const levels = levelsOfRuns(runs, trait);
    const parting = levels.map((level) => levels.indexOf(level)).join();
    if (levels.includes(undefined) || partings.has(parting)) return false;
    partings.add(parting);
    return trait !== "name" || new Set(levels).size < runs.length;
  });
}

/** The level that calls itself so, or else the one that was cut first. */
export const likelyReference = (levels: string[]): string =>
  levels.find((level) => NAMES_A_REFERENCE.test(level)) ?? levels[0];
