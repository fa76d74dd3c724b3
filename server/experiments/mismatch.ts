import { demandsOf } from "../../analysis/experiment/plan/at-the-bench.ts";
import type { ConditionId, Conditions } from "../../analysis/quantities/quantity.ts";
import { quantityWords } from "../../analysis/quantities/quantity.ts";
import { conditionKey, contradictions } from "../../analysis/tool/geometry.ts";
import type { Experiment, ExperimentRow } from "./experiment-schema.ts";

/** Says where a run's conditions contradict a row's. What the run does not state contradicts nothing. */
export function mismatchOf(
  experiment: Experiment,
  row: ExperimentRow,
  actual: Conditions,
  owner: "run" | "bench" = "run",
): string | null {
  const demands = demandsOf(experiment, row);
  const shown = (conditions: Conditions, id: ConditionId): unknown => conditions[id] ?? conditionKey(id, undefined);
  const faults = contradictions(demands, actual).map(
    (id) => `${quantityWords(id).label} is ${shown(actual, id)}, not ${shown(demands, id)}`,
  );
  return faults.length > 0 ? `The ${owner}'s conditions are not the row's. ${faults.join(". ")}.` : null;
}
