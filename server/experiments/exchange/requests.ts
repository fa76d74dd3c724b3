import * as z from "zod";

const text = z.string().optional();

/** What a table may not tell by itself. Lists of columns are parted by commas. */
export const importOptionsSchema = z.object({
  thread: text,
  response: text,
  factors: text,
  /** Further responses, and factors whose numbers are only names. */
  responses: text,
  categories: text,
  /** Rows that share a value of it are readings of one cut, and become one row. */
  cutColumn: text,
});

export const pasteSchema = z.strictObject({
  text: z.string().max(2 ** 20),
  /** Where a bare column starts, and what it holds. */
  row: z.int().positive().default(1),
  into: z.enum(["value", "cuttingTorqueNm"]).default("value"),
  /** A further response that it holds, in place of those. */
  response: text,
});

export type ImportOptions = z.output<typeof importOptionsSchema>;
export type Paste = z.output<typeof pasteSchema>;
