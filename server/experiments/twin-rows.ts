import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { linkedCut } from "../runs/analyse-run.ts";
import { runs } from "../runs/runs.ts";
import { twinsAmong } from "../runs/twins.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ExperimentRow } from "./experiment-schema.ts";

/** By row number: the other rows that hold the same cut of the same samples. Excluded rows do not count. */
export async function twinRows(workspace: Workspace, rows: ExperimentRow[]): Promise<Map<number, number[]>> {
  const cuts = rows.flatMap(({ entry, exclusion }, index) =>
    entry?.kind === "run" && !exclusion ? { ...entry, row: index + 1 } : [],
  );
  const ids = new Set(cuts.map(({ run }) => run));
  const stored = ids.size > 1 ? (await runs.list(workspace)).items.filter(({ id }) => ids.has(id)) : [];
  const twins = await twinsAmong(workspace, stored);
  const ofOneRun = groupedBy(cuts, ({ run }) => [run, ...(twins.get(run) ?? [])].sort().join());
  const same = new Map<number, number[]>();
  for (const group of ofOneRun.filter(({ length }) => length > 1)) {
    // What keeps a run from being read is its row's own fault.
    const found = await Promise.all(group.map((link) => linkedCut(workspace, link).catch(() => ({ index: -1 }))));
    for (const [at, { index }] of found.entries()) {
      const others = group.flatMap(({ row }, other) => (other !== at && found[other].index === index ? row : []));
      if (index >= 0) same.set(group[at].row, others);
    }
  }
  return same;
}

export const twinText = (row: number): Words =>
  msg`The cut is the same as, or a twin of that in row ${row}: the same samples are no repeat. Make another cut.`;
