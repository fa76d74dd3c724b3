import { OPERATIONS, operationFor } from "../cut/operations/operations.ts";
import { parseThread, threadOrNull } from "../die/thread.ts";
import { CONDITION_IDS, type ConditionId, type Conditions, operationIn } from "../quantities/quantity.ts";

/** The conditions that belong to the tool, and not to the blank or the machine. */
export const GEOMETRY_IDS: ConditionId[] = [
  "operation",
  ...new Set(Object.values(OPERATIONS).flatMap(({ geometry }) => geometry)),
];

/** One form of a name, so that "Die 3" and "die  3" are one tool. */
export function nameKey(name: string): string {
  return name.normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** Those of them that this operation's tool has.  */
export function geometryIdsFor(conditions: Conditions): ConditionId[] {
  return ["operation", ...operationFor(conditions).geometry];
}

function geometryIn(conditions: Conditions): Conditions {
  const stated = geometryIdsFor(conditions).filter((id) => conditions[id] !== undefined);
  return Object.fromEntries(stated.map((id) => [id, conditions[id]]));
}

/** The geometry among these conditions. A mistyped thread is refused, since every later cut would get it. */
export function checkedGeometry(conditions: Conditions): Conditions {
  if (conditions.thread !== undefined) parseThread(conditions.thread);
  return geometryIn(conditions);
}

/** One form of a condition's value: "m20x2,5" is "M20". */
export function conditionKey(id: ConditionId, value: Conditions[ConditionId]): string | number | undefined {
  if (id === "operation") return value ?? operationIn({});
  if (typeof value !== "string") return value;
  return (id === "thread" && threadOrNull(value)?.name) || nameKey(value);
}

/** The geometry on which all of these cuts that state it agree. */
export function agreedGeometry(cuts: Conditions[]): Conditions {
  const geometries = cuts.map(geometryIn);
  const isAgreed = (id: ConditionId): boolean =>
    new Set(geometries.flatMap((cut) => (cut[id] === undefined ? [] : [conditionKey(id, cut[id])]))).size === 1;
  const stated: Conditions = Object.assign({}, ...geometries);
  return Object.fromEntries(Object.entries(stated).filter(([id]) => isAgreed(id as ConditionId)));
}

/** The conditions that both state, and state otherwise. */
export function contradictions(one: Conditions, other: Conditions): ConditionId[] {
  return CONDITION_IDS.filter((id) => {
    const [a, b] = [one, other].map((each) => conditionKey(id, each[id]));
    return a !== undefined && b !== undefined && a !== b;
  });
}
