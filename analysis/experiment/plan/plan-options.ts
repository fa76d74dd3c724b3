import * as z from "zod";
import { refuseAt } from "../../quantities/input-error.ts";
import { refusedAs } from "../../quantities/schema-words.ts";
import { msg, type Words } from "../../wording/message.ts";
import { MOST_ROWS } from "../model/rows.ts";

const level = z.union([z.number().min(-1e12).max(1e12), z.string().trim().min(1).max(100)]);

export const wholeBetween = (least: number, most: number): z.ZodInt =>
  z
    .int(refusedAs(msg`Give a whole number from ${least} to ${most}.`))
    .min(least)
    .max(most);

export const MOST_FACTORS = 15;
export const MOST_RUN_IN = 50;

export const factorNameSchema = z.string().trim().min(1, refusedAs(msg`Give the factor a name.`)).max(100);

const planFactorSchema = z.strictObject({
  name: factorNameSchema,
  /** Two numbers, or two words for a text factor. */
  low: level.optional(),
  high: level.optional(),
  /** In place of low and high: any number of numbers or words. */
  levels: z.array(level).max(50, refusedAs(msg`A factor takes 50 levels at most.`)).optional(),
  /** Where the centre runs are made. By default the middle level, or the midpoint. */
  centre: z.number().optional(),
  /** Its numbers are only names, as with coatings 1, 2 and 3. */
  category: z.boolean().optional(),
});

export const STAR_KINDS = ["face", "rotatable"] as const;
export const ARRAY_NAMES = ["L4", "L8", "L9", "L16", "L18", "L27"] as const;
export const DESIGNS = ["full", ...ARRAY_NAMES, "box-behnken"] as const;
/** A corner is a point of a two-level plan, and an edge one of Box and Behnken's. */
export const POINT_KINDS = ["corner", "factorial", "edge", "centre", "star"] as const;

// biome-ignore format: a list
export const POINT_NAMES: Record<(typeof POINT_KINDS)[number] | "other", Words> = {
  corner: msg`corner @@ a point`, factorial: msg`factorial @@ a point`, edge: msg`edge @@ a point`,
  centre: msg`centre @@ a point`, star: msg`star @@ a point`, other: msg`other @@ a point`,
};

/** All that is needed to make a plan again, run for run. */
export const planOptionsSchema = z.strictObject({
  factors: z
    .array(planFactorSchema)
    .min(1, refusedAs(msg`A plan needs a factor.`))
    .max(MOST_FACTORS, refusedAs(msg`A plan takes ${MOST_FACTORS} factors at most.`)),
  design: z.enum(DESIGNS).default("full"),
  /** P of the 2^(k−P) plan. */
  fraction: wholeBetween(0, 4).default(0),
  /** How often each point is run. */
  replicates: wholeBetween(1, 50).default(1),
  /** In the whole plan; blocks share them. By default none, but the usual number in a Box–Behnken plan. */
  centreRuns: wholeBetween(0, 100).optional(),
  blocks: wholeBetween(1, 50).default(1),
  seed: wholeBetween(0, 2 ** 32 - 1).default(1),
  /** Star points come after all other runs, which stay as they were. "face" keeps them within the levels. */
  star: z.enum(STAR_KINDS).optional(),
  /** With this level as their reference, a factor's levels are cut in stretches: `blocks` of each, of `replicates` cuts. */
  reference: z.string().trim().min(1).max(100).optional(),
  /** Cuts at the start of each such stretch that will not count. */
  runIn: wholeBetween(0, MOST_RUN_IN).optional(),
});

export type PlanFactor = z.infer<typeof planFactorSchema>;
export type PlanOptions = z.infer<typeof planOptionsSchema>;
export type PlanRequest = z.input<typeof planOptionsSchema>;

/** The published die experiment (Ivanov 2010, table 5.9). */
export const DIE_TEMPLATE = {
  factors: [
    { name: "lands", low: 4, high: 8, centre: 6 },
    { name: "chamfer_deg", low: 16, high: 30, centre: 20 },
    { name: "rake_deg", low: 0, high: 20, centre: 10 },
  ],
  centreRuns: 3,
} satisfies PlanRequest;

export function checkRunCount(runs: number): void {
  if (runs > MOST_ROWS)
    refuseAt("replicates", msg`This plan would have ${runs} runs, and an experiment takes ${MOST_ROWS}.`);
}
