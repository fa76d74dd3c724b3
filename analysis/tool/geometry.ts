import { cutSectionOf } from "../die/groove.ts";
import { parseThread, type Thread } from "../die/thread.ts";
import { type ConditionsChange, changedConditions } from "../quantities/conditions.ts";
import { InputError } from "../quantities/input-error.ts";
import { conditionIdsFor } from "../quantities/operations.ts";
import type { ConditionId, Conditions } from "../quantities/quantity.ts";

/** The conditions that belong to the tool, and not to the blank or the machine. */
export const GEOMETRY_IDS: ConditionId[] = [
  "operation",
  "thread",
  "lands",
  "chamferDeg",
  "rakeDeg",
  "diameterMm",
  "teeth",
];

/** One form of a name, so that "Die 3" and "die  3" are one tool. */
export function nameKey(name: string): string {
  return name.normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** Those of them that this operation's tool has. In turning, the diameter is the work's. */
export function geometryIdsFor(conditions: Conditions): ConditionId[] {
  const ids = conditionIdsFor(conditions).filter((id) => GEOMETRY_IDS.includes(id));
  return ids.filter((id) => id !== "diameterMm" || conditions.operation !== "turning");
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
  if (id === "operation") return value ?? "threading";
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

/** A change of thread that also clears what was measured for the old one: the area, and a blank that no longer fits. */
export function withoutStaleSizes(before: Conditions, change: ConditionsChange): ConditionsChange {
  const { thread, blankMm } = changedConditions(before, change);
  if (!thread || conditionKey("thread", thread) === conditionKey("thread", before.thread)) return change;
  const fits =
    blankMm === undefined || !threadOrNull(thread) || orNull(() => cutSectionOf({ thread, blankMm })) !== null;
  return { ...(before.thread && { areaMm2: null }), ...(fits ? {} : { blankMm: null }), ...change };
}

export const threadOrNull = (designation: string): Thread | null => orNull(() => parseThread(designation));

function orNull<Value>(read: () => Value): Value | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
