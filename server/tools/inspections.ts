import { join } from "node:path";
import type { Cut } from "../../analysis/cut/model/cut.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Notice } from "../../analysis/quantities/notice.ts";
import { type Inspection, inspectionSchema, refuseImpossible } from "../../analysis/tool/inspection.ts";
import { counted, msg } from "../../analysis/wording/message.ts";
import { type CutChoice, indexOfChoice } from "../runs/edit-by-hand.ts";
import { runJobs } from "../runs/jobs.ts";
import { doubtsOnLink, indexOfLink, withFormerSpans } from "../runs/linked-cut.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs } from "../runs/runs.ts";
import { type StoredInspection, tools } from "../toolbox/tools.ts";
import { partId, type Stored } from "../workspace/collection.ts";
import { withLock } from "../workspace/lock.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { putInspection } from "./edit-tool.ts";

/** An inspection as a page shows it. Its doubts are on which cut it is of. */
export type CutInspection = StoredInspection & { doubts: Notice[] };

/** The inspection of each of a run's cuts. */
export type InspectionsOf = (run: Stored<Run>, cuts: Cut[]) => Promise<(CutInspection | undefined)[]>;

/** Reads the tools once. An inspection stays with its cut, also if the run has since been given another tool. */
export async function readInspections(workspace: Workspace): Promise<InspectionsOf> {
  const all = (await tools.list(workspace)).items.flatMap(({ inspections }) => inspections);
  return async (stored, cuts) => {
    const own = all.filter((each) => each.run === stored.id);
    const run = own.some(({ span }) => !span) ? await withFormerSpans(workspace, stored, async () => cuts) : stored;
    return cuts.map((_, index) => {
      const found = own.find((each) => indexOfLink(run, cuts, each) === index);
      return found && { ...found, doubts: doubtsOnLink(run, cuts, found) };
    });
  };
}

async function inspected(workspace: Workspace, id: string, choice: CutChoice) {
  const [run, { results }] = [await runs.read(workspace, id), await runJobs.analyseRun(workspace, id)];
  const index = indexOfChoice(results, choice);
  if (!results[index])
    throw new InputError(msg`This run has ${counted(results.length, "cut")}, and none at ${String(choice)}.`, {
      kind: "missing",
    });
  const inspections = await (await readInspections(workspace))(run, results);
  return { run, span: results[index].span, inspection: inspections[index] };
}

export async function inspectionOf(
  workspace: Workspace,
  id: string,
  choice: CutChoice,
): Promise<Inspection & Partial<CutInspection>> {
  return (await inspected(workspace, id, choice)).inspection ?? inspectionSchema.parse({});
}

/** A new one is kept by the tool that made the cut. One with nothing left in it is removed. */
export function changeInspection(
  workspace: Workspace,
  id: string,
  choice: CutChoice,
  change: Partial<Inspection>,
): Promise<Inspection> {
  return withLock(join(workspace, "tools", "inspections"), async () => {
    const { run, span, inspection: before } = await inspected(workspace, id, choice);
    const fresh = { id: partId(), run: id, span, ...inspectionSchema.parse({}) };
    const after = { ...(before ?? fresh), ...change };
    refuseImpossible(after, run.conditions);
    const holder = (await tools.list(workspace)).items.find(({ inspections }) =>
      inspections.some((each) => each.id === after.id),
    );
    const owner = holder?.id ?? run.conditions.toolId ?? run.conditions.tool;
    if (!owner) {
      throw new InputError(msg`An inspection is kept with the tool that cut the thread. Name the run's tool first.`, {
        kind: "conflict",
      });
    }
    const isEmpty = !(after.pitchDiameterMm || after.gauge || after.roughnessUm || after.note);
    await putInspection(workspace, owner, after.id, isEmpty ? null : after);
    return after;
  });
}
