import { conditionsOfLevels, demandedConditions } from "../../analysis/experiment/at-the-bench.ts";
import type { ConditionId, Conditions } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { conditionKey } from "../../analysis/tool/geometry.ts";
import type { Experiment, ExperimentRow } from "./experiment-schema.ts";

/** What makes a cut this row's: its levels, tool and material. */
export function demandsOf({ factors, conditions }: Experiment, { levels, conditions: own }: ExperimentRow): Conditions {
  return { ...demandedConditions({ ...conditions, ...own }), ...conditionsOfLevels(factors, levels) };
}

/** Says where a run's conditions contradict a row's. What the run does not state contradicts nothing. */
export function mismatchOf(
  experiment: Experiment,
  row: ExperimentRow,
  actual: Conditions,
  owner: "run" | "bench" = "run",
): string | null {
  const demands = Object.entries({ operation: "threading", ...demandsOf(experiment, row) }) as [
    ConditionId,
    string | number,
  ][];
  const stated: Conditions = { operation: "threading", ...actual };
  const faults = demands
    .filter(
      ([key, wanted]) => stated[key] !== undefined && conditionKey(key, stated[key]) !== conditionKey(key, wanted),
    )
    .map(([key, wanted]) => `${quantityWords(key).label} is ${stated[key]}, not ${wanted}`);
  return faults.length > 0 ? `The ${owner}'s conditions are not the row's. ${faults.join(". ")}.` : null;
}
