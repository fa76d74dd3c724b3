import type { Command } from "commander";
import type { FileOptions } from "../../daq/import/read-by-recipe.ts";
import { layoutSchema } from "../../daq/import/recipe/recipe.ts";
import type { Purpose } from "../../daq/import/table/file-table.ts";
import { openRecipes, type Recipes } from "../recipes/recipes.ts";
import { addFlags, type ColumnFlags, type FlagTable, recipeFlag, workspaceOf } from "./flags.ts";

const FLAGS = {
  sheet: recipeFlag("sheet", "<name>"),
  encoding: recipeFlag("encoding", "<name>"),
  separator: recipeFlag("separator", "<sign>"),
  decimal: recipeFlag("decimal", "<mark>"),
  headerRow: recipeFlag("headerRow", "<n>"),
  dataRow: recipeFlag("dataRow", "<n>"),
  forget: ["", "drop what was chosen earlier for files with these headings", Boolean],
} satisfies FlagTable;

let opened: Recipes | undefined;

/** How a file is read, where that is not guessed right. */
export function addRecipeFlags(command: Command): Command {
  // A port and a replayed file share their encoding's flag.
  const lacking = Object.entries(FLAGS).filter(([key]) => !command.options.some((own) => own.attributeName() === key));
  addFlags(command, Object.fromEntries(lacking));
  return command.hook("postAction", () => opened?.remember({ isGlance: command.name() !== "import" }));
}

/** The command's flags, with what the workspace remembers. It remembers them in turn, if the command ends well. */
export async function fileOptions(command: Command, purpose: Purpose): Promise<FileOptions> {
  const { column, unit, rate, timeColumn, timeUnit, forget, ...flags } = command.opts<ColumnFlags & FileOptions>();
  const ofTrace = purpose === "trace" && { column, unit, rateHz: rate, timeColumn, timeUnit };
  opened = await openRecipes(workspaceOf(command), purpose, { ...layoutSchema.parse(flags), ...ofTrace, forget });
  return opened.options;
}
