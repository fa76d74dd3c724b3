import { figure, type Section } from "../../analysis/display/blocks.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Run } from "./run-schema.ts";
import { readRunTrace } from "./runs.ts";

/** What `record` and `runs` print as JSON. */
export interface RunSummary extends Pick<Stored<Run>, "id" | "status" | "rejectedLines" | "gaps"> {
  samples: number;
}

/** A run that did not end cleanly has no stored count, so its whole lines are counted. */
export async function summariseRun(workspace: Workspace, run: Stored<Run>): Promise<RunSummary> {
  const { id, status, rejectedLines, gaps } = run;
  const samples = run.samples ?? (await readRunTrace(workspace, run)).timeS.length;
  return { id, status, samples, rejectedLines, gaps };
}

export function runSummarySections({ id, status, samples, rejectedLines, gaps }: RunSummary): Section[] {
  const facts = [
    { label: "Run", cell: id },
    { label: "Status", cell: status },
    { label: "Samples", cell: figure(samples, 0) },
    { label: "Rejected lines", cell: figure(rejectedLines, 0) },
    { label: "Gaps", cell: figure(gaps.length, 0) },
  ];
  return [{ heading: "", blocks: [{ kind: "facts", facts }] }];
}
