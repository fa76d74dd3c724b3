import { join } from "node:path";
import * as z from "zod";
import { groupedBy } from "../../analysis/quantities/grouped.ts";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { FileOptions } from "../../daq/import/read-by-recipe.ts";
import { type Lesson, layoutSchema, lessonSchema, type Recipe, recipeSchema } from "../../daq/import/recipe/recipe.ts";
import type { Purpose } from "../../daq/import/table/file-table.ts";
import { readJsonFile, updateJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";

const MOST_REMEMBERED = 200;

const lessons = z.array(lessonSchema).default([]);
/** For each purpose, the latest first. */
const recipesSchema = z.object({ trace: lessons, table: lessons });

/** What a user says about a file. */
export type FileChoices = Recipe & Pick<FileOptions, "companions" | "forget">;

const forget = z.stringbool().optional().describe("Whether to drop what is remembered for such files");

function parsed(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return text;
  }
}

/** The part of a route's query that says how its file is read. */
export const tableChoicesQuery = layoutSchema.extend({ forget });

export const traceChoicesQuery = recipeSchema.extend({
  forget,
  companions: z
    .preprocess(parsed, z.array(lessonSchema))
    .optional()
    .describe("As JSON, the `lesson` of each preview of files that come with this one. They fill only what it lacks"),
});

export interface Recipes {
  /** For the readers. */
  options: FileOptions;
  purpose: Purpose;
  /** Call it once the files have been put to use. A column that was only glanced at is held less firmly. */
  remember: (how?: { isGlance: boolean }) => Promise<void>;
}

/** The user's choices, with what the workspace remembers. A fault of that memory never keeps a file from being read. */
export async function openRecipes(workspace: Workspace, purpose: Purpose, choices: FileChoices): Promise<Recipes> {
  const path = join(workspace, "recipes.json");
  const warnings: Notice[] = [];
  const stored = await readJsonFile(path, recipesSchema).catch((error: unknown) => {
    unlessInputError(error);
    warnings.push(notice("recipes-unread", messageOf(error)));
  });
  const learnt: Lesson[] = [];
  async function remember({ isGlance } = { isGlance: false }): Promise<void> {
    // A sheet is picked for one file, and a file with no heading lines cannot be known again.
    const kept = learnt.flatMap(({ recipe: { sheet: _, ...recipe }, ...lesson }) => {
      const isKept = choices.forget || Object.values(recipe).some((each) => each !== undefined);
      return isKept && lesson.headings.some(Boolean)
        ? { ...lesson, recipe, isGlance: lesson.isGlance ?? isGlance }
        : [];
    });
    if (kept.length === 0) return;
    await updateJsonFile(path, recipesSchema, (before = recipesSchema.parse({})) => {
      // Each takes the place of an earlier lesson for the same heading lines.
      const alike = groupedBy([...kept, ...before[purpose]], ({ headings }) => `${headings}`);
      return { ...before, [purpose]: alike.map(([latest]) => latest).slice(0, MOST_REMEMBERED) };
    }).catch(unlessInputError);
  }
  return { options: { ...choices, remembered: stored?.[purpose], warnings, learnt }, purpose, remember };
}

function unlessInputError(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}
