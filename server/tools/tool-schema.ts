import * as z from "zod";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { inspectionSchema } from "../../analysis/tool/inspection.ts";
import { DEFAULT_LIMIT_PERCENT } from "../../analysis/tool/wear.ts";

export const toolNameSchema = z.string().trim().min(1, "A tool needs a name.").max(200);

const size = z.number().positive("A size is above zero.").max(1000).nullish();

/** As measured on the tool itself. They are a record, and enter no result. */
export const sizesSchema = z.strictObject({
  pitchDiameterMm: size,
  minorDiameterMm: size,
  diameterMm: size,
  runoutMm: size,
  edgeRadiusUm: size,
});

const LIMIT_RANGE = "The wear limit is a percentage above 0 and up to 1000.";
export const limitSchema = z.number(LIMIT_RANGE).gt(0).max(1000);

/** `tools/ID.json`. Its cuts are the runs whose condition `tool` holds its name. */
export const toolSchema = z.object({
  name: toolNameSchema,
  geometry: conditionsSchema.default({}),
  sizes: sizesSchema.default({}),
  notes: z.string().max(10_000).default(""),
  limitPercent: limitSchema.default(DEFAULT_LIMIT_PERCENT),
  /** Runs that start after `at` were cut with the reground tool. */
  regrinds: z.array(z.object({ at: z.iso.datetime(), note: z.string().max(1000).default("") })).default([]),
  /** Of the threads that it cut. `cut` counts a run's cuts from 0. */
  inspections: z
    .array(z.object({ run: z.string().max(64), cut: z.int().nonnegative(), ...inspectionSchema.shape }))
    .default([]),
});

export type Tool = z.output<typeof toolSchema>;
