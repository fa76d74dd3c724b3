import type { ConditionsChange } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS } from "../../analysis/quantities/quantity.ts";
import { conditionKey, GEOMETRY_IDS } from "../../analysis/tool/geometry.ts";
import type { Bench } from "../bench/bench.ts";
import { pickTool } from "../tools/pick-tool.ts";
import { rowOfNumber } from "./change-rows.ts";
import type { Experiment } from "./experiment-schema.ts";
import { demandsOf } from "./mismatch.ts";
import { conditionsOfRow } from "./plan-experiment.ts";

/**
 * What the bench is set to for a row. For an experiment that `isNew` on it, all else is cleared, since a blank left
 * over from another thread would falsify k_c. From row to row, what the user set on the bench stays.
 */
export async function conditionsToMount(
  { workspace, rig }: Bench,
  experiment: Experiment,
  number: number,
  isNew: boolean,
): Promise<ConditionsChange> {
  const row = rowOfNumber(experiment, number);
  const wanted = isNew ? conditionsOfRow(experiment, row) : { ...row.conditions, ...demandsOf(experiment, row) };
  const isOtherTool = GEOMETRY_IDS.some(
    (id) => id in wanted && conditionKey(id, wanted[id]) !== conditionKey(id, rig.conditions[id]),
  );
  const stale = CONDITION_IDS.filter((id) =>
    isNew ? id !== "operator" : id === "tool" && isOtherTool && !experiment.conditions.tool,
  );
  return {
    ...Object.fromEntries(stale.map((id) => [id, null])),
    ...(await pickTool(workspace, wanted, isNew ? {} : rig.conditions)),
  };
}
