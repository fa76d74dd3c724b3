import * as z from "zod";
import { layoutSchema, lessonSchema, recipeSchema } from "../../daq/import/recipe/recipe.ts";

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
