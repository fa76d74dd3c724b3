import * as z from "zod";
import { refusedAs } from "../quantities/schema-words.ts";
import type { LoadKind } from "../quantities/units.ts";
import { msg } from "../wording/message.ts";

export const loadKindSchema = z.enum(["torque", "force"]);

/** The line from a raw reading to a load: scale · raw + offset, in N·m or N. */
export const calibrationSchema = z.object({
  /** Hung weights, or figures that the user typed. */
  origin: z.enum(["weights", "typed"]),
  gives: loadKindSchema.default("torque"),
  scale: z
    .number()
    .refine((scale) => scale !== 0, refusedAs(msg`A scale of zero would turn every reading into the same load.`)),
  offset: z.number(),
  /** The workspace's record of the weighing. */
  id: z.string().max(64).nullable().default(null),
  range: z.tuple([z.number(), z.number()]).nullable().default(null),
  uncertainty: z.number().nonnegative().nullable().default(null),
});

export type Calibration = z.infer<typeof calibrationSchema>;

export const typedLineSchema = calibrationSchema
  .pick({ scale: true, offset: true })
  .extend({ gives: loadKindSchema.optional() });

/** The D35 dynamometer's full scale. */
export const RIG_LIMIT_NM = 35;

export function typedCalibration(scale: number, offset: number, gives: LoadKind = "torque"): Calibration {
  return { origin: "typed", gives, scale, offset, id: null, range: null, uncertainty: null };
}
