import type { Command } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { joined } from "../../analysis/wording/message.ts";
import { describeUnpacked, listCounts } from "../carry/kinds.ts";
import { unpack } from "../carry/unpack.ts";
import { statusOf } from "../workspace/disk.ts";
import { workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  addExample(command, "unpack chamfer.zip", "unpack backup.zip --workspace restored")
    .description("add what a pack holds and the workspace lacks; nothing is replaced")
    .argument("<file>", 'a ZIP that "pack" made')
    .option("--keep-both", "also add, as copies, the items that differ from those in the workspace")
    .action(async (file: string, { keepBoth = false }: { keepBoth?: boolean }) => {
      if (!(await statusOf(file))?.isFile())
        throw new InputError(`There is no file ${file}. Check its name and folder.`);
      const unpacked = await unpack(workspaceOf(command), file, file, keepBoth);
      const texts = [
        describeUnpacked(unpacked),
        ...unpacked.experiments.slice(0, 10).map((id) => `To fit the experiment: dietorque fit ${id}`),
        listCounts(unpacked.differing) && !keepBoth && "To have the pack's versions beside them, add --keep-both.",
      ];
      printResult(command, unpacked, () => [joined(texts, "\n")], unpacked.warnings);
    });
}
