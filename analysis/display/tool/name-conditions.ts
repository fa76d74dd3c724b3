import { operationFor } from "../../cut/operations/operations.ts";
import { type ConditionId, type Conditions, choiceName, quantity, quantityWords } from "../../quantities/quantity.ts";
import { significant, withUnit } from "../../quantities/wording.ts";
import { GEOMETRY_IDS } from "../../tool/geometry.ts";
import { joined, lowered, msg, type Words } from "../../wording/message.ts";

/** With its unit. */
export function conditionValue(id: ConditionId, value?: string | number | null, absent: Words = msg`none`): Words {
  if (value == null) return absent;
  return withUnit(typeof value === "number" ? significant(value, 6) : choiceName(id, value), quantityWords(id).unit);
}

/** These conditions in a line: "M16x1.5, brass, lands 5, chamfer 25°". */
export function nameConditions(conditions: Conditions, ids: readonly ConditionId[]): Words {
  const parts = ids.map((id) => {
    const value = conditions[id];
    if (id === "operation") return lowered(operationFor(conditions).label);
    if (typeof value !== "number") return value && choiceName(id, value);
    return msg`${lowered(quantity(id).label)} ${conditionValue(id, value)}`;
  });
  return joined(parts, ", ");
}

export function nameGeometry(geometry: Conditions): Words {
  const stated = GEOMETRY_IDS.filter((id) => id in geometry);
  return nameConditions(geometry, stated) || "–";
}
