import type { Command } from "commander";
import { figure, itemTable } from "../../analysis/display/blocks.ts";
import { nameGeometry } from "../../analysis/display/tool/name-conditions.ts";
import { lengthCut } from "../../analysis/display/tool/wear-sections.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { notice } from "../../analysis/quantities/notice.ts";
import { GEOMETRY_IDS } from "../../analysis/tool/geometry.ts";
import { runEndingAt } from "../../analysis/tool/wear.ts";
import { addTool } from "../toolbox/tools.ts";
import { editTool, noteRegrind } from "../tools/edit-tool.ts";
import { listTools, type ToolSummary, toolDetail } from "../tools/tool-detail.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { wholeNumber, workspaceOf } from "./flags.ts";
import { addExample, printResult, type Summary } from "./print.ts";

export function define(command: Command): void {
  command
    .description("list the tools; or enter one's geometry, or a regrind")
    .argument("[name]", "a tool's name; with geometry, a new name makes a new tool")
    .option("--reground [after-cut]", "note a regrind: now, or after the cut of this number", wholeNumber);
  addConditionFlags(command, GEOMETRY_IDS).action(
    async (name: string | undefined, { reground }: { reground?: number | true }) => {
      const workspace = workspaceOf(command);
      const geometry = givenConditions(command);
      const hasGeometry = Object.keys(geometry).length > 0;
      if (name === undefined) {
        if (hasGeometry || reground !== undefined)
          throw new InputError('Name the tool, as in: dietorque tools "Die 3" --lands 5');
        const { items, damaged } = await listTools(workspace);
        const warnings = damaged.map(({ error }) => notice("damaged-tool", error));
        return printResult(command, items, () => toolTable(items), warnings);
      }
      if (hasGeometry) await editTool(workspace, (await addTool(workspace, name, geometry)).id, { geometry });
      if (reground !== undefined) {
        const afterRun =
          reground === true ? undefined : runEndingAt((await toolDetail(workspace, name)).cuts, reground);
        await noteRegrind(workspace, name, { afterRun });
      }
      const { cuts, wear, ...tool } = await toolDetail(workspace, name);
      printResult(command, tool, () => toolTable([tool]), tool.warnings);
    },
  );
  addExample(
    command,
    "tools",
    'tools "Die 3" --thread M16x1.5 --lands 5 --chamfer 25 --rake 15',
    'tools "Die 3" --reground',
  );
}

function toolTable(tools: ToolSummary[]): Summary {
  if (tools.length === 0) return ["There are no tools yet. A new name after --tool makes one."];
  return itemTable("", tools, [
    ["Tool", ({ name }) => name],
    ["Geometry", ({ geometry }) => nameGeometry(geometry)],
    ["Cuts", ({ cutCount }) => figure(cutCount, 0)],
    ["Length cut", lengthCut],
    ["Regrinds", ({ regrindCount }) => figure(regrindCount, 0)],
    ["Note", ({ alarm }) => (alarm ? "worn" : "")],
  ]);
}
