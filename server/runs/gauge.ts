import type { Gauge } from "../../analysis/signal/channel.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { editRun } from "./edit-run.ts";
import { isSameGauge } from "./run-schema.ts";
import { runs } from "./runs.ts";

/** What is said of one run's gauge holds for every run of that gauge, so that it need be said only once. */
export async function declareGauge(workspace: Workspace, id: string, gauge: Gauge): Promise<{ runs: number }> {
  const run = await runs.read(workspace, id);
  const { items } = await runs.list(workspace);
  const alike = items.filter((other) => other.status !== "recording" && isSameGauge(run, other));
  for (const other of alike) await editRun(workspace, other.id, gauge);
  return { runs: alike.length };
}
