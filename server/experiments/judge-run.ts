import type { CutLink } from "../../analysis/cut/model/span.ts";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { counted } from "../../analysis/quantities/numbers.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { runs } from "../runs/runs.ts";
import { DiskError } from "../workspace/disk-error.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type RowChange, rowNumber, rowOf, withRowChanges } from "./change-rows.ts";
import { experiments } from "./experiments.ts";
import { hasValues } from "./list-experiments.ts";
import { mismatchOf } from "./mismatch.ts";
import { entryReader } from "./read-entry.ts";
import { twinRows, twinText } from "./twin-rows.ts";

/** A run, and the row that was due when it started. */
export interface Claim {
  run: string;
  experiment: string;
  /** Its id. */
  row: string;
}

export interface RunVerdict {
  /** Why the run does not fill its row unasked. Null if it does. */
  objection: string | null;
  /** The cut that the user may put there all the same; null if there is none. */
  link: CutLink | null;
  remark?: string;
  /** The disk refused a file, so the run is to be judged again. */
  isPostponed?: boolean;
}

/** Whether a run that has ended fills the row that it was made for. */
export async function judgeRun(workspace: Workspace, claim: Claim): Promise<RunVerdict> {
  try {
    return await verdictOn(workspace, claim);
  } catch (error) {
    return { objection: messageOf(error), link: null, isPostponed: error instanceof DiskError };
  }
}

async function verdictOn(workspace: Workspace, claim: Claim): Promise<RunVerdict> {
  const experiment = await experiments.read(workspace, claim.experiment);
  const row = rowOf(experiment, claim.row);
  const number = rowNumber(experiment, claim.row);
  const { results: cuts } = await analyseRun(workspace, claim.run);
  const link = { run: claim.run, span: cuts.at(0)?.span };
  const entry = { kind: "run", ...link } as const;
  const read = await entryReader(workspace, experiment, { willRetry: true });
  const twins = await twinRows(workspace, experiment.rows.with(number - 1, { ...row, entry, exclusion: null }));
  const fault = (await read(row, { entry })).fault ?? (await twinFault(workspace, claim.run, twins.get(number)));
  if (fault) return { objection: fault, link: null };

  const { status, source, conditions } = await runs.read(workspace, claim.run);
  const objections = [
    source.kind === "replay" && "It is a replay, not a new cut.",
    status !== "complete" && "Its recording was interrupted.",
    cuts[0].ending === "cut-off" && "The recording ended before the cut did.",
    mismatchOf(experiment, row, conditions),
    source.simulated &&
      (await hasValues(workspace, experiment, "measured")) &&
      "It is simulated, and the experiment has measured values.",
  ];
  return {
    objection: objections.filter(Boolean).join(" ") || null,
    link,
    remark: cuts.length > 1 ? `The run has ${counted(cuts.length, "cut")}, and the first is used.` : undefined,
  };
}

/** The changes with each cut that is given by its number known by its span. Refuses a cut that gives no value. */
export async function placedChanges(workspace: Workspace, id: string, given: RowChange[]): Promise<RowChange[]> {
  if (!given.some(({ entry }) => entry?.kind === "run")) return given;
  const changes: RowChange[] = [];
  for (const change of given) {
    if (change.entry?.kind !== "run") changes.push(change);
    else {
      const { cut = 0, ...entry } = change.entry;
      const isPlaced = entry.span || entry.formerCut !== undefined;
      const span = isPlaced ? entry.span : (await analyseRun(workspace, entry.run)).results.at(cut)?.span;
      changes.push({ ...change, entry: { ...entry, span } });
    }
  }
  const experiment = await experiments.read(workspace, id);
  const read = await entryReader(workspace, experiment);
  const after = withRowChanges(experiment, changes);
  const twins = await twinRows(workspace, after.rows);
  for (const { row: chosen, entry } of changes) {
    if (entry?.kind !== "run") continue;
    const row = rowNumber(after, chosen);
    await runs.read(workspace, entry.run);
    const fault = (await read(rowOf(after, row))).fault ?? (await twinFault(workspace, entry.run, twins.get(row)));
    if (fault) throw new InputError(`Run ${entry.run} cannot fill row ${row}. ${fault}`, { field: "entry" });
  }
  return changes;
}

/** What is left of an interrupted run is judged when the sheet is read. */
async function twinFault(workspace: Workspace, run: string, [twin]: number[] = []): Promise<string | null> {
  return twin && (await runs.read(workspace, run)).status === "complete" ? twinText(twin) : null;
}
