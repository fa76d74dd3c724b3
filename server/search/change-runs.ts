import { operationFor } from "../../analysis/cut/operations/operations.ts";
import { type ConditionsChange, changedConditions } from "../../analysis/quantities/conditions.ts";
import { attempt, InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import type { ConditionId } from "../../analysis/quantities/quantity.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { checkChange, editRun } from "../runs/edit-run.ts";
import { pickToolForRuns } from "../runs/pick-tool.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";

export interface ChangedRuns {
  /** With the change that would set each run back. */
  changed: { id: string; undo: ConditionsChange }[];
  /** Those that the disk refused. */
  failed: { id: string; error: Words }[];
}

/** Changes conditions of many runs. If the change does not suit one of them, none is changed. */
export async function changeRuns(workspace: Workspace, ids: string[], change: ConditionsChange): Promise<ChangedRuns> {
  const chosen: Stored<Run>[] = [];
  for (const id of new Set(ids)) chosen.push(await runs.read(workspace, id));
  for (const run of chosen) refuseUnsuited(run, change);
  const changeOf = await pickToolForRuns(workspace, change);
  const outcome: ChangedRuns = { changed: [], failed: [] };
  for (const { id, conditions: before } of chosen) {
    const conditions = changeOf(before);
    const undo = Object.fromEntries(Object.keys(conditions).map((key) => [key, before[key as ConditionId] ?? null]));
    try {
      await editRun(workspace, id, { conditions });
      outcome.changed.push({ id, undo });
    } catch (error) {
      outcome.failed.push({ id, error: messageOf(error) });
    }
  }
  return outcome;
}

function refuseUnsuited(run: Run, change: ConditionsChange): void {
  const { refusal } = attempt(() => {
    checkChange(run, change);
    if (change.thread) operationFor(run.conditions).check(changedConditions(run.conditions, change));
  });
  if (!refusal) return;
  throw new InputError(msg`This does not suit "${run.name}", so no run was changed. ${refusal.text}`, refusal.details);
}
