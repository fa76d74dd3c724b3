import { relevantConditions } from "../quantities/operations.ts";
import { CONDITION_IDS, type ConditionId, type Conditions } from "../quantities/quantity.ts";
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

/** Groups of cuts under like conditions, each in the order given. */
export function likeGroups<Item extends Comparable>(cuts: Item[]): Item[][] {
  const groups: Item[][] = [];
  for (const cut of cuts) {
    const group = groups.find(
      ([first]) => first.kind === cut.kind && differingConditions([first.conditions, cut.conditions]).length === 0,
    );
    if (group) group.push(cut);
    else groups.push([cut]);
  }
  return groups;
}
