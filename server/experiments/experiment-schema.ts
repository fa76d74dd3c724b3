import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { cutMeasureSchema } from "../../analysis/cut/model/channel-measure.ts";
import { cutLinkSchema, isSameCut } from "../../analysis/cut/model/span.ts";
import { MOST_ROWS } from "../../analysis/experiment/model/rows.ts";
import { MOST_RUN_IN, POINT_KINDS, planOptionsSchema } from "../../analysis/experiment/plan/plan-options.ts";
import { REPORT_PART_IDS } from "../../analysis/experiment/plan/report-parts.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { CONDITION_IDS } from "../../analysis/quantities/quantity.ts";
import { refusedAs, wordsSchema } from "../../analysis/quantities/schema-words.ts";
import { INSPECTED_KEYS } from "../../analysis/tool/inspection.ts";
import { msg, type Words } from "../../analysis/wording/message.ts";
import { partId } from "../workspace/collection.ts";

const MOST_RESPONSES = 30;

export const levelSchema = z.union([z.number(), z.string()]);
const nameSchema = z.string().trim().min(1, refusedAs(msg`Give it a name.`)).max(200);
const heading = { name: nameSchema, unit: z.string().max(200).nullable() };
export const valueSchema = z.number().min(-1e50).max(1e50);
const typedNumber = valueSchema.nullable().default(null);
/** What was typed beside an entry, by response name. */
const valuesSchema = z.record(z.string(), valueSchema).optional();

export const typedEntrySchema = z.strictObject({
  kind: z.literal("typed"),
  value: typedNumber,
  /** Where the response is k_c and has no value, it is computed from this. */
  cuttingTorqueNm: typedNumber,
  simulated: z.boolean().default(false),
});

export const cutEntrySchema = z.strictObject({ kind: z.literal("run"), ...cutLinkSchema.shape });

/** What fills a row. A run's figures are never copied here, so that correcting the run corrects the fit. */
const entrySchema = z.discriminatedUnion("kind", [cutEntrySchema, typedEntrySchema]);

export const reasonSchema = z.string().trim().min(1, refusedAs(msg`Give the reason; the report states it.`)).max(1000);

const rowSchema = z.object({
  id: z.string().max(64),
  /** By factor name. */
  levels: z.record(z.string(), levelSchema),
  block: levelSchema.nullable(),
  /** Those that differ from row to row and are no factor, such as a measured blank. */
  conditions: conditionsSchema.optional(),
  /** Null in an imported table. */
  kind: z.enum(POINT_KINDS).nullable(),
  entry: entrySchema.nullable(),
  values: valuesSchema,
  /** Why the row is left out of the fit. It keeps its entry. */
  exclusion: reasonSchema.nullable(),
  /** What filled the row before, oldest first. */
  earlier: z.array(
    z.object({ entry: entrySchema, values: valuesSchema, reason: wordsSchema, replacedAt: z.iso.datetime() }),
  ),
});

/** Null lets the tests choose them. */
const termsSchema = z.array(z.string().max(1000)).min(1, refusedAs(msg`Choose at least one term.`)).max(256).nullable();

export const modelSchema = z.strictObject({
  terms: termsSchema,
  /** Those of each further response, by its name. */
  otherTerms: z.record(z.string(), termsSchema).default({}),
  log: z.boolean(),
  power: z.boolean().default(false),
  /** The factors whose numbers are only names. */
  categories: z.array(nameSchema).max(256).default([]),
  /** Further responses to fit, by name. */
  responses: z.array(nameSchema).max(MOST_RESPONSES).default([]),
  goals: z.record(z.string(), z.union([z.enum(["lowest", "highest"]), z.number()])).default({}),
  /** The level that the others of its factor are held against. */
  reference: z.string().max(400).nullable().default(null),
  /** So many cuts after each change of that factor are left out. */
  runIn: z.int().min(0).max(MOST_RUN_IN).default(0),
});

/** With neither a `measure` of the cut nor an `inspection` of its thread, it can only be typed. */
const responseSchema = z.object({
  ...heading,
  measure: cutMeasureSchema.nullable(),
  inspection: z.enum(INSPECTED_KEYS).optional(),
});

export const reportChoicesSchema = z.strictObject({
  author: z.string().trim().max(200).default(""),
  /** The parts that are left out. */
  omit: z.array(z.enum(REPORT_PART_IDS)).default([]),
  /** Draws every cut of a long experiment, too. */
  everyCurve: z.boolean().default(false),
});

const factorSchema = z.object({
  ...heading,
  /** What its level sets on the bench. `byHand` says that it is meant to set none. */
  condition: z.enum(CONDITION_IDS).nullable(),
  byHand: z.boolean().optional(),
  /** Where that is the tool: the one that each level stands for, whatever it is called by now. */
  tools: z.record(z.string(), conditionsSchema).optional(),
});

/** `experiments/ID.json`. */
export const experimentSchema = z
  .object({
    name: nameSchema,
    createdAt: z.iso.datetime(),
    /** The publication or the file that its first values came from. */
    origin: wordsSchema.nullable(),
    /** What the rows were made from; null for an imported table. Only `rows` says what is cut, and in what order. */
    plan: planOptionsSchema.nullable(),
    factors: z.array(factorSchema).min(1),
    response: responseSchema,
    otherResponses: z
      .array(responseSchema)
      .max(MOST_RESPONSES, refusedAs(msg`An experiment has 30 further responses at most.`))
      .default([]),
    /** What all rows share. */
    conditions: conditionsSchema,
    model: modelSchema,
    report: reportChoicesSchema.prefault({}),
    /** Each change of the plan after it was made, in words. */
    history: z.array(z.object({ at: z.iso.datetime(), change: wordsSchema })).default([]),
    rows: z.array(rowSchema).max(MOST_ROWS, refusedAs(msg`An experiment has 10,000 rows at most.`)),
  })
  .refine(
    ({ factors, rows }) => rows.every(({ levels }) => factors.every(({ name }) => Object.hasOwn(levels, name))),
    refusedAs(msg`Every row needs a level of every factor.`),
  );

export type Experiment = z.infer<typeof experimentSchema>;
export type ExperimentRow = Experiment["rows"][number];
export type Entry = z.infer<typeof entrySchema>;
export type TypedEntry = z.infer<typeof typedEntrySchema>;
export type Response = Experiment["response"];

export function withHistory(experiment: Experiment, change: Words): Experiment {
  return { ...experiment, history: [...experiment.history, { at: new Date().toISOString(), change }] };
}

export function isSameEntry(one: Entry | null, other: Entry | null): boolean {
  return one?.kind === "run" && other?.kind === "run" ? isSameCut(one, other) : isDeepStrictEqual(one, other);
}

/** The id of one of an experiment's first rows, by its place from 0. Rows that are added later get random ones. */
export const firstRowId = (index: number): string => partId(`row ${index}`);
