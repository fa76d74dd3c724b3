import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { runs } from "../runs/runs.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type RowChange, rowOfNumber, withRowChanges } from "./change-rows.ts";
import { experiments } from "./experiments.ts";
import { hasValues } from "./list-experiments.ts";
import { mismatchOf } from "./mismatch.ts";
import { entryReader } from "./read-entry.ts";
import { twinRows, twinText } from "./twin-rows.ts";

/** A run, and the row that was due when it started. */
export interface Claim {
  run: string;
  experiment: string;
  row: number;
}

export interface RunVerdict {
  /** Why the run does not fill its row unasked. Null if it does. */
  objection: string | null;
  /** Whether the user may put it there all the same. */
  usable: boolean;
  remark?: string;
  /** The disk refused a file, so the run is to be judged again. */
  isPostponed?: boolean;
}

/** Whether a run that has ended fills the row that it was made for. */
export async function judgeRun(workspace: Workspace, claim: Claim): Promise<RunVerdict> {
  try {
    return await verdictOn(workspace, claim);
  } catch (error) {
    return { objection: messageOf(error), usable: false, isPostponed: error instanceof DiskError };
  }
}

async function verdictOn(workspace: Workspace, claim: Claim): Promise<RunVerdict> {
  const experiment = await experiments.read(workspace, claim.experiment);
  const row = rowOfNumber(experiment, claim.row);
  const entry = { kind: "run", run: claim.run, cut: 0 } as const;
  const read = await entryReader(workspace, experiment, { willRetry: true });
  const twins = await twinRows(workspace, experiment.rows.with(claim.row - 1, { ...row, entry, exclusion: null }));
  const fault = (await read(row, { entry })).fault ?? (await twinFault(workspace, claim.run, twins.get(claim.row)));
  if (fault) return { objection: fault, usable: false };

  const { status, source, conditions } = await runs.read(workspace, claim.run);
  const { results: cuts } = await analyseRun(workspace, claim.run);
  const objections = [
    source.kind === "replay" && "It is a replay, not a new cut.",
    status !== "complete" && "Its recording was interrupted.",
    cuts[0].isCutOff && "The recording ended before the cut did.",
    mismatchOf(experiment, row, conditions),
    source.simulated &&
      (await hasValues(workspace, experiment, "measured")) &&
      "It is simulated, and the experiment has measured values.",
  ];
  return {
    objection: objections.filter(Boolean).join(" ") || null,
    usable: true,
    remark: cuts.length > 1 ? `The run has ${counted(cuts.length, "cut")}, and the first is used.` : undefined,
  };
}

/** Refuses a run that is put into a row by hand and gives no value. */
export async function checkAttachedRuns(workspace: Workspace, id: string, changes: RowChange[]): Promise<void> {
  if (!changes.some(({ entry }) => entry?.kind === "run")) return;
  const experiment = await experiments.read(workspace, id);
  const read = await entryReader(workspace, experiment);
  const after = withRowChanges(experiment, changes);
  const twins = await twinRows(workspace, after.rows);
  for (const { row, entry } of changes) {
    if (entry?.kind !== "run") continue;
    await runs.read(workspace, entry.run);
    const fault =
      (await read(rowOfNumber(after, row))).fault ?? (await twinFault(workspace, entry.run, twins.get(row)));
    if (fault) throw new InputError(`Run ${entry.run} cannot fill row ${row}. ${fault}`, { field: "entry" });
  }
}

/** What is left of an interrupted run is judged when the sheet is read. */
async function twinFault(workspace: Workspace, run: string, [twin]: number[] = []): Promise<string | null> {
  return twin && (await runs.read(workspace, run)).status === "complete" ? twinText(twin) : null;
}
