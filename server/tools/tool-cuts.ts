import { noticesOf } from "../../analysis/quantities/notice.ts";
import type { ToolCut } from "../../analysis/tool/wear.ts";
import { listed, msg } from "../../analysis/wording/message.ts";
import { runOutcome } from "../runs/run-outcome.ts";
import { byCuttingOrder, cuttingOrder, type Run } from "../runs/run-schema.ts";
import { twinsAmong } from "../runs/twins.ts";
import type { Tool } from "../toolbox/tool-schema.ts";
import type { Stored } from "../workspace/collection.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type CutInspection, readInspections } from "./inspections.ts";
import { isCutWith } from "./known-tools.ts";

export interface DatedCut extends ToolCut, Pick<Run, "name" | "startedAt"> {
  inspection: CutInspection | null;
}

/** In the order of cutting. `runs` are all of the workspace's. The tool's own are analysed if need be. */
export async function cutsOfTool(workspace: Workspace, tool: Tool, runs: Stored<Run>[]) {
  const names = new Set(runs.map(({ name }) => name));
  const isPlayedAgain = ({ source }: Run): boolean => source.kind === "replay" && names.has(source.name);
  const own = runs.filter((run) => isCutWith(tool.name, run) && run.status !== "recording" && !isPlayedAgain(run));
  const regrinds = tool.regrinds.map(({ order }) => order).sort((a, b) => a - b);
  const [twins, inspectionsOf] = [await twinsAmong(workspace, own), await readInspections(workspace)];
  const cuts: DatedCut[] = [];
  const [uncounted, copies]: string[][] = [[], []];
  own.sort(byCuttingOrder);
  for (const run of own) {
    const { id, name, startedAt, conditions, source, channels } = run;
    if (twins.get(id)?.some((twin) => cuts.some((cut) => cut.run === twin))) {
      copies.push(`"${name}"`);
      continue;
    }
    const { results = [], struckCount = 0 } = (await runOutcome(workspace, run)).brief ?? {};
    if (results.length + struckCount === 0) uncounted.push(`"${name}"`);
    const grind = regrinds.filter((order) => order < cuttingOrder(run)).length;
    const inspections = await inspectionsOf(run, results);
    const ofRun = { run: id, name, startedAt, grind, conditions, simulated: source.simulated };
    for (const [cut, result] of [...results.entries()].sort(([, a], [, b]) => a.span[0] - b.span[0])) {
      cuts.push({
        ...ofRun,
        number: cuts.length + 1,
        cut,
        result,
        inspection: inspections[cut] ?? null,
        setUp: result.unit === "N·m" ? null : channels[0].name,
      });
    }
  }

  return {
    cuts,
    /** For each regrind, the number of the last cut before it. */
    regroundAfter: regrinds.map((_, index) => cuts.filter(({ grind }) => grind <= index).length),
    warnings: noticesOf({
      "runs-without-cut":
        uncounted.length > 0 &&
        msg`Not counted, since no cut was found there: ${listed(uncounted)}. Check the operation, or read the cut by hand on the run's page.`,
      twin:
        copies.length > 0 &&
        msg`Not counted again, since they have the very same samples as another run: ${listed(copies, 12)}.`,
    }),
  };
}
