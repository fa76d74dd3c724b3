import * as z from "zod";
import { refusedAs } from "../../../analysis/quantities/schema-words.ts";
import { sizeIn, unitNamed } from "../../../analysis/quantities/units.ts";
import { msg } from "../../../analysis/wording/message.ts";

/** A space stands for any run of blanks. The separator of a file with one column never occurs within a line. */
export const SEPARATORS: Record<string, string> = { tab: "\t", ";": ";", "|": "|", ",": ",", space: " ", none: "\n" };

const SEPARATOR = /^(tab|space|none|[\t !#-*,/:-@[-`{-~])$/;
const name = z.string().max(300);
const row = z.coerce.number<number>().int().max(20_000);

/** The part that a table has too. An experiment and a calibration choose their own columns. */
const layout = {
  sheet: name.describe("a workbook's sheet, a TDMS file's group or a MAT file's variable: its name or number"),
  encoding: name.describe("a text file's encoding, such as windows-1251, if it is not UTF-8"),
  separator: z
    .string()
    .regex(SEPARATOR, refusedAs(msg`It must be tab, space, none, or one sign such as ; or |.`))
    .describe("what parts the cells: a sign such as ; or |, or tab, space or none"),
  decimal: z.enum([".", ","], refusedAs(msg`It must be a point or a comma.`)).describe("the decimal mark: . or ,"),
  headerRow: row.min(0).describe("the row of the columns' names, from 1; 0 if there is none"),
  dataRow: row.min(1).describe("the first row of data, from 1"),
};
const signal = {
  column: name.describe("the torque's column: its name, or its number as a spreadsheet counts"),
  unit: name
    .refine(unitNamed, refusedAs(msg`This is no known unit.`))
    .describe("what that column is in, whatever its heading says"),
  timeColumn: name.describe("a file's time column, where the wrong one is found"),
  timeUnit: name
    .refine((unit) => sizeIn("time", unit), refusedAs(msg`It must be one of s, ms, us or min.`))
    .describe("what the time column is in: s, ms, us or min"),
  rateHz: z.coerce.number<number>().positive().describe("samples a second, in place of any time in the file"),
};

/** How a file is read. What it leaves open is guessed. */
export const recipeSchema = z.object({ ...layout, ...signal }).partial();
export const layoutSchema = z.object(layout).partial();

export type Recipe = z.infer<typeof recipeSchema>;

/** What a user corrected in one file, for others like it. */
export const lessonSchema = z.object({
  fileName: z.string(),
  recipe: recipeSchema,
  /** The CRC-32 of each heading line, from `firstRow` on. Null stands for a line of settings, which may differ. */
  headings: z.array(z.number().nullable()),
  firstRow: z.int(),
  /** The column that the unit was given for. */
  unitColumn: z.string().optional(),
  /** A column that was only looked at, and not stored, gives way to one that the file names as its torque. */
  isGlance: z.boolean().optional(),
});

export type Lesson = z.infer<typeof lessonSchema>;
