import * as z from "zod";
import { InputError, refuseAt } from "../../../analysis/quantities/input-error.ts";
import { CONDITION_IDS, quantity } from "../../../analysis/quantities/quantity.ts";
import { lowered, msg } from "../../../analysis/wording/message.ts";
import { editRun } from "../../runs/edit-run.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { rowOf } from "../change-rows.ts";
import { experiments } from "../experiments.ts";
import { conditionsOfRow } from "../row-levels.ts";

export const runCorrectionSchema = z.strictObject({
  condition: z.enum(CONDITION_IDS),
  /** By default, every row that a run fills. */
  rows: z.array(z.int().positive()).optional(),
});

/** Gives runs the value that the plan has for their rows. Each run's history keeps the old one. */
export async function correctRuns(
  workspace: Workspace,
  id: string,
  { condition, rows }: z.output<typeof runCorrectionSchema>,
): Promise<void> {
  const experiment = await experiments.read(workspace, id);
  const chosen = rows?.map((row) => rowOf(experiment, row)) ?? experiment.rows;
  const runIds = new Set(chosen.flatMap(({ entry }) => (entry?.kind === "run" ? entry.run : [])));
  const what = lowered(quantity(condition).label);
  const wanted = [...runIds].map((run) => {
    const filled = experiment.rows.filter(({ entry }) => entry?.kind === "run" && entry.run === run);
    const [value, ...others] = new Set(filled.map((row) => conditionsOfRow(experiment, row)[condition]));
    if (value === undefined) refuseAt("condition", msg`The plan states no ${what} to give the runs.`);
    const mixed = msg`The cuts of run ${run} fill rows that differ in ${what}, and a run has only one.`;
    if (others.length > 0) throw new InputError(mixed, { kind: "conflict" });
    return { run, value };
  });
  for (const { run, value } of wanted) await editRun(workspace, run, { conditions: { [condition]: value } });
}
