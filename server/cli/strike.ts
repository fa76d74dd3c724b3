import type { Command } from "commander";
import { cutJson } from "../../analysis/cut/cut-json.ts";
import { cutTable, struckBlocks } from "../../analysis/display/cut/result-facts.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { analyseRun } from "../runs/analyse-run.ts";
import { editRun } from "../runs/edit-run.ts";
import { wholeNumber, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  command
    .description("strike a load out of a run's cuts, so that it counts nowhere; or put it back")
    .argument("<run>", "a run's id")
    .argument(
      "[cut]",
      "its number, from 1, among the cuts that count now; with --back, among those struck out",
      wholeNumber,
      1,
    )
    .option("--back", "put it back")
    .action(async (id: string, number: number, { back = false }) => {
      const workspace = workspaceOf(command);
      const among = (await analyseRun(workspace, id))[back ? "struck" : "results"];
      const cut = among[number - 1];
      if (!cut) throw new InputError(`There is no cut ${number} to choose. The count of such cuts is ${among.length}.`);
      await editRun(workspace, id, { strike: { cut: cut.span, isStruck: !back } });
      const { results, struck } = await analyseRun(workspace, id);
      printResult(command, { cuts: results.map(cutJson), struck: struck.map(cutJson) }, () => [
        { heading: "Cuts", blocks: [...cutTable(results), ...struckBlocks(struck)] },
      ]);
    });
  addExample(command, "strike 20260309-120000-k3x9qa 1", "strike 20260309-120000-k3x9qa --back");
}
