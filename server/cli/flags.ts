import { type Command, InvalidArgumentError, Option } from "commander";
import { schemaWords } from "../../analysis/quantities/schema-words.ts";
import { unitNamed, unitSymbols } from "../../analysis/quantities/units.ts";
import { parseTyped } from "../../analysis/quantities/wording.ts";
import { type Gauge, gaugeSchema, loadKindSchema } from "../../analysis/signal/channel.ts";
import { english } from "../../analysis/wording/word.ts";
import { type Recipe, recipeSchema } from "../../daq/import/recipe/recipe.ts";
import { type Workspace, workspaceAt } from "../workspace/workspace.ts";

type Flag<Value> = [argument: string, help: string, read: (text: string, earlier: never) => Value];

/** Flags by their keys: `dataBits` is `--data-bits`. One with no argument is a switch. */
export type FlagTable = Record<string, Flag<unknown>>;

/** What a command gets of a table's flags. */
export type GivenFlags<Table extends FlagTable> = { [Key in keyof Table]?: ReturnType<Table[Key][2]> };

export const flagNamed = (key: string): string => `--${key.replace(/(?<=..)[A-Z]/g, "-$&").toLowerCase()}`;

/** `conflicts` gives, by a flag's key, those that may not go with it. */
export function addFlags(
  command: Command,
  table: FlagTable,
  { group, conflicts = {} }: { group?: string; conflicts?: Record<string, string[]> } = {},
): Command {
  for (const [key, [argument, help, read]] of Object.entries(table)) {
    const option = new Option(`${flagNamed(key)} ${argument}`.trim(), help).conflicts(conflicts[key] ?? []);
    if (argument) option.argParser(read as (text: string, earlier: unknown) => unknown);
    command.addOption(group ? option.helpGroup(group) : option);
  }
  return command;
}

export function oneOf<const Choice extends string | number>(choices: readonly Choice[], help: string): Flag<Choice> {
  function read(text: string): Choice {
    const choice = choices.find((each) => String(each) === text);
    if (choice === undefined) throw new InvalidArgumentError(`Choose one of ${choices.join(", ")}.`);
    return choice;
  }
  return ["<choice>", `${help} (${choices.join(", ")})`, read];
}

function numberThat(isValid: (value: number) => boolean, kind: string): (text: string) => number {
  return (text) => {
    const value = parseTyped(text);
    if (value === undefined || !isValid(value)) throw new InvalidArgumentError(`It must be ${kind}.`);
    return value;
  };
}

export const anyNumber = numberThat(() => true, "a number");
export const positiveNumber = numberThat((value) => value > 0, "a number above zero");
export const wholeNumber = numberThat((value) => Number.isInteger(value) && value >= 0, "a whole number");

/** One choice of a recipe, described and checked by its schema. */
export function recipeFlag<Key extends keyof Recipe>(key: Key, argument: string): Flag<Recipe[Key]> {
  const schema = recipeSchema.shape[key].unwrap();
  function read(text: string): Recipe[Key] {
    const { data, error } = schema.safeParse(key === "separator" && text === "\\t" ? "tab" : text, {
      error: schemaWords,
    });
    if (error) throw new InvalidArgumentError(english(error.issues[0].message));
    return data as Recipe[Key];
  }
  return [argument, schema.description ?? "", read];
}

export function workspaceOf(command: Command): Workspace {
  return workspaceAt(command.optsWithGlobals().workspace);
}

export function knownUnit(text: string): string {
  if (unitNamed(text)) return text;
  throw new InvalidArgumentError(
    `It must be a known unit, such as V, N, counts or ${unitSymbols("torque").join(", ")}.`,
  );
}

function shownUnit(text: string): Gauge["shownIn"] {
  const { data } = gaugeSchema.shape.shownIn.safeParse(unitNamed(text)?.symbol);
  if (data) return data;
  throw new InvalidArgumentError("It must be Ncm or Nm.");
}

/** How a file's or a port's readings are picked and understood. */
export const COLUMN_FLAGS = {
  column: recipeFlag("column", "<name>"),
  unit: ["<unit>", "what that column is in, whatever its heading says", knownUnit],
  rate: ["<hz>", "samples a second, for a file with no time column", positiveNumber],
  timeColumn: recipeFlag("timeColumn", "<name>"),
  timeUnit: recipeFlag("timeUnit", "<unit>"),
} satisfies FlagTable;

export const GAUGE_FLAGS = {
  load: oneOf(loadKindSchema.options, "what readings with no unit measure, in N·m or N, and what --scale gives"),
  holdsZero: ["", "the gauge reads exactly zero under no load by design, so that is no cause for doubt", Boolean],
  shownIn: ["<unit>", "print torques in Ncm or Nm; JSON stays in N·m", shownUnit],
} satisfies FlagTable;

export const TRACE_FLAGS = {
  ...COLUMN_FLAGS,
  ...GAUGE_FLAGS,
  whole: ["", "all of the recording is one steady cut, measured from zero", Boolean],
} satisfies FlagTable;

export type ColumnFlags = GivenFlags<typeof TRACE_FLAGS>;
