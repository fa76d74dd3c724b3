import { relevantConditions } from "../cut/operations/operations.ts";
import { CONDITION_IDS, type ConditionId, type Conditions, operationIn } from "../quantities/quantity.ts";
import { conditionKey } from "./geometry.ts";

/** These do not change the load, or k_c allows for them. */
const INDIFFERENT: ConditionId[] = ["notes", "operator", "blankLengthMm", "areaMm2"];
/** These are measured for each cut, so no two are quite the same. */
const MEASURED: ConditionId[] = ["blankMm", "hardnessHB", "rpm", "boreMm"];
const MEASURED_WITHIN = 0.05;

/** The conditions in which some of these cuts differ from the first. */
export function differingConditions(cuts: Conditions[]): ConditionId[] {
  const [first, ...others] = cuts.map(relevantConditions);
  return CONDITION_IDS.filter(
    (id) => !INDIFFERENT.includes(id) && others.some((other) => !isAlike(id, first[id], other[id])),
  );
}

function isAlike(id: ConditionId, a: Conditions[ConditionId], b: Conditions[ConditionId]): boolean {
  if (a === b) return true;
  if (MEASURED.includes(id) && typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= MEASURED_WITHIN * Math.max(a, b);
  return conditionKey(id, a) === conditionKey(id, b);
}

export interface Comparable {
  conditions: Conditions;
  /** Cuts of another kind, such as in another unit, are never alike. */
  kind: string;
}

/** Groups of cuts under like conditions, each in the order given. What a cut does not state is no difference. */
export function likeGroups<Item extends Comparable>(cuts: Item[]): Item[][] {
  const groups: { stated: Conditions; cuts: Item[] }[] = [];
  for (const cut of cuts) {
    const own = { ...cut.conditions, operation: operationIn(cut.conditions) };
    const like = groups.filter(
      ({ stated, cuts: [first] }) =>
        first.kind === cut.kind &&
        differingConditions([
          { ...own, ...stated },
          { ...stated, ...own },
        ]).length === 0,
    );
    // Where several would do, it goes with those that state just the same.
    const group = like.find(({ stated }) => differingConditions([stated, own]).length === 0) ?? like.at(0);
    if (group) {
      group.stated = { ...own, ...group.stated };
      group.cuts.push(cut);
    } else groups.push({ stated: own, cuts: [cut] });
  }
  return groups.map((group) => group.cuts);
}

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
  const usual = COMPARED.filter((id) => differing.some((other) => other === id));
  const traits = new Set<Trait>([...usual, ...differing, "name"]);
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
