import { OPERATIONS } from "../../cut/operations/operations.ts";
import { significant } from "../../quantities/numbers.ts";
import { type ConditionId, type Conditions, operationIn, quantity, quantityWords } from "../../quantities/quantity.ts";
import { withUnit } from "../../quantities/wording.ts";
import { GEOMETRY_IDS } from "../../tool/geometry.ts";
import { msg } from "../../wording/message.ts";

/** These conditions in a line: "M16x1.5, brass, lands 5, chamfer 25°". */
export function nameConditions(conditions: Conditions, ids: readonly ConditionId[]): string {
  const parts = ids.flatMap((id) => {
    const value = conditions[id];
    if (id === "operation") return OPERATIONS[operationIn(conditions)].label.toLowerCase();
    if (typeof value !== "number") return value ?? [];
    return msg`${quantity(id).label.toLowerCase()} ${withUnit(significant(value, 6), quantityWords(id).unit)}`;
  });
  return parts.join(", ");
}

export function nameGeometry(geometry: Conditions): string {
  const stated = GEOMETRY_IDS.filter((id) => id in geometry);
  return nameConditions(geometry, stated) || "–";
}
