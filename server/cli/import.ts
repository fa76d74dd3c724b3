import { basename } from "node:path";
import type { Command } from "commander";
import { materialNamed } from "../../analysis/die/materials.ts";
import { type Block, figure, tableBlocks } from "../../analysis/display/blocks.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { checkTypedConditions } from "../../analysis/tool/setup.ts";
import { msg } from "../../analysis/wording/message.ts";
import { materialLibrary } from "../die/materials.ts";
import { openImport, storeImport } from "../runs/import-run.ts";
import { type OpenedTrace, withGauge } from "../runs/open-trace.ts";
import { withTool } from "../runs/pick-tool.ts";
import type { Run } from "../runs/run-schema.ts";
import { runs, summariseRun } from "../runs/runs.ts";
import type { Stored } from "../workspace/collection.ts";
import { discard } from "../workspace/disk.ts";
import { addConditionFlags, givenConditions, unusedFlagWarnings } from "./condition-flags.ts";
import { addFlags, type ColumnFlags, TRACE_FLAGS, workspaceOf } from "./flags.ts";
import { addExample, printResult } from "./print.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";
import { expandWildcards } from "./wildcards.ts";

/** About 200 MB. Files past this are read a second time, rather than held until all have been checked. */
const MOST_HELD_VALUES = 25e6;

export function define(command: Command): void {
  addRecipeFlags(addFlags(command, TRACE_FLAGS))
    .description("store files as runs, in the order given; if one cannot be read, none is stored")
    .argument("<files...>", "files of samples; the flags apply to each");
  addConditionFlags(command).action(importFiles);
  addExample(
    command,
    'import cut-1.csv cut-2.csv --thread M16x1.5 --blank 15.9 --tool "Die 3"',
    'import holes.tdms --sheet "Hole 2" --column Mz --operation drilling --diameter 8 --feed 0.1',
  );
}

async function importFiles(names: string[], flags: ColumnFlags, command: Command): Promise<void> {
  const paths = (await Promise.all(names.map(expandWildcards))).flat();
  const workspace = workspaceOf(command);
  const given = givenConditions(command);
  if (given.material !== undefined) materialNamed(given.material, await materialLibrary(workspace));
  checkTypedConditions({}, given);
  const options = await fileOptions(command, "trace");
  const open = async (path: string): Promise<OpenedTrace> =>
    withGauge(await openImport(workspace, path, basename(path), options), flags);

  // A wear chart counts by the runs' order, which a file that failed in the middle would leave with a hole.
  const held: (OpenedTrace | undefined)[] = [];
  let values = 0;
  for (const path of paths) {
    const opened = await open(path).catch((error: unknown) => {
      if (!(error instanceof InputError) || paths.length === 1) throw error;
      throw new InputError(`Nothing was imported. ${error.message}`, error.details);
    });
    values += opened.trace.timeS.length * (opened.trace.columns.length + 1);
    held.push(values <= MOST_HELD_VALUES || paths.length === 1 ? opened : undefined);
  }

  const stored: Stored<Run>[] = [];
  try {
    for (const [index, path] of paths.entries()) {
      const opened = held[index] ?? (await open(path));
      const conditions = await withTool(workspace, given, opened.conditions);
      stored.push(await storeImport(workspace, opened, basename(path), conditions));
    }
  } catch (error) {
    const left: string[] = [];
    for (const { id } of stored) if (!(await discard(runs.pathOf(workspace, id)))) left.push(id);
    const outcome =
      left.length > 0
        ? `Only these were imported, and could not be removed again: ${left.join(", ")}.`
        : "Nothing was imported.";
    throw error instanceof InputError ? new InputError(`${outcome} ${error.message}`, error.details) : error;
  }
  const warnings = stored.flatMap(({ source, warnings }) =>
    warnings.map(({ code, text }) => ({ code, text: msg`${source.name}: ${text}` })),
  );
  const summaries = await Promise.all(stored.map((each) => summariseRun(workspace, each)));
  const unused = unusedFlagWarnings(given, stored[0].conditions);
  printResult(command, summaries, () => runTable(stored), [...unused, ...warnings]);
}

function runTable(stored: Stored<Run>[]): Block[] {
  const rows = stored.map(({ id, source, samples, channels: [{ name, unit }] }) => [
    id,
    source.name,
    figure(samples, 0),
    name,
    unit ?? "not stated",
  ]);
  return tableBlocks("", ["Run", "File", "Samples", "Column", "Unit"], rows);
}
