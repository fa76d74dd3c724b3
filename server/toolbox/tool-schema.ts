import * as z from "zod";
import { cutMeasureSchema } from "../../analysis/cut/model/channel-measure.ts";
import { cutLinkSchema } from "../../analysis/cut/model/span.ts";
import { conditionsSchema } from "../../analysis/quantities/conditions.ts";
import { refusedAs } from "../../analysis/quantities/schema-words.ts";
import { inspectionSchema } from "../../analysis/tool/inspection.ts";
import { DEFAULT_LIMIT_PERCENT } from "../../analysis/tool/wear.ts";
import { msg } from "../../analysis/wording/message.ts";

export const toolNameSchema = z.string().trim().min(1, refusedAs(msg`A tool needs a name.`)).max(200);

const size = z.number().positive(refusedAs(msg`A size is above zero.`)).max(1000).nullish();

/** As measured on the tool itself. They are a record, and enter no result. */
export const sizesSchema = z.strictObject({
  pitchDiameterMm: size,
  minorDiameterMm: size,
  diameterMm: size,
  runoutMm: size,
  edgeRadiusUm: size,
});

const LIMIT_RANGE = msg`The wear limit is a percentage above 0 and up to 1000.`;
export const limitSchema = z.number(refusedAs(LIMIT_RANGE)).gt(0).max(1000);

const partIdSchema = z.string().max(64);

export const regrindSchema = z.object({
  id: partIdSchema,
  at: z.iso.datetime(),
  /** Runs of a higher `order` were cut with the reground tool. */
  order: z.number(),
  note: z.string().max(1000).default(""),
});

/** `tools/ID.json`. Its cuts are those of the runs whose conditions name it. */
export const toolSchema = z.object({
  name: toolNameSchema,
  /** Other ids that mean this tool, as on another computer. */
  aliases: z.array(z.string().max(64)).default([]),
  geometry: conditionsSchema.default({}),
  sizes: sizesSchema.default({}),
  notes: z.string().max(10_000).default(""),
  limitPercent: limitSchema.default(DEFAULT_LIMIT_PERCENT),
  /** The figure that tells its wear. Null is k_c, or the level of a cut that has none. */
  wearMeasure: cutMeasureSchema.nullable().default(null),
  regrinds: z.array(regrindSchema).default([]),
  /** Of the threads that it cut. */
  inspections: z.array(z.object({ id: partIdSchema, ...cutLinkSchema.shape, ...inspectionSchema.shape })).default([]),
  /** The ids of regrinds and inspections that were removed, and the keys that were cleared, so that no pack brings them back. */
  removed: z.array(z.string()).default([]),
});

export type Regrind = z.output<typeof regrindSchema>;
export type StoredInspection = Tool["inspections"][number];
export type Tool = z.output<typeof toolSchema>;
