import type { CutLink } from "../../analysis/cut/model/span.ts";
import { refuseAt } from "../../analysis/quantities/input-error.ts";
import { counted, joined, msg, type Words } from "../../analysis/wording/message.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { runs } from "../runs/runs.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type RowChange, rowNumber, withRowChanges } from "./change-rows.ts";
import type { Experiment } from "./experiment-schema.ts";
import { experiments } from "./experiments.ts";
import { hasValues } from "./list-experiments.ts";
import { entryReader, twinRows, twinText } from "./read-entry.ts";
import { mismatchOf } from "./row-levels.ts";

/** A run, and the id of the row that was due when it started. */
export type Claim = Record<"run" | "experiment" | "row", string>;

export interface RunVerdict {
  /** Why the run does not fill its row unasked. Null if it does. */
  objection: Words | null;
  /** The cut that the user may put there all the same; null if there is none. */
  link: CutLink | null;
  remark?: Words;
}

/** Why a row gives no value, or is no repeat. What is left of an interrupted run is judged when the sheet is read. */
async function faultFinder(
  workspace: Workspace,
  experiment: Experiment,
): Promise<(row: number, run: string) => Promise<Words | null>> {
  const read = await entryReader(workspace, experiment, { willRetry: true });
  const twins = await twinRows(workspace, experiment.rows);
  return async (row, run) => {
    const [{ status }, [twin] = []] = [await runs.read(workspace, run), twins.get(row)];
    return (await read(experiment.rows[row - 1])).fault ?? (twin && status === "complete" ? twinText(twin) : null);
  };
}

/** Whether a run that has ended fills the row that it was made for. */
export async function judgeRun(workspace: Workspace, claim: Claim): Promise<RunVerdict> {
  const experiment = await experiments.read(workspace, claim.experiment);
  const number = rowNumber(experiment, claim.row);
  const { results: cuts } = await analyseRun(workspace, claim.run);
  const link = { run: claim.run, span: cuts.at(0)?.span };
  const row = { ...experiment.rows[number - 1], entry: { kind: "run", ...link } as const, exclusion: null };
  const faultOf = await faultFinder(workspace, { ...experiment, rows: experiment.rows.with(number - 1, row) });
  const fault = await faultOf(number, claim.run);
  if (fault) return { objection: fault, link: null };

  const { status, source, conditions } = await runs.read(workspace, claim.run);
  const objections = [
    source.kind === "replay" && msg`It is a replay, not a new cut.`,
    status !== "complete" && msg`Its recording was interrupted.`,
    cuts[0].ending === "cut-off" && msg`The recording ended before the cut did.`,
    mismatchOf(experiment, row, conditions),
    source.simulated &&
      (await hasValues(workspace, experiment, "measured")) &&
      msg`It is simulated, and the experiment has measured values.`,
  ];
  return {
    objection: joined(objections) || null,
    link,
    remark: cuts.length > 1 ? msg`The run has ${counted(cuts.length, "cut")}, and the first is used.` : undefined,
  };
}

/** The changes with each cut that is given by its number known by its span. Refuses a cut that gives no value. */
export async function placedChanges(workspace: Workspace, id: string, given: RowChange[]): Promise<RowChange[]> {
  if (!given.some(({ entry }) => entry?.kind === "run")) return given;
  const changes = structuredClone(given);
  const cuts = changes.flatMap(({ row, entry }) => (entry?.kind === "run" ? { row, entry } : []));
  for (const { entry } of cuts) {
    if (entry.formerCut === undefined)
      entry.span ??= (await analyseRun(workspace, entry.run)).results.at(entry.cut ?? 0)?.span;
    delete entry.cut;
  }
  const after = withRowChanges(await experiments.read(workspace, id), changes);
  const faultOf = await faultFinder(workspace, after);
  for (const { row, entry } of cuts) {
    const number = rowNumber(after, row);
    const fault = await faultOf(number, entry.run);
    if (fault) refuseAt("entry", msg`Run ${entry.run} cannot fill row ${number}. ${fault}`);
  }
  return changes;
}
