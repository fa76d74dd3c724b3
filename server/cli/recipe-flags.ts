import { type Command, InvalidArgumentError } from "commander";
import { schemaWords } from "../../analysis/quantities/schema-words.ts";
import type { FileOptions } from "../../daq/import/read-by-recipe.ts";
import { layoutSchema } from "../../daq/import/recipe/recipe.ts";
import type { Purpose } from "../../daq/import/table/file-table.ts";
import { openRecipes, type Recipes } from "../recipes/recipes.ts";
import { type ColumnFlags, workspaceOf } from "./flags.ts";

const FLAGS = {
  sheet: "--sheet <name>",
  encoding: "--encoding <name>",
  separator: "--separator <sign>",
  decimal: "--decimal <mark>",
  headerRow: "--header-row <n>",
  dataRow: "--data-row <n>",
};

let opened: Recipes | undefined;

/** How a file is read, where that is not guessed right. */
export function addRecipeFlags(command: Command): Command {
  for (const key of layoutSchema.keyof().options) {
    // A port and a replayed file share their encoding's flag.
    if (command.options.some((option) => option.attributeName() === key)) continue;
    const schema = layoutSchema.shape[key].unwrap();
    command.option(FLAGS[key], schema.description ?? "", (text) => {
      const { data, error } = schema.safeParse(key === "separator" && text === "\\t" ? "tab" : text, {
        error: schemaWords,
      });
      if (error) throw new InvalidArgumentError(error.issues[0].message);
      return data;
    });
  }
  return command
    .option("--forget", "drop what was chosen earlier for files with these headings")
    .hook("postAction", () => opened?.remember({ isGlance: command.name() !== "import" }));
}

/** The command's flags, with what the workspace remembers. It remembers them in turn, if the command ends well. */
export async function fileOptions(command: Command, purpose: Purpose): Promise<FileOptions> {
  const { column, unit, rate, timeColumn, timeUnit, forget, ...flags } = command.opts<ColumnFlags & FileOptions>();
  const ofTrace = purpose === "trace" && { column, unit, rateHz: rate, timeColumn, timeUnit };
  const recipes = await openRecipes(workspaceOf(command), purpose, {
    ...layoutSchema.parse(flags),
    ...ofTrace,
    forget,
  });
  opened = recipes;
  return recipes.options;
}
