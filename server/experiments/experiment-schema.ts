import * as z from "zod";
import { planOptionsSchema } from "../../analysis/experiment/plan-options.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS, MEASURES } from "../../analysis/quantities/quantity.ts";

export const MOST_ROWS = 10_000;
const MOST_RESPONSES = 30;

const level = z.union([z.number(), z.string()]);
const heading = { name: z.string().trim().min(1, "Give it a name.").max(200), unit: z.string().max(200).nullable() };
const typedNumber = z.number().min(-1e50).max(1e50).nullable().default(null);

/** What fills a row. A run's figures are never copied here, so that correcting the run corrects the fit. */
export const entrySchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("run"),
    run: z.string().max(64),
    /** Which of the run's cuts, from 0. */
    cut: z.int().nonnegative().default(0),
  }),
  z.strictObject({
    kind: z.literal("typed"),
    value: typedNumber,
    /** Where the response is k_c and has no value, it is computed from this. */
    cuttingTorqueNm: typedNumber,
    simulated: z.boolean().default(false),
  }),
]);

export const reasonSchema = z.string().trim().min(1, "Give the reason; the report states it.").max(1000);

const rowSchema = z.object({
  /** By factor name. */
  levels: z.record(z.string(), level),
  block: level.nullable(),
  /** Those that differ from row to row and are no factor, such as a measured blank. */
  conditions: conditionsSchema.optional(),
  /** Null in an imported table. */
  kind: z.enum(["corner", "centre", "star"]).nullable(),
  entry: entrySchema.nullable(),
  /** Why the row is left out of the fit. It keeps its entry. */
  exclusion: reasonSchema.nullable(),
  /** What filled the row before, oldest first. */
  earlier: z.array(z.object({ entry: entrySchema, reason: reasonSchema, replacedAt: z.iso.datetime() })),
});

export const modelSchema = z.strictObject({
  /** Null lets the tests choose them. */
  terms: z.array(z.string().max(1000)).min(1, "Choose at least one term.").max(256).nullable(),
  log: z.boolean(),
  power: z.boolean().default(false),
  /** The factors whose numbers are only names. */
  categories: z.array(heading.name).max(256).default([]),
  /** Further responses to fit, by name. */
  responses: z.array(heading.name).max(MOST_RESPONSES).default([]),
  goals: z.record(z.string(), z.union([z.enum(["lowest", "highest"]), z.number()])).default({}),
});

/** `experiments/ID.json`. */
export const experimentSchema = z
  .object({
    name: heading.name,
    createdAt: z.iso.datetime(),
    /** The publication or the file that its first values came from. */
    origin: z.string().max(1000).nullable(),
    /** What the rows were made from; null for an imported table. Only `rows` says what is cut, and in what order. */
    plan: planOptionsSchema.nullable(),
    /** `condition` is what a factor's level sets on the bench. */
    factors: z.array(z.object({ ...heading, condition: z.enum(CONDITION_IDS).nullable() })).min(1),
    /** `measure` is the figure of a cut that gives the response; with null it can only be typed. */
    response: z.object({ ...heading, measure: z.enum(MEASURES).nullable() }),
    /** What all rows share. */
    conditions: conditionsSchema,
    model: modelSchema,
    rows: z.array(rowSchema).max(MOST_ROWS, "An experiment has 10,000 rows at most."),
  })
  .refine(
    ({ factors, rows }) => rows.every(({ levels }) => factors.every(({ name }) => Object.hasOwn(levels, name))),
    "Every row needs a level of every factor.",
  );

export type Experiment = z.infer<typeof experimentSchema>;
export type ExperimentRow = Experiment["rows"][number];
export type Entry = z.infer<typeof entrySchema>;
