import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import { cutSectionOf } from "../../analysis/die/groove.ts";
import type { Fit } from "../../analysis/experiment/fit/fit-result.ts";
import { splitList } from "../../analysis/experiment/model/terms.ts";
import type { Goal } from "../../analysis/experiment/table/fit-options.ts";
import { tableOfCuts } from "../../analysis/experiment/table/readings.ts";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import { findColumn } from "../../analysis/quantities/table.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { joined } from "../../analysis/wording/message.ts";
import { english } from "../../analysis/wording/word.ts";
import { readUserFile } from "../../daq/import/read-file.ts";
import { readExperimentFile } from "../experiments/exchange/own-rows.ts";
import type { OpenedExperiment } from "../experiments/experiment-report.ts";
import { addConditionFlags, givenConditions } from "./condition-flags.ts";
import { addFlags, type FlagTable, type GivenFlags, wholeNumber, workspaceOf } from "./flags.ts";
import { addRecipeFlags, fileOptions } from "./recipe-flags.ts";

const FLAGS = {
  response: ["<column>", "what was measured, or replicates as y1,y2,y3 (default: k_c, else the measurements)", String],
  factors: ["<A,B>", "the factors' columns (default: those with few levels)", String],
  categories: ["<A,B>", "the factors whose numbers are only names, such as coatings 1, 2 and 3", String],
  terms: ["<list>", 'fit exactly these terms, such as "A,B,A*B,A^2"', String],
  block: ["<column>", 'the column of blocks (default: one called "block")', String],
  cutColumn: ["<name>", "rows that share a value of this column are readings of one cut, and are averaged", String],
  reference: ["<level>", "compare the other levels of its factor with this one, in percent", String],
  runIn: ["<n>", "leave out the first n cuts of each block at one level (default: 0)", wholeNumber],
  log: ["", "fit the natural logarithm of the response", Boolean],
  power: ["", "fit the power law y = C·A^a·B^b", Boolean],
} satisfies FlagTable;

type FitFlags = GivenFlags<typeof FLAGS> & { responses?: string; goals?: string };

/** The argument and the flags that `fit` and `compare` share. */
export function addFitFlags(command: Command): Command {
  addConditionFlags(addRecipeFlags(addFlags(command, FLAGS)), ["thread", "blankMm", "areaMm2", "material"]);
  const help = 'a table with a row for each run, or a stored experiment\'s id, such as "published"';
  return command.argument("<file-or-experiment>", help);
}

/** The command's flags are laid over what a stored experiment says. */
export async function openExperiment(command: Command, fileOrId: string): Promise<OpenedExperiment> {
  const flags = command.opts<FitFlags>();
  const given = givenConditions(command);
  // An impossible thread or blank is refused even where nothing is computed from it.
  cutSectionOf(given);
  const opened = existsSync(fileOrId) ? await openTableFile(command, fileOrId) : await openStored(command, fileOrId);
  const { table, options } = opened;
  const listOf = (flag: "factors" | "terms" | "categories" | "responses" | "goals"): string[] | undefined => {
    const names = table.columns.map(({ name }) => name);
    const items = flags[flag] === undefined ? undefined : splitList(flags[flag], names);
    if (items?.length === 0) throw new InputError(`--${flag} is empty. List them with commas, or leave the flag out.`);
    return items;
  };
  if (flags.response !== undefined && flags.responses !== undefined) {
    throw new InputError("Give either --response, for one response or its repeats, or --responses, for several.");
  }
  const responses = listOf("responses");
  const isRenamed = (flags.response ?? responses) !== undefined;
  return {
    ...opened,
    ...tableOfCuts(table, {
      ...options,
      ...(isRenamed && { response: flags.response, responses }),
      goals: { ...options.goals, ...Object.fromEntries((listOf("goals") ?? []).map(goalEntry)) },
      categories: listOf("categories") ?? options.categories,
      power: flags.power ?? options.power,
      factors: listOf("factors") ?? options.factors,
      terms: listOf("terms") ?? (flags.power ? undefined : storedTerms(opened, flags.response ?? responses?.[0])),
      otherTerms: flags.terms !== undefined || flags.power ? undefined : options.otherTerms,
      cutColumn: flags.cutColumn,
      block: flags.block ?? options.block,
      reference: flags.reference ?? options.reference,
      runIn: flags.runIn ?? options.runIn,
      log: flags.log ?? options.log,
      conditions: { ...options.conditions, ...given },
    }),
  };
}

/** Each response of a stored experiment has its own. */
function storedTerms({ table, options }: OpenedExperiment, response?: string): string[] | undefined {
  const name = response === undefined ? options.response : findColumn(table, response)?.name;
  return name === options.response ? options.terms : (options.otherTerms?.[name ?? ""] ?? undefined);
}

const GOALS: Record<string, Goal> = { lowest: "lowest", min: "lowest", highest: "highest", max: "highest" };

function goalEntry(text: string): [string, Goal] {
  const [, name, word = ""] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  const key = word.trim().toLowerCase();
  const goal = Object.hasOwn(GOALS, key) ? GOALS[key] : parseTyped(word);
  if (goal !== undefined) return [name.trim(), goal];
  throw new InputError(`--goals "${text}": write NAME=lowest, NAME=highest or a target such as NAME=1.6.`);
}

/** The analysis words its advice for the page too. Here each remedy is a flag. */
const REMEDIES: Record<string, string> = {
  "no-smooth-curve": "The flag is --categories.",
  "try-power": "The flag is --power.",
  "exact-copies": "The flag is --cut-column.",
  "readings-of-cut": "The flag is --cut-column.",
  "try-log": "The flag is --log.",
  "numbered-levels": "The flag is --categories.",
  "response-unclear": "The flags are --response and --responses.",
  "replicates-shifted": "The flag is --responses.",
  "not-replicates": "The flag for that is --responses.",
  "too-many-levels": "The flag is --factors.",
  "goal-assumed": "The flag is --goals.",
};

export function withRemedies(warnings: Notice[]): Notice[] {
  return warnings.map(({ code, text }) => notice(code, code in REMEDIES ? joined([text, REMEDIES[code]]) : text));
}

async function openTableFile(command: Command, path: string): Promise<OpenedExperiment> {
  const { factors, response, responses } = command.opts<FitFlags>();
  const options = { ...(await fileOptions(command, "table")), used: [factors, response ?? responses] };
  const file = { name: basename(path), bytes: await readUserFile({ path }, path) };
  return { ...(await readExperimentFile(file.bytes, file.name, options)), file };
}

async function openStored(command: Command, id: string): Promise<OpenedExperiment> {
  const workspace = workspaceOf(command);
  const { experiments } = await import("../experiments/experiments.ts");
  if (!experiments.has(workspace, id)) {
    const text = `There is no file ${id}, and no experiment with that id in ${workspace}. Check the name and the folder.`;
    throw new InputError(text, { kind: "missing" });
  }
  const { experimentTable } = await import("../experiments/experiment-table.ts");
  return experimentTable(workspace, id);
}

/** Says which columns were chosen, above the results. */
export function choiceText(...fits: Fit[]): string {
  const notes = [...new Set(fits.flatMap((fit) => fit.notes.map(english)))];
  return [...(fits[0].simulated ? ["This data is simulated."] : []), ...notes].join(" ");
}
