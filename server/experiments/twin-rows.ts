import { groupedBy } from "../../analysis/experiment/grouped.ts";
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
  const groups = groupedBy(cuts, ({ run, cut }) => `${[run, ...(twins.get(run) ?? [])].sort()} ${cut}`);
  const numbers = groups.filter(({ length }) => length > 1).map((group) => group.map(({ row }) => row));
  return new Map(numbers.flatMap((group) => group.map((row) => [row, group.filter((other) => other !== row)])));
}

export const twinText = (row: number): string =>
  `The run is a twin of that in row ${row}: the same samples, stored twice, are no repeat. Make another cut.`;
