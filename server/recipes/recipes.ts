import { join } from "node:path";
import * as z from "zod";
import { InputError } from "../../analysis/quantities/input-error.ts";
import { type Notice, notice } from "../../analysis/quantities/notice.ts";
import type { FileOptions, Seen } from "../../daq/import/read-by-recipe.ts";
import { type Lesson, lessonSchema, type Recipe } from "../../daq/import/recipe/recipe.ts";
import type { Purpose } from "../../daq/import/table/file-table.ts";
import { readJsonFile, updateJsonFile } from "../workspace/json-file.ts";
import type { Workspace } from "../workspace/workspace.ts";

const MOST_REMEMBERED = 200;

const lessons = z.array(lessonSchema).default([]);
/** For each purpose, the latest first. */
export const recipesSchema = z.object({ trace: lessons, table: lessons });

/** What a user says about a file. */
export type FileChoices = Recipe & Pick<FileOptions, "companions" | "forget">;

export interface Recipes {
  /** For the readers. */
  options: FileOptions;
  /** Of each file that was read with them. */
  seen: Seen[];
  /** Call it once the files have been put to use. A column that was only glanced at is held less firmly. */
  remember: (how?: { isGlance: boolean }) => Promise<void>;
}

const pathOf = (workspace: Workspace): string => join(workspace, "recipes.json");

/** The user's choices, with what the workspace remembers. A fault of that memory never keeps a file from being read. */
export async function openRecipes(workspace: Workspace, purpose: Purpose, choices: FileChoices): Promise<Recipes> {
  const warnings: Notice[] = [];
  const stored = await readJsonFile(pathOf(workspace), recipesSchema).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    warnings.push(notice("recipes-unread", error.message));
  });
  const seen: Seen[] = [];
  return {
    options: { ...choices, remembered: stored?.[purpose], warnings, onSeen: (each) => seen.push(each) },
    seen,
    remember: async ({ isGlance } = { isGlance: false }) => {
      // A sheet is picked for one file, and a file with no heading lines cannot be known again.
      const learnt = seen.flatMap(({ lesson }) => {
        const { sheet: _, ...recipe } = lesson?.recipe ?? {};
        const isKept = lesson?.headings.some(Boolean) && (choices.forget || Object.keys(recipe).length > 0);
        return lesson && isKept ? { ...lesson, recipe, isGlance: lesson.isGlance ?? isGlance } : [];
      });
      if (learnt.length === 0) return;
      await addLessons(workspace, (all) => ({ ...all, [purpose]: [...learnt, ...all[purpose]] })).catch((error) => {
        if (!(error instanceof InputError)) throw error;
      });
    },
  };
}

type Stored = z.infer<typeof recipesSchema>;

/** Of lessons for the same heading lines, the first is kept. */
export async function addLessons(workspace: Workspace, add: (stored: Stored) => Stored): Promise<void> {
  const distinct = (all: Lesson[]): Lesson[] =>
    all
      .filter(({ headings }, at) => all.findIndex((other) => `${other.headings}` === `${headings}`) === at)
      .slice(0, MOST_REMEMBERED);
  await updateJsonFile(pathOf(workspace), recipesSchema, (stored = { trace: [], table: [] }) => {
    const { trace, table } = add(stored);
    return { trace: distinct(trace), table: distinct(table) };
  });
}
