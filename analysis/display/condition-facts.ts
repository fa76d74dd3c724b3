import { significant } from "../quantities/numbers.ts";
import type { Conditions } from "../quantities/quantity.ts";
import { CONDITION_IDS, quantityWords } from "../quantities/quantity.ts";
import type { Fact } from "./blocks.ts";

/** The conditions that are known. */
export function conditionFacts(conditions: Conditions): Fact[] {
  return CONDITION_IDS.flatMap((id) => {
    const value = conditions[id];
    if (value === undefined) return [];
    return { ...quantityWords(id), cell: typeof value === "string" ? value : { text: significant(value, 6), value } };
  });
}
