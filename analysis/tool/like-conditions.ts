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

export function isAlike(id: ConditionId, a: Conditions[ConditionId], b: Conditions[ConditionId]): boolean {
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
