import { conditionIdsFor } from "../cut/operations/operations.ts";
import { type Conditions, quantityWords } from "../quantities/quantity.ts";
import { digitsCell, type Fact } from "./blocks.ts";

/** The conditions that are known, of those that the operation has. */
export function conditionFacts(conditions: Conditions): Fact[] {
  return conditionIdsFor(conditions).flatMap((id) => {
    const value = conditions[id];
    if (value === undefined) return [];
    return { ...quantityWords(id), cell: typeof value === "string" ? value : digitsCell(value, 6) };
  });
}
