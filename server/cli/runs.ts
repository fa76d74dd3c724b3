import type { Command } from "commander";
import { type Cell, figure, tableBlocks } from "../../analysis/display/blocks.ts";
import { messageOf } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { counted, joined, msg } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { flagsOf } from "../runs/run-flags.ts";
import { type RunSummary, runs, sampleFileOf, summariseRun } from "../runs/runs.ts";
import { doubtsOnSamples } from "../runs/stored-samples.ts";
import { twinFlags, twinsAmong } from "../runs/twins.ts";
import { workspaceOf } from "./flags.ts";
import { addOutFlags, checkTableOutput, decimalCommaFlag, saveOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

const COLUMNS = ["Run", "Status", "Samples", "Rejected", "Gaps", "Name", "Tool", "Note"];

export function define(command: Command): void {
  addOutFlags(command, "also write a row for each cut, with all conditions and results: .csv or .xlsx").addOption(
    decimalCommaFlag(),
  );
  addExample(command, "runs", "runs --json", "runs --out runs.xlsx")
    .description("list the stored runs, newest first")

    .action(async ({ out }: { out?: string }) => {
      const workspace = workspaceOf(command);
      if (out !== undefined) await writeTable(command, out);
      const { items, damaged } = await runs.list(workspace);
      const warnings = damaged.map(({ error }) => notice("damaged-run", error));
      const twins = await twinsAmong(workspace, items);
      const summaries: RunSummary[] = [];
      const rows: Cell[][] = [];
      for (const run of items) {
        try {
          const doubts = await doubtsOnSamples(sampleFileOf(workspace, run.id), run);
          const summary = await summariseRun(workspace, run);
          const twin = twinFlags(twins.get(run.id));
          warnings.push(...[...doubts, ...twin].map(({ code, text }) => notice(code, msg`Run ${run.id}: ${text}`)));
          // The status and the gaps have columns of their own.
          const labels = [...flagsOf({ ...run, status: "complete", gaps: [] }), ...twin].map(({ label }) => label);
          const notes = english(joined([...labels, doubts.length > 0 && "changed"], ", ")).toLowerCase();
          const counts = [summary.samples, run.rejectedLines, run.gaps.length].map((count) => figure(count, 0));
          summaries.push(summary);
          rows.push([run.id, run.status, ...counts, run.name, run.conditions.tool ?? "", notes]);
        } catch (error) {
          warnings.push(notice("damaged-run", messageOf(error)));
        }
      }
      const summary = rows.length > 0 ? tableBlocks("", COLUMNS, rows) : [`${workspace} has no runs.`];
      printResult(command, summaries, () => summary, warnings);
    });
}

async function writeTable(command: Command, out: string): Promise<void> {
  const { exportRunTable, isRunTable } = await import("../search/run-table.ts");
  const format = await checkTableOutput(command, out, "a list of runs", isRunTable);
  const { bytes, rows } = await exportRunTable(workspaceOf(command), format);
  await saveOutput(command, "--out", out, bytes);
  console.error(`Wrote ${english(msg`${counted(rows, "row")}`)} to ${out}`);
}
