import type { Command } from "commander";
import { type Cell, figure, type Section } from "../../analysis/display/blocks.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { sampleFileStamp } from "../runs/run-cache.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { type RunSummary, summariseRun } from "../runs/run-summary.ts";
import { runs } from "../runs/runs.ts";
import { workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";

const COLUMNS = ["Run", "Status", "Samples", "Rejected", "Gaps", "Name", "Note"];

export function define(command: Command): void {
  addExample(command, "runs", "runs --json")
    .description("list the stored runs, newest first")
    .action(async () => {
      const workspace = workspaceOf(command);
      const { items, damaged } = await runs.list(workspace);
      const warnings = damaged.map(({ error }) => notice("damaged-run", error));
      const summaries: RunSummary[] = [];
      const rows: Cell[][] = [];
      for (const run of items) {
        try {
          // Refuses a run that has lost its samples.
          await sampleFileStamp(workspace, run.id);
          const summary = await summariseRun(workspace, run);
          const counts = [summary.samples, run.rejectedLines, run.gaps.length].map((count) => figure(count, 0));
          // The status and the gaps have columns of their own.
          const notes = flagsOf({ ...run, status: "complete", gaps: [] }).map(({ label }) => label.toLowerCase());
          summaries.push(summary);
          rows.push([run.id, run.status, ...counts, run.name.replace(/\p{Cc}/gu, " "), notes.join(", ")]);
        } catch (error) {
          warnings.push(notice("damaged-run", messageOf(error)));
        }
      }
      const table: Section = { heading: "", blocks: [{ kind: "table", caption: "", columns: COLUMNS, rows }] };
      const none: Section = { heading: "", blocks: [{ kind: "paragraph", text: `${workspace} has no runs.` }] };
      printResult(command, summaries, () => [rows.length > 0 ? table : none], warnings);
    });
}
