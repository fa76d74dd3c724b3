import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import type { Section } from "../../analysis/display/blocks.ts";
import type { FitOptions } from "../../analysis/experiment/fit-options.ts";
import type { Fit } from "../../analysis/experiment/fit-result.ts";
import { stackReplicates } from "../../analysis/experiment/side-by-side.ts";
import { splitList } from "../../analysis/experiment/terms.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import type { Table } from "../../analysis/quantities/table.ts";
import { readUserFile } from "../../daq/import/read-file.ts";
import { readTable } from "../../daq/import/read-table.ts";
import type { ExperimentTable } from "../experiments/experiment-table.ts";
import type { SourceFile } from "../experiments/file-report.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { workspaceOf } from "./flags.ts";

interface FitFlags {
  response?: string;
  factors?: string;
  terms?: string;
  block?: string;
  log?: boolean;
}

export type OpenedExperiment = ExperimentTable | { table: Table; options: FitOptions; file: SourceFile };

/** The argument and the flags that `fit` and `compare` share. */
export function addFitFlags(command: Command): Command {
  return addConditionFlags(command, ["thread", "blankMm", "areaMm2", "material"])
    .argument(
      "<file-or-experiment>",
      'a table with a row for each run, or a stored experiment\'s id, such as "published"',
    )
    .option(
      "--response <column>",
      "what was measured, or replicates as y1,y2,y3 (default: k_c, else the last column of numbers)",
    )
    .option("--factors <A,B>", "the factors' columns (default: those with few levels)")
    .option("--terms <list>", 'fit exactly these terms, such as "A,B,A*B,A^2"')
    .option("--block <column>", 'the column of blocks (default: one called "block")')
    .option("--log", "fit the natural logarithm of the response");
}

/** The command's flags are laid over what a stored experiment says. */
export async function openExperiment(command: Command, fileOrId: string): Promise<OpenedExperiment> {
  const flags = command.opts<FitFlags>();
  const given = givenConditions(command);
  // An impossible thread or blank is refused even where nothing is computed from it.
  cutSectionOf(given);
  const opened = existsSync(fileOrId) ? await openFile(fileOrId) : await openStored(command, fileOrId);
  const { table, options } = opened;
  const listOf = (flag: "factors" | "terms"): string[] | undefined => {
    const items =
      flags[flag] === undefined
        ? undefined
        : splitList(
            flags[flag],
            table.columns.map(({ name }) => name),
          );
    if (items?.length === 0) throw new InputError(`--${flag} is empty. List them with commas, or leave the flag out.`);
    return items;
  };
  return {
    ...opened,
    ...stackReplicates(table, {
      response: flags.response ?? options.response,
      factors: listOf("factors") ?? options.factors,
      terms: listOf("terms") ?? options.terms,
      block: flags.block ?? options.block,
      log: flags.log ?? options.log,
      conditions: { ...options.conditions, ...given },
    }),
  };
}

async function openFile(path: string): Promise<OpenedExperiment> {
  const file = { name: basename(path), bytes: await readUserFile(path) };
  return { table: await readTable(file.bytes, file.name), options: {}, file };
}

async function openStored(command: Command, id: string): Promise<OpenedExperiment> {
  const workspace = workspaceOf(command);
  const { experiments } = await import("../experiments/experiments.ts");
  if (!experiments.has(workspace, id)) {
    throw new InputError(
      `There is no file ${id}, and no experiment with that id in ${workspace}. Check the name and the folder.`,
      { kind: "missing" },
    );
  }
  const { experimentTable } = await import("../experiments/experiment-table.ts");
  return experimentTable(workspace, id);
}

/** Says which columns were chosen, above the results. */
export function choiceSection({ notes, simulated }: Fit): Section {
  return {
    heading: "",
    blocks: [{ kind: "paragraph", text: [...(simulated ? ["This data is simulated."] : []), ...notes].join(" ") }],
  };
}
