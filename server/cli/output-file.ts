import type { Command } from "commander";
import { type Content, onDisk, replaceFile, statusOf, withFile } from "../workspace/disk.ts";
import { guardedOutput } from "../workspace/output-guard.ts";
import { workspaceOf } from "./flags.ts";

/**
 * Refuses an output that would replace a file of the workspace, or any file that the command was given: as an
 * argument, or after another flag. Call it before long work; `saveOutput` does so too. Gives the file's real path.
 */
export function checkOutput(command: Command, flag: string, file: string): Promise<string> {
  const own = command.options.find(({ long }) => long === flag)?.attributeName();
  const others = Object.entries(command.opts()).filter(([key]) => key !== own && key !== "out" && key !== "report");
  const inputs = [...command.args, ...others.flatMap(([, value]) => value)].filter((each) => typeof each === "string");
  return guardedOutput(file, `${flag} "${file}"`, workspaceOf(command), inputs);
}

/** The only way that a command writes a file. An earlier file of that name stays whole until the new one is. */
export async function saveOutput(command: Command, flag: string, file: string, content: Content): Promise<void> {
  // A pipe or a terminal cannot be replaced, only written to.
  if (typeof content !== "function" && (await isStream(file)))
    return onDisk("written", file, () => withFile(file, "w", (stream) => stream.writeFile(content)));
  await replaceFile(await checkOutput(command, flag, file), content);
}

async function isStream(file: string): Promise<boolean> {
  const status = await statusOf(file);
  return status !== undefined && !status.isFile() && !status.isDirectory();
}
