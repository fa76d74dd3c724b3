import { operationFor } from "../../../analysis/cut/operations/operations.ts";
import { type Conditions, MEASURED } from "../../../analysis/quantities/quantity.ts";
import { INSPECTED, INSPECTED_KEYS } from "../../../analysis/tool/inspection.ts";

/** The figures that this operation's cuts give, then a thread's inspection. An empty value is one that is typed. */
export function responseOptions(conditions: Conditions): { value: string; label: string }[] {
  return [
    ...operationFor(conditions).measures.map((key) => ({
      value: MEASURED[key].heading,
      label: MEASURED[key].label,
    })),
    ...(operationFor(conditions).makesThread ? INSPECTED_KEYS : []).map((key) => ({
      value: key,
      label: `${INSPECTED[key].label}, inspected`,
    })),
    { value: "", label: "Something else, typed" },
  ];
}
