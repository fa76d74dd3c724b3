import type { Command } from "commander";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { english } from "../../analysis/wording/word.ts";
import { LABEL_FILE, listCounts, packFileName } from "../carry/kinds.ts";
import { pack } from "../carry/pack.ts";
import { filesInPack } from "../carry/read-pack.ts";
import { experiments } from "../experiments/experiments.ts";
import { statusOf } from "../workspace/disk.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { workspaceOf } from "./flags.ts";
import { addOutFlags, checkOutput } from "./output-file.ts";
import { addExample, printResult } from "./print.ts";

export function define(command: Command): void {
  addOutFlags(command, "the file to write: .zip (default: a name with the date)");
  addExample(command, 'pack "Chamfer and rake" --out chamfer.zip', "pack --out backup.zip")
    .description("write one ZIP of an experiment with its runs, calibrations and tools, or of the whole workspace")
    .argument("[experiment]", "its id or name (default: the whole workspace, as a backup)")

    .action(async (asked: string | undefined, { out, force }: { out?: string; force?: boolean }) => {
      if (out !== undefined && !/\.zip$/i.test(out)) throw new InputError(`--out "${out}": end the name with .zip.`);
      const workspace = workspaceOf(command);
      const id = asked === undefined ? null : await experimentId(workspace, asked);
      const file = out ?? packFileName(id && (await experiments.read(workspace, id)).name);
      const path = await checkOutput(command, "--out", file);
      if (
        !force &&
        (await statusOf(path))?.size &&
        !(await filesInPack(path).catch(() => [])).some(({ name }) => name === LABEL_FILE)
      )
        throw new InputError(`--out "${file}" exists and is no pack. Choose another name, or add --force.`);
      const packed = await pack(workspace, id, path);
      const text = `Wrote ${file}, with ${english(listCounts(packed)) || "no runs or experiments"}.`;
      printResult(command, { file, ...packed }, () => [text], packed.warnings);
    });
}

async function experimentId(workspace: Workspace, asked: string): Promise<string> {
  if (experiments.has(workspace, asked)) return asked;
  const { items } = await experiments.list(workspace);
  const named = items.filter(({ name }) => name.toLowerCase() === asked.trim().toLowerCase());
  if (named.length === 1) return named[0].id;
  const listed = (named.length > 0 ? named : items.slice(0, 10)).map(({ id, name }) => `\n  ${id}  ${name}`).join("");
  throw new InputError(
    named.length > 1
      ? `Several experiments are called "${asked}". Give the id of one:${listed}`
      : `${workspace} has no experiment "${asked}".${listed && ` Its newest are:${listed}`}`,
  );
}
