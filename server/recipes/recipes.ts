import { join } from "node:path";
import * as z from "zod";
import { InputError, messageOf } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { FileOptions, Seen } from "../../daq/import/read-by-recipe.ts";
import { type Lesson, lessonSchema, type Recipe } from "../../daq/import/recipe/recipe.ts";
import type { Purpose } from "../../daq/import/table/file-table.ts";
import { readJsonFile, updateJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";

const MOST_REMEMBERED = 200;

const lessons = z.array(lessonSchema).default([]);
/** For each purpose, the latest first. */
const recipesSchema = z.object({ trace: lessons, table: lessons });

/** What a user says about a file. */
export type FileChoices = Recipe & Pick<FileOptions, "companions" | "forget">;

export interface Recipes {
  /** For the readers. */
  options: FileOptions;
  purpose: Purpose;
  /** Of each file that was read with them. */
  seen: Seen[];
  /** Call it once the files have been put to use. A column that was only glanced at is held less firmly. */
  remember: (how?: { isGlance: boolean }) => Promise<void>;
}

const recipesFile = (workspace: Workspace): string => join(workspace, "recipes.json");

/** The user's choices, with what the workspace remembers. A fault of that memory never keeps a file from being read. */
export async function openRecipes(workspace: Workspace, purpose: Purpose, choices: FileChoices): Promise<Recipes> {
  const warnings: Notice[] = [];
  const stored = await readJsonFile(recipesFile(workspace), recipesSchema).catch((error: unknown) => {
    unlessInputError(error);
    warnings.push(notice("recipes-unread", messageOf(error)));
  });
  const seen: Seen[] = [];
  async function remember({ isGlance } = { isGlance: false }): Promise<void> {
    // A sheet is picked for one file, and a file with no heading lines cannot be known again.
    const learnt = seen.flatMap(({ lesson }) => {
      const { sheet: _, ...recipe } = lesson?.recipe ?? {};
      const isKept =
        lesson?.headings.some(Boolean) && (choices.forget || Object.values(recipe).some((each) => each !== undefined));
      return lesson && isKept ? { ...lesson, recipe, isGlance: lesson.isGlance ?? isGlance } : [];
    });
    if (learnt.length > 0) await addLessons(workspace, { [purpose]: learnt }).catch(unlessInputError);
  }
  // Of many long files, only the last one's samples are held on to.
  const onSeen = (next: Seen): void => {
    seen.splice(0, seen.length, ...seen.map(({ choices, lesson }) => ({ choices, lesson })), next);
  };
  return { options: { ...choices, remembered: stored?.[purpose], warnings, onSeen }, purpose, seen, remember };
}

function unlessInputError(error: unknown): void {
  if (!(error instanceof InputError)) throw error;
}

/** Each takes the place of an earlier lesson for the same heading lines. */
async function addLessons(workspace: Workspace, added: Partial<Record<Purpose, Lesson[]>>): Promise<void> {
  const distinct = (all: Lesson[]): Lesson[] =>
    all.filter(({ headings }, at) => all.findIndex((other) => `${other.headings}` === `${headings}`) === at);
  await updateJsonFile(recipesFile(workspace), recipesSchema, (stored) => {
    const merged = (purpose: Purpose): Lesson[] =>
      distinct([...(added[purpose] ?? []), ...(stored?.[purpose] ?? [])]).slice(0, MOST_REMEMBERED);
    return { trace: merged("trace"), table: merged("table") };
  });
}
